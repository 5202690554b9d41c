--------------------------- MODULE SrpQosOrdered ----------------------------
(***************************************************************************)
(* SRP-QoS with `ordering delay`, which combines it with delay-ordered     *)
(* discovery and is in neither paper.  A node checks a request when it     *)
(* arrives, holds the best one so far, and passes that on when its timer   *)
(* expires.  Replies, the adversary and its edits are those of SRP-QoS.    *)
(*                                                                         *)
(* Java: hopcheck.protocol.srpqos.SrpQosNode.                              *)
(***************************************************************************)
EXTENDS SrpQosEdits, Timed

VARIABLE held  \* held[v]: the requests that v is holding back, each with its sender

OrderedView == <<View, timedView, held>>

OrderedInit == Init /\ TimedInit /\ held = [v \in Node |-> {}]

----------------------------------------------------------------------------
(* A correct node                                                          *)

\* How far a route's metric falls short of the best possible one.  A request is delayed in
\* proportion.
Cost(metrics) ==
    IF metrics = <<>> THEN 0
    ELSE CASE Setting.aggregate = "min"     -> Setting.highest - Aggregate(metrics)
           [] Setting.aggregate = "product" -> -Aggregate(metrics)
           [] OTHER                         -> Aggregate(metrics)

\* When a node passes on a request that it received as `rreq` and will send as `extended`.
Due(rreq, extended) ==
    IF Setting.timing = "global" THEN AfterStart(rreq, Setting.scale * Max(0, Cost(extended.metrics)))
    ELSE now + Setting.scale * Max(0, Cost(extended.metrics) - Cost(rreq.metrics))

\* A node holds one request in each slot.  A relay has one slot for a query, or one for each
\* neighbour if it relays copies from each.  The destination always has one for each neighbour.
Slot(v, sender, p) ==
    [source |-> p.source, target |-> p.target, query |-> p.query,
     from |-> IF v = p.target \/ Setting.perNeighbour THEN {sender} ELSE {}]

HeldIn(v, slot) == {h \in held[v] : Slot(v, h.from, h.request) = slot}

\* Node v checks a request, and holds it if it is better than the one in its slot.
Hold(v, u, sender, rreq) ==
    LET slot     == Slot(v, sender, rreq)
        extended == Extended(rreq, sender, v)
        checked  == IF PreviouslySeen(v, sender, rreq) THEN "ignored" ELSE RequestVerdict(v, sender, rreq)
        NoWorse(h) == Cost(Extended(h.request, h.from, v).metrics) <= Cost(extended.metrics)
    IN  \E verdict \in {IF checked = "ok" /\ \E h \in HeldIn(v, slot) : NoWorse(h) THEN "ignored" ELSE checked} :
            /\ Remember(v, Overhear(v, sender, rreq)) /\ Discard(v, u, verdict)
            /\ IF verdict # "ok" THEN UNCHANGED <<held, timers>>
               ELSE /\ held' = [held EXCEPT ![v] = (@ \ HeldIn(v, slot)) \cup {[from |-> sender, request |-> rreq]}]
                    /\ SetTimer(v, [key |-> slot, due |-> Due(rreq, extended)])
            /\ UNCHANGED accepted

\* The timer of a slot expires, and v passes on the request in that slot.
Wake(v, timer) ==
    \E h \in HeldIn(v, timer.key) :
        /\ held' = [held EXCEPT ![v] = @ \ {h}]
        /\ Remember(v, relayed[v] \cup {Copy(Extended(h.request, h.from, v), h.from)})
        /\ Transmit(air, v, PassOn(v, h.from, h.request), InRange(v))
        /\ UNCHANGED accepted

OrderedObserved(v) ==
    [relayed |-> Observed(v).relayed, accepted |-> Observed(v).accepted,
     held |-> {[from |-> h.from, request |-> Claim(h.request)] : h \in held[v]}]

----------------------------------------------------------------------------
(* The properties.  Java: SrpQosMonitor.                                   *)

Optimality ==
    Optimal(accepted, Route, LAMBDA r : Cost(r.metrics),
            LAMBDA path : Cost([i \in 1..(Len(path) - 1) |-> Metric(path[i], path[i + 1], "actual")]))

OrderedBroken == Broken \cup IF Optimality THEN {} ELSE {"optimality"}

----------------------------------------------------------------------------
(* Steps, and the search                                                   *)

OrderedAct(s) ==
    IF s.action = "wake" THEN Expire(s.node, Wake)
    ELSE IF s.action = "receive" /\ s.node \in Correct /\ Head(air[s.node][s.from]).packet.kind = "rreq"
    THEN \E frame \in {Head(air[s.node][s.from])} : Hold(s.node, s.from, frame.sender, frame.packet)
    ELSE Act(s) /\ UNCHANGED <<held, timers>>

OrderedDo(s) == Clocked(s, OrderedAct)

OrderedNext == BoundedNext(TimedEnvironment, OrderedDo, AdversarySteps)
=============================================================================
