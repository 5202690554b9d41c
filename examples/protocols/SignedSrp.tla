----------------------------- MODULE SignedSrp ------------------------------
(* SRP in which the target signs its reply, so that every relay can verify *)
(* it.  This is a copy of hopcheck's module Srp, changed in Signature and  *)
(* where that is used.                                                     *)
EXTENDS Protocol

\* `nodes` is the NodeList: the relays in order from the source's side, in replies too.
Packets == [rreq |-> [nodes : Seq(Name), mac : Term],
            rrep |-> [nodes : Seq(Name), mac : Term]]

Facts == [copy      |-> [nodes : Seq(Name), from : Name],   \* a request that it sent or answered
          forwarded |-> [nodes : Seq(Name), by : Name],     \* a neighbour on that copy's ForwardList
          accepted  |-> [nodes : Seq(Name)]]

Upstream(p) == <<p.source>> \o p.nodes
Route(rrep) == Append(Upstream(rrep), rrep.target)

\* A request's authenticator does not cover the NodeList, which relays extend.
Authenticator(q) == Mac(q.source, q.target, <<q.source, q.target, q.query>>)
Signature(p)     == Sign(p.target, <<p.source, p.target, p.query, p.nodes>>)
Authentic(p)     == p.mac = IF p.kind = "rreq" THEN Authenticator(p) ELSE Signature(p)

About(kind, memory, p) == {fact \in memory : fact.kind = kind /\ SameQuery(fact, p)}

\* A source's new query replaces its earlier one for the same destination.
CopiesOf(v, memory, p) ==
    {copy \in About("copy", memory, p) :
         v = p.source => ~\E later \in memory : /\ later.kind = "copy" /\ later.query > p.query
                                                /\ later.source = v /\ later.target = p.target}

Start(q) ==
    Remembering({[kind |-> "copy", nodes |-> <<>>, from |-> q.source]},
                Broadcast([kind |-> "rreq", nodes |-> <<>>, mac |-> Authenticator(q)]))

----------------------------------------------------------------------------
(* A verdict is the first check that fails, or "ok". *)

RequestVerdict(v, sender, rreq) ==
    IF Fails("precursor", Last(Upstream(rreq)) = sender) THEN "precursor"
    ELSE IF Fails("duplicates", Distinct(Append(Upstream(rreq), v))) THEN "duplicates"
    ELSE IF v = rreq.target /\ Fails("request-mac", Authentic(rreq)) THEN "request-mac"
    ELSE "ok"

ReplyVerdict(v, memory, sender, rrep) ==
    LET successor == Route(rrep)[IndexOf(Upstream(rrep), v) + 1]
        forwarded == \E fact \in About("forwarded", memory, rrep) : fact.by = sender
    IN  IF ~Has(Upstream(rrep), v) THEN "off-route"
        ELSE IF v = rrep.source /\ CopiesOf(v, memory, rrep) = {} THEN "stale-query"
        ELSE IF Fails("successor", successor = sender) THEN "successor"
        ELSE IF Fails("forward-list", forwarded \/ sender = rrep.target) THEN "forward-list"
        ELSE IF Fails("signature", Authentic(rrep)) THEN "signature"
        ELSE "ok"

----------------------------------------------------------------------------

\* A relay takes one copy of a query, and the destination one from each neighbour.
PreviouslySeen(v, memory, sender, rreq) ==
    v = rreq.source \/ \E copy \in CopiesOf(v, memory, rreq) : v # rreq.target \/ copy.from = sender

\* A neighbour that extends a copy joins its ForwardList.
Overhear(v, memory, sender, rreq) ==
    IF \E copy \in CopiesOf(v, memory, rreq) : rreq.nodes = Append(copy.nodes, sender)
    THEN {[kind |-> "forwarded", nodes |-> Front(rreq.nodes), by |-> sender]} ELSE {}

\* A relay adds itself to the request and broadcasts it, and the destination answers it.
ReceiveRequest(v, memory, sender, rreq) ==
    LET verdict  == RequestVerdict(v, sender, rreq)
        extended == Append(rreq.nodes, v)
    IN  IF PreviouslySeen(v, memory, sender, rreq) THEN Ignore
        ELSE IF verdict # "ok" THEN Reject(verdict)
        ELSE Remembering({[kind |-> "copy", nodes |-> extended, from |-> sender]},
                 IF v # rreq.target THEN Broadcast([rreq EXCEPT !.nodes = extended])
                 ELSE Unicast(Last(Upstream(rreq)),
                              [rreq EXCEPT !.kind = "rrep", !.mac = Signature(rreq)]))

\* A relay passes the reply on towards the source, and the source accepts its route once.
ReceiveReply(v, memory, sender, rrep) ==
    LET verdict == ReplyVerdict(v, memory, sender, rrep)
    IN  IF verdict # "ok" THEN Reject(verdict)
        ELSE IF v # rrep.source THEN Unicast(Upstream(rrep)[IndexOf(Upstream(rrep), v) - 1], rrep)
        ELSE IF \E fact \in About("accepted", memory, rrep) : fact.nodes = rrep.nodes THEN Ignore
        ELSE Remembering({[kind |-> "accepted", nodes |-> rrep.nodes]}, Accept([path |-> Route(rrep)]))

Receive(v, memory, sender, p) ==
    IF p.kind = "rreq" THEN Remembering(Overhear(v, memory, sender, p), ReceiveRequest(v, memory, sender, p))
    ELSE ReceiveReply(v, memory, sender, p)

----------------------------------------------------------------------------
(* Section II: an independent adversary checks frames against the requests *)
(* that it has really sent, and not those that a correct node would have.  *)

AdversaryRemembers(v, p) == IF p.kind = "rreq" THEN {[kind |-> "copy", nodes |-> p.nodes, from |-> v]} ELSE {}

AdversaryScreens(v, memory, sender, p) ==
    IF p.kind = "rreq" THEN Remembering(Overhear(v, memory, sender, p), Reject(RequestVerdict(v, sender, p)))
    ELSE Reject(ReplyVerdict(v, memory, sender, p))
=============================================================================
