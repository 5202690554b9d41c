package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.network.NodeId;

/**
 * A node may take a frame from its queue. It need not, since with no clock any frame can wait
 * forever.
 */
final class Reception {
  final NodeId node;
  final FrameSlot frame;
  final Formula happens;
  final Time time;

  /** Whether an adversary that must check the frame first finds it valid, and so may use it. */
  final Formula kept;

  /** Whether the frame has joined the node's queue. */
  final Formula arrives;

  Reception(NodeId node, FrameSlot frame, Formula arrives, Formula clock) {
    String name = frame.name + ".at." + node;
    this.node = node;
    this.frame = frame;
    this.arrives = arrives;
    this.happens = Sort.BOOLEAN.unknown(name);
    this.time = Time.at(name, clock);
    this.kept = Sort.BOOLEAN.unknown(name + ".kept");
  }

  /** The frame is in the queue, and was sent before the time of this reception. */
  Formula isPossible() {
    return Formula.and(arrives, frame.time.below(time));
  }

  Formula happensBefore(Time moment) {
    return Formula.and(happens, time.below(moment));
  }
}
