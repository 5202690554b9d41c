package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.not;
import static hopcheck.node.PacketKind.REQUEST;

import hopcheck.formula.Formula;
import hopcheck.scenario.Adversary.Power;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Variable relayed of the TLA+: the requests that each node remembers. A node keeps a copy of each
 * request that it sends, and the target keeps one of each request that it answers. Here the frame
 * that the node sent stands for the copy.
 *
 * @param <P> the protocol's packets
 */
final class Copies<P extends Discovery.Packet<P>> {
  private final Discovery<P> model;

  /** For each frame, the condition under which its node keeps a copy when it sends that frame. */
  private final Map<Transmission<P>, Formula> remembered = new HashMap<>();

  Copies(Discovery<P> model) {
    this.model = model;
  }

  /** Operator CopiesOf: the receiver has a copy of the packet's query that meets a condition. */
  Formula anyMatch(Reception<P> reception, Function<Transmission<P>, Formula> condition) {
    return atLeast(1, reception, condition);
  }

  /** The receiver has this many matching copies. A source's new query replaces its earlier one. */
  Formula atLeast(int count, Reception<P> reception, Function<Transmission<P>, Formula> condition) {
    return Formula.atLeast(
        count,
        model.sentBy(reception.node),
        frame -> {
          Formula query = frame.packet.query();
          Formula sameQuery = query.is(reception.packet().query());
          Formula isCopy = remembered.computeIfAbsent(frame, this::isRemembered);
          return sameQuery == FALSE || isCopy == FALSE
              ? FALSE
              : and(
                  sameQuery,
                  isCopy,
                  frame.happensBefore(reception.time),
                  frame.isDiscovery() ? not(model.queries.isReplaced(query, reception.time)) : TRUE,
                  condition.apply(frame));
        });
  }

  /**
   * Operator Overhear: after making a copy and before taking a reply, the node received a request
   * for the same query from the reply's sender, and that request meets a condition.
   */
  Formula overheard(Transmission<P> copy, Reception<P> rrep, Function<P, Formula> condition) {
    return exists(
        model.receptionsAt(rrep.node),
        rreq -> {
          Formula related =
              and(rreq.sender().is(rrep.sender()), rreq.packet().query().is(copy.packet.query()));
          return !rreq.frame.isRequest() || related == FALSE
              ? FALSE
              : and(
                  related,
                  copy.time.below(rreq.time),
                  rreq.happensBefore(rrep.time),
                  condition.apply(rreq.packet()));
        });
  }

  /** An adversary that does not collude keeps its own distinct requests, to check replies by. */
  private Formula isRemembered(Transmission<P> frame) {
    if (model.isCorrect(frame.node)) {
      return frame.isRequest() ? TRUE : model.answers(frame);
    } else if (!frame.isRequest() || model.can(frame.node, Power.COLLUDE)) {
      return FALSE;
    }
    List<Transmission<P>> requests = model.sentBy(frame.node, REQUEST);
    Formula again =
        exists(
            requests.subList(0, requests.indexOf(frame)),
            earlier ->
                and(
                    earlier.sender.is(frame.sender),
                    model.isSameCopy(earlier.packet, frame.packet)));
    return and(frame.sender.is(model.names.of(frame.node)), not(again));
  }
}
