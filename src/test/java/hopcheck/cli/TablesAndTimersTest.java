package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Thorough;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Verdicts that rest on route tables, on when an adversary hears a frame, or on timers. Each attack
 * is known from a script or a paper.
 */
class TablesAndTimersTest {
  @TempDir Path folder;

  private Invocation invoke(String command, String scenario) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("scenario.hop"),
            scenario + (scenario.contains("send ") ? "" : "; discover S -> T"));
    return command.equals("run")
        ? Invocation.of("run", file)
        : Invocation.of(command, file, "--runs", 0, "--engine", "smt");
  }

  @Thorough
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run   | network { A -- S -- M -- T }; protocol s-aodv; adversary M { can spoof; on rreq { relay }; on rrep { relay as A } }; expect route-tables violated
          run   | network { S -- A -- T; S -- M; A -> M; T -> M delay 100ms }; protocol dv-srp; adversary M { on overheard rrep from A { relay to S { shorten 1 } } }; expect length violated
          check | network { S -- A -- T; S -- M; A -> M; T -> M delay 100ms }; protocol dv-srp; adversary M; expect length violated
          check | network { S -- A -- M -- T }; protocol s-aodv; adversary M; expect route-tables violated
          check | network { S -- A -- M -- T }; protocol aran; adversary M; expect route-tables holds
          check | every connected network of 4 nodes { metric any  delay 0ms }; protocol delay-ordered; expect optimality holds
          check | every connected network of 4 nodes { metric any  delay 1ms }; protocol delay-ordered; expect optimality violated
          check | network { S -- A -- T; S -- B -- T; S -- C -- T }; protocol dsr; expect optimality holds
          check | network { S -- A -- T; A -- M -- T }; protocol aodv; adversary M { can repeat }; at 1s discover T -> S; expect length violated
          check | every network; protocol dv-srp; adversary M; expect freshness holds
          """)
  void theVerdictIsAsExpected(String command, String scenario) throws IOException {
    invoke(command, scenario).exits(0);
  }

  @Thorough
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          network { S -- A -- X metric 20 delay 0ms; S -- M metric 30.75 delay 0ms; M -- X -- T metric 10 delay 0ms }; protocol srp-qos { ordering delay; timing global; variant hardened; epsilon 1 }; adversary M; expect optimality violated
          network { S -> A delay 600ms; A -> S; A -- M -- T; S -- M; S -> T }; protocol dv-srp { variant hardened; repair on }; adversary M; send S -> T rate 80kbps for 1.4s; expect length violated
          network { S -- M -- B -- T }; protocol dv-srp; adversary M { independence strict; can repeat }; expect length violated
          """)
  void theSolverFindsAttacksThatNeedANearTieARetryOrAThirdRequest(String scenario)
      throws IOException {
    invoke("check", scenario).exits(0);
  }

  /**
   * Each has an attack that a plain run shows on one of its networks. A flow's empty path is worth
   * a different amount on each.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "every connected network of 3 nodes { metric 1 or 200 }; protocol first-request { kind flow }; expect optimality holds",
        "every network; protocol delay-ordered { kind flow }; property p { actual <= 100 }; expect p holds",
        "every network; protocol delay-ordered; property p { metric <= 0 or metric >= 0.000001 }; expect p holds"
      })
  void whatOneNetworksNumbersDoNotCoverNeverHolds(String scenario) throws IOException {
    Path file = Files.writeString(folder.resolve("scenario.hop"), scenario + "; discover S -> T");
    assertThat(Invocation.of("check", file, "--runs", 0, "--json").json().get("properties"))
        .noneMatch(verdict -> verdict.asText().equals("holds"));
  }

  /** They share a module, in which a node broadcasts once for one and often for the other. */
  @Test
  void oneProtocolsSearchDoesNotNarrowTheNextOnes() throws IOException {
    String network = "network { S -- A -- B -- T; S -- B metric 9 }; ";
    invoke("check", network + "protocol first-request; expect single-broadcast holds").exits(0);
    invoke("check", network + "protocol better-requests; expect single-broadcast violated")
        .exits(0);
  }

  @Test
  void dataLostOnARouteThatNeverExistedGetsNoAdviceToRepair() throws IOException {
    String scenario =
        "network { A -- S -- M -- T }; protocol s-aodv; adversary M { can spoof; on rreq { relay }; on rrep { relay as A } }; send S -> T rate 80kbps for 1s; expect route-tables violated";
    Invocation run = invoke("run", scenario).exits(0);
    assertThat(run.out() + run.err()).contains("never existed").doesNotContain("repair on");
  }
}
