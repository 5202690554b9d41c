------------------------------ MODULE SrpEdits ------------------------------
(***************************************************************************)
(* The bounds of a search of plain SRP.  Send allows infinitely many       *)
(* packets, so a search tries those within a few edits of a packet that    *)
(* the adversary could pass on.                                            *)
(***************************************************************************)
EXTENDS SrpAdversary, DiscoveryEdits

\* One edit replaces a run of the NodeList by one name or none, or changes the query.
Edits(p) ==
    LET n == Len(p.nodes)
        Splices(i, j) == {[p EXCEPT !.nodes = Take(@, i) \o names \o SubSeq(@, j + 1, n)] :
                              names \in {<<>>} \cup {<<v>> : v \in Name}}
    IN  UNION {UNION {Splices(i, j) : j \in i..n} : i \in 0..n} \cup Relabelled(p)

Sealed(m, p) == WithBestMac(m, p, Mac, HasMac)

\* Two ways to repair a packet whose authenticator is not valid: give it a valid authenticator, or
\* give it the fields that its authenticator was made for.  Neither takes an edit.
Restored(m, p) ==
    IF Authentic(p) THEN {}
    ELSE {Sealed(m, p)} \cup
         IF p.mac.kind = "rrep" THEN {Packet("rrep", p.mac, p.mac.nodes)}
         ELSE IF p.mac.kind = "rreq" /\ p.kind = "rreq" THEN {Packet("rreq", p.mac, p.nodes)} ELSE {}

\* The packets that m can send with no edit: those that it has heard, as a relay would pass them on.
PassedOn(m) ==
    UNION {{p} \cup Restored(m, p) :
               p \in {IF f.packet.kind = "rreq" THEN Extended(f.packet, name) ELSE f.packet :
                         f \in heard[m], name \in Names(m)}}

\* A request that nobody sent, or a reply in the destination's name, counts as one edit.
Forgeries(m) ==
    {[p EXCEPT !.mac = NoMac] :
         p \in {Extended(FirstRequest(Query(d)), m) : d \in Discoveries} \cup
               {Answer(rreq) : rreq \in {q \in PassedOn(m) : q.kind = "rreq"}}}

\* The packets that m can make with at most n edits.
RECURSIVE Drafts(_, _)
Drafts(m, n) ==
    IF n <= 0 THEN (IF n = 0 THEN PassedOn(m) ELSE {})
    ELSE LET fewer == Drafts(m, n - 1)
         IN  fewer \cup {Sealed(m, p) : p \in Forgeries(m) \cup UNION {Edits(q) : q \in fewer}}
                   \cup {[p EXCEPT !.mac = mac] : p \in fewer, mac \in Misfits(m, HeardMacs(m), NoMac)}

\* The steps in which m sends a packet that takes exactly n edits.
\* @cached
AdversarySteps(m, n) ==
    LET own == UNION {Envelopes(m, p) : p \in Drafts(m, n) \ Drafts(m, n - 1)}
    IN  UNION {Moves(m, frame) : frame \in Allowed(m, own, heard[m], n)}

Next == BoundedNext(Environment, Do, AdversarySteps)
=============================================================================
