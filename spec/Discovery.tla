----------------------------- MODULE Discovery ------------------------------
(***************************************************************************)
(* What the protocols that flood a request and return a reply share.  Each *)
(* packet names its query: a source, a target and a number.                *)
(***************************************************************************)
EXTENDS Radio

Setting == Case.protocol

SameQuery(p, q) == p.source = q.source /\ p.target = q.target /\ p.query = q.query

Discoveries == {n \in DOMAIN Timeline : Timeline[n].action = "discover"}

\* The query that event n of the timeline starts.  A source numbers its queries from 1.
Query(n) ==
    [source |-> Timeline[n].node, target |-> Timeline[n].target,
     query |-> Cardinality({i \in Discoveries : i <= n /\ Timeline[i].node = Timeline[n].node})]

\* Records step s.  If it is an event of the timeline, it must be the next one, and the timeline
\* moves on.
Taking(s) ==
    /\ step' = s
    /\ UNCHANGED case
    /\ IF s.action \in {"receive", "lose", "send"} THEN UNCHANGED clock
       ELSE s \in NextEvent /\ clock' = clock + 1

\* Node v takes the next frame from u, and sends nothing.
Discard(v, u, verdict) == Silence(Dequeued(v, u), verdict)

\* The steps that the timeline and the radio can take now.
Environment == NextEvent \cup UNION {Deliveries(v) : v \in Node}
=============================================================================
