------------------------- MODULE DelayOrderedEdits --------------------------
(***************************************************************************)
(* The bounds of a search of delay-ordered discovery.  An adversary could  *)
(* send any packet, so a search tries those within a few edits of a packet *)
(* that it could pass on.                                                  *)
(***************************************************************************)
EXTENDS DelayOrderedAdversary, DiscoveryEdits

\* The frame's packet as a correct node in m's place would pass it on.
PassedOn(m, frame) ==
    LET p == frame.packet
    IN  IF p.kind = "rreq" THEN [p EXCEPT !.metric = Extended(@, frame.sender, m)] ELSE RelayedBy(m, p)

\* One edit claims another value, changes the query, or removes the latest relay from a reply.
Edits(p) ==
    {[p EXCEPT !.metric = claim] : claim \in Setting.claims} \cup Relabelled(p)
        \cup IF p.kind = "rrep" /\ p.nodes # <<>> THEN {[p EXCEPT !.nodes = Tail(@)]} ELSE {}

\* A request that nobody sent, or a reply in the destination's name, counts as one edit.
Forgeries(m) ==
    UNION {{Request(Query(n), FirstMetric), Reply(Query(n), FirstMetric, <<m>>)} : n \in Discoveries}

\* The packets that m can make with at most n edits.
RECURSIVE Drafts(_, _)
Drafts(m, n) ==
    IF n < 0 THEN {}
    ELSE IF n = 0 THEN {PassedOn(m, f) : f \in {g \in heard[m] : Left(m, g.packet.kind) > 0}}
    ELSE LET fewer == Drafts(m, n - 1) IN fewer \cup Forgeries(m) \cup UNION {Edits(p) : p \in fewer}

\* The steps in which m sends a packet that takes exactly n edits.
\* @cached
AdversarySteps(m, n) ==
    LET Envelopes(p) == IF p.kind = "rreq" THEN {Broadcast(m, p)}
                        ELSE {Unicast(m, v, p) : v \in (InRange(m) \cup Coalition(m)) \ {m}}
        own == UNION {Envelopes(p) : p \in Drafts(m, n) \ Drafts(m, n - 1)}
    IN  UNION {Moves(m, frame) : frame \in Allowed(m, own, heard[m], n)}

Next == BoundedNext(TimedEnvironment, Do, AdversarySteps)

Spec == Init /\ [][Next]_vars
=============================================================================
