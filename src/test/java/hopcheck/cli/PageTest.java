package hopcheck.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hopcheck.Child;
import hopcheck.Fixtures;
import hopcheck.Thorough;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens reports in headless Chromium, and asks a script what the reader would see. */
class PageTest {
  private static final String HARNESS =
      """
      <script>
      const all = (selector) => [...document.querySelectorAll(selector)];
      const texts = (selector) => all(selector).map((node) => node.textContent);
      const chart = (i) => echarts.getInstanceByDom(all(".chart")[i]).getOption();
      const middle = (node) => { const box = node.getBoundingClientRect(); return [box.x + box.width / 2, box.y + box.height / 2]; };
      const seen = (() => { %s })();
      document.body.setAttribute("data-seen", encodeURIComponent(JSON.stringify(seen)));
      </script>
      """;
  @TempDir Path folder;

  private JsonNode ask(String script, Object... arguments) throws Exception {
    String browser = Child.program("chromium", "chromium-browser", "google-chrome");
    Path page = folder.resolve("a page.html");
    assertThat(
            Invocation.of(
                    Stream.concat(Stream.of(arguments), Stream.of("--report", page)).toArray())
                .code())
        .isLessThan(2);
    Files.writeString(
        page, Files.readString(page).replace("</body>\n</html>", HARNESS.formatted(script)));
    List<String> command =
        new ArrayList<>(
            List.of(
                browser,
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--enable-logging=stderr",
                "--window-size=1200,900",
                "--user-data-dir=" + folder.resolve("profile"),
                "--dump-dom",
                page.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    try (Child chromium = new Child(folder, command)) {
      // A script's fault and an attempt to load anything both go to the console.
      assertThat(chromium.exits(0).err()).doesNotContain("CONSOLE");
      String seen = chromium.out().split("<body data-seen=\"", -1)[1].split("\"", -1)[0];
      return new ObjectMapper().readTree(URLDecoder.decode(seen, UTF_8));
    }
  }

  @Test
  void anAttackLeadsAndItsStepsShowTheEditAndTheDecidingCheck() throws Exception {
    JsonNode seen =
        ask(
            """
        const next = all(".sequence-picture button")[1];
        const edit = texts(".step .edited")[0];
        while (!next.disabled) next.click();
        return { first: document.body.innerText.split("\\n")[0], chips: texts(".chips li"), edit, marks: texts(".mark").join(), at: texts(".position")[0] };
        """,
            "check",
            "examples/two-faced-relay.hop");
    assertThat(seen.get("first").asText()).isEqualTo("accuracy is violated");
    assertThat(seen.at("/chips/0").asText()).isEqualTo("freshness holds within the bounds");
    assertThat(seen.get("edit").asText()).isEqualTo("metrics1edited from 40");
    assertThat(seen.get("marks").asText())
        .contains(
            "by its check epsilon: measures 40, reply says 1",
            "This violates accuracy: the route is believed to be 41");
    assertThat(seen.get("at").asText()).isEqualTo("Step 7 of 7");
  }

  @Test
  void aRealNetworkOpensOnTheAttack() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("a.hop"),
            """
            network from "%s" { metric 10 }
            protocol srp-qos
            adversary 176 { on rreq { relay { metric 1 }; relay }; on rrep { relay } }
            discover 0 -> 94
            """
                .formatted(Fixtures.corpus("topologies/freifunk/leipzig.json")));
    JsonNode seen =
        ask(
            """
            const map = all(".map")[0], inMap = (selector) => [...map.querySelectorAll(selector)];
            const route = inMap(".arc")[0].parentNode.getBoundingClientRect();
            const links = inMap(".arc line").map((line) => [1, 2].map((end) => ["x", "y"].map((axis) => Number(line.getAttribute(axis + end)))));
            const own = inMap(".node").map((node) => middle(node).map((at, axis) => at - [map.getBoundingClientRect().x, map.getBoundingClientRect().y][axis]));
            const others = inMap(".nodes")[0].getAttribute("d").split("M").slice(1).map((text) => text.replace("h0", "").split(",").map(Number))
              .filter((point) => own.every((node) => distance(node, point) > 3));
            const diagram = all(".diagram")[0], frame = diagram.getBoundingClientRect();
            const within = (node) => middle(node)[0] > frame.left && middle(node)[0] < frame.right && middle(node)[1] < frame.bottom;
            const opening = {
              fills: route.width / map.clientWidth,
              names: inMap(".name").map((name) => name.textContent).sort().join(" "),
              wrong: inMap(".metric.wrong").map((label) => label.textContent).join(),
              others: others.length,
              clearance: Math.min(...others.flatMap((point) => links.map(([from, to]) => distance(point, nearestOnLink(point, from, to))))),
              adversary: all(".cast .adversary").filter(within).length,
              violation: all(".diagram .violated").filter(within).length,
              rule: texts(".diagram .rule")[0],
              times: texts(".diagram .number.faint").slice(0, 2).join(),
              rows: all(".row").length,
              litAtFirst: inMap(".lit").length,
            };
            all(".row").find((row) => row.querySelector(".violated")).onclick();
            const lit = inMap(".lit").length;
            all(".row").find((row) => row.querySelector(".fold")).onclick();
            return { ...opening, lit, unfolded: all(".row").length };
            """,
            "run",
            file);
    assertThat(seen.get("fills").asDouble()).isGreaterThan(0.6);
    assertThat(seen.get("names").asText()).isEqualTo("0 118 164 167 176 194 208 94");
    assertThat(seen.get("wrong").asText()).isEqualTo("believed 1, really 10");
    assertThat(seen.get("others").asInt()).isGreaterThan(20);
    assertThat(seen.get("clearance").asDouble()).isGreaterThan(10);
    assertThat(List.of("adversary", "violation")).allMatch(key -> seen.get(key).asInt() > 0);
    assertThat(seen.get("rule").asText()).contains("'on rreq' fires: relay { metric 1 }");
    assertThat(seen.get("times").asText()).isEqualTo("0 ms,4 ms");
    assertThat(seen.get("rows").asInt()).isLessThan(25);
    assertThat(seen.get("unfolded").asInt()).isGreaterThan(100);
    // The reply reaches the source from the adversary by four links, and came to it by three.
    assertThat(List.of(seen.get("litAtFirst").asInt(), seen.get("lit").asInt()))
        .containsExactly(0, 7);
  }

  @Test
  void aTunnelIsAnArrowAndItsLinkIsFalse() throws Exception {
    JsonNode seen =
        ask(
            """
            return [texts(".network-picture .metric.false").join(), all(".diagram .arrow.tunnel").length];
            """,
            "run",
            "examples/attacks/wormhole.hop");
    assertThat(seen).hasToString("[\"no such link\",2]");
  }

  @Test
  void aRejectionShowsWhatWasCompared() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("a.hop"),
            "network { S -- M -- T metric 40 }; protocol srp-qos; adversary M { on rreq { relay { metric 1 } }; on rrep { relay } }; discover S -> T");
    JsonNode seen =
        ask(
            """
            all(".row").at(-1).onclick();
            return texts(".diagram .rejected, .mark").join("|");
            """,
            "run",
            file);
    assertThat(seen.asText()).contains("rejected by", "rejects the packet: ").doesNotContain("✓");
  }

  @Test
  void namesAndTitlesStayText() throws Exception {
    String name = "</script><img src=x onerror=console.log(1)>{a}<!--";
    Path file =
        Files.writeString(
            folder.resolve("a.hop"),
            "title \"%1$s\"; network { S -- \"%1$s\" -- T }; protocol srp-qos; discover S -> T"
                .formatted(name));
    JsonNode seen =
        ask(
            """
        return { images: all("img").length, title: document.title, cast: texts(".cast title")[1], node: texts(".map .name.plain")[0] };
        """,
            "run",
            file);
    assertThat(seen.get("images").asInt()).isZero();
    assertThat(seen.get("node").asText()).startsWith("</script><img");
    assertThat(List.of("title", "cast"))
        .allSatisfy(key -> assertThat(seen.get(key).asText()).startsWith(name));
  }

  @Test
  void fourThousandNodesAreDrawnAndCanBeSearched() throws Exception {
    Path file = Files.writeString(folder.resolve("a.hop"), "network grid of 50 by 80 nodes");
    JsonNode seen =
        ask(
            """
        const search = all("input")[0];
        search.value = "2345";
        search.onchange();
        return { nodes: all(".map .nodes")[0].getAttribute("d").split("M").length - 1, marked: texts(".name.end, .name.found") };
        """,
            "route",
            file,
            "--from",
            0,
            "--to",
            3999);
    assertThat(seen).hasToString("{\"nodes\":4000,\"marked\":[\"0\",\"2345\",\"3999\"]}");
  }

  @Test
  void aSweepHasUnitsAndIntervals() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("a.hop"),
            "let lost = 1%; network { S -- T loss $lost }; protocol shortest-path; send S -> T rate 1Mbps for 2s");
    JsonNode seen =
        ask(
            "return { x: chart(0).xAxis[0].name, y: chart(0).yAxis[0].name, point: chart(0).series[1].data[1].value };",
            "sweep",
            file,
            "--vary",
            "lost=10%,50%",
            "--seeds",
            5);
    assertThat(List.of(seen.get("x").asText(), seen.get("y").asText()))
        .containsExactly("lost (%)", "drop-rate (%)");
    assertThat(seen.at("/point/1").asDouble())
        .isBetween(45.0, 55.0)
        .isStrictlyBetween(seen.at("/point/2").asDouble(), seen.at("/point/3").asDouble());
  }

  @Test
  void aSweepOfManySettingsShowsAFewLinesAtATime() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("a.hop"),
            "let lost = 1%; let wait = 1ms; let bytes = 100B; network { S -- T loss $lost delay $wait }; protocol shortest-path;"
                + " send S -> T rate 16kbps size $bytes for 1s");
    JsonNode seen =
        ask(
            """
            const lines = () => chart(0).series.filter((series) => series.type === "line").map((series) => series.name);
            const first = lines();
            const bytes = all('select[aria-label="bytes"]')[0];
            const held = bytes.value;
            bytes.selectedIndex = 0;
            bytes.onchange();
            return { first, held, every: lines().length };
            """,
            "sweep",
            file,
            "--vary",
            "lost=0%,10%,20%,30%",
            "--vary",
            "wait=1ms,2ms,3ms",
            "--vary",
            "bytes=100B,200B,300B");
    assertThat(seen)
        .hasToString(
            "{\"first\":[\"wait 1ms\",\"wait 2ms\",\"wait 3ms\"],\"held\":\"bytes 100B\",\"every\":9}");
  }

  @Thorough
  @Test
  void everyProtocolsRunsAreDrawn() throws Exception {
    JsonNode seen =
        ask(
            """
        for (const next of all("button:nth-child(2)")) while (!next.disabled) next.click();
        return { files: all("article").length, networks: all(".network-picture .map .nodes").length, keys: texts(".key").join() };
        """,
            "run",
            "examples/attacks",
            "examples/comparison",
            "examples/delay-ordered.hop",
            "examples/stochastic.hop",
            "examples/waypoint.hop",
            "examples/flow-conservation/recovery.hop");
    assertThat(seen.get("networks").asInt()).isEqualTo(seen.get("files").asInt()).isGreaterThan(10);
    assertThat(seen.get("keys").asText())
        .contains("adversary", "distrusted", "next hop", "accepted");
  }
}
