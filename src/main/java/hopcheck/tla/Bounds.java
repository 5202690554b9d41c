package hopcheck.tla;

import hopcheck.scenario.Adversary;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import hopcheck.sim.MachinePlay;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;

/** Says in words what a search covers, and so what its "holds" means. */
final class Bounds {
  private Bounds() {}

  static List<String> of(Scenario scenario, Cases cases) {
    List<String> bounds = new ArrayList<>();
    long discoveries = scenario.events().stream().filter(Step.Discover.class::isInstance).count();
    long changes = scenario.events().size() - discoveries;
    bounds.add(
        (cases.size() == 1 ? "" : Words.count(cases.size(), "case") + ", ")
            + Words.count(discoveries, "discovery")
            + (changes == 0
                ? ""
                : " and "
                    + Words.count(changes, "link change")
                    + (cases.timed() ? "" : ", in order but at any time"))
            + (cases.timed()
                ? ", the scenario's exact times and link delays, every order of what is due at once"
                : cases.deployment(0).everyOrder()
                    ? ", every order of delivery"
                    : ", one order of delivery")
            + (scenario.lossy(false).isEmpty()
                ? ""
                : cases.settles()
                    ? ", any loss on links that lose or are down"
                    : ", any loss on links that lose or go down"));
    if (MachinePlay.suits(scenario)) {
      // Its model has no discoveries or deliveries.
      bounds.clear();
    }
    cases.models().stream()
        .flatMap(model -> model.conditions().stream())
        .distinct()
        .forEach(bounds::add);
    scenario
        .adversaries()
        .forEach(
            adversary -> bounds.add(adversary(scenario, adversary, cases.isStrict(adversary))));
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

  private static String adversary(Scenario scenario, Adversary adversary, boolean strict) {
    List<String> limits =
        scenario.vocabulary().packets().stream()
            .map(kind -> Words.count(adversary.limit(kind), kind.noun()))
            .toList();
    List<String> powers = adversary.powers().stream().map(Words::of).toList();
    return "%s %s, and sends up to %s with %s in all"
        .formatted(
            adversary
                .node()
                .map(node -> scenario.network().path(List.of(node)))
                .orElse("an adversary at any node"),
            powers.isEmpty()
                ? strict ? "is strictly independent" : "is independent"
                : (strict ? "is strictly independent, can " : "can ") + Words.list(powers, "and"),
            Words.list(limits, "and"),
            Words.count(adversary.edits(), "edit"));
  }
}
