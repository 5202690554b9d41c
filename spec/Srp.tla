-------------------------------- MODULE Srp ---------------------------------
(***************************************************************************)
(* A correct node of plain SRP: section IV of the SRP-QoS paper without    *)
(* its metrics.  A frame comes over the air from u, and names `sender`.    *)
(* The two differ when u repeats or spoofs another node's frame.           *)
(*                                                                         *)
(* Java: hopcheck.protocol.srp.SrpNode.                                    *)
(***************************************************************************)
EXTENDS SrpPacket

\* An authenticator is made with the key that the source and the destination share.
HoldsKey(m, mac) == m \in {mac.source, mac.target}

\* A relay takes one copy of a query, and the destination one from each neighbour.
PreviouslySeen(v, sender, rreq) ==
    v = rreq.source \/ \E copy \in CopiesOf(v, rreq) : v # rreq.target \/ copy.from = sender

\* Node v's copies after it hears a request.  A neighbour that extends a copy joins its ForwardList.
Overhear(v, sender, rreq) ==
    {IF SameQuery(copy, rreq) /\ rreq.nodes = Append(copy.nodes, sender)
     THEN [copy EXCEPT !.forwardList = @ \cup {sender}] ELSE copy : copy \in relayed[v]}

\* A verdict is the first check that fails, or "ok".
RequestVerdict(v, sender, rreq) ==
    IF Fails("precursor", Last(Upstream(rreq)) = sender) THEN "precursor"
    ELSE IF Fails("duplicates", Distinct(Append(Upstream(rreq), v))) THEN "duplicates"
    ELSE IF v = rreq.target /\ Fails("request-mac", Authentic(rreq)) THEN "request-mac"
    ELSE "ok"

ReplyVerdict(v, sender, rrep) ==
    LET forwarded == \E copy \in CopiesOf(v, rrep) : sender \in copy.forwardList
    IN  IF v \notin Range(Upstream(rrep)) THEN "off-route"
        ELSE IF v = rrep.source /\ CopiesOf(v, rrep) = {} THEN "stale-query"
        ELSE IF Fails("successor", Successor(v, rrep) = sender) THEN "successor"
        ELSE IF Fails("forward-list", forwarded \/ sender = rrep.target) THEN "forward-list"
        ELSE IF v = rrep.source /\ Fails("reply-mac", Authentic(rrep)) THEN "reply-mac"
        ELSE "ok"

Discover(v) ==
    LET rreq == FirstRequest(Query(clock + 1))
    IN  /\ RememberQuery(v, Copy(rreq, v))
        /\ Transmit(air, v, Broadcast(v, rreq), InRange(v))
        /\ UNCHANGED accepted

\* A relay adds itself to the request and broadcasts it, and the destination answers it.
ReceiveRequest(v, u, sender, rreq) ==
    \E verdict \in {IF PreviouslySeen(v, sender, rreq) THEN "ignored" ELSE RequestVerdict(v, sender, rreq)} :
        /\ IF verdict # "ok" THEN Remember(v, Overhear(v, sender, rreq)) /\ Discard(v, u, verdict)
           ELSE /\ Remember(v, Overhear(v, sender, rreq) \cup {Copy(Extended(rreq, v), sender)})
                /\ Forward(v, u, IF v # rreq.target THEN Broadcast(v, Extended(rreq, v))
                                 ELSE Unicast(v, Last(Upstream(rreq)), Answer(rreq)))
        /\ UNCHANGED accepted

\* A relay passes the reply on towards the source, and the source accepts its route.
ReceiveReply(v, u, sender, rrep) ==
    \E verdict \in {ReplyVerdict(v, sender, rrep)} :
        /\ IF verdict # "ok" THEN Discard(v, u, verdict) /\ UNCHANGED accepted
           ELSE IF v = rrep.source THEN Accept(v, u, Claim(rrep))
           ELSE Forward(v, u, Unicast(v, Predecessor(v, rrep), rrep)) /\ UNCHANGED accepted
        /\ UNCHANGED relayed
=============================================================================
