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

/** Follows packets through a run, so that a picture can show the path that each one took. */
final class PacketTracker {
  /** A path as a list linked from its last hop, so that a flood's paths share their prefixes. */
  private record Way(Arc last, @Nullable Way before) {}

  private record Heard(NodeId node, PacketKind kind, Query query) {}

  private final Map<Frame<?>, Way> bySentFrame = new HashMap<>();
  private final Map<Heard, Way> firstHeard = new HashMap<>();

  /**
   * Records a step, and returns the path that its packet took to the acting node. A packet that an
   * adversary made or a timer released is taken to continue the path of the first packet of the
   * same kind and query that was sent to the node.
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
        // An answer starts a new path. A packet sent on a timer continues the first copy's path.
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
