--------------------------------- MODULE Srp ---------------------------------
(***************************************************************************)
(* Plain SRP: section IV of the SRP-QoS paper without its metrics.  It is  *)
(* the example in docs/architecture.md.                                    *)
(*                                                                         *)
(* A packet is [kind, source, target, query, nodes, mac].  An              *)
(* authenticator is a term: the record of the fields that it covers.       *)
(***************************************************************************)
EXTENDS SourceRoute

VARIABLES
    relayed,  \* relayed[v]: the requests that v sent or answered, each with its ForwardList
    accepted  \* the routes that sources accepted, each with the time on the timeline

View == <<radioView, relayed, accepted>>

TypeOK ==
    /\ RadioTypeOK
    /\ \A v \in Node : \A copy \in relayed[v] : copy.nodes \in Seq(Name) /\ copy.forwardList \subseteq Node
    /\ \A a \in accepted : a.route.nodes \in Seq(Name) /\ a.at \in 1..clock

Init == RadioInit /\ relayed = [v \in Node |-> {}] /\ accepted = {}

Claim(p) == [source |-> p.source, target |-> p.target, query |-> p.query, nodes |-> p.nodes]

\* The authenticator for p, under the key of its two ends.  A request's leaves the NodeList out.
Mac(p) == [kind |-> p.kind, source |-> p.source, target |-> p.target, query |-> p.query,
           nodes |-> IF p.kind = "rreq" THEN <<>> ELSE p.nodes]

\* Bytes that authenticate nothing.
NoMac == [kind |-> "", source |-> "", target |-> "", query |-> 0, nodes |-> <<>>]

Authentic(p) == p.mac = Mac(p)

Packet(kind, q, nodes) ==
    LET p == [kind |-> kind, source |-> q.source, target |-> q.target, query |-> q.query,
              nodes |-> nodes, mac |-> NoMac]
    IN  [p EXCEPT !.mac = Mac(p)]

FirstRequest(q)   == Packet("rreq", q, <<>>)
Extended(rreq, v) == [rreq EXCEPT !.nodes = Append(@, v)]
Answer(rreq)      == Packet("rrep", rreq, rreq.nodes)

Copy(rreq, from) ==
    [source |-> rreq.source, target |-> rreq.target, query |-> rreq.query,
     nodes |-> rreq.nodes, from |-> from, forwardList |-> {}]

----------------------------------------------------------------------------
(* A correct node.  Java: the methods of SrpNode, by the same names.       *)

CopiesOf(v, p)      == {copy \in relayed[v] : SameQuery(copy, p)}
Remember(v, copies) == relayed' = [relayed EXCEPT ![v] = copies]

\* A relay takes one copy, and the destination one from each neighbour.
PreviouslySeen(v, sender, rreq) ==
    v = rreq.source \/ \E copy \in CopiesOf(v, rreq) : v # rreq.target \/ copy.from = sender

Overhear(v, sender, rreq) ==
    {IF SameQuery(copy, rreq) /\ rreq.nodes = Append(copy.nodes, sender)
     THEN [copy EXCEPT !.forwardList = @ \cup {sender}] ELSE copy : copy \in relayed[v]}

RequestVerdict(v, sender, rreq) ==
    IF Fails("precursor", Last(Upstream(rreq)) = sender) THEN "precursor"
    ELSE IF Fails("duplicates", Distinct(Append(Upstream(rreq), v))) THEN "duplicates"
    ELSE IF v = rreq.target /\ Fails("request-mac", Authentic(rreq)) THEN "request-mac"
    ELSE "ok"

ReplyVerdict(v, sender, rrep) ==
    LET forwarded == \E copy \in CopiesOf(v, rrep) : sender \in copy.forwardList
    IN  IF v \notin Range(Upstream(rrep)) THEN "off-route"
        ELSE IF v = rrep.source /\ CopiesOf(v, rrep) = {} THEN "stale-query"
        ELSE IF Fails("successor", Successor(v, rrep) = sender) THEN "successor"
        ELSE IF Fails("forward-list", forwarded \/ sender = rrep.target) THEN "forward-list"
        ELSE IF v = rrep.source /\ Fails("reply-mac", Authentic(rrep)) THEN "reply-mac"
        ELSE "ok"

\* A new query replaces the source's earlier one for the same destination.
Discover(v) ==
    LET rreq == FirstRequest(Query(clock + 1))
    IN  /\ Remember(v, {c \in relayed[v] : c.source # v \/ c.target # rreq.target} \cup {Copy(rreq, v)})
        /\ Transmit(air, v, Broadcast(v, rreq), InRange(v))
        /\ UNCHANGED accepted

ReceiveRequest(v, u, sender, rreq) ==
    \E verdict \in {IF PreviouslySeen(v, sender, rreq) THEN "ignored" ELSE RequestVerdict(v, sender, rreq)} :
        /\ IF verdict # "ok" THEN Remember(v, Overhear(v, sender, rreq)) /\ Discard(v, u, verdict)
           ELSE /\ Remember(v, Overhear(v, sender, rreq) \cup {Copy(Extended(rreq, v), sender)})
                /\ Forward(v, u, IF v # rreq.target THEN Broadcast(v, Extended(rreq, v))
                                 ELSE Unicast(v, Last(Upstream(rreq)), Answer(rreq)))
        /\ UNCHANGED accepted

ReceiveReply(v, u, sender, rrep) ==
    \E verdict \in {ReplyVerdict(v, sender, rrep)} :
        /\ IF verdict # "ok" THEN Discard(v, u, verdict) /\ UNCHANGED accepted
           ELSE IF v # rrep.source
           THEN Forward(v, u, Unicast(v, Predecessor(v, rrep), rrep)) /\ UNCHANGED accepted
           ELSE IF \E a \in accepted : a.route = Claim(rrep)
           THEN Discard(v, u, "ignored") /\ UNCHANGED accepted
           ELSE Discard(v, u, "ok") /\ accepted' = accepted \cup {[route |-> Claim(rrep), at |-> clock]}
        /\ UNCHANGED relayed

----------------------------------------------------------------------------
(* An adversary.  Java: SrpAttacker.                                       *)

\* Its one cryptographic limit: an authenticator is noise, under a key of its own, or one that it has heard.
HasMac(m, mac) == mac = NoMac \/ m \in {mac.source, mac.target} \/ mac \in HeardMacs(m)

Send(m, frame, audience) ==
    LET p    == frame.packet
        kept == p.kind = "rreq" /\ frame.sender = m /\ ~Can(m, "collude")
    IN  /\ MayTransmit(m, frame, audience) /\ WellAddressed(frame)
        /\ HasMac(m, p.mac) = TRUE  \* or TLC would branch on each disjunct
        /\ Transmit(air, m, frame, audience)
        /\ Remember(m, relayed[m] \cup IF kept THEN {Copy(p, m)} ELSE {})
        /\ UNCHANGED accepted

\* An independent adversary ignores what a correct node in its place would reject.
Screen(m, u, sender, p) ==
    LET verdict == IF ~Wary(m, sender) THEN "ok"
                   ELSE IF p.kind = "rreq" THEN RequestVerdict(m, sender, p)
                   ELSE ReplyVerdict(m, sender, p)
    IN  /\ IF verdict = "ok" THEN Learn(m, u) ELSE Discard(m, u, verdict)
        /\ Remember(m, IF p.kind = "rreq" /\ Wary(m, sender) THEN Overhear(m, sender, p) ELSE relayed[m])
        /\ UNCHANGED accepted

----------------------------------------------------------------------------
(* One step.  `check` and `conform` both go through this definition.       *)

Receive(v, u) ==
    /\ u \in DOMAIN air[v] /\ Waiting(v, u)
    /\ \E frame \in {Head(air[v][u])} :
           IF v \in Adversary THEN Screen(v, u, frame.sender, frame.packet)
           ELSE IF frame.packet.kind = "rreq" THEN ReceiveRequest(v, u, frame.sender, frame.packet)
           ELSE ReceiveReply(v, u, frame.sender, frame.packet)

Do(s) ==
    /\ Taking(s)
    /\ CASE s.action = "discover" -> Discover(s.node)
         [] s.action = "receive"  -> Receive(s.node, s.from)
         [] s.action = "send"     -> Send(s.node, s.frame, s.audience)
         [] s.action = "lose"     -> Lose(s.node, s.from) /\ UNCHANGED <<relayed, accepted>>
         [] OTHER                 -> Silence(air, "ok") /\ UNCHANGED <<relayed, accepted>>

Observed(v) == [relayed  |-> relayed[v],
                accepted |-> {a.route : a \in {b \in accepted : b.route.source = v}}]

----------------------------------------------------------------------------
(* The bounds: a few edits of a packet that the adversary could pass on.   *)

Edits(p) ==
    LET n == Len(p.nodes)
        Splices(i, j) == {[p EXCEPT !.nodes = Take(@, i) \o names \o SubSeq(@, j + 1, n)] :
                              names \in {<<>>} \cup {<<v>> : v \in Name}}
    IN  UNION {UNION {Splices(i, j) : j \in i..n} : i \in 0..n} \cup Relabelled(p)

\* The packet with a valid authenticator if m has one, and else with its old one.
Sealed(m, p) == IF HasMac(m, Mac(p)) THEN [p EXCEPT !.mac = Mac(p)] ELSE p

\* The packet that p's authenticator was made for, and p with the authenticator made for it.
Restored(m, p) ==
    IF Authentic(p) THEN {}
    ELSE {Sealed(m, p)} \cup
         IF p.mac.kind = "rrep" THEN {Packet("rrep", p.mac, p.mac.nodes)}
         ELSE IF p.mac.kind = "rreq" /\ p.kind = "rreq" THEN {Packet("rreq", p.mac, p.nodes)} ELSE {}

PassedOn(m) ==
    UNION {{p} \cup Restored(m, p) :
               p \in {IF f.packet.kind = "rreq" THEN Extended(f.packet, name) ELSE f.packet :
                         f \in heard[m], name \in Names(m)}}

Forgeries(m) ==
    {[p EXCEPT !.mac = NoMac] :
         p \in {Extended(FirstRequest(Query(d)), m) : d \in Discoveries} \cup
               {Answer(rreq) : rreq \in {q \in PassedOn(m) : q.kind = "rreq"}}}

RECURSIVE Drafts(_, _)
Drafts(m, n) ==
    IF n <= 0 THEN (IF n = 0 THEN PassedOn(m) ELSE {})
    ELSE LET fewer == Drafts(m, n - 1)
         IN  fewer \cup {Sealed(m, p) : p \in Forgeries(m) \cup UNION {Edits(q) : q \in fewer}}
                   \cup {[p EXCEPT !.mac = mac] : p \in fewer, mac \in Misfits(m, HeardMacs(m), NoMac)}

AdversarySteps(m, n) ==
    LET own == UNION {Envelopes(m, p) : p \in Drafts(m, n) \ Drafts(m, n - 1)}
    IN  UNION {Moves(m, frame) : frame \in Allowed(m, own, heard[m], n)}

Next ==
    \/ \E s \in Environment : Do(s) /\ UNCHANGED spent
    \/ \E m \in Adversary : \E n \in Affordable(m) : \E s \in AdversarySteps(m, n) :
           Do(s) /\ Spend(m, s.frame.packet.kind, n)

----------------------------------------------------------------------------
(* The properties.  Java: SourceRoute.faults.                              *)

LoopFreedom == \A a \in accepted : IsLoopFree(a.route)
Freshness   == \A a \in accepted : IsFresh(a.route, a.at)

Broken == (IF LoopFreedom THEN {} ELSE {"loop-freedom"}) \cup (IF Freshness THEN {} ELSE {"freshness"})

Witnesses == {a.route : a \in accepted}
=============================================================================
