package hopcheck.sim;

import hopcheck.harness.Step;
import hopcheck.result.RunResult;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A run that violates one or more properties, confirmed on the protocol's Java code.
 *
 * @param script a scenario with one network and fixed adversaries, whose run shows the violation
 * @param violations the reason for each violation, by property
 * @param setting which network and adversaries these are, where the scenario had several
 * @param remarks notes to print with the attack, such as assumptions that it depends on
 */
public record Attack(
    Scenario script,
    Origin origin,
    Map<String, String> violations,
    List<String> story,
    Optional<String> setting,
    List<String> remarks) {

  /** How an attack was found. */
  public enum Origin {
    /** The scenario as 'run' plays it. */
    SCRIPT,
    FUZZ,
    TLC,
    SMT,
    /** By the solver, with something that TLC cannot represent, such as a huge metric. */
    SMT_ALONE;

    /** Whether TLC or the SMT solver found the attack, and not a scripted or random run. */
    public boolean isSearch() {
      return this != SCRIPT && this != FUZZ;
    }
  }

  public Attack with(Origin other) {
    return new Attack(script, other, violations, story, setting, remarks);
  }

  /**
   * Plays the steps on {@code chosen}, which is one case of {@code scenario}: one network, with
   * fixed adversaries and settings. Returns empty if they violate none of the properties.
   */
  public static Optional<Attack> replay(
      Scenario scenario,
      Scenario chosen,
      List<Step> steps,
      Collection<String> properties,
      Origin origin) {
    Optional<Attack> attack = played(scenario, chosen, steps, properties, origin);
    Scenario prompt = chosen.lagging(false);
    // Try again with adversaries that hear each frame as soon as it is sent. Most attacks still
    // work then, and have fewer steps to read.
    return attack
        .filter(any -> !prompt.adversaries().equals(chosen.adversaries()))
        .flatMap(
            late ->
                new Shrinker(
                        prompt, prompt.deploy(), List.copyOf(late.violations().keySet()).get(0))
                    .violatingPart(steps)
                    .flatMap(fewer -> played(scenario, prompt, fewer, properties, origin))
                    .filter(same -> same.violations().keySet().equals(late.violations().keySet())))
        .or(() -> attack);
  }

  private static Optional<Attack> played(
      Scenario scenario,
      Scenario chosen,
      List<Step> steps,
      Collection<String> properties,
      Origin origin) {
    Scenario script = chosen.asAttack(steps, List.of());
    RunResult result = Run.play(script);
    return of(scenario, script, result, result.story(), properties, origin);
  }

  /** Makes an attack of steps that violate a property, keeping only the steps needed for that. */
  public static Attack shrunk(
      Scenario scenario,
      Scenario chosen,
      List<Step> steps,
      String property,
      Collection<String> properties,
      Origin origin) {
    List<Step> needed = new Shrinker(chosen, chosen.deploy(), property).shrink(steps);
    return replay(scenario, chosen, needed, properties, origin).orElseThrow();
  }

  /** Whether the steps violate the property in this scenario, skipping any that cannot be taken. */
  public static boolean works(Scenario chosen, List<Step> steps, String property) {
    return new Shrinker(chosen, chosen.deploy(), property).violatingPart(steps).isPresent();
  }

  /** The attack that a run of the script amounts to, if it violates any of the properties. */
  public static Optional<Attack> of(
      Scenario scenario,
      Scenario script,
      RunResult result,
      List<String> story,
      Collection<String> properties,
      Origin origin) {
    Map<String, String> violations = new LinkedHashMap<>();
    for (String property : properties) {
      Optional.ofNullable(result.violations().get(property))
          .ifPresent(why -> violations.put(property, why));
    }
    return violations.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Attack(
                script.expectingViolations(violations.keySet()),
                origin,
                violations,
                story,
                setting(scenario, script),
                result.remarksOn(violations.keySet())));
  }

  /** Which network, adversaries and settings a case has, where the scenario has several. */
  public static Optional<String> setting(Scenario scenario, Scenario chosen) {
    List<String> parts = new ArrayList<>();
    if (!scenario.topology().equals(chosen.topology())) {
      parts.add("on " + new Printer(chosen).links());
    }
    if (scenario.adversaries().stream().anyMatch(a -> a.node().isEmpty())) {
      List<String> places =
          chosen.adversaries().stream().map(a -> chosen.network().format(a.id())).toList();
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
