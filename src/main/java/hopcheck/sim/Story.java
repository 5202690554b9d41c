package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Route;
import hopcheck.scenario.Step;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Tells a run in the user's names, one sentence for each step that does something. */
final class Story {
  private final World world;
  private final Set<String> marked = new HashSet<>();
  private final Consumer<String> listener;

  /** The time, until a sentence has told it. */
  private String when = "";

  private Story(World world, Consumer<String> listener) {
    this.world = world;
    this.listener = listener;
  }

  static void tell(World world, Consumer<String> listener) {
    Story story = new Story(world, listener);
    world.observe(move -> story.tell(move).ifPresent(story::add));
    world.observe(story::mark);
  }

  /** A run with no clock goes on until it settles, by when the fault may be gone. */
  private void mark(Move move) {
    if (world.deployment().settles()
        && !world.deployment().timed()
        && !(move.cause() instanceof Move.Settled)) {
      move.violations().keySet().stream()
          .filter(marked::add)
          .forEach(property -> add("At this moment " + property + " is violated"));
    }
  }

  private void add(String sentence) {
    listener.accept(when + sentence + ".");
    when = "";
  }

  private Optional<String> tell(Move move) {
    if (move.cause() instanceof Move.Happened happened) {
      return Optional.of(event(happened.event()));
    } else if (move.cause() instanceof Move.Sent sent) {
      return Optional.of(sent(sent));
    } else if (move.cause() instanceof Move.Lost lost) {
      return Optional.of(name(lost.arc().to()) + " misses " + the(lost.frame(), lost.arc()));
    } else if (move.cause() instanceof Move.Ticked ticked) {
      when = "At " + Dimension.TIME.print(Dimension.seconds(ticked.time())) + ": ";
    } else if (move.cause() instanceof Move.Woke woke) {
      return move.sent().stream()
          .findFirst()
          .map(
              frame ->
                  name(frame.sender())
                      + " ends its wait and "
                      + sends(frame)
                      + ": "
                      + world.deployment().tell(frame))
          .or(() -> move.remarks().stream().findFirst().map(r -> name(woke.node()) + " " + r));
    }
    return move.cause() instanceof Move.Received received
        ? received(received, move)
        : Optional.empty();
  }

  private String event(Step.Event event) {
    if (event instanceof Step.Discover discovery) {
      return name(discovery.source()) + " asks for a route to " + name(discovery.target());
    }
    Step.LinkChange change = (Step.LinkChange) event;
    return "The link %s %s %s %s"
        .formatted(
            name(change.arc().from()),
            change.twoWay() ? "--" : "->",
            name(change.arc().to()),
            change.up() ? "comes up" : "goes down");
  }

  private String sent(Move.Sent sent) {
    Frame frame = sent.frame();
    String packet = frame.packet().kind().noun();
    String aim =
        sent.aimed()
            ? " to "
                + Words.list(sent.audience().stream().map(this::name).toList(), "and")
                + " alone"
            : "";
    boolean own = frame.sender().equals(sent.node());
    String deed =
        !own
                && world.hostile(sent.node()).orElseThrow().heard().stream()
                    .anyMatch(frame::hasSameBytes)
            ? "repeats the " + packet + " of " + name(frame.sender()) + aim
            : sends(frame)
                + (own ? "" : " in the name of " + name(frame.sender()))
                + (frame.to().isEmpty() ? aim : "");
    return name(sent.node())
        + sent.informant()
            .map(partner -> ", through its tunnel from " + name(partner) + ",")
            .orElse("")
        + " "
        + deed
        + ": "
        + world.deployment().tell(frame);
  }

  private String sends(Frame frame) {
    return frame.to().map(to -> "sends " + name(to)).orElse("broadcasts")
        + " a "
        + frame.packet().kind().noun();
  }

  private Optional<String> received(Move.Received received, Move move) {
    String packet = the(received.frame(), received.arc());
    List<String> deeds = new ArrayList<>();
    move.remarks()
        .forEach(remark -> deeds.add(remark.replace("%s", name(received.frame().sender()))));
    for (Frame sent : move.sent()) {
      deeds.add(
          sent.packet().kind().equals(received.frame().packet().kind())
              ? "relays " + packet + sent.to().map(to -> " to " + name(to)).orElse("")
              : "answers " + packet + ": " + world.deployment().tell(sent));
    }
    move.route().ifPresent(route -> deeds.add(accepts(route)));
    if (move.isRejection() && world.isCorrect(received.arc().to())) {
      deeds.add("rejects " + packet + " by " + move.verdict());
    }
    return deeds.isEmpty()
        ? Optional.empty()
        : Optional.of(name(received.arc().to()) + " " + Words.list(deeds, "and"));
  }

  private String accepts(Route route) {
    return "accepts "
        + world.network().path(route.path())
        + " with metric "
        + Dimension.NUMBER.print(route.metric());
  }

  private String the(Frame frame, Arc arc) {
    String from = frame.sender().equals(arc.from()) ? " from " : " that seems to come from ";
    return "the " + frame.packet().kind().noun() + from + name(frame.sender());
  }

  private String name(NodeId node) {
    return world.network().path(List.of(node));
  }
}
