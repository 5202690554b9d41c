----------------------------- MODULE DvSrpEdits -----------------------------
(***************************************************************************)
(* The bounds of a search of DV-SRP.  A false count is the attack that     *)
(* this protocol is about, so an adversary chooses any count, with the     *)
(* hash to match, for no edit.  Any other change to a packet takes one     *)
(* edit.                                                                   *)
(***************************************************************************)
EXTENDS DvSrpAdversary, DiscoveryEdits

OwnChain(m, p) == [p EXCEPT !.anchor = Element(m, 0, p.limit), !.hash = Element(m, 0, p.count)]

\* The packets that differ from p by one edit.  The limit moves by one, or the query changes, or a
\* field takes a value of m's own or that of a packet that m knows.
Edits(m, p, known) ==
    UNION {
        {[p EXCEPT !.limit = limit] : limit \in {p.limit - 1, p.limit + 1} \ {0}},
        {OwnChain(m, p)} \cup {[p EXCEPT !.anchor = q.anchor] : q \in known},
        {[p EXCEPT !.element = element] :
             element \in {0} \cup {q.element : q \in {r \in known : Originator(r) = Originator(p)}}},
        IF p.kind = "rreq" THEN {}
        ELSE {[p EXCEPT !.id = id] :
                  id \in {[owner |-> m, serial |-> 0]} \cup {q.id : q \in {r \in known : r.kind = "rrep"}}},
        Relabelled(p)}

\* Packet p with another signature or another authenticator, which also takes one edit.
Spoilt(m, p) ==
    {[p EXCEPT !.signature = s] : s \in Misfits(m, HeardSignatures(m), NoSignature)} \cup
    {[p EXCEPT !.mac = mac] : mac \in Misfits(m, HeardMacs(m), NoMac)}

Counts == 1..(Cardinality(Node) + 1)

\* A request that nobody sent, or a reply for a route of any length, counts as one edit.
Forgeries(m, kind) ==
    LET requests == {Request(Query(n), m, 0, FALSE) : n \in Discoveries}
    IN  {[p EXCEPT !.mac = NoMac] :
             p \in IF kind = "rreq" THEN requests
                   ELSE {[Reply([q EXCEPT !.count = c], m, 0, FALSE) EXCEPT !.paths = {}] :
                             q \in requests, c \in Counts}}

\* Packet p with the best element, signature and authenticator that m has for it.  Where m has no
\* valid signature or authenticator, p keeps its old one.
Sealed(m, p) ==
    LET genuine == {q.element : q \in {r \in Known(m) : Originator(r) = Originator(p)}} \cup {0}
        best    == CHOOSE e \in genuine : \A other \in genuine : other <= e
    IN  Only({Only({WithBestMac(m, b, Mac, HasMac) :
                        b \in {IF HasSignature(m, Signature(a)) THEN [a EXCEPT !.signature = Signature(a)] ELSE a}}) :
                  a \in {IF p.anchor.serial > 0 /\ CanDisclose(m, p) THEN p ELSE [p EXCEPT !.element = best]}})

\* Packet p with the fields that its authenticator was made for, if m can make those.  A real
\* adversary would have to guess which they are, and this one always guesses right.
Restored(m, p) ==
    IF p.mac.kind # p.kind \/ Authentic(p) THEN {}
    ELSE LET fields == IF p.kind = "rreq" THEN p.mac ELSE [p.mac EXCEPT !.id = IF Hardened THEN @ ELSE p.id]
         IN  {q \in {[name \in DOMAIN p |->
                          IF name \in DOMAIN fields /\ (name = "limit" => fields.limit > 0)
                          THEN fields[name] ELSE p[name]]} : CanMake(m, q)}

\* The packets that m can make with at most n edits, before it chooses the count.  Restoring takes
\* no edit.
RECURSIVE Shapes(_, _, _)
Shapes(m, kind, n) ==
    IF n = 0
    THEN UNION {{p} \cup IF Authentic(p) THEN {} ELSE {Sealed(m, p)} \cup Restored(m, p) :
                    p \in {IF kind = "rreq" THEN q ELSE [q EXCEPT !.paths = {}] :
                               q \in {r \in Known(m) : r.kind = kind}}}
    ELSE UNION {fewer \cup {Sealed(m, p) : p \in Forgeries(m, kind) \cup UNION {Edits(m, q, known) : q \in fewer}}
                      \cup UNION {Spoilt(m, p) : p \in fewer} :
                    fewer \in {Shapes(m, kind, n - 1)}, known \in {Known(m)}}

\* Packet p with each count whose hash m can compute.  If the check of the hash chain is switched
\* off, m also tries every other count, with p's old hash.
Counted(m, p) ==
    LET counts  == IF p.kind = "rreq" THEN Counts ELSE 1..p.limit
        fitted  == {[p EXCEPT !.count = c, !.hash = Hashed(p.anchor, c - p.limit)] : c \in counts}
        checked == (IF p.kind = "rreq" THEN "request-chain" ELSE "reply-chain") \notin Setting.without
    IN  {q \in {Advanced(p)} : q.count \in counts} \cup {q \in fitted : CanHash(m, q.hash)}
            \cup IF checked THEN {} ELSE {[p EXCEPT !.count = c] : c \in counts}

Framed(m, packets) ==
    LET addressees == IF Adversary = {m} THEN Case.neighbours[m] ELSE Node \ {m}
    IN  UNION {IF p.kind = "rreq" THEN {Broadcast(m, p)} ELSE {Unicast(m, v, p) : v \in addressees} :
                   p \in packets}

\* The frames of one kind that m can send with exactly n edits.  A reduction passes a Pick that
\* leaves shapes out before their counts are chosen.
Frames(m, kind, n, Pick(_)) ==
    IF Left(m, kind) = 0 THEN {}
    ELSE LET shapes == Shapes(m, kind, n) \ IF n = 0 THEN {} ELSE Shapes(m, kind, n - 1)
         IN  Allowed(m, Framed(m, UNION {Counted(m, p) : p \in {q \in shapes : Pick(q)}}),
                     {Bare(f) : f \in {g \in heard[m] : g.packet.kind = kind /\ g.sender # m}}, n)

\* @cached
AdversarySteps(m, n) ==
    UNION {Moves(m, f) : f \in UNION {Frames(m, kind, n, LAMBDA p : TRUE) : kind \in {"rreq", "rrep"}}}

Next == BoundedNext(Environment, Do, AdversarySteps)

Spec == Init /\ [][Next]_vars
=============================================================================
