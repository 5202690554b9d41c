----------------------------- MODULE Discovery ------------------------------
(***************************************************************************)
(* What the protocols that flood a request and return a reply share.  Each *)
(* packet names its query: a source, a target and a number.                *)
(***************************************************************************)
EXTENDS Radio

Setting  == Case.protocol
Hardened == Setting.variant = "hardened"

\* The named check is switched on, and its condition is false.
Fails(check, condition) == check \notin Setting.without /\ ~condition

SameQuery(p, q) == p.source = q.source /\ p.target = q.target /\ p.query = q.query

Discoveries == {n \in DOMAIN Timeline : Timeline[n].action = "discover"}

\* The query that event n of the timeline starts.  A source numbers its queries from 1.
Query(n) ==
    [source |-> Timeline[n].node, target |-> Timeline[n].target,
     query |-> Cardinality({i \in Discoveries : i <= n /\ Timeline[i].node = Timeline[n].node})]

\* The event of the timeline that starts the query of packet p.
Start(p) == CHOOSE n \in Discoveries : SameQuery(Query(n), p)

\* Node v takes the next frame from u, and sends nothing or one frame.
Discard(v, u, verdict) == Silence(Dequeued(v, u), verdict)
Forward(v, u, frame)   == Transmit(Dequeued(v, u), v, frame, InRange(v))

\* The steps that the timeline and the radio can take now.
Environment == NextEvent \cup UNION {Deliveries(v) : v \in Node}
=============================================================================
