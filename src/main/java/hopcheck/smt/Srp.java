package hopcheck.smt;

import static hopcheck.smt.Term.TRUE;
import static hopcheck.smt.Term.not;
import static hopcheck.smt.Term.or;

import hopcheck.network.NodeId;
import hopcheck.node.Packet;

/** Module Srp: plain SRP. */
final class Srp extends SourceRoute {
  Srp(Instance instance) {
    super(instance);
  }

  @Override
  int mostRequests() {
    return 1;
  }

  @Override
  Sequence unknownMetrics(String name, int capacity) {
    return NO_METRICS;
  }

  @Override
  Sequence measured(Sequence metrics, Term sender, NodeId v) {
    return NO_METRICS;
  }

  /** A relay takes one copy, and the destination one from each neighbour. */
  @Override
  Term previouslySeen(Reception<Packet> rreq) {
    Term relays = not(isTarget(rreq.node, rreq.packet()));
    return or(
        isSource(rreq.node, rreq.packet()),
        existsCopy(rreq, copy -> or(relays, copy.from.is(rreq.sender()))));
  }

  @Override
  Checks requestVerdict(Reception<Packet> rreq) {
    NodeId v = rreq.node;
    Sequence upstream = upstream(rreq.packet());
    return checks()
        .require("precursor", upstream.last().is(rreq.sender()))
        .require("duplicates", Term.and(upstream.isDistinct(), not(upstream.contains(names.of(v)))))
        .require("request-mac", isTarget(v, rreq.packet()).implies(isAuthentic(rreq.frame)));
  }

  @Override
  Checks replyVerdict(Reception<Packet> rrep) {
    NodeId v = rrep.node;
    Packet p = rrep.packet();
    Term forwarded =
        existsCopy(
            rrep,
            copy ->
                overheard(
                    copy, rrep, rreq -> rreq.nodes().is(nodesOf(copy).append(rrep.sender()))));
    return checks()
        .require("off-route", upstream(p).contains(names.of(v)))
        .require("stale-query", isSource(v, p).implies(existsCopy(rrep, copy -> TRUE)))
        .require("successor", successorIs(v, p, rrep.sender()))
        .require("forward-list", or(forwarded, rrep.sender().is(queries.target(p.query()))))
        .require("reply-mac", isSource(v, p).implies(isAuthentic(rrep.frame)));
  }
}
