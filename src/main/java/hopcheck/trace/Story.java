package hopcheck.trace;

import hopcheck.harness.Deployment;
import hopcheck.harness.Execution;
import hopcheck.harness.Frame;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.harness.Transmission;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Tells a run in the user's names, with one sentence for each step that does something. */
public final class Story {
  private final Execution run;
  private final Network network;
  private final Consumer<String> listener;
  private final Set<String> marked = new HashSet<>();

  /** The prefix "At TIME: " for the next sentence. It is empty once it has been used. */
  private String when = "";

  private Story(Execution run, Network network, Consumer<String> listener) {
    this.run = run;
    this.network = network;
    this.listener = listener;
  }

  public static void attach(Execution run, Network network, Consumer<String> listener) {
    run.observe(new Story(run, network, listener)::narrate);
  }

  private void narrate(Transition taken) {
    Step step = taken.step();
    if (step instanceof Step.Action) {
      add(String.join(". ", taken.remarks()));
      return;
    } else if (step instanceof Step.Tick tick) {
      when = "At " + Dimension.TIME.print(Dimension.seconds(tick.time())) + ": ";
    }
    sentence(taken).ifPresent(this::add);
    // A run with timers and no clock goes on until it settles, and a violation may be gone by then.
    // So mark the moment when it occurs.
    if (run.deployment().timing() == Deployment.Timing.TIMERS && !(step instanceof Step.Settle)) {
      taken.violations().keySet().stream()
          .filter(marked::add)
          .forEach(property -> add("At this moment " + property + " is violated"));
    }
  }

  private void add(String sentence) {
    listener.accept(when + sentence + ".");
    when = "";
  }

  private Optional<String> sentence(Transition taken) {
    Step step = taken.step();
    if (step instanceof Step.Discover discovery) {
      return Optional.of(
          name(discovery.source()) + " asks for a route to " + name(discovery.target()));
    } else if (step instanceof Step.LinkChange change) {
      return Optional.of(
          "The link %s %s %s %s"
              .formatted(
                  name(change.arc().from()),
                  change.twoWay() ? "--" : "->",
                  name(change.arc().to()),
                  change.up() ? "comes up" : "goes down"));
    } else if (step instanceof Step.Send send) {
      return Optional.of(injected(send.node(), taken.sent().get(0), taken.audience()));
    } else if (step instanceof Step.Wake wake) {
      return taken.sent().stream()
          .map(sent -> "ends its wait and " + sends(sent.frame()) + ": " + sent.format())
          .findFirst()
          .or(() -> taken.remarks().stream().findFirst())
          .map(action -> name(wake.node()) + " " + action);
    }
    return step instanceof Step.Delivery delivery ? delivered(delivery, taken) : Optional.empty();
  }

  private String injected(NodeId adversary, Transmission<?> sent, List<NodeId> audience) {
    Frame<?> frame = sent.frame();
    Transmission.Injection how = sent.injection().orElseThrow();
    String aim =
        how.aimed()
            ? " to " + Words.list(audience.stream().map(this::name).toList(), "and") + " alone"
            : "";
    String alias =
        frame.sender().equals(adversary) ? "" : " in the name of " + name(frame.sender());
    String action =
        how.repeated().getAsBoolean()
            ? "repeats the " + frame.kind().noun() + " of " + name(frame.sender()) + aim
            : sends(frame) + alias + (frame.to().isEmpty() ? aim : "");
    if (how.aimed() && audience.isEmpty() && frame.to().isEmpty()) {
      action = "sends a " + frame.kind().noun() + alias + " into its tunnel";
    }
    String tunnel =
        how.informant()
            .get()
            .map(partner -> ", through its tunnel from " + name(partner) + ",")
            .orElse("");
    return name(adversary) + tunnel + " " + action + ": " + sent.format();
  }

  private String sends(Frame<?> frame) {
    return frame.to().map(to -> "sends " + name(to)).orElse("broadcasts")
        + " a "
        + frame.kind().noun();
  }

  private Optional<String> delivered(Step.Delivery delivery, Transition taken) {
    Arc arc = delivery.arc();
    NodeId sender = taken.received().orElseThrow().frame().sender();
    String packet =
        "the "
            + delivery.kind().noun()
            + (sender.equals(arc.from()) ? " from " : " that seems to come from ")
            + name(sender);
    List<String> actions =
        new ArrayList<>(delivery.lost() ? List.of("misses " + packet) : List.of());
    taken.remarks().forEach(remark -> actions.add(remark.replace("%s", name(sender))));
    for (Transmission<?> sent : taken.sent()) {
      actions.add(
          sent.frame().kind().equals(delivery.kind())
              ? "relays " + packet + sent.frame().to().map(to -> " to " + name(to)).orElse("")
              : "answers " + packet + ": " + sent.format());
    }
    taken
        .route()
        .ifPresent(
            route ->
                actions.add(
                    "accepts "
                        + network.path(route.path())
                        + " with metric "
                        + Dimension.NUMBER.print(route.metric())));
    if (taken.isRejection() && run.isCorrect(arc.to())) {
      actions.add("rejects " + packet + " by " + taken.verdict());
    }
    return actions.isEmpty()
        ? Optional.empty()
        : Optional.of(name(arc.to()) + " " + Words.list(actions, "and"));
  }

  private String name(NodeId node) {
    return network.format(node);
  }
}
