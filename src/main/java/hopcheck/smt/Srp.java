package hopcheck.smt;

import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.node.Packet;

/** The model of plain SRP, whose packets list their route and no metrics. It follows module Srp. */
final class Srp extends SourceRoute {
  Srp(Instance instance) {
    super(instance);
  }

  @Override
  Checks requestVerdict(Reception<Packet> rreq) {
    return requestRouteChecks(rreq)
        .require(
            "request-mac", isTarget(rreq.node, rreq.packet()).implies(isAuthentic(rreq.frame)));
  }

  @Override
  Checks replyVerdict(Reception<Packet> rrep) {

    Packet p = rrep.packet();
    Formula forwarded =
        copies.anyMatch(
            rrep,
            copy ->
                copies.overheard(
                    copy, rrep, rreq -> rreq.nodes().is(nodesOf(copy).append(rrep.sender()))));
    return replyRouteChecks(rrep)
        .require("forward-list", or(forwarded, rrep.sender().is(queries.target(p.query()))))
        .require("reply-mac", isSource(rrep.node, p).implies(isAuthentic(rrep.frame)));
  }
}
