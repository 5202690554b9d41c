package hopcheck.engine;

import hopcheck.harness.Execution;
import hopcheck.harness.Frame;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.harness.Transmission;
import hopcheck.network.NodeId;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Writes the steps of a run to its log. One step may be several events, such as a packet received
 * and one sent.
 */
public final class TransitionLog {
  private final Execution run;
  private final Scenario scenario;
  private final EventLog log;
  private final Set<String> violated = new HashSet<>();

  private TransitionLog(Execution run, Scenario scenario, EventLog log) {
    this.run = run;
    this.scenario = scenario;
    this.log = log;
  }

  public static void attach(Execution run, Scenario scenario, EventLog log) {
    run.observe(new TransitionLog(run, scenario, log)::write);
  }

  private void write(Transition taken) {
    Step step = taken.step();
    if (step instanceof Step.Action) {
      log.add(step.actor(), "step", String.join(". ", taken.remarks()), Map.of());
    } else if (step instanceof Step.LinkChange change) {
      log.add(
          Optional.empty(),
          "link",
          new Printer(scenario).step(change),
          Map.of(
              "from",
              change.arc().from().text(),
              "to",
              change.arc().to().text(),
              "up",
              change.up()));
    } else {
      step.actor().ifPresent(node -> write(node, taken));
    }
    new TreeMap<>(taken.violations())
        .forEach(
            (property, why) -> {
              if (violated.add(property)) {
                log.add(
                    step.actor(),
                    "violation",
                    property + " is violated: " + why,
                    Map.of("property", property));
              }
            });
  }

  private void write(NodeId node, Transition taken) {
    if (taken.step() instanceof Step.Discover discovery) {
      log.add(
          node,
          "discover",
          "asks for a route to " + log.name(discovery.target()),
          Map.of("target", discovery.target().text()));
    } else if (taken.step() instanceof Step.Delivery delivery) {
      writeArrival(node, taken, delivery.lost());
    } else if (taken.step() instanceof Step.Wake) {
      log.add(node, "wake", "ends its wait", Map.of());
    }
    String sender = taken.received().map(packet -> log.name(packet.frame().sender())).orElse("");
    taken
        .remarks()
        .forEach(remark -> log.add(node, "table", remark.replace("%s", sender), Map.of()));
    taken.sent().forEach(packet -> writeSending(node, packet, taken.audience()));
    taken
        .route()
        .ifPresent(
            route ->
                log.add(
                    node,
                    "accept",
                    "accepts "
                        + scenario.network().path(route.path())
                        + " with metric "
                        + Dimension.NUMBER.print(route.metric()),
                    Map.of(
                        "path",
                        route.path().stream().map(NodeId::text).toList(),
                        "metric",
                        route.metric())));
  }

  private void writeArrival(NodeId node, Transition taken, boolean lost) {
    Transmission<?> packet = taken.received().orElseThrow();
    String name = log.nameOf(packet.frame());
    if (taken.isRejection()) {
      log.addRejection(
          node,
          packet,
          taken.verdict(),
          run.isCorrect(node) ? Optional.of(run.state(node)) : Optional.empty());
    } else if (lost) {
      log.add(node, "lose", "misses " + name, packet, Map.of());
    } else if (taken.verdict().equals(Transition.IGNORED)) {
      log.add(node, "ignore", "ignores " + name + ", which brings nothing new", packet, Map.of());
    } else {
      log.addArrival(node, packet);
    }
  }

  private void writeSending(NodeId node, Transmission<?> packet, List<NodeId> audience) {
    Frame<?> frame = packet.frame();
    List<NodeId> reached =
        audience.stream().filter(hearer -> frame.isFor(hearer) || !run.isCorrect(hearer)).toList();
    String words =
        frame
                .to()
                .map(to -> "sends " + frame.kind().name() + " to " + log.name(to))
                .orElse("broadcasts " + frame.kind().name())
            + (frame.sender().equals(node) ? "" : " as " + log.name(frame.sender()));
    boolean aimed = packet.injection().filter(Transmission.Injection::aimed).isPresent();
    if (reached.isEmpty()) {
      words += ", which reaches nobody by radio";
    } else if (aimed || reached.stream().noneMatch(hearer -> scenario.isFor(frame, hearer))) {
      words +=
          ", which reaches only " + Words.list(reached.stream().map(log::name).toList(), "and");
    }
    log.add(
        node,
        "send",
        words,
        packet,
        Map.of("reaches", reached.stream().map(NodeId::text).toList()));
  }
}
