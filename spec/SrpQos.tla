------------------------------- MODULE SrpQos -------------------------------
(***************************************************************************)
(* SRP-QoS: Papadimitratos and Haas, "Secure Route Discovery for QoS-Aware *)
(* Routing in Ad Hoc Networks".  Section numbers are the paper's, and      *)
(* docs/srp-qos.md lists the departures from it.  The variables, `relayed` *)
(* and `accepted`, are in module SrpState.                                 *)
(*                                                                         *)
(* A packet is [kind, source, target, query, nodes, metrics, mac]. An      *)
(* authenticator is modelled as the record of the fields that it covers.   *)
(* Metrics are integers, and a product is a sum of logarithms.             *)
(*                                                                         *)
(* The "hardened" variant is not in the paper.  It tightens two checks.    *)
(***************************************************************************)
EXTENDS SrpState

Epsilon  == Setting.epsilon  \* the two ends of a link must differ by less than this
MaxError == Setting.error    \* the most that a correct node's measurement errs

ASSUME PositiveEpsilon  == \A c \in Range(Cases) : c.protocol.epsilon > 0 /\ c.protocol.error >= 0

TypeOK ==
    /\ RadioTypeOK
    /\ \A v \in Node : \A copy \in relayed[v] :
           /\ copy.from \in Name /\ copy.forwardList \subseteq Name
           /\ copy.nodes \in Seq(Name) /\ copy.metrics \in Seq(Int)
    /\ \A a \in accepted : a.route.nodes \in Seq(Name) /\ a.at \in 1..clock

----------------------------------------------------------------------------
(* Metrics, section V                                                      *)

Abs(x) == IF x < 0 THEN -x ELSE x

\* The metric of the link from u to v: its "actual" one, or what its "sender" or its "receiver"
\* measures.  All links that do not exist have one fixed metric.
Metric(u, v, by) == IF Linked(u, v) THEN Setting.metrics[u][v][by] ELSE Setting.phantom

\* The metric of a route, from those of its links.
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
(* Packets                                                                 *)

\* The route that packet p describes.
Claim(p) == [source |-> p.source, target |-> p.target, query |-> p.query,
             nodes |-> p.nodes, metrics |-> p.metrics]

\* The authenticator for p, which the paper calls A in a request and A' in a reply.  A request's
\* does not cover the two lists, which relays extend.
Mac(p) == [kind |-> p.kind, source |-> p.source, target |-> p.target, query |-> p.query,
           nodes   |-> IF p.kind = "rreq" THEN <<>> ELSE p.nodes,
           metrics |-> IF p.kind = "rreq" THEN <<>> ELSE p.metrics]

\* An authenticator is made with the key that the source and the destination share.
HoldsKey(m, mac) == m \in {mac.source, mac.target}

\* Bytes that authenticate nothing.
NoMac == [kind |-> "", source |-> "", target |-> "", query |-> 0, nodes |-> <<>>, metrics |-> <<>>]

Authentic(p) == p.mac = Mac(p)

Packet(kind, q, nodes, metrics) ==
    LET p == [kind |-> kind, source |-> q.source, target |-> q.target, query |-> q.query,
              nodes |-> nodes, metrics |-> metrics, mac |-> NoMac]
    IN  [p EXCEPT !.mac = Mac(p)]

FirstRequest(q) == Packet("rreq", q, <<>>, <<>>)

\* Relay v appends itself, and what it measures on the link from the sender.
Extended(rreq, sender, v) ==
    [rreq EXCEPT !.nodes = Append(@, v), !.metrics = Append(@, Metric(sender, v, "receiver"))]

Answer(rreq, sender) ==
    Packet("rrep", rreq, rreq.nodes, Append(rreq.metrics, Metric(sender, rreq.target, "receiver")))

----------------------------------------------------------------------------
(* What a node remembers.  Java: hopcheck.node.RelayedRequests.            *)

\* What a node keeps of a request that came from neighbour `from`.
Copy(rreq, from) ==
    [source |-> rreq.source, target |-> rreq.target, query |-> rreq.query,
     nodes |-> rreq.nodes, metrics |-> rreq.metrics, from |-> from, forwardList |-> {}]

\* Footnote 4: a relay takes Setting.copies different copies of a query, in all or from each
\* neighbour.  The destination takes one copy from each neighbour.
PreviouslySeen(v, sender, rreq) ==
    LET copies     == CopiesOf(v, rreq)
        fromSender == {copy \in copies : copy.from = sender}
    IN  CASE v = rreq.source -> TRUE
          [] v # rreq.source /\ v = rreq.target -> fromSender # {}
          [] OTHER ->
               \/ Cardinality(IF Setting.perNeighbour THEN fromSender ELSE copies) >= Setting.copies
               \/ \E copy \in fromSender : Claim(copy) = Claim(Extended(rreq, sender, v))

\* Section IV and the appendix: node v's copies after it hears a request.  A neighbour joins the
\* ForwardList of the copy that it extends, if the metric that it adds is within epsilon of v's.
Overhear(v, sender, rreq) ==
    LET Extends(copy) == /\ SameQuery(copy, rreq)
                         /\ rreq.nodes = Append(copy.nodes, sender)
                         /\ rreq.metrics # <<>> /\ Front(rreq.metrics) = copy.metrics
                         /\ ~Fails("epsilon", Agrees(rreq.metrics, Len(rreq.metrics), v, sender))
    IN  {IF Extends(copy) THEN [copy EXCEPT !.forwardList = @ \cup {sender}] ELSE copy :
             copy \in relayed[v]}

----------------------------------------------------------------------------
(* The checks of section IV.  A verdict is the first check that fails, or  *)
(* "ok".                                                                   *)

\* @cached
RequestVerdict(v, sender, rreq) ==
    IF Fails("precursor", Last(Upstream(rreq)) = sender) THEN "precursor"
    ELSE IF Fails("duplicates", Distinct(Append(Upstream(rreq), v))) THEN "duplicates"
    ELSE IF Fails("list-lengths", Len(rreq.metrics) = Len(rreq.nodes)) THEN "list-lengths"
    ELSE IF v = rreq.target /\ Fails("request-mac", Authentic(rreq)) THEN "request-mac"
    ELSE "ok"

\* The first links of the reply agree with a copy that the node relayed.  The paper compares one
\* aggregate.  The hardened variant compares the path and every metric.
SamePrefix(copy, rrep, links) ==
    IF Hardened
    THEN copy.nodes = Take(rrep.nodes, links) /\ copy.metrics = Take(rrep.metrics, links)
    ELSE Aggregate(copy.metrics) = Aggregate(Take(rrep.metrics, links))

\* The paper tests epsilon only on the link to the destination.  The hardened variant tests it on
\* the link to any successor.  `vouched` is the copies that the reply's sender may answer.
\* @cached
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
(* A correct node, section IV.  A frame comes over the air from u, and     *)
(* names `sender`.  The two differ when u repeats or spoofs another node's *)
(* frame.  Java: hopcheck.protocol.srpqos.SrpQosNode.                      *)

Discover(v) ==
    LET rreq == FirstRequest(Query(clock + 1))
    IN  /\ RememberQuery(v, Copy(rreq, v))
        /\ Transmit(air, v, Broadcast(v, rreq), InRange(v))
        /\ UNCHANGED accepted

\* A relay extends the request and broadcasts it, and the destination answers it.
PassOn(v, sender, rreq) ==
    IF v # rreq.target THEN Broadcast(v, Extended(rreq, sender, v))
    ELSE Unicast(v, Last(Upstream(rreq)), Answer(rreq, sender))

ReceiveRequest(v, u, sender, rreq) ==
    \E verdict \in {IF PreviouslySeen(v, sender, rreq) THEN "ignored"
                    ELSE RequestVerdict(v, sender, rreq)} :
        /\ IF verdict # "ok"
           THEN Remember(v, Overhear(v, sender, rreq)) /\ Discard(v, u, verdict)
           ELSE /\ Remember(v, Overhear(v, sender, rreq) \cup {Copy(Extended(rreq, sender, v), sender)})
                /\ Forward(v, u, PassOn(v, sender, rreq))
        /\ UNCHANGED accepted

\* A relay passes the reply on towards the source, and the source accepts its route.
ReceiveReply(v, u, sender, rrep) ==
    \E verdict \in {ReplyVerdict(v, sender, rrep)} :
        /\ IF verdict # "ok" THEN Discard(v, u, verdict) /\ UNCHANGED accepted
           ELSE IF v = rrep.source THEN Accept(v, u, Claim(rrep))
           ELSE Forward(v, u, Unicast(v, Predecessor(v, rrep), rrep)) /\ UNCHANGED accepted
        /\ UNCHANGED relayed

----------------------------------------------------------------------------
(* The properties of section III.  LoopFreedom and Freshness are in module *)
(* SrpState.  Java: SrpQosMonitor.                                         *)

Exists(r)    == \A i \in Links(r) : Linked(Route(r)[i], Route(r)[i + 1])
Actual(r)    == [i \in Links(r) |-> Metric(Route(r)[i], Route(r)[i + 1], "actual")]

\* The bounds of the paper's lemma on the error of a route of k links.
LinkBound(k) == k * Epsilon + MaxError
RouteBound(k) ==
    IF Setting.aggregate \in {"max", "min"} THEN LinkBound(k) ELSE k * k * Epsilon + k * MaxError

\* The reported metric of an accepted route is within that bound of its actual metric.
Accuracy ==
    \A r \in {a.route : a \in accepted} :
        Exists(r) => Abs(Aggregate(r.metrics) - Aggregate(Actual(r))) < RouteBound(Len(Actual(r)))

\* Not in the paper: each single link's metric is within the lemma's bound for max and min.
LinkAccuracy ==
    \A r \in {a.route : a \in accepted} :
        Exists(r) =>
            /\ DOMAIN r.metrics = Links(r)
            /\ \A i \in Links(r) : Abs(r.metrics[i] - Actual(r)[i]) < LinkBound(Len(r.metrics))

Broken ==
    BrokenRouteProperties
    \cup (IF Accuracy THEN {} ELSE {"accuracy"}) \cup (IF LinkAccuracy THEN {} ELSE {"link-accuracy"})

\* The accepted routes, as module OwnProperties takes them.
JudgedRoutes ==
    {[source |-> r.source, target |-> r.target, path |-> Route(r),
      hops |-> Len(r.nodes) + 1, metric |-> Aggregate(r.metrics),
      actual |-> IF Exists(r) THEN {Aggregate(Actual(r))} ELSE {}] : r \in Witnesses}
=============================================================================
