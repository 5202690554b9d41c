------------------------------- MODULE SrpQos -------------------------------
(***************************************************************************)
(* SRP-QoS: Papadimitratos and Haas, "Secure Route Discovery for QoS-Aware *)
(* Routing in Ad Hoc Networks".  Section numbers are the paper's, and      *)
(* docs/srp-qos.md lists the departures from it.                           *)
(*                                                                         *)
(* A packet is [kind, source, target, query, nodes, metrics, mac].  An     *)
(* authenticator is a term: the record of the fields that it covers.       *)
(* Metrics are integers, and a product is a sum of logarithms.             *)
(***************************************************************************)
EXTENDS SourceRoute

VARIABLES
    relayed,  \* relayed[v]: the requests that v sent or answered, each with its ForwardList
    accepted  \* the routes that sources accepted, each with the time on the timeline

View == <<radioView, relayed, accepted>>
vars == <<View, step, outcome>>

Epsilon == Setting.epsilon
Delta   == Setting.error

ASSUME PositiveEpsilon == \A c \in Range(Cases) : c.protocol.epsilon > 0 /\ c.protocol.error >= 0

TypeOK ==
    /\ RadioTypeOK
    /\ \A v \in Node : \A copy \in relayed[v] :
           /\ copy.from \in Node /\ copy.forwardList \subseteq Node
           /\ copy.nodes \in Seq(Name) /\ copy.metrics \in Seq(Int)
    /\ \A a \in accepted : a.route.nodes \in Seq(Name) /\ a.at \in 1..clock

Init == RadioInit /\ relayed = [v \in Node |-> {}] /\ accepted = {}

----------------------------------------------------------------------------
(* Metrics.  Java: Metrics and Aggregate.                                  *)

Abs(x) == IF x < 0 THEN -x ELSE x

\* The link from u to v, as it is ("actual") or as its "sender" or "receiver" measures it.
Metric(u, v, by) == IF Linked(u, v) THEN Setting.metrics[u][v][by] ELSE Setting.phantom

RECURSIVE Aggregate(_)
Aggregate(metrics) ==
    IF Len(metrics) <= 1 THEN (IF metrics = <<>> THEN 0 ELSE metrics[1])
    ELSE LET x == Head(metrics)
             y == Aggregate(Tail(metrics))
         IN  CASE Setting.aggregate = "max" -> IF x > y THEN x ELSE y
               [] Setting.aggregate = "min" -> IF x < y THEN x ELSE y
               [] OTHER                     -> x + y

\* Entry i of the list is within epsilon of what v measures on its link to w.
Agrees(metrics, i, v, w) ==
    i \in DOMAIN metrics /\ Abs(metrics[i] - Metric(v, w, "sender")) < Epsilon

----------------------------------------------------------------------------
(* Packets.  Java: Message.                                                *)

Claim(p) == [source |-> p.source, target |-> p.target, query |-> p.query,
             nodes |-> p.nodes, metrics |-> p.metrics]

\* A and A', under the key of p's two ends.  A leaves both lists out.
Mac(p) == [kind |-> p.kind, source |-> p.source, target |-> p.target, query |-> p.query,
           nodes   |-> IF p.kind = "rreq" THEN <<>> ELSE p.nodes,
           metrics |-> IF p.kind = "rreq" THEN <<>> ELSE p.metrics]

\* Bytes that authenticate nothing.
NoMac == [kind |-> "", source |-> "", target |-> "", query |-> 0, nodes |-> <<>>, metrics |-> <<>>]

Authentic(p) == p.mac = Mac(p)

Packet(kind, q, nodes, metrics) ==
    LET p == [kind |-> kind, source |-> q.source, target |-> q.target, query |-> q.query,
              nodes |-> nodes, metrics |-> metrics, mac |-> NoMac]
    IN  [p EXCEPT !.mac = Mac(p)]

FirstRequest(q) == Packet("rreq", q, <<>>, <<>>)

Extended(rreq, sender, v) ==
    [rreq EXCEPT !.nodes = Append(@, v), !.metrics = Append(@, Metric(sender, v, "receiver"))]

Answer(rreq, sender) ==
    Packet("rrep", rreq, rreq.nodes, Append(rreq.metrics, Metric(sender, rreq.target, "receiver")))

----------------------------------------------------------------------------
(* What a node remembers.  Java: RelayedRequests.                          *)

Copy(rreq, from) ==
    [source |-> rreq.source, target |-> rreq.target, query |-> rreq.query,
     nodes |-> rreq.nodes, metrics |-> rreq.metrics, from |-> from, forwardList |-> {}]

CopiesOf(v, p) == {copy \in relayed[v] : SameQuery(copy, p)}

\* Footnote 4.  The destination takes one copy from each neighbour.
PreviouslySeen(v, sender, rreq) ==
    LET copies     == CopiesOf(v, rreq)
        fromSender == {copy \in copies : copy.from = sender}
    IN  CASE v = rreq.source -> TRUE
          [] v # rreq.source /\ v = rreq.target -> fromSender # {}
          [] OTHER ->
               \/ Cardinality(IF Setting.perNeighbour THEN fromSender ELSE copies) >= Setting.copies
               \/ \E copy \in fromSender : Claim(copy) = Claim(Extended(rreq, sender, v))

\* Section IV and the appendix: a neighbour joins the ForwardList of the copy
\* that it is overheard extending, if its metric is within epsilon.
Overhearing(v, sender, rreq) ==
    LET Extends(copy) == /\ SameQuery(copy, rreq)
                         /\ rreq.nodes = Append(copy.nodes, sender)
                         /\ rreq.metrics # <<>> /\ Front(rreq.metrics) = copy.metrics
                         /\ ~Fails("epsilon", Agrees(rreq.metrics, Len(rreq.metrics), v, sender))
    IN  {IF Extends(copy) THEN [copy EXCEPT !.forwardList = @ \cup {sender}] ELSE copy :
             copy \in relayed[v]}

----------------------------------------------------------------------------
(* The checks of section IV: the first that fails, or "ok".  Java: Checks. *)

RequestVerdict(v, sender, rreq) ==
    IF Fails("precursor", Last(Upstream(rreq)) = sender) THEN "precursor"
    ELSE IF Fails("duplicates", Distinct(Append(Upstream(rreq), v))) THEN "duplicates"
    ELSE IF Fails("list-lengths", Len(rreq.metrics) = Len(rreq.nodes)) THEN "list-lengths"
    ELSE IF v = rreq.target /\ Fails("request-mac", Authentic(rreq)) THEN "request-mac"
    ELSE "ok"

\* Hardened compares the path and every metric, where the paper compares one aggregate.
SamePrefix(copy, rrep, links) ==
    IF Hardened
    THEN copy.nodes = Take(rrep.nodes, links) /\ copy.metrics = Take(rrep.metrics, links)
    ELSE Aggregate(copy.metrics) = Aggregate(Take(rrep.metrics, links))

\* Hardened tests epsilon on the link to any successor, the paper only on the link to T.
ReplyVerdict(v, sender, rrep) ==
    LET position  == Position(v, rrep)
        successor == Successor(v, rrep)
        copies    == CopiesOf(v, rrep)
        Forwarded(copy) == ~Fails("forward-list", sender \in copy.forwardList)
        vouched   == IF sender = rrep.target THEN copies ELSE {c \in copies : Forwarded(c)}
    IN  IF v \notin Range(Upstream(rrep)) THEN "off-route"
        ELSE IF v = rrep.source /\ copies = {} THEN "stale-query"
        ELSE IF Fails("successor", successor = sender) THEN "successor"
        ELSE IF Fails("forward-list", sender = rrep.target \/ vouched # {}) THEN "forward-list"
        ELSE IF /\ Hardened \/ successor = rrep.target
                /\ Fails("epsilon", Agrees(rrep.metrics, position, v, successor)) THEN "epsilon"
        ELSE IF Fails("prefix", \E c \in vouched : SamePrefix(c, rrep, position - 1)) THEN "prefix"
        ELSE IF v = rrep.source /\ Fails("reply-mac", Authentic(rrep)) THEN "reply-mac"
        ELSE "ok"

----------------------------------------------------------------------------
(* A correct node, section IV.  Java: the methods of SrpQosNode, by the    *)
(* same names.  The frame comes over the air from u, and names `sender`:   *)
(* the two differ when u repeats another node's frame.                     *)

Remember(v, copies) == relayed' = [relayed EXCEPT ![v] = copies]

\* A new query replaces the source's earlier one for the same destination.
Discover(v) ==
    LET rreq == FirstRequest(Query(clock + 1))
    IN  /\ Remember(v, {c \in relayed[v] : c.source # v \/ c.target # rreq.target}
                           \cup {Copy(rreq, v)})
        /\ Transmit(air, v, Broadcast(v, rreq), InRange(v))
        /\ UNCHANGED accepted

PassOn(v, sender, rreq) ==
    IF v # rreq.target THEN Broadcast(v, Extended(rreq, sender, v))
    ELSE Unicast(v, Last(Upstream(rreq)), Answer(rreq, sender))

ReceiveRequest(v, u, sender, rreq) ==
    \E verdict \in {IF PreviouslySeen(v, sender, rreq) THEN "ignored"
                    ELSE RequestVerdict(v, sender, rreq)} :
        /\ IF verdict # "ok"
           THEN Remember(v, Overhearing(v, sender, rreq)) /\ Discard(v, u, verdict)
           ELSE /\ Remember(v, Overhearing(v, sender, rreq) \cup {Copy(Extended(rreq, sender, v), sender)})
                /\ Forward(v, u, PassOn(v, sender, rreq))
        /\ UNCHANGED accepted

Accept(v, u, rrep) ==
    IF \E a \in accepted : a.route = Claim(rrep)
    THEN Discard(v, u, "ignored") /\ UNCHANGED accepted
    ELSE Discard(v, u, "ok") /\ accepted' = accepted \cup {[route |-> Claim(rrep), at |-> clock]}

ReceiveReply(v, u, sender, rrep) ==
    \E verdict \in {ReplyVerdict(v, sender, rrep)} :
        /\ IF verdict # "ok" THEN Discard(v, u, verdict) /\ UNCHANGED accepted
           ELSE IF v = rrep.source THEN Accept(v, u, rrep)
           ELSE Forward(v, u, Unicast(v, Predecessor(v, rrep), rrep)) /\ UNCHANGED accepted
        /\ UNCHANGED relayed

----------------------------------------------------------------------------
(* An adversary, section II.  Java: SrpQosAttacker.                        *)

\* Its one cryptographic limit: an authenticator is noise, under a key of its own, or one that it has heard.
HasMac(m, mac) == mac = NoMac \/ m \in {mac.source, mac.target} \/ mac \in HeardMacs(m)

\* It sends any fields at all, with any authenticator that it has.
Send(m, frame, audience) ==
    LET p    == frame.packet
        kept == p.kind = "rreq" /\ frame.sender = m /\ ~Can(m, "collude")
        new  == \A copy \in relayed[m] : Claim(copy) # Claim(p)
    IN  /\ MayTransmit(m, frame, audience) /\ WellAddressed(frame)
        /\ HasMac(m, p.mac) = TRUE  \* or TLC would branch on each disjunct
        /\ Transmit(air, m, frame, audience)
        /\ Remember(m, relayed[m] \cup IF kept /\ new THEN {Copy(p, m)} ELSE {})
        /\ UNCHANGED accepted

\* An independent adversary ignores a packet from a sender that it is wary of,
\* if a correct node that had sent the same requests would reject it.
Screen(m, u, sender, p) ==
    LET verdict == IF ~Wary(m, sender) THEN "ok"
                   ELSE IF p.kind = "rreq" THEN RequestVerdict(m, sender, p)
                   ELSE ReplyVerdict(m, sender, p)
    IN  /\ IF verdict = "ok" THEN Learn(m, u) ELSE Discard(m, u, verdict)
        /\ Remember(m, IF p.kind = "rreq" /\ Wary(m, sender)
                       THEN Overhearing(m, sender, p) ELSE relayed[m])
        /\ UNCHANGED accepted

----------------------------------------------------------------------------
(* One step.  `check` and `conform` both go through this definition.       *)

Receive(v, u) ==
    /\ u \in DOMAIN air[v] /\ Waiting(v, u)
    /\ \E frame \in {Head(air[v][u])} :
           IF v \in Adversary THEN Screen(v, u, frame.sender, frame.packet)
           ELSE IF frame.packet.kind = "rreq" THEN ReceiveRequest(v, u, frame.sender, frame.packet)
           ELSE ReceiveReply(v, u, frame.sender, frame.packet)

Act(s) ==
    CASE s.action = "discover" -> Discover(s.node)
      [] s.action = "receive"  -> Receive(s.node, s.from)
      [] s.action = "send"     -> Send(s.node, s.frame, s.audience)
      [] s.action = "lose"     -> Lose(s.node, s.from) /\ UNCHANGED <<relayed, accepted>>
      [] OTHER                 -> Silence(air, "ok") /\ UNCHANGED <<relayed, accepted>>

Do(s) == Taking(s) /\ Act(s)

\* What a trace says about correct node v.
Observed(v) == [relayed  |-> relayed[v],
                accepted |-> {a.route : a \in {b \in accepted : b.route.source = v}}]

----------------------------------------------------------------------------
(* The bounds.  Send allows infinitely many packets, so a search takes     *)
(* those within a few edits of a packet that the adversary could pass on.  *)

\* Replaces entries i..j of the NodeList.  The links that this makes get their
\* true metrics, or else metrics with the same aggregate as those that they replace.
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

\* The packet with a valid authenticator if m has one, and else with its old one.
Sealed(m, p) == IF HasMac(m, Mac(p)) THEN [p EXCEPT !.mac = Mac(p)] ELSE p

\* The packet that p's authenticator was made for, and p with the authenticator made for it.
\* A real adversary would have to guess which they are, and this one always guesses right.
Restored(m, p) ==
    IF Authentic(p) THEN {}
    ELSE {Sealed(m, p)} \cup
         IF p.mac.kind = "rrep" THEN {Packet("rrep", p.mac, p.mac.nodes, p.mac.metrics)}
         ELSE IF p.mac.kind = "rreq" /\ p.kind = "rreq" THEN {Packet("rreq", p.mac, p.nodes, p.metrics)}
         ELSE {}

\* An adversary knows what both ends of a link measure, and neither value is a lie.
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

\* No node relays such a request, and passing it on does not mend it.
Malformed(p) ==
    /\ p.kind = "rreq"
    /\ \/ Fails("duplicates", Distinct(Upstream(p)))
       \/ Fails("list-lengths", Len(p.metrics) = Len(p.nodes))

\* An adversary builds on all that it knows, but for a colluder's malformed requests.
Material(m) == {f \in heard[m] : ~Malformed(f.packet)}

\* The packets that m can make of some frames with at most n edits.  Restoring takes none.
RECURSIVE Drafts(_, _, _)
Drafts(m, frames, n) ==
    IF n < 0 THEN {}
    ELSE IF n = 0 THEN UNION {{p} \cup Restored(m, p) : p \in UNION {PassedOn(m, f) : f \in frames}}
    ELSE LET fewer == Drafts(m, frames, n - 1)
         IN  fewer \cup {Sealed(m, p) : p \in Forgeries(m, frames) \cup UNION {Edits(q) : q \in fewer}}
                   \cup {[p EXCEPT !.mac = mac] : p \in fewer, mac \in Misfits(m, HeardMacs(m), NoMac)}

\* The frames that take exactly n edits.
Frames(m, frames, n) ==
    LET own == UNION {Envelopes(m, p) : p \in Drafts(m, frames, n) \ Drafts(m, frames, n - 1)}
    IN  Allowed(m, own, frames, n)

AdversarySteps(m, n) == UNION {Moves(m, frame) : frame \in Frames(m, Material(m), n)}

Next ==
    \/ \E s \in Environment : Do(s) /\ UNCHANGED spent
    \/ \E m \in Adversary : \E n \in Affordable(m) : \E s \in AdversarySteps(m, n) :
           Do(s) /\ Spend(m, s.frame.packet.kind, n)

Spec == Init /\ [][Next]_vars

----------------------------------------------------------------------------
(* The properties of section III, with the lemma's bounds.  Java: Judge.   *)

Exists(r)    == \A i \in Links(r) : Linked(Route(r)[i], Route(r)[i + 1])
Actual(r)    == [i \in Links(r) |-> Metric(Route(r)[i], Route(r)[i + 1], "actual")]
LinkBound(k) == k * Epsilon + Delta
RouteBound(k) ==
    IF Setting.aggregate \in {"max", "min"} THEN LinkBound(k) ELSE k * k * Epsilon + k * Delta

LoopFreedom == \A a \in accepted : IsLoopFree(a.route)
Freshness   == \A a \in accepted : IsFresh(a.route, a.at)

Accuracy ==
    \A r \in {a.route : a \in accepted} :
        Exists(r) => Abs(Aggregate(r.metrics) - Aggregate(Actual(r))) < RouteBound(Len(Actual(r)))

\* Not in the paper: the lemma's bound for max and min, asked of each single link.
LinkAccuracy ==
    \A r \in {a.route : a \in accepted} :
        Exists(r) =>
            /\ DOMAIN r.metrics = Links(r)
            /\ \A i \in Links(r) : Abs(r.metrics[i] - Actual(r)[i]) < LinkBound(Len(r.metrics))

Broken ==
    (IF LoopFreedom THEN {} ELSE {"loop-freedom"}) \cup (IF Freshness THEN {} ELSE {"freshness"})
    \cup (IF Accuracy THEN {} ELSE {"accuracy"}) \cup (IF LinkAccuracy THEN {} ELSE {"link-accuracy"})

\* The protocol at work.  Without a witness, the properties hold for want of anything to judge.
Witnesses == {a.route : a \in accepted}
=============================================================================
