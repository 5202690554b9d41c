-------------------------------- MODULE Aodv --------------------------------
(***************************************************************************)
(* Route discovery in AODV (RFC 3561) and in S-AODV                        *)
(* (draft-guerrero-manet-saodv-06).  Section numbers are the RFC's.  Only  *)
(* the destination answers, and no route expires.                          *)
(*                                                                         *)
(* Java: hopcheck.protocol.baseline.AodvNode.                              *)
(***************************************************************************)
EXTENDS Protocol

Settings == [scheme       |-> "aodv",       \* or "s-aodv"
             sequenceRule |-> "increment",  \* or "maximum"
             maxNodes     |-> 16,
             ordering     |-> "arrival",    \* or "delay", where a link's metric is its wait
             legacy       |-> {},           \* the nodes that do not wait
             refine       |-> -1]           \* the time from a quick request to an ordered one, or -1

Packets ==
    [rreq |-> [sequence  : Int,    \* its originator's sequence number
               wanted    : Int,    \* the destination's number that the reply should have
               count     : Int,    \* the hops so far
               hash      : Term,   \* S-AODV: a random number, hashed `count` times
               top       : Term,   \* the same number, hashed once for each hop that a route may have
               signature : Term],  \* the originator's, on all but the count and the hash
     rrep |-> [sequence : Int, count : Int, hash : Term, top : Term, signature : Term]]

Facts == [seen       |-> <<>>,                \* a request that the node has sent or processed
          held       |-> [from : Name, sequence : Int, wanted : Int, count : Int, hash : Term, top : Term, signature : Term],
          own        |-> [sequence : Int],    \* a sequence number that it has used
          answered   |-> [asked : Int],       \* a query of the node's own for which it has accepted a route
          tableEntry |-> [to : Name, next : Name, hops : Int, sequence : Int, asked : Int]]

Secure  == Setting.scheme = "s-aodv"
MaxHops == Setting.maxNodes - 1

All(kind, memory) == {fact \in memory : fact.kind = kind}
Larger(x, y)      == IF x > y THEN x ELSE y
Highest(numbers)  == IF numbers = {} THEN 0 ELSE CHOOSE n \in numbers : \A other \in numbers : other <= n

----------------------------------------------------------------------------
(* Packets *)

Originator(p) == IF p.kind = "rreq" THEN p.source ELSE p.target

\* A reply does not say which request it answers.  Its query's number is kept only for reports.
Header(p) ==
    IF p.kind = "rreq" THEN <<p.kind, p.source, p.target, p.query, p.sequence, p.wanted>>
    ELSE <<p.kind, p.source, p.target, 0, p.sequence, 0>>

Signature(p) == Sign(Originator(p), Append(Header(p), p.top))

Protected(p) ==
    LET seed    == Secret(Originator(p), Header(p))
        chained == [p EXCEPT !.hash = seed, !.top = Hashed(seed, MaxHops)]
    IN  IF Secure THEN [chained EXCEPT !.signature = Signature(chained)] ELSE p

Relayed(p) == [p EXCEPT !.count = @ + 1, !.hash = IF Secure THEN Hashed(@, 1) ELSE @]

Verdict(p) ==
    IF p.count \notin 0..(MaxHops - 1) THEN "max-nodes"
    ELSE IF Secure /\ Fails("hash-chain", Hashed(p.hash, MaxHops - p.count) = p.top) THEN "hash-chain"
    ELSE IF Secure /\ Fails("signature", p.signature = Signature(p)) THEN "signature"
    ELSE "ok"

----------------------------------------------------------------------------
(* The routing table, section 6.2.  Of a node's entries for a destination, *)
(* the newest counts, then the shortest, and then the latest asked for.    *)

Entries(memory, to) == {entry \in All("tableEntry", memory) : entry.to = to}

Improves(e, old)  == e.sequence > old.sequence \/ (e.sequence = old.sequence /\ e.hops < old.hops)
Replaces(e, old)  == Improves(e, old) \/ (e.sequence = old.sequence /\ e.hops = old.hops /\ e.asked > old.asked)
Current(entries)  == CHOOSE e \in entries : ~\E other \in entries : Replaces(other, e)
Known(memory, to) == Highest({entry.sequence : entry \in Entries(memory, to)})

\* The route to a packet's originator, by the way that the packet has come.
Entry(sender, p, asked) ==
    [kind |-> "tableEntry", to |-> Originator(p), next |-> sender, hops |-> p.count + 1, sequence |-> p.sequence, asked |-> asked]

IsNews(memory, sender, p) == \A old \in Entries(memory, Originator(p)) : Improves(Entry(sender, p, 0), old)
Update(memory, sender, p) == IF IsNews(memory, sender, p) THEN {Entry(sender, p, 0)} ELSE {}

OwnSequence(memory) == Highest({fact.sequence : fact \in All("own", memory)})

----------------------------------------------------------------------------
(* A correct node *)

\* Section 6.3.  A source that has a route asks for a newer one.
Ask(memory, q, number) ==
    LET sequence == OwnSequence(memory) + 1
    IN  Remembering({[kind |-> "seen", query |-> number], [kind |-> "own", sequence |-> sequence]},
            Broadcast(Protected([kind |-> "rreq", source |-> q.source, target |-> q.target, query |-> number,
                                 sequence |-> sequence, wanted |-> Known(memory, q.target) + 1, count |-> 0,
                                 hash |-> NoTerm, top |-> NoTerm, signature |-> NoTerm])))

\* If Setting.refine is set, a source sends two requests for each query.  Only the second, with the even
\* number, is delayed.
StartWith(memory, q) ==
    IF Setting.refine < 0 THEN Ask(memory, q, q.query)
    ELSE [Ask(memory, q, 2 * q.query - 1) EXCEPT !.wake = WakeAfter(Setting.refine).wake]

\* Sections 6.1 and 6.6.1.  In S-AODV each reply takes the next number.
Answer(memory, sender, rreq) ==
    LET own      == OwnSequence(memory)
        asked    == IF Setting.sequenceRule = "maximum" \/ rreq.wanted = own + 1 THEN Larger(own, rreq.wanted) ELSE own
        sequence == Larger(asked, IF Secure THEN own + 1 ELSE own)
        back     == IF IsNews(memory, sender, rreq) THEN sender ELSE Current(Entries(memory, rreq.source)).next
    IN  Remembering({[kind |-> "own", sequence |-> sequence]},
            Unicast(back, Protected([kind |-> "rrep", source |-> rreq.source, target |-> rreq.target, query |-> rreq.query,
                                     sequence |-> sequence, count |-> 0, hash |-> NoTerm, top |-> NoTerm, signature |-> NoTerm])))

\* Section 6.5.  A relay raises `wanted` to the number that it knows, unless S-AODV has signed it.
TakeRequest(v, memory, sender, rreq) ==
    Remembering({[kind |-> "seen"]} \cup Update(memory, sender, rreq),
        IF v = rreq.target THEN Answer(memory, sender, rreq)
        ELSE Broadcast([Relayed(rreq) EXCEPT !.wanted = IF Secure THEN @ ELSE Larger(@, Known(memory, rreq.target))]))

HasSeen(memory, q) == \E fact \in All("seen", memory) : fact.source = q.source /\ fact.query = q.query

\* Delay ordering (Gerharz et al., 5.2): a node delays each copy of a request, and processes the first whose timer expires.
Holds(v, rreq)        == Setting.ordering = "delay" /\ v \notin Setting.legacy /\ (Setting.refine < 0 \/ rreq.query % 2 = 0)
Held(memory, from, q) == {fact \in All("held", memory) : SameQuery(fact, q) /\ fact.from = from}

Hold(v, memory, sender, p) ==
    Remembering(IF Held(memory, sender, p) # {} THEN {}
                ELSE {[kind |-> "held", from |-> sender, sequence |-> p.sequence, wanted |-> p.wanted, count |-> p.count,
                       hash |-> p.hash, top |-> p.top, signature |-> p.signature]},
                WakeWith(Metric(sender, v), FALSE, <<>>, <<sender>>))

Wake(v, memory, q) ==
    IF q.note = <<>> THEN (IF Setting.refine < 0 \/ v # q.source THEN Nothing ELSE Ask(memory, q, 2 * q.query))
    ELSE IF HasSeen(memory, q) \/ Held(memory, q.note[1], q) = {} THEN Nothing
    ELSE LET h == CHOOSE fact \in Held(memory, q.note[1], q) : TRUE
         IN  TakeRequest(v, memory, h.from,
                 [kind |-> "rreq", source |-> q.source, target |-> q.target, query |-> q.query, sequence |-> h.sequence,
                  wanted |-> h.wanted, count |-> h.count, hash |-> h.hash, top |-> h.top, signature |-> h.signature])

ReceiveRequest(v, memory, sender, rreq) ==
    IF v = rreq.source \/ HasSeen(memory, rreq) THEN Ignore
    ELSE IF Verdict(rreq) # "ok" THEN Reject(Verdict(rreq))
    ELSE IF Holds(v, rreq) THEN Hold(v, memory, sender, rreq)
    ELSE TakeRequest(v, memory, sender, rreq)

\* A reply that is only as good as the route in the table still ends the source's wait for one.
TakeRoute(v, memory, sender, rrep) ==
    LET asked   == Highest({fact.query : fact \in {f \in All("seen", memory) : f.source = v /\ f.target = rrep.target}})
        waiting == asked > 0 /\ ~\E fact \in All("answered", memory) : fact.asked = asked
        entry   == Entry(sender, rrep, IF IsNews(memory, sender, rrep) THEN 0 ELSE asked)
    IN  IF IsNews(memory, sender, rrep) \/ (waiting /\ ~\E old \in Entries(memory, rrep.target) : Improves(old, entry))
        THEN Remembering({entry, [kind |-> "answered", asked |-> asked]}, IF asked > 0 THEN Accept([hops |-> entry.hops]) ELSE Nothing)
        ELSE Ignore

\* Section 6.7.  No relay answers, so a reply goes on even if it does not improve the relay's table.
ReceiveReply(v, memory, sender, rrep) ==
    LET back == Entries(memory, rrep.source) \cup IF rrep.source = rrep.target THEN Update(memory, sender, rrep) ELSE {}
    IN  IF v = rrep.target THEN Reject("stale-query")
        ELSE IF \E old \in Entries(memory, rrep.target) : old.sequence > rrep.sequence THEN Reject("sequence")
        ELSE IF Verdict(rrep) # "ok" THEN Reject(Verdict(rrep))
        ELSE IF v = rrep.source THEN TakeRoute(v, memory, sender, rrep)
        ELSE Remembering(Update(memory, sender, rrep), IF back = {} THEN Nothing ELSE Unicast(Current(back).next, Relayed(rrep)))

Receive(v, memory, sender, p) ==
    IF p.kind = "rreq" THEN ReceiveRequest(v, memory, sender, p) ELSE ReceiveReply(v, memory, sender, p)

AdversaryScreens(v, memory, sender, p) == Reject(Verdict(p))

----------------------------------------------------------------------------
(* A reply is judged by the paths it could have taken (module ReplyPaths). *)
(* No node compares its count with the request's, so a false count needs   *)
(* no loop to explain it, and loop-freedom is preferred to length.         *)

ReplyInnocence          == <<"loop-freedom", "length">>
ReplyLineage(heard, p)  == [same |-> Header(heard) = Header(p), computable |-> TRUE, returned |-> TRUE]
ReplyForgeable(v, p)    == ~Secure \/ p.signature # Signature(p)
ReplyAnswers(answer, p) == answer.sequence = p.sequence

\* What a trace shows of a node.
Observed(v, memory) ==
    [sequence |-> OwnSequence(memory),
     routes   |-> {[to |-> e.to, next |-> e.next, hops |-> e.hops, sequence |-> e.sequence] :
                       e \in {entry \in All("tableEntry", memory) : ~\E other \in Entries(memory, entry.to) : Replaces(other, entry)}}]
=============================================================================
