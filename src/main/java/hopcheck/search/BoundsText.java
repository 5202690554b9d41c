package hopcheck.search;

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
    cases.models().stream().flatMap(m -> m.conditions().stream()).distinct().forEach(bounds::add);
    for (Adversary m : scenario.adversaries()) {
      String edits = Words.count(m.edits(), "edit");
      bounds.add(adversary(scenario, m, cases.isStrict(m)) + " with " + edits + " in all");
    }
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
    cases.models().stream().flatMap(m -> m.bounds().stream()).distinct().forEach(bounds::add);
    return bounds;
  }

  private static String timeline(Scenario scenario, long cases, boolean timed) {
    long discoveries = scenario.discoveries().size();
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
    List<String> powers = new ArrayList<>();
    for (Adversary.Power power : adversary.powers()) {
      boolean spoofs = power == Adversary.Power.SPOOF;
      powers.add(Words.of(power) + (spoofs ? " (outside the papers' model)" : ""));
    }
    String who =
        adversary.node().map(scenario.network()::format).orElse("an adversary at any node");
    String nature = strict ? "is strictly independent" : "is independent";
    if (!powers.isEmpty()) {
      nature = (strict ? nature + ", can " : "can ") + Words.list(powers, "and");
    }
    if (!adversary.identities().isEmpty()) {
      List<String> names = adversary.identities().stream().map(scenario.network()::format).toList();
      nature += ", also goes by " + Words.list(names, "and");
    }
    return who + " " + nature + ", and sends up to " + Words.list(limits, "and");
  }
}
