package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import hopcheck.Fixtures;
import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a run reports under default settings is what happened in it. */
class DefaultsTest {
  private static final String TWO_WAYS =
      "network { S -- A -- T; S -- M -- T }; protocol gtsr; send S -> T rate 80kbps for 10s\n";

  @TempDir Path folder;

  private JsonNode run(String text, Object... options) throws IOException {
    Path file = Files.writeString(folder.resolve("s.hop"), text);
    return Invocation.of(
            Stream.concat(Stream.of("run", file, "--json"), Stream.of(options)).toArray())
        .json();
  }

  /** Each lie is just over a tenth of the link's value, and the truth is the control. */
  @ParameterizedTest
  @CsvSource({
    "metric 1, aggregate add, 1, 0.899, 0.1",
    "metric 3.7, aggregate max, 3.7, 4.071, 0.3",
    "metric 40, aggregate add, 40, 35.9, 1",
    "metric 2, error 0.15; measurement low, 2, 1.799, 0.05",
    "delay 2ms, using delay, 0.002, 0.001799, 0.0002",
    "reliability 40%, using reliability, 0.4, 0.441, 0.09",
    "reliability 40%, using reliability; aggregate min, 0.4, 0.441, 0.04",
    "capacity 1Mbps, using capacity, 1000000, 1100001, 1"
  })
  void noLieOfMoreThanATenthPasses(
      String link, String settings, String truth, String lie, String epsilon) throws IOException {
    String scenario =
        "network { S -- M -- T %s }; protocol srp-qos { variant hardened; %s }; discover S -> T; adversary M { on rreq { relay { metric %s } }; on rrep { relay } }";
    JsonNode lying = run(scenario.formatted(link, settings, lie));
    assertThat(lying.get("routes")).isEmpty();
    assertThat(lying.at("/about/settings/epsilon").asText()).isEqualTo(epsilon);
    if (!settings.contains("error")) {
      assertThat(run(scenario.formatted(link, settings, truth)).get("routes")).hasSize(1);
    }
  }

  @Test
  void aFamilyHasOneEpsilon() {
    Scenario family =
        Fixtures.scenario(
            "every connected network of 3 nodes { metric 50 or 2 }; protocol srp-qos; discover S -> T");
    assertThat(family.cases())
        .allMatch(one -> one.settings().stated().get("epsilon").equals("0.2"));
  }

  /** Its lie passes only under the epsilon of 1 that it was saved with. */
  @Test
  void anAttackThatWasSavedWithNoEpsilonStillReplays() {
    Invocation.of("run", "src/test/resources/small-lie.v1.hop").exits(0);
    Invocation.of("run", "src/test/resources/small-lie.v1.hop", "--set", "epsilon=0.1").exits(1);
  }

  @ParameterizedTest
  @CsvSource({
    "srp-qos, reliability, 0.81",
    "delay-ordered, reliability, 0.81",
    "srp-qos, capacity, 9",
    "delay-ordered, capacity, 9"
  })
  void theBestRouteFollowsFromTheAttribute(String protocol, String using, double best)
      throws IOException {
    JsonNode run =
        run(
            "network { S -- B -- T reliability 50%% capacity 5bps; S -- A -- T reliability 90%% capacity 9bps }; protocol %s { using %s }; discover S -> T"
                .formatted(protocol, using));
    assertThat(run.at("/figures/route-metric").asDouble()).isCloseTo(best, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "'', holds, holds",
    "on data { drop 10% }, violated, holds",
    "on data { relay to S }, holds, violated"
  })
  void deliveryAndCyclesAreJudgedByThePackets(String rule, String delivery, String cycleFreedom)
      throws IOException {
    // The nodes apart raise the hop limit so far that every packet that M sends back still arrives.
    JsonNode run =
        run(
            TWO_WAYS.replace(
                    "S -- M -- T",
                    "S -- M -- T; a -- b -- c -- d -- e -- f -- g -- h -- i -- j -- k -- l")
                + "adversary M { "
                + rule
                + " }");
    assertThat(run.at("/properties/delivery").asText()).isEqualTo(delivery);
    assertThat(run.at("/figures/delivered").asInt() == 100).isEqualTo(delivery.equals("holds"));
    assertThat(run.at("/properties/cycle-freedom").asText()).isEqualTo(cycleFreedom);
  }

  @Test
  void packetsThatCircleWhileCostsCountUpViolateCycleFreedomInACheckToo() throws IOException {
    JsonNode run =
        run(
            "network { S -- A -- T; S -- B -- C -- D -- T metric 50 }; protocol gtsr { game online }; send S -> T rate 1Mbps for 3s; at 1s link A -- T down; expect cycle-freedom holds");
    assertThat(run.at("/figures/dropped-hop-limit").asInt()).isPositive();
    assertThat(run.at("/properties/cycle-freedom").asText()).isEqualTo("violated");
    assertThat(run.at("/properties/delivery").asText()).isEqualTo("violated");
    Invocation.of("check", folder.resolve("s.hop")).exits(1);
  }

  @ParameterizedTest
  @CsvSource({
    "M -- X, X, 100, violated",
    "M -- X -- Y, X, 100, violated",
    "M -- X -- T, B, 0, holds"
  })
  void aRedirectedPacketThatIsLostIsTheCheatersDrop(
      String aside, String to, int stolen, String detection) throws IOException {
    JsonNode run =
        run(
            "network { S -- M -- B -- T capacity 1Mbps queue 2; %s capacity 1Mbps queue 2 metric 9 }; protocol shortest-path; protocol flow-conservation { suspects cheaters }; adversary M { on data { relay to %s } }; send S -> T rate 80kbps for 10s"
                .formatted(aside, to));
    assertThat(run.at("/figures/dropped-adversary").asInt()).isEqualTo(stolen);
    assertThat(run.at("/figures/delivered").asInt()).isEqualTo(100 - stolen);
    assertThat(run.at("/properties/detection").asText()).isEqualTo(detection);
  }

  /** ECMP halves the packets at S, and again at A: A -- T and B -- T take a half each. */
  @ParameterizedTest
  @CsvSource({"1, '', 0.5", "2, '', 0", "1, adversary C, 0.25"})
  void survivalGivesTheShareOfPacketsThatSurvive(int failures, String adversary, double share)
      throws IOException {
    JsonNode run =
        run(
            "network { S -- A -- C -- T; A -- D -- T; S -- B -- E -- T }; protocol ecmp { failures %s }; discover S -> T; %s"
                .formatted(failures, adversary));
    assertThat(run.at("/figures/surviving").asDouble()).isEqualTo(share);
    assertThat(run.at("/properties/survival").asText()).isEqualTo(share > 0 ? "holds" : "violated");
  }

  @Test
  void goodputIsWhatArrivedOverTheTimeThatTheFlowsSpan() throws IOException {
    JsonNode run =
        run(
            "network { S -- T capacity 1Mbps }; protocol shortest-path; at 5s send S -> T rate 80kbps for 10s; at 35s send S -> T rate 160kbps for 10s");
    assertThat(run.at("/figures/goodput").asDouble()).isEqualTo((100 + 200) * 8000 / 40.0);
    assertThat(run.at("/flows/1/figures/goodput").asDouble()).isEqualTo(160_000);
  }

  @Test
  void aSweepPlaysTheSeedThatEachCombinationStates() throws IOException {
    String lossy =
        "let run = 1; seed $run; network { S -- A -- T loss 10% }; protocol shortest-path; send S -> T rate 80kbps for 20s";
    List<Integer> alone = new ArrayList<>();
    for (int seed = 1; seed <= 3; seed++) {
      alone.add(run(lossy, "--set", "run=" + seed).at("/figures/delivered").asInt());
    }
    JsonNode sweep =
        Invocation.of("sweep", folder.resolve("s.hop"), "--vary", "run=1,2,3", "--json")
            .exits(0)
            .json();
    assertThat(sweep.get("points").valueStream().map(p -> p.at("/figures/delivered/mean").asInt()))
        .doesNotHaveDuplicates()
        .isEqualTo(alone);
  }

  @Test
  void namingAnAdversaryChangesOnlyTheFlowsThatEndAtIt() {
    String grid =
        "network grid of 4 by 4 nodes; protocol srp; send 20 random flows rate 1kbps for 1s;";
    List<Scenario.Data> all = Fixtures.scenario(grid).data();
    for (int node = 0; node < 16; node++) {
      NodeId hostile = new NodeId(Integer.toString(node));
      List<Scenario.Data> flows = Fixtures.scenario(grid + "adversary " + node).data();
      Predicate<Scenario.Data> spared =
          flow -> !List.of(flow.ends().from(), flow.ends().to()).contains(hostile);
      assertThat(flows)
          .hasSize(20)
          .doesNotHaveDuplicates()
          .allMatch(spared)
          .containsSubsequence(all.stream().filter(spared).toList());
    }
  }
}
