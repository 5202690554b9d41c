---------------------------- MODULE SrpQosEdits -----------------------------
(***************************************************************************)
(* The bounds of a search of SRP-QoS.  Send allows infinitely many         *)
(* packets, so a search tries those within a few edits of a packet that    *)
(* the adversary could pass on.                                            *)
(***************************************************************************)
EXTENDS SrpQosAdversary, DiscoveryEdits

\* Packet p with entries i..j of its NodeList replaced by `names`.  The new links get either their
\* true metrics, or metrics with the same aggregate as those of the links that they replace.
Splices(p, i, j, names) ==
    LET q      == [p EXCEPT !.nodes = Take(@, i - 1) \o names \o SubSeq(@, j + 1, Len(@))]
        path   == IF p.kind = "rreq" THEN Upstream(q) ELSE Route(q)
        links  == [k \in 1..Min(Len(names) + 1, Len(path) - i) |-> i - 1 + k]
        true   == [k \in DOMAIN links |-> Metric(path[links[k]], path[links[k] + 1], "receiver")]
        old    == SubSeq(Take(p.metrics, j + 1), i, Len(Take(p.metrics, j + 1)))
        spread == [k \in DOMAIN links |->
                      IF k = 1 \/ Setting.aggregate \in {"max", "min"} THEN Aggregate(old) ELSE 0]
    IN  {[q EXCEPT !.metrics = Take(@, i - 1) \o made \o SubSeq(@, j + 2, Len(@))] :
             made \in {true, IF Len(old) = Len(links) THEN old ELSE spread}}

\* The packets that differ from p by one edit.
Edits(p) ==
    LET n == Len(p.nodes)
        entries == DOMAIN p.metrics
    IN  UNION {
        \* A false metric, a missing one, or one too many.
        {[p EXCEPT !.metrics[i] = @ + lie] : i \in entries, lie \in Setting.lies},
        {[p EXCEPT !.metrics = Take(@, i - 1) \o SubSeq(@, i + 1, Len(@))] : i \in entries},
        {[p EXCEPT !.metrics = Take(@, i) \o SubSeq(@, i, Len(@))] : i \in entries},
        \* Any name put in, any node replaced, or a run of nodes taken out.
        UNION {Splices(p, i, i - 1, <<v>>) : i \in 1..(n + 1), v \in Name},
        UNION {Splices(p, i, i, <<v>>) : i \in 1..n, v \in Name},
        UNION {UNION {Splices(p, i, j, <<>>) : j \in i..n} : i \in 1..n},
        \* Another query, past or future.
        Relabelled(p)}

Sealed(m, p) == WithBestMac(m, p, Mac, HasMac)

\* Two ways to repair a packet whose authenticator is not valid: give it a valid authenticator, or
\* give it the fields that its authenticator was made for.  A real adversary would have to guess
\* which those are, and this one always guesses right.
Restored(m, p) ==
    IF Authentic(p) THEN {}
    ELSE {Sealed(m, p)} \cup
         IF p.mac.kind = "rrep" THEN {Packet("rrep", p.mac, p.mac.nodes, p.mac.metrics)}
         ELSE IF p.mac.kind = "rreq" /\ p.kind = "rreq" THEN {Packet("rreq", p.mac, p.nodes, p.metrics)}
         ELSE {}

\* The frame's packet as m passes it on with no edit.  An adversary knows what both ends of a link
\* measure, and may report either value.
PassedOn(m, frame) ==
    IF frame.packet.kind = "rrep" THEN {frame.packet}
    ELSE {[frame.packet EXCEPT !.nodes = Append(@, name),
                               !.metrics = Append(@, Metric(frame.sender, name, by))] :
              by \in {"sender", "receiver"}, name \in Names(m)}

\* A request that nobody sent, or a reply in the destination's name, counts as one edit.
Forgeries(m, frames) ==
    {[p EXCEPT !.mac = NoMac] :
         p \in {Extended(FirstRequest(Query(d)), Timeline[d].node, m) : d \in Discoveries} \cup
               {Answer(q, m) : q \in UNION {PassedOn(m, f) : f \in {g \in frames : g.packet.kind = "rreq"}}}}

\* Request p lists a node twice, or its two lists differ in length.  No correct node relays it, and
\* extending it does not repair it.
Malformed(p) ==
    /\ p.kind = "rreq"
    /\ \/ Fails("duplicates", Distinct(Upstream(p)))
       \/ Fails("list-lengths", Len(p.metrics) = Len(p.nodes))

\* The frames that m makes its packets from: all that it knows, except malformed requests, such as a
\* colluder may have sent.
\* @cached
Material(m) == {f \in heard[m] : ~Malformed(f.packet)}

\* The packets that m can make from some frames with at most n edits.  Restoring takes no edit.
RECURSIVE Drafts(_, _, _)
Drafts(m, frames, n) ==
    IF n < 0 THEN {}
    ELSE IF n = 0 THEN UNION {{p} \cup Restored(m, p) : p \in UNION {PassedOn(m, f) : f \in frames}}
    ELSE LET fewer == Drafts(m, frames, n - 1)
         IN  fewer \cup {Sealed(m, p) : p \in Forgeries(m, frames) \cup UNION {Edits(q) : q \in fewer}}
                   \cup {[p EXCEPT !.mac = mac] : p \in fewer, mac \in Misfits(m, HeardMacs(m), NoMac)}

\* The frames that m can send with exactly n edits.
Frames(m, frames, n) ==
    LET own == UNION {Envelopes(m, p) : p \in Drafts(m, frames, n) \ Drafts(m, frames, n - 1)}
    IN  Allowed(m, own, frames, n)

\* @cached
AdversarySteps(m, n) == UNION {Moves(m, frame) : frame \in Frames(m, Material(m), n)}

Next == BoundedNext(Environment, Do, AdversarySteps)

Spec == Init /\ [][Next]_vars
=============================================================================
