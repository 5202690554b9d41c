--------------------------- MODULE ProtocolEdits ----------------------------
(***************************************************************************)
(* The part of ProtocolSystem that TLC searches.  Send allows infinitely   *)
(* many packets, so a search tries those within a few edits of one that    *)
(* the adversary has heard, or that a node in its place could pass on.     *)
(* Hearing more never takes a packet away, or makes it cost more edits.    *)
(***************************************************************************)
EXTENDS ProtocolSystem, DiscoveryEdits

Never(check) == FALSE
Unchecked == INSTANCE GivenProtocol WITH Setting <- Setting.settings, On <- Never

\* What an edit can put into a field, or into one place of a sequence, where `near` are the values now.
Replacements(m, base, near) ==
    CASE base = "Name" -> Name
      [] base = "Term" -> HeardTerms(m) \cup {Noise(0)}
      [] base = "Int"  -> {x + change : x \in near \cup {0}, change \in {-1, 1}}

\* One edit changes the query or a field.  In a sequence it replaces a run of items by one item or none.
Edits(m, p) ==
    Relabelled(p) \cup
    UNION {IF ~field.sequence THEN {[p EXCEPT ![field.name] = x] : x \in Replacements(m, field.base, {p[field.name]})}
           ELSE LET s == p[field.name]
                IN  {[p EXCEPT ![field.name] = SubSeq(s, 1, run[1]) \o items \o SubSeq(s, run[2] + 1, Len(s))] :
                         run \in {r \in (0..Len(s)) \X (0..Len(s)) : r[1] <= r[2]},
                         items \in {<<>>} \cup {<<x>> : x \in Replacements(m, field.base, Range(s))}} :
               field \in Setting.fields[p.kind]}

PacketsOf(result, p) == {WithQuery(sent.packet, p) : sent \in result.send}

\* Packet p with noise for each term under a key that m does not hold.
Counterfeit(m, p) ==
    LET Own(t) == IF t.keys \cap KeysOf(m) = {} THEN Noise(0) ELSE t
    IN  [name \in DOMAIN p |->
            IF [name |-> name, base |-> "Term", sequence |-> FALSE] \in Setting.fields[p.kind] THEN Own(p[name])
            ELSE IF [name |-> name, base |-> "Term", sequence |-> TRUE] \in Setting.fields[p.kind]
                 THEN [i \in DOMAIN p[name] |-> Own(p[name][i])] ELSE p[name]]

\* What a node with this name, no memory and no checks would send upon a frame, or else its packet.
Relayed(name, frame) ==
    Only({IF sent = {} THEN {frame.packet} ELSE sent :
              sent \in {PacketsOf(Unchecked!Receive(name, {}, frame.sender, frame.packet), frame.packet)}})

PassedOn(m) == UNION {Relayed(name, f) : f \in heard[m], name \in Names(m)}

\* A packet that a source would start with, or that a target would answer with, counts as one edit.
\* So does the packet that m would pass on, had the one that it heard been one edit away.
Forgeries(m) ==
    LET started  == UNION {PacketsOf(P!Start(Query(n)), Query(n)) : n \in Discoveries}
        relayed  == PassedOn(m) \cup UNION {Relayed(m, Broadcast(p.source, p)) : p \in started}
        answered == UNION {Relayed(p.target, Broadcast(m, p)) : p \in {q \in relayed : q.kind \in Setting.broadcast}}
        misheard == UNION {UNION {PacketsOf(P!Receive(m, {}, f.sender, p), p) : p \in Edits(m, f.packet)} : f \in heard[m]}
    IN  UNION {{p, Counterfeit(m, p)} : p \in relayed \cup answered} \cup misheard

\* The packets within n edits.  m may be unable to make the terms of some.
RECURSIVE Drafts(_, _)
Drafts(m, n) ==
    IF n <= 0 THEN (IF n = 0 THEN PassedOn(m) ELSE {})
    ELSE Only({fewer \cup Forgeries(m) \cup UNION {Edits(m, p) : p \in fewer} : fewer \in {Drafts(m, n - 1)}})

Envelopes(m, p) ==
    IF p.kind \in Setting.broadcast THEN {Broadcast(m, p)}
    ELSE {Unicast(m, v, p) : v \in (Case.neighbours[m] \cup Coalition(m)) \ {m}}

\* The steps in which m sends a packet that takes exactly n edits.
AdversarySteps(m, n) ==
    LET own == UNION {Envelopes(m, p) : p \in {q \in Drafts(m, n) \ Drafts(m, n - 1) : CanSend(m, q)}}
    IN  UNION {Moves(m, frame) : frame \in Allowed(m, own, heard[m], n)}

Next == BoundedNext(Environment, Do, AdversarySteps)
=============================================================================
