package hopcheck.smt;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import hopcheck.text.Source;
import hopcheck.trace.TraceReplayer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The controls of the solver's conformance. The route of a scripted attack must be possible in the
 * true model, and a model that is too strict in just one way must be caught by it.
 */
class RouteCoverageTest {
  @Thorough
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          srp-qos/old-reply-without-mac | without reply-mac | ''
          srp-qos/hidden-repeater-hardened | can repeat | independence strict; can repeat
          srp-qos/one-way-guess | M -> B | B -> M
          srp-qos/two-independent-overhearing | requests 1 | requests 1; independence strict
          dv-srp/shorter-without-blacklist | without blacklist | ''
          dv-srp/overheard-reply | protocol dv-srp | protocol dv-srp { variant hardened }
          """)
  void aModelThatIsTooStrictMissesARoute(String claim, String part, String stricter) {
    String text = Source.read(Path.of("model-checking", claim + ".hop")).text();
    Scenario scenario = Fixtures.scenario(text);
    List<TraceReplayer.Accepted> attacked =
        TraceReplayer.follow(scenario, scenario.deploy(), Run.trace(scenario).trace().steps())
            .accepted()
            .stream()
            .filter(accepted -> !accepted.route().violations().isEmpty())
            .toList();
    assertThat(pin(scenario, attacked).routes()).isPositive();
    assertThat(pin(scenario, attacked).missing()).isEmpty();
    assertThat(pin(Fixtures.scenario(text.replaceAll(part, stricter)), attacked).missing())
        .isNotEmpty();
  }

  private static RouteCoverage pin(Scenario model, List<TraceReplayer.Accepted> routes) {
    try (Deadline deadline = ModelsTest.patient()) {
      return RouteCoverage.check(
          model,
          routes.stream().map(route -> new RouteCoverage.RouteInCase(model, route)).toList(),
          deadline);
    }
  }
}
