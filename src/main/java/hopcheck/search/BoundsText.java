package hopcheck.search;

import hopcheck.harness.Step;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Scenario;
import hopcheck.smt.SolverResult;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import hopcheck.tla.Cases;
import java.util.ArrayList;
import java.util.List;

/** Says in words what a search covers, and so what its "holds" means. */
final class BoundsText {
  private BoundsText() {}

  static List<String> ofSolver(Scenario scenario, SolverResult solver) {
    List<String> bounds = new ArrayList<>();
    bounds.add(
        timeline(scenario, solver.cases(), false)
            + ", every order of delivery"
            + losses(scenario, false));
    scenario.adversaries().forEach(m -> bounds.add(adversary(scenario, m, m.strict())));
    if (scenario.adversaries().isEmpty()) {
      bounds.add("no adversary");
    }
    bounds.addAll(solver.bounds());
    return bounds;
  }

  static List<String> of(Scenario scenario, Cases cases) {
    List<String> bounds = new ArrayList<>();
    if (scenario.protocol().routing().isPresent()) {
      String order =
          cases.timed()
              ? ", the scenario's exact times and link delays, every order of what is due at once"
              : cases.specification().everyOrder()
                  ? ", every order of delivery"
                  : ", one order of delivery";
      bounds.add(
          timeline(scenario, cases.size(), cases.timed())
              + order
              + losses(scenario, cases.settles()));
    }
    cases.models().stream()
        .flatMap(model -> model.conditions().stream())
        .distinct()
        .forEach(bounds::add);
    scenario
        .adversaries()
        .forEach(
            adversary ->
                bounds.add(
                    adversary(scenario, adversary, cases.isStrict(adversary))
                        + " with "
                        + Words.count(adversary.edits(), "edit")
                        + " in all"));
    if (scenario.adversaries().isEmpty()) {
      bounds.add("no adversary");
      return bounds;
    }
    if (cases.timed()) {
      bounds.add(
          "an adversary hears a correct node at once unless it is strict, and sends when something else is due or at steps of %s for as long as an undisturbed run takes"
              .formatted(Dimension.TIME.print(Dimension.seconds(cases.stride()))));
    }
    if (scenario.adversaries().size() > 1) {
      bounds.add("together they make no more than " + Words.count(Cases.edits(scenario), "edit"));
    }
    cases.models().stream()
        .flatMap(model -> model.bounds().stream())
        .distinct()
        .forEach(bounds::add);
    return bounds;
  }

  private static String timeline(Scenario scenario, long cases, boolean timed) {
    long discoveries = scenario.events().stream().filter(Step.Discover.class::isInstance).count();
    long changes = scenario.events().size() - discoveries;
    return (cases == 1 ? "" : Words.count(cases, "case") + ", ")
        + Words.count(discoveries, "discovery")
        + (changes == 0
            ? ""
            : " and "
                + Words.count(changes, "link change")
                + (timed ? "" : ", in order but at any time"));
  }

  private static String losses(Scenario scenario, boolean onlyWhileDown) {
    if (scenario.lossy(false).isEmpty()) {
      return "";
    }
    return ", any loss on links that lose or " + (onlyWhileDown ? "are down" : "go down");
  }

  private static String adversary(Scenario scenario, Adversary adversary, boolean strict) {
    List<String> limits =
        scenario.vocabulary().packets().stream()
            .map(kind -> Words.count(adversary.limit(kind), kind.noun()))
            .toList();
    List<String> powers =
        adversary.powers().stream()
            .map(
                power ->
                    Words.of(power)
                        + (power == Adversary.Power.SPOOF ? " (outside the papers' model)" : ""))
            .toList();
    return "%s %s, and sends up to %s"
        .formatted(
            adversary
                .node()
                .map(node -> scenario.network().path(List.of(node)))
                .orElse("an adversary at any node"),
            powers.isEmpty()
                ? strict ? "is strictly independent" : "is independent"
                : (strict ? "is strictly independent, can " : "can ") + Words.list(powers, "and"),
            Words.list(limits, "and"));
  }
}
