----------------------------- MODULE Discovery -----------------------------
(***************************************************************************)
(* What the protocols that flood a request and return a reply share.  Each *)
(* packet names its query: a source, a target and a number.                *)
(***************************************************************************)
EXTENDS Radio

Setting  == Case.protocol
Hardened == Setting.variant = "hardened"

Fails(check, condition) == check \notin Setting.without /\ ~condition

SameQuery(p, q) == p.source = q.source /\ p.target = q.target /\ p.query = q.query

Discoveries == {n \in DOMAIN Timeline : Timeline[n].action = "discover"}

\* The query that event n of the timeline starts.  A source numbers its queries from 1.
Query(n) ==
    [source |-> Timeline[n].node, target |-> Timeline[n].target,
     query |-> Cardinality({i \in Discoveries : i <= n /\ Timeline[i].node = Timeline[n].node})]

Start(p) == CHOOSE n \in Discoveries : SameQuery(Query(n), p)

\* The packet, passed off as one of each query of the timeline, past or future.
Relabelled(p) ==
    {[p EXCEPT !.source = q.source, !.target = q.target, !.query = q.query] :
         q \in {Query(n) : n \in Discoveries}}

\* Node v takes the next frame from u, and sends nothing or one frame.
Discard(v, u, verdict) == Silence(Dequeued(v, u), verdict)
Forward(v, u, frame)   == Transmit(Dequeued(v, u), v, frame, InRange(v))

\* What every step does, whatever the protocol.
Taking(s) ==
    /\ step' = s
    /\ UNCHANGED case
    /\ IF s.action \in {"receive", "lose", "send"} THEN UNCHANGED clock
       ELSE s \in NextEvent /\ clock' = clock + 1

Environment == NextEvent \cup UNION {Deliveries(v) : v \in Node}

\* Requests are broadcast, and replies are for one node.
WellAddressed(frame) == Cardinality(frame.to) = IF frame.packet.kind = "rreq" THEN 0 ELSE 1

\* The authenticators that m has heard, whichever packets they were on.
HeardMacs(m) == {f.packet.mac : f \in heard[m]}

\* The credentials that a search lets m put on a packet that they do not fit.  To a correct
\* node all false ones are alike, so a moved one matters only if another adversary hears it.
Misfits(m, known, none) == IF KnowsAll(m) THEN {none} ELSE known \cup {none}

\* Adversary m's own frames in each of its names, and those that it repeats, which takes no edit.
Allowed(m, own, repeatable, edits) ==
    LET named == IF Can(m, "spoof") THEN {[f EXCEPT !.sender = name] : f \in own, name \in Names(m)} ELSE own
    IN  {f \in IF edits = 0 /\ Repeats(m) THEN named \cup repeatable ELSE named : Left(m, f.packet.kind) > 0}

Moves(m, frame) ==
    {Sending(m, frame, audience) : audience \in IF frame.to = {} THEN Audiences(m) ELSE {InRange(m)}}

----------------------------------------------------------------------------
(* For the reductions.                                                     *)

Queue(v, u) == Range(air[v][u])

\* The senders of the replies on their way to v.
Repliers(v) ==
    UNION {{f.sender : f \in {g \in Queue(v, u) : g.packet.kind = "rrep"}} : u \in DOMAIN air[v]}

\* Some adversary can hide a credential in an edited packet, for another to take out.
Smuggling ==
    /\ \E m \in Adversary : ~KnowsAll(m)
    /\ \E m \in Adversary : Case.adversaries[m].limits.edits > 0

\* Such a packet is on its way or known to an adversary.
Abroad(Carrier(_)) ==
    \/ \E m \in Adversary : \E f \in heard[m] : Carrier(f.packet)
    \/ \E v \in Node : \E u \in DOMAIN air[v] : \E f \in Queue(v, u) : Carrier(f.packet)

\* After n more edits, no adversary has one left.
UsesUpEdits(n) == \A m \in Adversary : EditsBy(Adversary) + n >= Case.adversaries[m].limits.edits

\* A false packet of m's is of use to an adversary outside its coalition, which either
\* learns something from it or has an edit left to build on it.
MayServeOutsider(m, Learns(_)) ==
    \E n \in Adversary \ Coalition(m) : Learns(n) \/ (Left(n, "edits") > 0 /\ ~UsesUpEdits(1))

MaySmuggle(Carrier(_)) == Smuggling /\ (~UsesUpEdits(0) \/ Abroad(Carrier))

\* An adversary that hears v may want v's request only to combine it with a later one.
MayBeHoarded(v) == Smuggling /\ Adversary \cap Case.neighbours[v] # {}

MayBeRepeated(m) == \E n \in Adversary \ {m} : Can(n, "repeat")

\* The adversaries that would learn something new from a transmission by m.
Eavesdroppers(m) == (Adversary \cap InRange(m)) \ Coalition(m)
=============================================================================
