package hopcheck.sim;

import hopcheck.engine.Systems;
import hopcheck.harness.Deployment;
import hopcheck.harness.Step;
import hopcheck.harness.TransitionSystem;
import hopcheck.harness.Transmission;
import hopcheck.scenario.Scenario;
import hopcheck.text.BadValue;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Cuts steps out of an attack until every one that is left is needed. */
public record Shrinker(Scenario scenario, Deployment deployment, String property) {
  public List<Step> shrink(List<Step> attack) {
    List<Step> steps = violatingPart(attack).orElseThrow();
    int before;
    do {
      before = steps.size();
      for (int length = Math.max(1, steps.size() / 2); length > 0; length /= 2) {
        steps = withoutRuns(steps, length);
      }
    } while (steps.size() < before);
    return asSent(steps);
  }

  /**
   * Rewrites each send step with the fields that are really sent. Once steps have been removed, an
   * adversary may not have heard a value that its step names.
   */
  private List<Step> asSent(List<Step> steps) {
    TransitionSystem system = Systems.start(scenario, deployment);
    List<Transmission<?>> sent = new ArrayList<>();
    system.execution().observe(taken -> sent.addAll(taken.sent()));
    List<Step> played = new ArrayList<>();
    for (Step step : steps) {
      sent.clear();
      system.take(step);
      played.add(
          step instanceof Step.Send send
              ? new Step.Send(send.node(), send.kind(), send.as(), send.to(), sent.get(0).toEdits())
              : step);
    }
    return played;
  }

  /** Tries to cut out each block of this many consecutive steps, from the end backwards. */
  private List<Step> withoutRuns(List<Step> attack, int length) {
    List<Step> steps = attack;
    for (int end = steps.size(); end > 0; end = Math.min(end - length, steps.size())) {
      List<Step> shorter = new ArrayList<>(steps);
      shorter.subList(Math.max(0, end - length), end).clear();
      steps = violatingPart(shorter).orElse(steps);
    }
    return steps;
  }

  /**
   * Plays the steps, skipping any that cannot be taken. If the property is violated, returns the
   * steps taken up to the violation.
   */
  public Optional<List<Step>> violatingPart(List<Step> steps) {
    TransitionSystem system = Systems.start(scenario, deployment);
    Set<String> violated = new HashSet<>();
    system.execution().observe(taken -> violated.addAll(taken.violations().keySet()));
    List<Step> taken = new ArrayList<>();
    for (Step step : steps) {
      // Removing steps makes many later ones impossible, and an exception for each would be slow.
      if (!system.mayTake(step)) {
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
    system.finish();
    return violated.contains(property) ? Optional.of(taken) : Optional.empty();
  }
}
