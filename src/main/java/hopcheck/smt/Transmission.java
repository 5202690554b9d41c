package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.formula.Sort;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A frame that a node may send. Whether it does, when, and what the frame holds are unknowns.
 *
 * @param <P> the protocol's packets
 */
final class Transmission<P> {
  /**
   * A reception that could make a correct node send this frame.
   *
   * @param chosen whether this reception is the actual cause
   * @param condition what must then be true, apart from the packet
   * @param packet what the node then sends
   */
  record Cause<P>(Reception<P> reception, Formula chosen, Formula condition, P packet) {}

  final String name;
  final NodeId node;
  final PacketKind kind;
  final Formula happens;
  final Formula time;
  final P packet;

  /** The name on the frame. It is the node's own, unless an adversary repeats or spoofs. */
  final Formula sender;

  /** The addressee of a reply. */
  final Formula to;

  /** The sender of the frame that made a correct node send this one. */
  final Formula from;

  /** Whether a target's reply is its own. It also passes on replies that list it as a relay. */
  final Formula isAnswer;

  final List<Cause<P>> causes = new ArrayList<>();

  /** For each neighbour, whether the frame reaches it: the link is up, and any aim includes it. */
  final Map<NodeId, Formula> audience = new LinkedHashMap<>();

  Transmission(
      String name,
      NodeId node,
      PacketKind kind,
      Formula happens,
      Formula time,
      Formula sender,
      P packet) {
    this.name = name;
    this.node = node;
    this.kind = kind;
    this.happens = happens;
    this.time = time;
    this.sender = sender;
    this.packet = packet;
    this.to = sender.sort.unknown(name + ".to");
    this.from = sender.sort.unknown(name + ".from");
    this.isAnswer = Sort.BOOLEAN.unknown(name + ".answers");
  }

  /** The same transmission, with another term for its packet. */
  Transmission(Transmission<P> frame, P packet) {
    this.name = frame.name;
    this.node = frame.node;
    this.kind = frame.kind;
    this.happens = frame.happens;
    this.time = frame.time;
    this.sender = frame.sender;
    this.packet = packet;
    this.to = frame.to;
    this.from = frame.from;
    this.isAnswer = frame.isAnswer;
  }

  boolean isRequest() {
    return kind.broadcast();
  }

  /** Whether this is a source's own request, the only frame that is sent for certain. */
  boolean isDiscovery() {
    return happens == Formula.TRUE;
  }

  Formula isCausedBy(Reception<P> reception) {
    return Formula.exists(
        causes, cause -> cause.reception() == reception ? cause.chosen() : Formula.FALSE);
  }

  /** The actual cause of this frame, which a correct node must have sent in the solution. */
  Cause<P> causeIn(Solution solution) {
    return causes.stream()
        .filter(cause -> solution.satisfies(cause.chosen()))
        .findFirst()
        .orElseThrow();
  }

  Formula happensBefore(Formula moment) {
    return Formula.and(happens, time.below(moment));
  }
}
