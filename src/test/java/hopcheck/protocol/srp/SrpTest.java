package hopcheck.protocol.srp;

import static hopcheck.Fixtures.rejections;
import static hopcheck.Fixtures.routes;
import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.result.RunResult;
import hopcheck.sim.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each check of plain SRP, and what a source accepts. */
class SrpTest {
  private static final String LINE = "S -- A -- M -- T";

  private static RunResult run(String network, String settings, String rest) {
    return Run.play(Fixtures.discovery("srp", network, settings, rest));
  }

  @Test
  void theDestinationAnswersEachNeighbourAndARelaySendsOnce() {
    RunResult run = run("S -- A -- T; S -- B -- C -- T; A -- C delay 5ms", "", "send S -> T");
    assertThat(routes(run)).containsExactly("S A T = 2", "S B C T = 3");
    assertThat(Fixtures.figure(run, "rreq-sent")).isEqualByComparingTo("4");
    assertThat(Fixtures.figure(run, "delivered")).isEqualByComparingTo("2");
    assertThat(run.violations()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      T rreq precursor    | relay { nodes A }            | relay
      T rreq duplicates   | relay { nodes A, A, M }      | relay
      T rreq request-mac  | relay { mac forged }         | relay
      T rreq request-mac  | relay { query 2; nodes M }   | relay
      A rrep successor    | relay                        | relay to A { nodes A, S, M }
      A rrep forward-list | relay { nodes M }            | relay to A { nodes A, M }
      S rrep reply-mac    | relay                        | relay { nodes A, M, A }
      S rrep reply-mac    | relay                        | relay { mac forged }
      """)
  void aCheckRejectsUntilItIsSwitchedOff(String rejection, String onRequest, String onReply) {
    String adversary =
        "adversary M { on rreq { %s }; on rrep { %s } }".formatted(onRequest, onReply);
    String check = rejection.substring(rejection.lastIndexOf(' ') + 1);
    assertThat(rejections(run(LINE, "", adversary))).containsExactly(rejection);
    assertThat(rejections(run(LINE, "without " + check, adversary))).doesNotContain(rejection);
  }

  @Test
  void theGuardsRefuseAReplyThatANodeCannotPlace() {
    assertThat(rejections(run(LINE + "; M -- X", "", "adversary M { on rrep { relay to X } }")))
        .containsExactly("X rrep off-route");
    RunResult late = run(LINE, "", "at 4ms discover S -> T");
    assertThat(rejections(late)).containsExactly("S rrep stale-query");
    assertThat(late.routes()).hasSize(1);
  }

  @Test
  void aRouteIsAcceptedOnce() {
    assertThat(run(LINE, "", "adversary M { on rrep { relay; relay } }").routes()).hasSize(1);
  }

  @Test
  void theReplysAuthenticatorCoversEachName() {
    String swap = "adversary M { on rrep { relay { nodes M, X } } }";
    assertThat(rejections(run("S -- M -- A -- T; X", "", swap)))
        .containsExactly("S rrep reply-mac");
  }
}
