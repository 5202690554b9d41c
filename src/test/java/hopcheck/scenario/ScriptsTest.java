package hopcheck.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Fixtures;
import hopcheck.result.RunResult;
import hopcheck.sim.Run;
import hopcheck.text.BadInput;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Conditions, computed edits, kept packets, identities and a user's own properties. */
class ScriptsTest {
  private static final String LINE = "network { S -- A -- M -- T metric 40 }; discover S -> T; ";

  /** Plays a scenario as it is printed, so that each test also tries the printer. */
  private static RunResult play(String text) {
    Scenario scenario = Fixtures.scenario(text);
    Scenario printed = Fixtures.scenario(new Printer(scenario).print(Path.of("")));
    assertThat(printed).isEqualTo(scenario);
    return Run.play(printed);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      srp           | source = S                       | source = A
      srp           | nodes contains A and sender = A  | nodes contains T or sender != A
      srp-qos       | metric / 3 * 3 = 40              | metric > 40
      srp-qos       | metrics contains 40              | not metrics contains 40
      srp-qos       | 1 + 2 * 3 = 7 and 8 - 2 - 1 = 5  | (1 + 2) * 3 = 7 or 8 - (2 - 1) = 5
      srp-qos       | nth = 1 or nth = 2 and nth = 3   | (nth = 1 or nth = 2) and nth = 3
      dv-srp        | count = 2                        | count = 3
      aodv          | target = T and query = 1         | query = 2
      delay-ordered | source = S                       | target = S
      """)
  void aRuleFiresOnlyWhereItsConditionIsTrue(String protocol, String truth, String falsehood) {
    String text = LINE + "protocol " + protocol + "; adversary M { on rreq where %s { drop } }";
    RunResult fired = play(text.formatted(truth));
    assertThat(fired.routes()).isEmpty();
    assertThat(fired.notes()).isEmpty();
    RunResult idle = play(text.formatted(falsehood));
    assertThat(idle.routes()).hasSize(1);
    assertThat(idle.notes())
        .singleElement()
        .asString()
        .contains("never fired", "its condition was false");
  }

  /** Each flow sends ten packets a second. */
  @ParameterizedTest
  @CsvSource({
    "after 2s until 5s, 60",
    "until 1s where target = T, 10",
    "where nth <= 7, 7",
    "where nth % 8 = 0, 25",
    "after 20s, 0"
  })
  void dataIsDroppedByTimeEndAndCount(String head, int dropped) {
    RunResult run =
        play(
            "network { S -- M -- T; M -- U }; protocol shortest-path; send S -> T rate 80kbps for 10s; send S -> U rate 80kbps for 10s; adversary M { on data "
                + head
                + " { drop } }");
    assertThat(Fixtures.figure(run, "dropped-adversary"))
        .isEqualByComparingTo(BigDecimal.valueOf(dropped));
  }

  @ParameterizedTest
  @CsvSource({"metric, 80", "metric / 2, 60", "metric * 2 - 1, 119", "metric / 3, 53.333333"})
  void anEditComputesFromWhatACorrectNodeWouldSend(String value, BigDecimal believed) {
    RunResult run =
        play(
            "network { S -- M -- T metric 40 }; protocol srp-qos; discover S -> T; adversary M { on rreq { relay { metric ("
                + value
                + ") }; relay }; on rrep { relay } }");
    assertThat(Fixtures.figure(run, "route-metric")).isEqualByComparingTo(believed);
  }

  @Test
  void aKeptPacketIsReplayedOnceThereIsOne() {
    String text =
        LINE
            + "at 1s discover S -> T; protocol srp; adversary M { on rrep where nth = 1 { keep as old }; on rreq where query = %d { relay; replay old { query 2 } } }";
    RunResult late = play(text.formatted(2));
    assertThat(Fixtures.rejections(late)).singleElement().asString().contains("reply-mac");
    assertThat(late.notes()).isEmpty();
    assertThat(play(text.formatted(1)).notes())
        .singleElement()
        .asString()
        .contains("had no 'old' to replay");
  }

  @Test
  void anIdentityTakesItsOwnersPlaceOnTheRouteAndCarriesData() {
    String text =
        LINE
            + "protocol srp; send S -> T; adversary M { identities M2; on rreq { relay %s } }; expect no route S -- A -- M -- T";
    RunResult sybil = play(text.formatted("as M2"));
    assertThat(Fixtures.routes(sybil)).singleElement().asString().contains("M2");
    assertThat(Fixtures.figure(sybil, "delivered")).isPositive();
    assertThat(sybil.ok()).isTrue();
    assertThat(play(text.formatted("")).ok()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"srp", "srp-qos"})
  void eachNewQueryIsRelayedAnew(String protocol) {
    String text =
        "network { S -- M -- A -- T }; discover S -> T; protocol "
            + protocol
            + "; adversary M { on rreq from S { relay 3 times { query %s } } }";
    // S sends one request, M three, and A one for each number.
    assertThat(Fixtures.figure(play(text.formatted("new")), "rreq-sent")).isEqualByComparingTo("7");
    assertThat(Fixtures.figure(play(text.formatted("9")), "rreq-sent")).isEqualByComparingTo("5");
  }

  @Test
  void anEditCanExtendAList() {
    RunResult run =
        play(
            "network { S -- M -- T; V }; discover S -> T; protocol srp { without successor, forward-list }; adversary M { on rreq { relay { nodes V, (nodes) } }; on rrep { relay to S } }; expect route S -- V -- M -- T");
    assertThat(run.ok()).isTrue();
  }

  @Test
  void aSharedRuleNeedFireForOnlyOneOfItsAdversaries() {
    RunResult run = play(LINE + "protocol srp; adversary A, M { on rreq from S { drop } }");
    assertThat(run.routes()).isEmpty();
    assertThat(run.notes()).singleElement().asString().startsWith("M's rule");
  }

  @Test
  void aForgedRouteHasASetupTime() {
    RunResult run = play(LINE + "protocol aodv; adversary M { on rreq { forge rrep } }");
    assertThat(Fixtures.figure(run, "setup-time")).isEqualByComparingTo("0.004");
  }

  @Test
  void aPacketThatReachesNobodyGetsANote() {
    String text = LINE + "protocol srp; adversary M { on rrep { relay to %s } }";
    assertThat(play(text.formatted("S")).notes())
        .singleElement()
        .asString()
        .contains("to S, which was not in range");
    assertThat(play(text.formatted("A")).notes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "hops <= 3, hops < 3",
    "metric = actual, metric != 120",
    "not path contains B, not path contains M",
    "source = S and target = T, target = S"
  })
  void aUsersPropertyIsJudgedOnEachRoute(String truth, String falsehood) {
    RunResult run =
        play(
            "network { S -- A -- M -- T metric 40; B }; discover S -> T; protocol srp-qos; property good { %s }; property bad { %s }"
                .formatted(truth, falsehood));
    assertThat(run.violations()).containsOnlyKeys("bad");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      adversary M { on rreq from S { drop } }                   | where source = S
      adversary M { on rreq after 2s until 1s { drop } }        | never fire
      adversary M { on rreq { relay as M2 } }                   | identities
      adversary M { on rreq { replay old } }                    | old
      adversary M { on rreq where sorce = S { drop } }          | source
      adversary M { on rreq where nodes = 1 { drop } }          | found a list of nodes
      adversary M { on rreq where metric { drop } }             | expected a condition
      adversary M { on rreq { relay { metric (metric/2) } } }   | a space on each side
      adversary M { on rreq { relay { metric (metric / 0) } } } | division by zero
      property p { 1e18 * 10 > hops }                           | overflow
      property p { hops % 2 = 0 }                               | a property cannot use
      adversary M { on rreq where nth % 0 = 0 { drop } }        | division by zero
      adversary M { on data { delay 1s 10% } }                  | unexpected '10%'
      property freshness { hops > 0 }                           | freshness
      """)
  void aFaultIsNamedWithItsPlace(String statement, String cause) {
    assertThatThrownBy(() -> Fixtures.scenario(LINE + "protocol srp-qos\n" + statement))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(":2:")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      adversary M { on rreq where 1 / (nth - %d) > 0 { drop } } | M's rule 'on rreq where 1 / (nth - 1) > 0': division by zero
      property p { 1 / (hops - 2 - %d) > 0 }                    | property p, on the route S -- A -- M -- T: division by zero
      property p { 1e18 * (hops * %d) > 0 or hops > 0 }         | overflow
      """)
  void aFaultThatOnlyARunShowsNamesItsRuleOrProperty(String statement, String message) {
    String text = LINE + "protocol srp-qos; " + statement;
    assertThatThrownBy(() -> play(text.formatted(1)))
        .isInstanceOf(BadExpression.class)
        .hasMessageContaining(message);
    assertThat(play(text.formatted(0)).ok()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"'(', ')'", "'not ', ''", "'hops > 0 and ', ''"})
  void aDeepOrLongExpressionIsRefused(String before, String after) {
    String text = LINE + "protocol srp; property p { %s hops > 0 %s }";
    assertThat(play(text.formatted(before.repeat(20), after.repeat(20))).violations()).isEmpty();
    assertThatThrownBy(
            () -> Fixtures.scenario(text.formatted(before.repeat(50_000), after.repeat(50_000))))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(":1:");
  }

  /** The oracle is Java's own arithmetic, on a tree that is written with every bracket. */
  @Property(tries = 100, seed = "17")
  void thePrinterKeepsTheBracketsThatMatter(@ForAll long seed) {
    Sum sum = Sum.random(new Random(seed), 3);
    String text = LINE + "protocol srp; property p { %s = %d }";
    assertThat(play(text.formatted(sum.text(), sum.value())).violations()).isEmpty();
    assertThat(play(text.formatted(sum.text(), sum.value() + 1)).violations())
        .containsOnlyKeys("p");
  }

  private record Sum(String text, long value) {
    static Sum random(Random random, int depth) {
      if (depth == 0 || random.nextInt(5) == 0) {
        int number = random.nextInt(-4, 9);
        return new Sum(number == 3 ? "hops" : Integer.toString(number), number);
      }
      Sum left = random(random, depth - 1);
      Sum right = random(random, depth - 1);
      String text = "(" + left.text + " %s " + right.text + ")";
      return switch (random.nextInt(3)) {
        case 0 -> new Sum(text.formatted("+"), left.value + right.value);
        case 1 -> new Sum(text.formatted("-"), left.value - right.value);
        default -> new Sum(text.formatted("*"), left.value * right.value);
      };
    }
  }
}
