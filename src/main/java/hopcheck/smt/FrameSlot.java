package hopcheck.smt;

import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;

import hopcheck.formula.Formula;
import hopcheck.module.Val.Fields;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A frame that a node may send. Whether it does, when, and what the frame holds are unknowns. */
final class FrameSlot {
  /**
   * A step of a correct node that could make it send this frame.
   *
   * @param heard the frame that the step takes, if it takes one
   * @param chosen whether this step is the actual cause
   */
  record Cause(Optional<FrameSlot> heard, Formula chosen) {}

  final String name;
  final NodeId node;
  final PacketKind kind;
  final Formula happens;
  final Time time;
  final Fields packet;

  /** The name on the frame. It is the node's own, unless an adversary repeats or spoofs. */
  final Formula sender;

  /** The addressee, unless it is a broadcast. */
  final Formula to;

  final List<Cause> causes = new ArrayList<>();

  /**
   * For each neighbour, whether the frame reaches it: the link is up, and an adversary that aims
   * its broadcast has chosen that neighbour.
   */
  final Map<NodeId, Formula> audience = new LinkedHashMap<>();

  FrameSlot(
      String name,
      NodeId node,
      PacketKind kind,
      Formula happens,
      Time time,
      Formula sender,
      Fields packet) {
    this.name = name;
    this.node = node;
    this.kind = kind;
    this.happens = happens;
    this.time = time;
    this.sender = sender;
    this.packet = packet;
    this.to = sender.sort.unknown(name + ".to");
  }

  boolean isBroadcast() {
    return kind.broadcast();
  }

  /** Whether this is a source's own request, the only frame that is sent for certain. */
  boolean isDiscovery() {
    return happens == TRUE;
  }

  Formula happensBefore(Time moment) {
    return and(happens, time.below(moment));
  }
}
