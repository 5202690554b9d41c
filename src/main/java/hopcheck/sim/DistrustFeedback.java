package hopcheck.sim;

import hopcheck.engine.EventQueue;
import hopcheck.engine.World;
import hopcheck.harness.Audit;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.harness.Step;
import hopcheck.network.NodeId;
import hopcheck.node.Distrust;
import hopcheck.scenario.Scenario;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;

/** Once a period, passes the data monitor's distrust of nodes on to the routing protocol. */
final class DistrustFeedback {
  private final Scenario scenario;
  private final Audit<?> audit;
  private final World<?> world;
  private final EventQueue events;
  private final BooleanSupplier isBusy;
  private Map<NodeId, Long> applied = Map.of();
  private Set<NodeId> avoided = Set.of();

  /** The feedback repeats for as long as {@code isBusy} says that data is still to come. */
  DistrustFeedback(
      Scenario scenario,
      Audit<?> audit,
      World<?> world,
      EventQueue events,
      BooleanSupplier isBusy) {
    this.scenario = scenario;
    this.audit = audit;
    this.world = world;
    this.events = events;
    this.isBusy = isBusy;
  }

  void start() {
    Settings settings = scenario.settings();
    settings.find(Setting.DISTRUST).ifPresent(weight -> everyPeriod(() -> applyLevels(weight)));
    settings.find(Setting.AVOID).ifPresent(share -> everyPeriod(() -> updateAvoided(share)));
  }

  boolean avoids(NodeId node) {
    return avoided.contains(node);
  }

  private void everyPeriod(Runnable action) {
    events.after(
        audit.period(),
        () -> {
          action.run();
          if (isBusy.getAsBoolean()) {
            everyPeriod(action);
          }
        });
  }

  /** If distrust has changed, has the nodes recompute their tables or repeat their discoveries. */
  private void applyLevels(BigDecimal weight) {
    Map<NodeId, Long> levels = audit.distrust();
    if (levels.equals(applied)) {
      return;
    }
    applied = levels;
    world.deployment().applyDistrust(new Distrust(weight, levels));
    if (scenario.protocol().keepsTables()) {
      world.announceLinks();
    } else {
      List.copyOf(world.discoveries())
          .forEach(ends -> world.happen(new Step.Discover(ends.from(), ends.to())));
    }
  }

  private void updateAvoided(BigDecimal share) {
    Set<NodeId> before = avoided;
    avoided = audit.lackingMoreThan(share.doubleValue());
    for (NodeId node : new TreeSet<>(avoided)) {
      if (!before.contains(node)) {
        world.log().add(node, "avoid", "is avoided as a relay from now on", Map.of());
      }
    }
  }
}
