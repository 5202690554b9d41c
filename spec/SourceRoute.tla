---------------------------- MODULE SourceRoute -----------------------------
(***************************************************************************)
(* Packets that list their route.  `nodes` is the NodeList: the relays in  *)
(* order from the source's side, in replies too.                           *)
(*                                                                         *)
(* Java: hopcheck.node.SourceRoute.                                        *)
(***************************************************************************)
EXTENDS Discovery

Take(s, n)  == SubSeq(s, 1, IF n < Len(s) THEN n ELSE Len(s))
Distinct(s) == Cardinality(Range(s)) = Len(s)

Upstream(p) == <<p.source>> \o p.nodes
Route(rrep) == Append(Upstream(rrep), rrep.target)
Links(rrep) == 1..(Len(rrep.nodes) + 1)

\* The first position of v in the sequence of the source and the NodeList.
Position(v, p) ==
    CHOOSE i \in DOMAIN Upstream(p) : Upstream(p)[i] = v /\ v \notin Range(Take(Upstream(p), i - 1))

\* @cached
Successor(v, rrep)   == Route(rrep)[Position(v, rrep) + 1]
\* @cached
Predecessor(v, rrep) == Route(rrep)[Position(v, rrep) - 1]

IsLoopFree(rrep) == Distinct(Route(rrep))

\* Each link of the route was up at some time between the query and event `at` of the timeline.
IsFresh(rrep, at) ==
    LET path == Route(rrep)
    IN  \A i \in Links(rrep) : UpBetween(path[i], path[i + 1], Start(rrep), at)
=============================================================================
