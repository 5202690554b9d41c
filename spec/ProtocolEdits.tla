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

\* What an edit can put into a field, or into one place of a sequence, that now holds `near`.
Replacements(m, field, near) ==
    CASE field.base = "Name" -> Name
      [] field.base = "Int"  -> Setting.claims \cup {n \in {x + lie : x \in IF Setting.lies = {} THEN {} ELSE near \cup {0}, lie \in Setting.lies} : Setting.signed \/ n >= 0}
      [] field.base = "Term" ->
             UNION {IF field.sequence THEN Range(Opened(m, f)[field.name]) ELSE {Opened(m, f)[field.name]} :
                        f \in {g \in heard[m] : field \in Setting.fields[g.packet.kind]}}
             \cup {Hashed(x, 1) : x \in {t \in near : t.op = "Hashed"}} \cup {NoTerm}

\* One edit changes the query or a field.  In a sequence it replaces a run of items by one item or none.
Edits(m, p) ==
    Relabelled(p) \cup
    UNION {IF ~field.sequence THEN {[p EXCEPT ![field.name] = x] : x \in Replacements(m, field, {p[field.name]})}
           ELSE LET s == p[field.name]
                IN  {[p EXCEPT ![field.name] = SubSeq(s, 1, run[1]) \o items \o SubSeq(s, run[2] + 1, Len(s))] :
                         run \in {r \in (0..Len(s)) \X (0..Len(s)) : r[1] <= r[2]},
                         items \in {<<>>} \cup {<<x>> : x \in Replacements(m, field, Range(s))}} :
               field \in Setting.fields[p.kind]}

PacketsOf(result, p) == {WithQuery(sent.packet, p) : sent \in result.send}

IsField(p, name, base, sequence) == [name |-> name, base |-> base, sequence |-> sequence] \in Setting.fields[p.kind]

\* Packet p with noise for each term under a key that m does not hold.  A hash chain keeps its steps, and starts from noise.
Counterfeit(m, p) ==
    LET Own(t) == IF t.op = "Hashed" THEN Hashed(Noise(0), t.steps) ELSE IF t.keys \cap KeysOf(m) = {} THEN Noise(0) ELSE t
    IN  [name \in DOMAIN p |->
            IF IsField(p, name, "Term", FALSE) THEN Own(p[name])
            ELSE IF IsField(p, name, "Term", TRUE)
                 THEN [i \in DOMAIN p[name] |-> Own(p[name][i])] ELSE p[name]]

\* The packets that a node with this name, these facts and no checks would send upon packet p, at once or when its timer expires.
\* If it would send none, the result is {p}.
Relayed(name, facts, sender, p) ==
    LET Later(result) ==
            UNION {PacketsOf(Unchecked!Wake(name, facts \cup FactsOf(result, p), WithQuery(timer, p)), p) : timer \in result.wake}
    IN  Only({IF sent = {} THEN {p} ELSE sent :
                  sent \in {PacketsOf(result, p) \cup Later(result) : result \in {Unchecked!Receive(name, facts, sender, p)}}})

\* The facts that such a node with no memory has after a request, once its timer has expired.
Learnt(name, request) ==
    LET p == request.packet
        Later(facts, timer) == FactsOf(Unchecked!Wake(name, facts, WithQuery(timer, p)), p)
    IN  Only({FactsOf(result, p) \cup UNION {Later(FactsOf(result, p), timer) : timer \in result.wake} :
                  result \in {Unchecked!Receive(name, {}, request.sender, p)}})

\* The packets that m can pass on with no edit.  It relays a broadcast as a node with no memory would.  To relay a
\* reply it may need the path back, so it may use the facts of any one request that it has heard.
PassedOn(m) ==
    UNION {IF f.to = {} THEN Relayed(name, {}, f.sender, f.packet)
           ELSE UNION {Relayed(name, facts, f.sender, Opened(m, f)) :
                           facts \in {{}} \cup {Learnt(name, g) : g \in {h \in heard[m] : h.to = {}}}} :
               f \in heard[m], name \in Names(m)}

\* Reply p with m as its only relay, and with its own integers or one of the claims.  A reply with a term is left to the edits.
Boasts(m, p) ==
    LET With(q, base, sequence, value) == [name \in DOMAIN q |-> IF IsField(q, name, base, sequence) THEN value ELSE q[name]]
        alone == With(p, "Name", TRUE, <<m>>)
    IN  IF \E field \in Setting.fields[p.kind] : field.base = "Term" THEN {}
        ELSE {alone} \cup {With(alone, "Int", FALSE, claim) : claim \in Setting.claims}

\* The further packets that count as one edit: a source's first packet as m would relay it, a
\* target's answer to a request, that answer as m would relay it, m's boast in its place, what m
\* would pass on after one edit to a packet that it has heard, and such a packet unchanged.
Forgeries(m) ==
    LET started  == UNION {PacketsOf(P!StartWith({}, Query(n)), Query(n)) : n \in Discoveries}
        relayed  == PassedOn(m) \cup UNION {Relayed(m, {}, p.source, p) : p \in started}
        replies  == UNION {Relayed(p.target, {}, m, p) : p \in {q \in relayed : q.kind \in Setting.broadcast}}
        returned == UNION {Relayed(m, facts, reply.target, reply) :
                               facts \in {Learnt(m, [sender |-> p.source, packet |-> p]) : p \in started}, reply \in replies}
        misheard == UNION {UNION {PacketsOf(P!Receive(m, {}, f.sender, p), p) : p \in Edits(m, Opened(m, f))} : f \in heard[m]}
    IN  UNION {{p, Counterfeit(m, p)} : p \in relayed \cup replies \cup returned} \cup UNION {Boasts(m, p) : p \in replies}
        \cup misheard \cup {Opened(m, f) : f \in heard[m]}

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
    IN  UNION {Moves(m, frame) : frame \in Allowed(m, own, {Bare(f) : f \in heard[m]}, n)}

Next == BoundedNext(Environment, Do, AdversarySteps)
=============================================================================
