package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogTest {
  private static final String LIAR =
      "network { S -- A -- M -- T metric 40 }; protocol srp-qos; discover S -> T; adversary M { on rreq { relay { metrics 1, 40 }; relay }; on rrep { relay } }";

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("a.hop"), text);
  }

  private static List<JsonNode> objects(Invocation run) {
    return run.out().lines().map(line -> new Invocation(0, line, "").json()).toList();
  }

  @Test
  void aLineHasTheTimeTheNodeTheRuleAndWhatItChanged() throws IOException {
    assertThat(Invocation.of("run", file(LIAR), "--log").exits(0).out())
        .containsSubsequence(
            "0.002s    M receives rreq from A [S -> T: S -- A with metric 40]",
            "0.002s    M's rule 'on rreq' changes metrics from 40, 40 to 1, 40",
            "0.005s    A rejects rrep from M by prefix: relayed 40, reply says 1 [");
  }

  @Test
  void theManualShowsARealLog() throws IOException {
    String out =
        Invocation.of(
                "run",
                "examples/two-faced-relay.hop",
                "--set",
                "variant=hardened",
                "--log-node",
                "S")
            .out();
    assertThat(Files.readString(Path.of("docs/scripting.md")))
        .contains("```text\n" + out.substring(0, out.indexOf("\n\n")) + "\n```");
  }

  @Test
  void oneNodesEventsAreOneObjectEach() throws IOException {
    List<JsonNode> lines =
        objects(Invocation.of("run", file(LIAR), "--json", "--log-node", "A").exits(0));
    List<JsonNode> events = lines.subList(0, lines.size() - 1);
    assertThat(events).allSatisfy(event -> assertThat(event.get("node").asText()).isEqualTo("A"));
    assertThat(events)
        .map(event -> event.get("event").asText())
        .containsExactly("receive", "send", "ignore", "ignore", "table", "reject");
    assertThat(events.get(5).at("/fields/metrics"))
        .map(JsonNode::asText)
        .containsExactly("1", "40", "40");
    assertThat(Invocation.of("run", file(LIAR), "--log-node", "Z").exits(2).err())
        .contains("--log-node", "unknown node 'Z'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      srp     | on rreq { relay { nodes M, A } }         | T rejects rreq from M by precursor: the sender is M, the request's last node is A
      srp     | on rreq { relay { nodes M, M } }         | T rejects rreq from M by duplicates: S -- M -- M -- T has a node twice
      srp     | on rrep { relay to A { nodes A, S, M } } | A rejects rrep from M by successor: the sender is M, the route's next node is S
      srp     | on rreq { relay { nodes M } }; on rrep { relay to A { nodes A, M } } | A rejects rrep from M by forward-list: its ForwardList is empty
      srp     | on rrep { relay to S }                   | M sends rrep to S, which reaches nobody
      srp-qos { variant hardened } | on rrep { relay { metrics 2, 1, 1 } } | by prefix: relayed S -- A (1), reply says S -- A (2)
      dv-srp  | on rrep { relay { inflate 1 } }          | A rejects rrep from M by route-length: relayed count 2, reply says 4 - 3 = 1
      srp; send S -> T | on data { drop }                | M drops data, which counts as dropped-adversary [S -> T
      """)
  void itSaysWhyAPacketGotNoFurther(String protocol, String rules, String line) throws IOException {
    String start = "network { S -- A -- M -- T }; discover S -> T; protocol " + protocol;
    assertThat(Invocation.of("run", file(start + "; adversary M { " + rules + " }"), "--log").out())
        .contains(line);
    assertThat(Invocation.of("run", file(start + "; adversary M"), "--log").exits(0).out())
        .doesNotContain(" rejects ", "nobody", " drops ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "srp",
        "srp-qos",
        "dv-srp",
        "delay-ordered",
        "aodv",
        "gtsr",
        "shortest-path; protocol flow-conservation"
      })
  void loggingChangesNothingAndMissesNoPacket(String protocol) throws IOException {
    Path file =
        file(
            "network { S -- A -- T; S -- M -- T loss 20% }; adversary M { on data { drop 50% } }; discover S -> T; send S -> T rate 80kbps for 2s; protocol "
                + protocol);
    List<JsonNode> lines = objects(Invocation.of("run", file, "--json", "--log"));
    JsonNode result = Invocation.of("run", file, "--json").json();
    assertThat(lines).last().isEqualTo(result);
    assertThat(lines)
        .filteredOn(line -> line.path("text").asText().startsWith("T receives data"))
        .hasSize(result.at("/figures/delivered").asInt());
    assertThat(lines)
        .filteredOn(line -> line.path("figure").asText().equals("dropped-loss"))
        .hasSize(result.at("/figures/dropped-loss").asInt());
  }
}
