package hopcheck.search;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Altered;
import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.result.Verdict;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
import hopcheck.sim.Run;
import hopcheck.smt.SolverOptions;
import hopcheck.tla.TlcOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The solver alone, with no script and no random run to go by. */
@Execution(ExecutionMode.CONCURRENT)
class SolverCheckTest {
  private static final Engines SOLVER =
      new Engines(Optional.of(Engine.Kind.SMT), SolverOptions.DEFAULT);

  /** Each attack has a twin without what it needs, in which the property holds. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          srp | S -- A -- B; S -- M -- T; M -> B | | adversary M | freshness | M -> B | M -- B
          srp | S -- V -- W; X -- Y -- T; V -- M -- Y | | adversary M { can spoof; independence strict; requests 3 } | freshness | can spoof; | ''
          dv-srp | S -- M -- T | variant hardened | adversary M { can spoof } | length | can spoof | can aim; requests 1
          """)
  void anAttackIsFoundAndItsSavedFormReplays(
      String protocol,
      String network,
      String settings,
      String rest,
      String property,
      String need,
      String instead) {
    String text =
        "network { %s }\nprotocol %s { %s }\ndiscover S -> T\n%s\nexpect %s violated"
            .formatted(network, protocol, settings == null ? "" : settings, rest, property);
    CheckResult result = check(Fixtures.scenario(text), SOLVER);
    assertThat(result.ok()).as(result.toString()).isTrue();
    Attack attack = result.attacks().get(0);
    assertThat(attack.origin()).isEqualTo(Attack.Origin.SMT);
    Scenario saved = Fixtures.scenario(new Printer(attack.script()).print(Path.of("")));
    assertThat(Run.play(saved).violations()).containsKey(property);
    assertThat(check(Fixtures.scenario(text.replace(need, instead)), SOLVER).properties())
        .containsEntry(property, Verdict.HOLDS);
  }

  @Thorough
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          srp-qos | S -- M -- A -- N -- T | variant hardened | adversary M, N { independence strict } | freshness | M, N | M
          srp-qos | S -- M -- T metric 40 | aggregate max; copies 2 | adversary M | accuracy | copies 2 | variant hardened; copies 2
          srp-qos | S -- M -- T metric 40 | aggregate min; copies 1 per neighbour | adversary M | accuracy | adversary M | adversary M { requests 1 }
          srp-qos | S -- M -- T metric 0.5 | aggregate product; epsilon 0.01 | adversary M | accuracy | adversary M | adversary M { requests 1 }
          dv-srp | S -- A -- M -- T -- S -- M | variant hardened | adversary M; at 1s discover S -> T | length | variant hardened | variant hardened; origin signature
          """)
  void aSlowerAttackIsFoundToo(
      String protocol,
      String network,
      String settings,
      String rest,
      String property,
      String need,
      String instead) {
    anAttackIsFoundAndItsSavedFormReplays(
        protocol, network, settings, rest, property, need, instead);
  }

  /** A throwaway model, written apart from this one, gave the same counts. */
  @Thorough
  @Test
  void twoAdversariesBeatHardenedOnSomeFourNodeNetworks() {
    CheckResult result =
        check(
            Fixtures.scenario(
                "every connected network of 4 nodes { metric 40 }; protocol srp-qos { variant hardened }; adversary M, N; discover S -> T; expect accuracy violated; expect freshness violated"),
            SOLVER);
    assertThat(result.extent().violatingCases()).isEqualTo(Map.of("accuracy", 14, "freshness", 16));
  }

  @Thorough
  @Test
  void theEnginesCountTheSameCasesWhereLinksHaveChoicesAndTheAdversaryMoves() {
    Scenario scenario =
        Fixtures.scenario(
            "every connected network of up to 3 nodes { metric 3 or 40 }; protocol srp-qos { error 0.5 }; adversary at any node { replies 1 }; discover S -> T; expect accuracy violated");
    CheckResult byTlc = check(scenario, Engines.TLC_ALONE);
    CheckResult bySolver = check(scenario, SOLVER);
    assertThat(bySolver.extent().cases()).isEqualTo(byTlc.extent().cases());
    assertThat(bySolver.extent().violatingCases())
        .isNotEmpty()
        .isEqualTo(byTlc.extent().violatingCases());
  }

  @Test
  void anAttackInALargeFamilyComesWithItsNetworkAndRoundNumbers() {
    CheckResult result =
        check(
            Fixtures.scenario(
                "every connected network of 6 nodes { metric 40 }; protocol srp-qos; adversary M; discover S -> T; expect accuracy violated"),
            Engines.BY_CHOICE);
    Attack attack = result.attacks().get(0);
    assertThat(result.extent().cases()).isEqualTo(26_704);
    assertThat(attack.script().network().nodes()).hasSize(6);
    assertThat(attack.script().network().components()).isOne();
    assertThat(attack.story()).hasSizeLessThan(12).noneMatch(line -> line.matches(".*\\d\\.\\d.*"));
  }

  /** N moves the anchor along its chain, and M restores it. The reply still crosses each link. */
  @Test
  void aReplyThatIsDisguisedAndRestoredKeepsItsPath() {
    Scenario scenario =
        Fixtures.discovery(
            "dv-srp",
            "S -- M -- N -- T",
            "variant hardened",
            """
            adversary M { on rrep { relay { count 3; limit 4; anchor T, 1, 4 } } }
            adversary N { on rrep { relay { count 1; limit 3; anchor T, 1, 3 } } }
            """);
    assertThat(Run.play(scenario).routes())
        .singleElement()
        .satisfies(route -> assertThat(route.path()).hasSize(4))
        .satisfies(route -> assertThat(route.violations()).isEmpty());
  }

  /** M has T answer a query of its own before the link fails, and so learns an element of T's. */
  @Thorough
  @Test
  void anAttackThatNeedsAMadeUpQueryIsNeverClearedInSilence() {
    String text =
        """
        network { S -- T -- M; M -> S }; protocol dv-srp { without reply-mac, forward-list }
        adversary M; at 1s link M -- T down; at 2s discover S -> T; expect freshness violated
        """;
    CheckResult found = check(Fixtures.scenario(text), SOLVER);
    assertThat(found.ok()).as(found.toString()).isTrue();
    assertThat(String.join(" ", found.attacks().get(0).story())).contains("query 2");
    // The solver cannot report the attack under a limit on edits, and must not say holds either.
    assertThat(
            check(Fixtures.scenario(text.replace("adversary M", "adversary M { edits 1 }")), SOLVER)
                .properties())
        .containsEntry("freshness", Verdict.UNKNOWN);
  }

  @Test
  void aBoundBeyondALongIsNoFault() {
    Scenario scenario =
        Fixtures.srpQos(
            "S -- M -- T", "epsilon 1000000000000", "adversary M; expect freshness holds");
    assertThat(check(scenario, SOLVER).properties()).containsEntry("freshness", Verdict.HOLDS);
  }

  @Test
  void withNoWitnessThereIsNoVerdict() {
    CheckResult result = check(Fixtures.discovery("srp", "S -- M -> T", "", "adversary M"), SOLVER);
    assertThat(result.properties().values()).containsOnly(Verdict.UNKNOWN);
    assertThat(result.vacuous()).isTrue();
  }

  @Test
  void anAttackThatTheJavaWithstandsIsNoVerdict() {
    Scenario weak =
        Fixtures.srpQos(
            "S -- M -- T", "without duplicates", "adversary M; expect loop-freedom violated");
    Scenario sound = Fixtures.srpQos("S -- M -- T", "", "adversary M");
    CheckResult result = check(Altered.settings(weak, sound.settings()), SOLVER);
    assertThat(result.attacks()).isEmpty();
    assertThat(result.properties()).containsEntry("loop-freedom", Verdict.UNKNOWN);
    assertThat(result.noVerdict().orElseThrow().text()).startsWith("the engines disagree");
  }

  /** With room for no relay, the solver is too strict, and TLC shows that. */
  @Test
  void aContradictionBetweenTheEnginesIsNoVerdict() {
    Scenario scenario =
        Fixtures.srpQos(
            "S -- A -- T -- S", "", "property direct { hops = 1 }; expect direct holds");
    CheckResult result =
        check(scenario, new Engines(Optional.empty(), new SolverOptions(OptionalInt.of(1), false)));
    assertThat(result.engines()).isEqualTo(List.of(Engine.Kind.SMT, Engine.Kind.TLC));
    assertThat(result.noVerdict().orElseThrow().text())
        .startsWith("the engines disagree. TLC has an attack on direct");
    assertThat(result.refuted()).isFalse();
  }

  private static CheckResult check(Scenario scenario, Engines engines) {
    return new Checker(scenario, scenario.judgedProperties(), true, engines)
        .check(TlcOptions.DEFAULT);
  }
}
