package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.network.NodeId;

/**
 * A node may take a frame from its queue. It need not, since any frame can wait forever.
 *
 * @param <P> the protocol's packets
 */
final class Reception<P> {
  final NodeId node;
  final Transmission<P> frame;
  final Formula happens;
  final Formula time;

  /** Whether an adversary that must check the frame first finds it valid, and so may use it. */
  final Formula kept;

  /** Whether the frame has joined the node's queue. */
  final Formula arrives;

  Reception(NodeId node, Transmission<P> frame, Formula arrives) {
    String name = frame.name + ".at." + node;
    this.node = node;
    this.frame = frame;
    this.arrives = arrives;
    this.happens = Sort.BOOLEAN.unknown(name);
    this.time = Sort.INTEGER.unknown(name + ".time");
    this.kept = Sort.BOOLEAN.unknown(name + ".kept");
  }

  P packet() {
    return frame.packet;
  }

  Formula sender() {
    return frame.sender;
  }

  /** The frame is in the queue, and was sent before the time of this reception. */
  Formula isPossible() {
    return Formula.and(arrives, frame.time.below(time));
  }

  Formula happensBefore(Formula moment) {
    return Formula.and(happens, time.below(moment));
  }
}
