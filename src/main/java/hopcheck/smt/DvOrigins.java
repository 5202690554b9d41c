package hopcheck.smt;

import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;
import static hopcheck.node.PacketKind.REPLY;

import hopcheck.formula.Formula;
import hopcheck.network.NodeId;
import hopcheck.smt.Queries.Query;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Origin authentication in DV-SRP (the paper's section III): how a relay knows that a packet began
 * at its source or target. That node either signs the packet, or discloses the next element of a
 * hash chain. A signed packet commits the node to its chain, so that later ones need no signature.
 */
final class DvOrigins {
  private final DvSrp model;
  private final Map<Reception<DvPacket>, Formula> commits = new HashMap<>();

  DvOrigins(DvSrp model) {
    this.model = model;
  }

  /** The number of the next chain element of v. A node uses one for each packet it originates. */
  Formula nextSerial(NodeId v, Formula moment) {
    List<Formula> spent = new ArrayList<>();
    for (Query q : model.queries.asked()) {
      spent.add(and(q.source().is(model.names.of(v)), model.links.timeOf(q.event()).below(moment)));
    }
    model
        .sentBy(v, REPLY)
        .forEach(frame -> spent.add(and(model.answers(frame), frame.happensBefore(moment))));
    Formula serial = model.packets.serials.of(1);
    for (Formula one : spent) {
      serial = one.then(serial.plus(1), serial);
    }
    return serial;
  }

  /** Operator Epoch: two elements are in one chain. A node starts a new chain when one runs out. */
  private Formula sameEpoch(Formula serial, Formula other) {
    int length = (int) model.setting.get("chainLength").number();
    List<Integer> ends =
        IntStream.iterate(length, end -> end < model.mostSerials, end -> end + length)
            .boxed()
            .toList();
    return forAll(ends, end -> serial.atMost(end).is(other.atMost(end)));
  }

  /** Operator ChainOf: two packets disclose elements of the same chain of the same node. */
  Formula sameChain(Transmission<DvPacket> frame, Transmission<DvPacket> other) {
    return and(
        model.packets.originator(frame).is(model.packets.originator(other)),
        sameEpoch(frame.packet.element(), other.packet.element()));
  }

  /**
   * Operator Signs: whether node v signs the packet that it originates. With chains, it signs only
   * when a commitment is due, or when it first uses a chain for these two ends and this neighbour.
   */
  Formula signs(NodeId v, Formula query, Formula from, Formula moment, Formula due) {
    Formula serial = nextSerial(v, moment);
    Formula wentBefore =
        exists(
            model.sentBy(v),
            frame ->
                and(
                    frame.isRequest() ? model.isSource(v, frame.packet) : model.answers(frame),
                    frame.happensBefore(moment),
                    model.queries.source(frame.packet.query()).is(model.queries.source(query)),
                    model.queries.target(frame.packet.query()).is(model.queries.target(query)),
                    frame.isRequest() ? TRUE : frame.from.is(from),
                    sameEpoch(frame.packet.element(), serial)));
    return or(Formula.of(!model.chained), due, not(wentBefore));
  }

  /** Operator Validate, the check 'origin'. An adversary is assumed to know every commitment. */
  Formula validate(Reception<DvPacket> r) {
    Formula signed = model.packets.isSigned(r.frame);
    if (!model.chained) {
      return signed;
    }
    Formula committed =
        model.isCorrect(r.node)
            ? exists(
                model.receptionsAt(r.node),
                earlier ->
                    and(
                        earlier.happensBefore(r.time),
                        sameChain(earlier.frame, r.frame),
                        commits(earlier)))
            : TRUE;
    return and(not(r.packet().element().is(0)), or(committed, signed));
  }

  /** Action Commit: a signed packet that passes the checks before 'origin' leaves a commitment. */
  private Formula commits(Reception<DvPacket> reception) {
    return commits.computeIfAbsent(
        reception,
        r ->
            and(
                r.frame.isRequest()
                    ? and(not(model.previouslySeen(r)), model.requestUpToOrigin(r).pass())
                    : model.replyUpToOrigin(r).pass(),
                not(r.packet().element().is(0)),
                model.packets.isSigned(r.frame)));
  }
}
