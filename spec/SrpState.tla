------------------------------ MODULE SrpState ------------------------------
(***************************************************************************)
(* The part of SRP-QoS that plain SRP has too: a node's state, and the two *)
(* properties that need no metric.  Section numbers are those of the       *)
(* SRP-QoS paper.                                                          *)
(*                                                                         *)
(* A node keeps a copy of each request that it sends or answers.  A copy   *)
(* has the query, the lists, the neighbour `from` which the request came,  *)
(* and a ForwardList: the neighbours that were overheard relaying it in    *)
(* turn.                                                                   *)
(***************************************************************************)
EXTENDS SourceRoute

VARIABLES
    relayed,  \* relayed[v]: v's copies of requests
    accepted  \* the routes that sources accepted, each with the time on the timeline

View == <<radioView, relayed, accepted>>
vars == <<View, step, outcome>>

Init == RadioInit /\ relayed = [v \in Node |-> {}] /\ accepted = {}

----------------------------------------------------------------------------
(* A node's tables.  Java: hopcheck.node.RelayedRequests.                  *)

CopiesOf(v, p) == {copy \in relayed[v] : SameQuery(copy, p)}

Remember(v, copies) == relayed' = [relayed EXCEPT ![v] = copies]

\* A source's new query replaces its earlier one for the same destination.
RememberQuery(v, copy) ==
    Remember(v, {c \in relayed[v] : c.source # v \/ c.target # copy.target} \cup {copy})

\* Source v accepts the route in the next frame from u, unless it has that route already.
Accept(v, u, route) ==
    IF \E a \in accepted : a.route = route
    THEN Discard(v, u, "ignored") /\ UNCHANGED accepted
    ELSE Discard(v, u, "ok") /\ accepted' = accepted \cup {[route |-> route, at |-> clock]}

\* What a trace says about correct node v.
Observed(v) == [relayed  |-> relayed[v],
                accepted |-> {a.route : a \in {b \in accepted : b.route.source = v}}]

----------------------------------------------------------------------------
(* The properties of section III that both protocols claim.                *)

LoopFreedom == \A a \in accepted : IsLoopFree(a.route)
Freshness   == \A a \in accepted : IsFresh(a.route, a.at)

\* The names of those two that are violated.
BrokenRouteProperties ==
    (IF LoopFreedom THEN {} ELSE {"loop-freedom"}) \cup (IF Freshness THEN {} ELSE {"freshness"})

\* Evidence that the protocol works.  If no route is ever accepted, the properties hold vacuously.
Witnesses == {a.route : a \in accepted}
=============================================================================
