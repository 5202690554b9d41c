------------------------------- MODULE SrpQos -------------------------------
(***************************************************************************)
(* SRP-QoS: Papadimitratos and Haas, "Secure Route Discovery for QoS-Aware *)
(* Routing in Ad Hoc Networks".  Section numbers are the paper's.  Metrics *)
(* are integers, so write a product as a sum of logarithms.  The           *)
(* "hardened" variant is not in the paper.  It tightens two checks.        *)
(*                                                                         *)
(* Java: hopcheck.protocol.srpqos.SrpQosNode.                              *)
(***************************************************************************)
EXTENDS Protocol

Settings == [variant   |-> "published",   \* or "hardened"
             aggregate |-> "add",         \* or "max" or "min", or "product" of logarithms
             epsilon   |-> 1,             \* the two ends' measurements of a link must differ by less than this
             error     |-> 0,             \* the most that a correct node's measurement errs
             copies    |-> 1,             \* the copies of a query that a relay takes
             per       |-> "query",       \* or "neighbour"
             ordering  |-> "arrival",     \* or "delay"
             timing    |-> "differential",\* or "global"
             scale     |-> 10,            \* the wait for one unit of cost
             highest   |-> 0]             \* the highest metric of any link

Packets == [rreq |-> [nodes : Seq(Name), metrics : Seq(Int), mac : Term],
            rrep |-> [nodes : Seq(Name), metrics : Seq(Int), mac : Term]]

Facts == [copy      |-> [nodes : Seq(Name), metrics : Seq(Int), from : Name],   \* a request that it sent or answered
          forwarded |-> [nodes : Seq(Name), metrics : Seq(Int), by : Name],     \* on that copy's ForwardList
          accepted  |-> [nodes : Seq(Name), metrics : Seq(Int)],
          held      |-> [nodes : Seq(Name), metrics : Seq(Int), mac : Term, from : Name, cost : Int, round : Int]]

Hardened == Setting.variant = "hardened"

Upstream(p) == <<p.source>> \o p.nodes
Route(rrep) == Append(Upstream(rrep), rrep.target)
SameLists(p, q) == p.nodes = q.nodes /\ p.metrics = q.metrics

\* A request's authenticator does not cover the two lists, which relays extend.
Authenticator(kind, q, nodes, metrics) ==
    Mac(q.source, q.target, <<kind, q.source, q.target, q.query, nodes, metrics>>)
Authentic(p) ==
    p.mac = IF p.kind = "rreq" THEN Authenticator("rreq", p, <<>>, <<>>) ELSE Authenticator("rrep", p, p.nodes, p.metrics)

----------------------------------------------------------------------------
(* Metrics, section V *)

\* What node `by`, which is one of its ends, measures on the link from u to v.
Measured(u, v, by) == Metric(u, v) + IF Linked(u, v) THEN MeasuringError(by, IF by = u THEN v ELSE u) ELSE 0

Within(x, y, bound) == x - y < bound /\ y - x < bound

IsSum == Setting.aggregate \in {"add", "product"}

Combined(x, y) ==
    CASE IsSum -> x + y
      [] Setting.aggregate = "max" -> IF x > y THEN x ELSE y
      [] Setting.aggregate = "min" -> IF x < y THEN x ELSE y
Aggregate(metrics) == IF metrics = <<>> THEN 0 ELSE FoldLeft(Combined, Head(metrics), Tail(metrics))

\* Entry i of the list is within epsilon of what v measures on its link to w.
Agrees(metrics, i, v, w) == i \in DOMAIN metrics /\ Within(metrics[i], Measured(v, w, v), Setting.epsilon)

----------------------------------------------------------------------------
(* What a node remembers *)

About(kind, memory, p) == {fact \in memory : fact.kind = kind /\ SameQuery(fact, p)}

\* A source's new query replaces its earlier one for the same destination.
CopiesOf(v, memory, p) ==
    {copy \in About("copy", memory, p) :
         v = p.source => ~\E later \in memory : /\ later.kind = "copy" /\ later.query > p.query
                                                /\ later.source = v /\ later.target = p.target}

Copy(p, from) == [kind |-> "copy", nodes |-> p.nodes, metrics |-> p.metrics, from |-> from]

\* Node v appends itself, and what it measures on the link from the sender.
Extended(rreq, sender, v) == [rreq EXCEPT !.nodes = Append(@, v), !.metrics = Append(@, Measured(sender, v, v))]

\* Footnote 4: a relay takes some different copies of a query, in all or from each neighbour.  The
\* destination takes one copy from each neighbour.
PreviouslySeen(v, memory, sender, rreq) ==
    LET copies     == CopiesOf(v, memory, rreq)
        fromSender == {copy \in copies : copy.from = sender}
        counted    == IF Setting.per = "neighbour" THEN fromSender ELSE copies
    IN  IF v = rreq.source THEN TRUE
        ELSE IF v = rreq.target THEN fromSender # {}
        ELSE IF Setting.copies = 1 THEN counted # {}
        ELSE Cardinality(counted) >= Setting.copies \/ \E copy \in fromSender : SameLists(copy, Extended(rreq, sender, v))

\* Section IV and the appendix: a neighbour joins the ForwardList of the copy that it extends, if
\* the metric that it adds is within epsilon of v's.
Overhear(v, memory, sender, rreq) ==
    IF /\ rreq.nodes # <<>> /\ rreq.metrics # <<>> /\ Last(rreq.nodes) = sender
       /\ \E copy \in CopiesOf(v, memory, rreq) : copy.nodes = Front(rreq.nodes) /\ copy.metrics = Front(rreq.metrics)
       /\ ~Fails("epsilon", Agrees(rreq.metrics, Len(rreq.metrics), v, sender))
    THEN {[kind |-> "forwarded", nodes |-> Front(rreq.nodes), metrics |-> Front(rreq.metrics), by |-> sender]} ELSE {}

----------------------------------------------------------------------------
(* The checks of section IV.  A verdict is the first that fails, or "ok". *)

RequestVerdict(v, sender, rreq) ==
    IF Fails("precursor", Last(Upstream(rreq)) = sender) THEN "precursor"
    ELSE IF Fails("duplicates", Distinct(Append(Upstream(rreq), v))) THEN "duplicates"
    ELSE IF Fails("list-lengths", Len(rreq.metrics) = Len(rreq.nodes)) THEN "list-lengths"
    ELSE IF v = rreq.target /\ Fails("request-mac", Authentic(rreq)) THEN "request-mac"
    ELSE "ok"

\* The first links of the reply agree with a copy that the node relayed.  The paper compares one
\* aggregate.  The hardened variant compares the path and every metric.
SamePrefix(copy, rrep, links) ==
    IF Hardened THEN copy.nodes = Take(rrep.nodes, links) /\ copy.metrics = Take(rrep.metrics, links)
    ELSE Aggregate(copy.metrics) = Aggregate(Take(rrep.metrics, links))

\* The paper tests epsilon only on the link to the destination, and the hardened variant on the link
\* to any successor.  `vouched` is the copies that the reply's sender may answer.
ReplyVerdict(v, memory, sender, rrep) ==
    LET position  == IndexOf(Upstream(rrep), v)
        successor == Route(rrep)[position + 1]
        vouched   == IF sender = rrep.target \/ ~On("forward-list") THEN CopiesOf(v, memory, rrep)
                     ELSE {fact \in About("forwarded", memory, rrep) : fact.by = sender}
    IN  IF ~Has(Upstream(rrep), v) THEN "off-route"
        ELSE IF v = rrep.source /\ CopiesOf(v, memory, rrep) = {} THEN "stale-query"
        ELSE IF Fails("successor", successor = sender) THEN "successor"
        ELSE IF Fails("forward-list", sender = rrep.target \/ vouched # {}) THEN "forward-list"
        ELSE IF /\ Hardened \/ successor = rrep.target
                /\ Fails("epsilon", Agrees(rrep.metrics, position, v, successor)) THEN "epsilon"
        ELSE IF Fails("prefix", \E copy \in vouched : SamePrefix(copy, rrep, position - 1)) THEN "prefix"
        ELSE IF v = rrep.source /\ Fails("reply-mac", Authentic(rrep)) THEN "reply-mac"
        ELSE "ok"

----------------------------------------------------------------------------
(* A correct node, section IV *)

Start(q) ==
    LET rreq == [kind |-> "rreq", nodes |-> <<>>, metrics |-> <<>>, mac |-> Authenticator("rreq", q, <<>>, <<>>)]
    IN  Remembering({Copy(rreq, q.source)}, Broadcast(rreq))

\* A relay extends the request and broadcasts it, and the destination answers it.
PassOn(v, sender, rreq) ==
    LET extended == Extended(rreq, sender, v)
        answer   == [kind |-> "rrep", nodes |-> rreq.nodes, metrics |-> extended.metrics,
                     mac |-> Authenticator("rrep", rreq, rreq.nodes, extended.metrics)]
    IN  Remembering({Copy(extended, sender)},
                    IF v # rreq.target THEN Broadcast(extended) ELSE Unicast(Last(Upstream(rreq)), answer))

----------------------------------------------------------------------------
(* `ordering delay`, which is in neither paper.  A node holds the best     *)
(* request so far, and passes it on after a wait that grows with its cost. *)

Waits == Setting.ordering = "delay"

Cost(metrics) ==
    IF metrics = <<>> THEN 0
    ELSE CASE Setting.aggregate = "min"     -> Setting.highest - Aggregate(metrics)
           [] Setting.aggregate = "product" -> -Aggregate(metrics)
           [] OTHER                         -> Aggregate(metrics)

\* A node holds the best request of each slot.  A query has one slot, or one for each neighbour.  A slot's
\* round goes up with each copy that the node sends, which clears the slot.
Slot(v, sender, p) == IF v = p.target \/ Setting.per = "neighbour" THEN <<sender>> ELSE <<>>
Round(v, memory, slot, p) ==
    LET sent == {copy \in About("copy", memory, p) : Slot(v, copy.from, p) = slot}
    IN  IF sent = {} THEN 0 ELSE IF Setting.copies = 1 THEN 1 ELSE Cardinality(sent)
Held(v, memory, slot, p) == {h \in About("held", memory, p) : Slot(v, h.from, p) = slot /\ h.round = Round(v, memory, slot, p)}

IsBest(h, held) == \A other \in held : h.cost <= other.cost

Hold(v, memory, sender, rreq) ==
    LET slot   == Slot(v, sender, rreq)
        cost   == Cost(Extended(rreq, sender, v).metrics)
        global == Setting.timing = "global"
    IN  IF \E h \in Held(v, memory, slot, rreq) : h.cost <= cost THEN Ignore
        ELSE Remembering({[kind |-> "held", nodes |-> rreq.nodes, metrics |-> rreq.metrics, mac |-> rreq.mac, from |-> sender,
                           cost |-> cost, round |-> Round(v, memory, slot, rreq)]},
                         WakeWith(Setting.scale * IF global THEN cost ELSE cost - Cost(rreq.metrics), global, slot, <<>>))

Wake(v, memory, q) ==
    LET held == Held(v, memory, q.slot, q)
        best == CHOOSE h \in held : IsBest(h, held)
    IN  IF ~Waits \/ held = {} THEN Nothing
        ELSE PassOn(v, best.from, [kind |-> "rreq", source |-> q.source, target |-> q.target, query |-> q.query,
                                   nodes |-> best.nodes, metrics |-> best.metrics, mac |-> best.mac])

----------------------------------------------------------------------------

ReceiveRequest(v, memory, sender, rreq) ==
    LET verdict == RequestVerdict(v, sender, rreq)
    IN  IF PreviouslySeen(v, memory, sender, rreq) THEN Ignore
        ELSE IF verdict # "ok" THEN Reject(verdict)
        ELSE IF Waits THEN Hold(v, memory, sender, rreq) ELSE PassOn(v, sender, rreq)

\* A relay passes the reply on towards the source, and the source accepts its route once.
ReceiveReply(v, memory, sender, rrep) ==
    LET verdict == ReplyVerdict(v, memory, sender, rrep)
    IN  IF verdict # "ok" THEN Reject(verdict)
        ELSE IF v # rrep.source THEN Unicast(Upstream(rrep)[IndexOf(Upstream(rrep), v) - 1], rrep)
        ELSE IF \E fact \in About("accepted", memory, rrep) : SameLists(fact, rrep) THEN Ignore
        ELSE Remembering({[kind |-> "accepted", nodes |-> rrep.nodes, metrics |-> rrep.metrics]},
                         Accept([path |-> Route(rrep), metrics |-> rrep.metrics, metric |-> Aggregate(rrep.metrics)]))

Receive(v, memory, sender, p) ==
    IF p.kind = "rreq" THEN Remembering(Overhear(v, memory, sender, p), ReceiveRequest(v, memory, sender, p))
    ELSE ReceiveReply(v, memory, sender, p)

----------------------------------------------------------------------------
(* Section II: an independent adversary checks frames against the requests *)
(* that it has really sent, and not those that a correct node would have.  *)

AdversaryRemembers(v, p) == IF p.kind = "rreq" THEN {Copy(p, v)} ELSE {}

AdversaryScreens(v, memory, sender, p) ==
    IF p.kind = "rreq" THEN Remembering(Overhear(v, memory, sender, p), Reject(RequestVerdict(v, sender, p)))
    ELSE Reject(ReplyVerdict(v, memory, sender, p))

----------------------------------------------------------------------------
(* Section III, with the bounds of the paper's lemma for a route of k      *)
(* links.  Accuracy is about routes that exist, and freshness covers the   *)
(* others.  The paper does not claim link_accuracy.                        *)

Actual(r)     == [i \in 1..(Len(r.path) - 1) |-> Metric(r.path[i], r.path[i + 1])]
TrueMetric(r) == Aggregate(Actual(r))

Properties(r) ==
    LET k         == Len(r.path) - 1
        exists    == \A i \in 1..k : Linked(r.path[i], r.path[i + 1])
        linkBound == k * Setting.epsilon + Setting.error
        bound     == IF IsSum THEN k * linkBound ELSE linkBound
    IN  [accuracy      |-> exists => Within(r.metric, TrueMetric(r), bound),
         link_accuracy |-> exists => /\ Len(r.metrics) = k
                                     /\ \A i \in 1..k : Within(r.metrics[i], Actual(r)[i], linkBound)]

\* The costs that property "optimality" compares, under `ordering delay`.
BelievedCost(r) == Cost(r.metrics)
PathCost(path)  == Cost(Actual([path |-> path]))

\* What a trace shows of a node.
Claim(p) == [source |-> p.source, target |-> p.target, query |-> p.query, nodes |-> p.nodes, metrics |-> p.metrics]
Observed(v, memory) ==
    LET relayed  == {[source |-> copy.source, target |-> copy.target, query |-> copy.query,
                      nodes |-> copy.nodes, metrics |-> copy.metrics, from |-> copy.from,
                      forwardList |-> {fact.by : fact \in {f \in About("forwarded", memory, copy) : SameLists(f, copy)}}] :
                         copy \in {fact \in memory : fact.kind = "copy" /\ CopiesOf(v, memory, fact) # {}}}
        accepted == {Claim(fact) : fact \in {f \in memory : f.kind = "accepted"}}
        IsHeld(h) == LET held == Held(v, memory, Slot(v, h.from, h), h) IN h \in held /\ IsBest(h, held)
    IN  IF ~Waits THEN [relayed |-> relayed, accepted |-> accepted]
        ELSE [relayed |-> relayed, accepted |-> accepted,
              held |-> {[from |-> h.from, request |-> Claim(h)] : h \in {fact \in memory : fact.kind = "held" /\ IsHeld(fact)}}]
=============================================================================
