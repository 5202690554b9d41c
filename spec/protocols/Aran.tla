-------------------------------- MODULE Aran --------------------------------
(***************************************************************************)
(* A reconstruction of ARAN's route discovery (Sanzgiri and others).  The  *)
(* originator signs each packet, and so does its latest relay.  Nothing is *)
(* counted, and the first reply to a query wins.                           *)
(*                                                                         *)
(* Java: hopcheck.protocol.baseline.AranNode.                              *)
(***************************************************************************)
EXTENDS Protocol

\* `sequence` numbers the packets of one originator.
Packets == [rreq |-> [sequence : Int, signature : Term, countersignature : Term],
            rrep |-> [sequence : Int, signature : Term, countersignature : Term]]

Facts == [precursor |-> [from : Name], own |-> [sequence : Int], tableEntry |-> [to : Name, next : Name]]

All(kind, memory)      == {fact \in memory : fact.kind = kind}
About(kind, memory, p) == {fact \in memory : fact.kind = kind /\ SameQuery(fact, p)}

Originator(p) == IF p.kind = "rreq" THEN p.source ELSE p.target
Header(p)     == <<p.kind, p.source, p.target, p.query, p.sequence>>

Signature(p)           == Sign(Originator(p), Header(p))
Countersignature(v, p) == Sign(v, Append(Header(p), p.signature))
Relayed(v, p)          == [p EXCEPT !.countersignature = Countersignature(v, p)]

\* The step in which a node originates a packet, and sends it in the given way.
Originate(kind, memory, q, Send(_)) ==
    LET p == [kind |-> kind, source |-> q.source, target |-> q.target, query |-> q.query,
              sequence |-> 1 + Cardinality({fact.sequence : fact \in All("own", memory)}),
              signature |-> NoTerm, countersignature |-> NoTerm]
    IN  Remembering({[kind |-> "own", sequence |-> p.sequence]}, Send([p EXCEPT !.signature = Signature(p)]))

Verdict(sender, p) ==
    IF Fails("signature", p.signature = Signature(p)) THEN "signature"
    ELSE IF sender # Originator(p) /\ Fails("relay-signature", p.countersignature = Countersignature(sender, p))
         THEN "relay-signature"
    ELSE "ok"

StartWith(memory, q) == Remembering({[kind |-> "precursor", from |-> q.source]}, Originate("rreq", memory, q, Broadcast))

ReceiveRequest(v, memory, sender, rreq) ==
    IF v = rreq.source \/ About("precursor", memory, rreq) # {} THEN Ignore
    ELSE IF Verdict(sender, rreq) # "ok" THEN Reject(Verdict(sender, rreq))
    ELSE Remembering({[kind |-> "precursor", from |-> sender]},
             IF v = rreq.target THEN Originate("rrep", memory, rreq, LAMBDA rrep : Unicast(sender, rrep))
             ELSE Broadcast(Relayed(v, rreq)))

\* A source's new query replaces its earlier one.
Replaced(v, memory, p) ==
    v = p.source /\ \E fact \in All("precursor", memory) : fact.source = v /\ fact.target = p.target /\ fact.query > p.query

ReceiveReply(v, memory, sender, rrep) ==
    LET precursors == About("precursor", memory, rrep)
    IN  IF precursors = {} \/ v = rrep.target \/ Replaced(v, memory, rrep) THEN Reject("stale-query")
        ELSE IF About("tableEntry", memory, rrep) # {} THEN Ignore
        ELSE IF Verdict(sender, rrep) # "ok" THEN Reject(Verdict(sender, rrep))
        ELSE Remembering({[kind |-> "tableEntry", to |-> rrep.target, next |-> sender]},
                 IF v = rrep.source THEN Accept([sequence |-> rrep.sequence])
                 ELSE Unicast((CHOOSE fact \in precursors : TRUE).from, Relayed(v, rrep)))

Receive(v, memory, sender, p) ==
    IF p.kind = "rreq" THEN ReceiveRequest(v, memory, sender, p) ELSE ReceiveReply(v, memory, sender, p)

AdversaryScreens(v, memory, sender, p) == Reject(Verdict(sender, p))

\* A reply lists no nodes, so it is judged by the paths it could have taken (module ReplyPaths).
ReplyInnocence          == <<"loop-freedom", "length">>
ReplyLineage(heard, p)  == [same |-> Header(heard) = Header(p), computable |-> TRUE, returned |-> TRUE]
ReplyForgeable(v, p)    == p.signature # Signature(p)
ReplyAnswers(answer, p) == answer.sequence = p.sequence

\* What a trace shows of a node.
Observed(v, memory) ==
    [precursors |-> {[source |-> f.source, target |-> f.target, query |-> f.query, node |-> f.from] : f \in All("precursor", memory)},
     successors |-> {[source |-> f.source, target |-> f.target, query |-> f.query, node |-> f.next] : f \in All("tableEntry", memory)}]
=============================================================================
