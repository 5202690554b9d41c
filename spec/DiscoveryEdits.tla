--------------------------- MODULE DiscoveryEdits ---------------------------
(***************************************************************************)
(* What the protocols share in bounding a search.  An adversary could send *)
(* infinitely many packets, so a search tries only those within a few      *)
(* edits of a packet that the adversary could pass on.                     *)
(***************************************************************************)
EXTENDS Discovery

\* Packet p with its query replaced by each query of the timeline, past or future.
Relabelled(p) ==
    {[p EXCEPT !.source = q.source, !.target = q.target, !.query = q.query] :
         q \in {Query(n) : n \in Discoveries}}

\* The frames that adversary m may send with this many edits, if it has packets of their kind left:
\* those in `own`, under each of its names, and those in `repeatable`.  Repeating takes no edit.
Allowed(m, own, repeatable, edits) ==
    LET named == IF Names(m) # {m} THEN {[f EXCEPT !.sender = name] : f \in own, name \in Names(m)} ELSE own
    IN  {f \in IF edits = 0 /\ Repeats(m) THEN named \cup repeatable ELSE named : Left(m, f.packet.kind) > 0}

\* The steps in which m sends a frame, one for each audience that it can choose.
Moves(m, frame) ==
    {Sending(m, frame, audience) : audience \in IF frame.to = {} THEN Audiences(m) ELSE {InRange(m)}}

\* The next-state relation of a search.  Either the environment takes a step, or an adversary sends
\* a packet with n edits, which counts against its limits.
BoundedNext(environment, Do(_), AdversarySteps(_, _)) ==
    \/ \E s \in environment : Do(s) /\ UNCHANGED spent
    \/ \E m \in Adversary : \E n \in Affordable(m) : \E s \in AdversarySteps(m, n) :
           Do(s) /\ Spend(m, s.frame.packet.kind, n)
=============================================================================
