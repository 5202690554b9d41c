package hopcheck.smt;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.scenario.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A search takes it for granted that a built-in module defines every step. This is the reason. */
class BuiltInModulesTest {
  @Thorough
  @ParameterizedTest
  @ValueSource(
      strings = {
        "srp",
        "srp-qos",
        "srp-qos { variant hardened; aggregate min }",
        "srp-qos { ordering delay }",
        "dv-srp",
        "dv-srp { variant hardened; origin full }",
        "aodv",
        "s-aodv",
        "aran",
        "delay-ordered",
        "delay-ordered { timing local }",
        "better-requests"
      })
  void noPacketLeadsToAnUndefinedStep(String protocol) {
    assertThat(hasUndefinedStep(protocol)).isFalse();
  }

  private static boolean hasUndefinedStep(String protocol) {
    Scenario scenario =
        Fixtures.scenario(
            "network { S -- A -- T; S -- M -- T; M -- A }; adversary M { can spoof }; discover S -> T; protocol "
                + protocol);
    try (Deadline deadline = ModelsTest.patient();
        InstanceSearch search =
            new InstanceSearch(
                Instances.of(scenario, SolverOptions.DEFAULT).findFirst().orElseThrow(),
                deadline)) {
      return search
          .whole()
          .solve(List.of(search.whole().formula.isUndefined()), Z3.ANY_EFFORT)
          .isPresent();
    }
  }

  @Test
  void aModuleWithNoGuardsHasOne() {
    assertThat(hasUndefinedStep("from \"src/test/resources/Unguarded.tla\"")).isTrue();
  }
}
