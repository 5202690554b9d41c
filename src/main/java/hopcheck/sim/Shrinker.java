package hopcheck.sim;

import hopcheck.protocol.Deployment;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import hopcheck.text.BadValue;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Cuts steps out of an attack until every one that is left is needed. */
record Shrinker(Scenario scenario, Deployment deployment, String property) {
  List<Step> shrink(List<Step> attack) {
    List<Step> steps = violatingPart(attack).orElseThrow();
    int before;
    do {
      before = steps.size();
      for (int length = Math.max(1, steps.size() / 2); length > 0; length /= 2) {
        steps = withoutRuns(steps, length);
      }
    } while (steps.size() < before);
    return steps;
  }

  private List<Step> withoutRuns(List<Step> attack, int length) {
    List<Step> steps = attack;
    for (int end = steps.size(); end > 0; end = Math.min(end - length, steps.size())) {
      List<Step> shorter = new ArrayList<>(steps);
      shorter.subList(Math.max(0, end - length), end).clear();
      steps = violatingPart(shorter).orElse(steps);
    }
    return steps;
  }

  /** The steps that can still be taken, up to the violation if there is one. */
  Optional<List<Step>> violatingPart(List<Step> steps) {
    if (MachinePlay.suits(scenario)) {
      return MachinePlay.violatingPart(scenario, steps, property);
    }
    RadioSystem system = new RadioSystem(scenario, deployment, arc -> {});
    Set<String> violated = new HashSet<>();
    system.world().observe(move -> violated.addAll(move.violations().keySet()));
    List<Step> taken = new ArrayList<>();
    for (Step step : steps) {
      // Most steps that a cut strands are deliveries, and an exception for each would be slow.
      if (step instanceof Step.Delivery delivery && !system.isBusy(delivery.arc())) {
        continue;
      }
      try {
        system.take(step);
        taken.add(step);
      } catch (BadValue e) {
        continue;
      }
      if (violated.contains(property)) {
        return Optional.of(taken);
      }
    }
    system.settle();
    return violated.contains(property) ? Optional.of(taken) : Optional.empty();
  }
}
