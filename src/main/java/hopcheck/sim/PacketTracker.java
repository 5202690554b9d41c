package hopcheck.sim;

import hopcheck.harness.Frame;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.harness.Transmission;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Follows packets through a run, so that a picture can show the way that each one came. */
final class PacketTracker {
  /** A way is kept from its end, so that the ways of a flood share their beginnings. */
  private record Way(Arc last, @Nullable Way before) {}

  private record Heard(NodeId node, PacketKind kind, Query query) {}

  private final Map<Frame<?>, Way> bySentFrame = new HashMap<>();
  private final Map<Heard, Way> firstHeard = new HashMap<>();

  /**
   * Takes in a step, and gives the way of its packet as far as the actor. An adversary's packet, or
   * one that was held back, is taken to continue the first of its kind and query that was sent to
   * the node.
   */
  Supplier<List<Arc>> follow(Transition taken) {
    Way way = null;
    if (taken.step() instanceof Step.Delivery delivery && taken.received().isPresent()) {
      way = new Way(delivery.arc(), bySentFrame.get(taken.received().get().frame()));
    }
    for (Transmission<?> sent : taken.sent()) {
      NodeId actor = taken.step().actor().orElseThrow();
      Frame<?> frame = sent.frame();
      if (sent.injection().isPresent()) {
        way = firstHeard.get(heard(actor, frame));
        Optional<NodeId> informant = sent.injection().get().informant().get();
        if (informant.isPresent()) {
          way =
              new Way(
                  new Arc(informant.get(), actor), firstHeard.get(heard(informant.get(), frame)));
        }
      } else if (taken
          .received()
          .filter(other -> other.frame().kind().equals(frame.kind()))
          .isEmpty()) {
        // An answer is a new packet, and one that was held back continues the copy that came first.
        way = taken.step() instanceof Step.Wake ? firstHeard.get(heard(actor, frame)) : null;
      }
      if (way != null) {
        bySentFrame.put(frame, way);
      }
      for (NodeId hearer : taken.audience()) {
        if (frame.isFor(hearer)) {
          firstHeard.putIfAbsent(heard(hearer, frame), new Way(new Arc(actor, hearer), way));
        }
      }
    }
    Way end = way;
    return () -> links(end);
  }

  private static Heard heard(NodeId node, Frame<?> frame) {
    return new Heard(node, frame.kind(), frame.packet().query());
  }

  private static List<Arc> links(@Nullable Way way) {
    Deque<Arc> links = new ArrayDeque<>();
    for (; way != null; way = way.before()) {
      links.addFirst(way.last());
    }
    return List.copyOf(links);
  }
}
