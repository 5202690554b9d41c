package hopcheck.sim;

import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A violation that the Java has played through.
 *
 * @param script the case, with the steps and expectations that show the violation
 * @param violations for each property violated, why
 * @param setting which network and adversaries these are, where the scenario had several
 */
public record Attack(
    Scenario script, Map<String, String> violations, List<String> story, Optional<String> setting) {

  /** Plays the steps on one case of a scenario. Empty if they violate none of the properties. */
  public static Optional<Attack> replay(
      Scenario scenario, Scenario chosen, List<Step> steps, Collection<String> properties) {
    RunResult result = Run.play(chosen.asAttack(steps, List.of()));
    Map<String, String> violations = new LinkedHashMap<>();
    for (String property : properties) {
      Optional.ofNullable(result.violations().get(property))
          .ifPresent(why -> violations.put(property, why));
    }
    return violations.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Attack(
                chosen.asAttack(steps, violations.keySet()),
                violations,
                result.story(),
                setting(scenario, chosen)));
  }

  private static Optional<String> setting(Scenario scenario, Scenario chosen) {
    List<String> parts = new ArrayList<>();
    if (!scenario.topology().equals(chosen.topology())) {
      parts.add("on " + new Printer(chosen).links());
    }
    if (!scenario.adversaries().equals(chosen.adversaries())) {
      List<String> places =
          chosen.adversaries().stream().map(a -> chosen.network().path(List.of(a.id()))).toList();
      parts.add("with " + Words.list(places, "and") + " hostile");
    }
    chosen
        .settings()
        .stated()
        .forEach(
            (name, value) -> {
              if (!scenario.settings().stated().containsKey(name)) {
                parts.add("with " + name + " " + value);
              }
            });
    return parts.isEmpty() ? Optional.empty() : Optional.of(String.join(", ", parts));
  }
}
