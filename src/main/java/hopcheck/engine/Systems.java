package hopcheck.engine;

import hopcheck.harness.Deployment;
import hopcheck.harness.MonitorDeployment;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Step;
import hopcheck.harness.TransitionSystem;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Scenario;
import hopcheck.text.BadValue;
import java.util.HashMap;
import java.util.Map;

/** Starts the transition system of a scenario. */
public final class Systems {
  private Systems() {}

  /** A routing protocol gets a {@link RadioSystem}. A data monitor supplies its own system. */
  public static TransitionSystem start(Scenario scenario, Deployment deployment) {
    if (deployment instanceof RoutingDeployment<?> routing) {
      routing.shareVerifications();
      return new RadioSystem<>(scenario, routing);
    }
    requireSteps(scenario);
    PacketKind kind = scenario.vocabulary().packets().get(0);
    Map<NodeId, MonitorDeployment.Powers> adversaries = new HashMap<>();
    for (Adversary a : scenario.adversaries()) {
      adversaries.put(
          a.id(),
          new MonitorDeployment.Powers(
              a.can(Adversary.Power.DUPLICATE),
              a.can(Adversary.Power.MISROUTE),
              a.limit(kind),
              a.statedEdits()));
    }
    return ((MonitorDeployment) deployment)
        .system(
            scenario.pairs(),
            scenario.initiallyDown(),
            scenario.events().stream()
                .filter(Step.LinkChange.class::isInstance)
                .map(Step.LinkChange.class::cast)
                .toList(),
            adversaries);
  }

  /**
   * Refuses a scenario with a data monitor alone if it needs what that model lacks: loss, one-way
   * links, or an adversary that aims, repeats or spoofs.
   */
  public static void requireSteps(Scenario scenario) {
    if (scenario.protocol().routing().isPresent()) {
      return;
    }
    String model = "the model of " + scenario.vocabulary().name();
    if (!scenario.lossy(true).isEmpty()) {
      throw new BadValue(model + " has links that lose nothing", "use 'run'");
    } else if (scenario.outages().stream()
        .anyMatch(down -> !down.stream().map(Arc::reversed).allMatch(down::contains))) {
      throw new BadValue(model + " has two-way links alone", "use 'run'");
    } else if (scenario.adversaries().stream()
        .anyMatch(a -> a.can(Adversary.Power.AIM) || a.repeats())) {
      throw new BadValue(model + " has no adversary that can aim, repeat or spoof", "use 'run'");
    }
  }
}
