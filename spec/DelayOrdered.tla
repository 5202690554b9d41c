---------------------------- MODULE DelayOrdered ----------------------------
(***************************************************************************)
(* Gerharz, de Waal and Martini, "How to Discover Optimal Routes in        *)
(* Wireless Multihop Networks", with the alternatives of its section 3.  A *)
(* relay delays a request by more the worse its path is, so that the best  *)
(* request arrives first.  docs/delay-ordered.md lists the departures from *)
(* the paper.                                                              *)
(*                                                                         *)
(* A request is [kind, source, target, query, metric]. A reply also has    *)
(* `nodes`, the relays that it has crossed, from the source's side.        *)
(*                                                                         *)
(* A link has a weight, and a path has a value.  TLC has neither fractions *)
(* nor logarithms, so values and weights are names, such as "0.81".  A     *)
(* case gives the metric and the mapping from values to delays as tables,  *)
(* and the model is the same for every metric.                             *)
(***************************************************************************)
EXTENDS Timed

VARIABLES
    offers,      \* offers[v]: for each query, the request that v has taken up and where it came from
    accepted,    \* the routes that sources accepted, each with the time on the timeline
    broadcasts   \* history, for SingleBroadcast: who has broadcast which query, and whether again

View == <<radioView, timedView, offers, accepted, broadcasts>>
vars == <<View, step, outcome>>

----------------------------------------------------------------------------
(* The metric of section 2, and its mappings to delays                     *)

None == ""  \* the metric field under local timing, where packets carry no value

Initial      == Setting.initial                 \* p0, the value of a path with no links
Met(p, c)    == Setting.values[p].next[c]       \* a path of value p, extended by a link of weight c
Rank(p)      == Setting.values[p].rank          \* the best value has the lowest
Better(p, q) == Rank(p) < Rank(q)
Weight(u, v) == IF Linked(u, v) THEN Setting.weights[u][v] ELSE Setting.phantom

\* The paper's D and d: the delays for a path's value and for a link's weight, as the clock of node
\* v measures them.  The delay for a path is already cut to the cap, if there is one.
PathDelay(v, p) == Setting.values[p].delay[Setting.clocks[v]]
LinkDelay(v, c) == Setting.links[c].delay[Setting.clocks[v]]

\* Section 2: adding a link never makes a path better.
ASSUME Bounded ==
    \A c \in Range(Cases) : \A row \in Range(c.protocol.values) : \A p \in Range(row.next) :
        c.protocol.values[p].rank >= row.rank

Local == Setting.timing = "local"

\* Section 4.2: a node discards a request whose path is below the threshold, or whose delay would be
\* infinite.  Under local timing it judges by the last link's weight c.
Discarded(p, c) == IF Local THEN Setting.links[c].discarded ELSE Setting.values[p].discarded

TypeOK ==
    /\ RadioTypeOK /\ TimedTypeOK
    /\ \A v \in Node : \A o \in offers[v] :
           o.from \in Node /\ o.sent \in BOOLEAN /\ (Local \/ o.metric \in DOMAIN Setting.values)
    /\ \A a \in accepted : a.route.nodes \in Seq(Name) /\ a.at \in 1..clock

Init == RadioInit /\ TimedInit /\ offers = [v \in Node |-> {}] /\ accepted = {} /\ broadcasts = {}

----------------------------------------------------------------------------
(* Packets                                                                 *)

QueryOf(p) == [source |-> p.source, target |-> p.target, query |-> p.query]

Request(q, metric) ==
    [kind |-> "rreq", source |-> q.source, target |-> q.target, query |-> q.query, metric |-> metric]

Reply(q, metric, nodes) ==
    [kind |-> "rrep", source |-> q.source, target |-> q.target, query |-> q.query, metric |-> metric,
     nodes |-> nodes]

FirstMetric == IF Local THEN None ELSE Initial

Extended(metric, sender, v) == IF Local THEN None ELSE Met(metric, Weight(sender, v))

RelayedBy(v, rrep) == [rrep EXCEPT !.nodes = <<v>> \o @]

----------------------------------------------------------------------------
(* A correct node.  Java: hopcheck.protocol.delay.DelayNode.               *)

\* Section 5: a legacy node relays the first request at once, and leaves its value as it is.
Legacy(v) == v \in Setting.legacy

\* Which copies of a request v passes on: the "first", "every" one, or each "better" one.  With
\* "wait", it holds the best so far until its timer expires.
Conduct(v, q) == IF Legacy(v) THEN "first" ELSE IF v = q.target THEN Setting.target ELSE Setting.relay

Offer(q, from, metric, sent) ==
    [source |-> q.source, target |-> q.target, query |-> q.query,
     from |-> from, metric |-> metric, sent |-> sent]

Known(v, q) == {o \in offers[v] : SameQuery(o, q)}

Remember(v, offer) == offers' = [offers EXCEPT ![v] = (@ \ Known(v, offer)) \cup {offer}]

\* Node v will take up no more copies of query q.
Done(v, q) ==
    v = q.source \/ (Conduct(v, q) \in {"first", "wait"} /\ \E o \in Known(v, q) : o.sent)

\* When v passes on a request that it received as `rreq` and will send with the given value.
Due(v, rreq, sender, value) ==
    CASE Setting.timing = "global"       -> AfterStart(rreq, PathDelay(v, value))  \* section 4.1
      [] Setting.timing = "differential" ->                                        \* (7)
             now + PathDelay(v, value) - PathDelay(v, rreq.metric)
      [] Setting.timing = "local"        -> now + LinkDelay(v, Weight(sender, v))  \* (11)
      [] Setting.timing = "window"       -> now + Setting.window                   \* section 3

\* A relay broadcasts the request, and the destination answers it.
PassOn(queues, v, offer) ==
    /\ Remember(v, [offer EXCEPT !.sent = TRUE])
    /\ Transmit(queues, v, IF v = offer.target THEN Unicast(v, offer.from, Reply(offer, offer.metric, <<>>))
                           ELSE Broadcast(v, Request(offer, offer.metric)), InRange(v))

Discover(v) ==
    PassOn(air, v, Offer(Query(clock + 1), v, FirstMetric, FALSE)) /\ UNCHANGED <<timers, accepted>>

\* The paper's RELAX, section 4.1: node v receives a request.  Under local timing there is no value
\* to compare, and the request whose timer is due first wins.
Relax(v, u, sender, rreq) ==
    LET value   == IF Legacy(v) THEN rreq.metric ELSE Extended(rreq.metric, sender, v)
        offer   == Offer(rreq, sender, value, FALSE)
        conduct == Conduct(v, rreq)
        verdict == IF Done(v, rreq) THEN "ignored"
                   ELSE IF ~Legacy(v) /\ Discarded(value, Weight(sender, v)) THEN "threshold"
                   ELSE IF conduct # "every" /\ \E o \in Known(v, rreq) : ~Better(value, o.metric)
                   THEN "ignored" ELSE "ok"
    IN  IF verdict # "ok" THEN Discard(v, u, verdict) /\ UNCHANGED <<offers, timers>>
        ELSE IF conduct # "wait" THEN PassOn(Dequeued(v, u), v, offer) /\ UNCHANGED timers
        ELSE /\ Discard(v, u, "ok")
             /\ SetTimer(v, [key |-> QueryOf(rreq), due |-> Due(v, rreq, sender, value), offer |-> offer])
             /\ IF Local THEN UNCHANGED offers ELSE Remember(v, offer)

\* The paper's EXTRACT-MAX: a timer expires, and v passes on its best request.  The timers do the
\* work of the priority queue.
Wake(v, timer) ==
    /\ PassOn(air, v, IF Local THEN timer.offer ELSE CHOOSE o \in Known(v, timer.key) : TRUE)
    /\ UNCHANGED accepted

\* A source takes one route for a query, unless the destination may answer more than once.
Accept(v, u, rrep) ==
    IF \E a \in accepted : a.route = rrep \/ (SameQuery(a.route, rrep) /\ Setting.target \in {"first", "wait"})
    THEN Discard(v, u, "ignored") /\ UNCHANGED accepted
    ELSE Discard(v, u, "ok") /\ accepted' = accepted \cup {[route |-> rrep, at |-> clock]}

\* Node v expects no reply to query q.  It never took the request up, or is the destination, or is
\* the source and has asked again since.
Stale(v, q) ==
    \/ Known(v, q) = {} \/ v = q.target
    \/ v = q.source /\ \E o \in offers[v] : o.source = v /\ o.target = q.target /\ o.query > q.query

ReceiveReply(v, u, rrep) ==
    IF Stale(v, rrep) THEN Discard(v, u, "stale-query") /\ UNCHANGED accepted
    ELSE IF v = rrep.source THEN Accept(v, u, rrep)
    ELSE IF v \in Range(rrep.nodes) THEN Discard(v, u, "ignored") /\ UNCHANGED accepted
    ELSE /\ \E o \in Known(v, rrep) : Forward(v, u, Unicast(v, o.from, RelayedBy(v, rrep)))
         /\ UNCHANGED accepted

\* What a trace says about correct node v.
Observed(v) == [offers   |-> offers[v],
                accepted |-> {a.route : a \in {b \in accepted : b.route.source = v}}]

----------------------------------------------------------------------------
(* The properties of section 4.1.  Java: DelayMonitor.                     *)

\* The true value of a path.
RECURSIVE Value(_)
Value(path) ==
    IF Len(path) = 1 THEN Initial ELSE Met(Value(Front(path)), Weight(Last(Front(path)), Last(path)))

\* @cached
Optimality ==
    Optimal(accepted, LAMBDA r : <<r.source>> \o r.nodes \o <<r.target>>,
            LAMBDA r : IF Local THEN 0 ELSE Rank(r.metric), LAMBDA path : Rank(Value(path)))

\* The entry of `broadcasts` for a frame that a correct node has just broadcast.
Count(frame) ==
    LET first == [node |-> frame.sender, query |-> QueryOf(frame.packet), again |-> FALSE]
    IN  [first EXCEPT !.again = first \in broadcasts]

\* No correct node broadcasts the same query twice.
SingleBroadcast == \A b \in broadcasts : ~b.again

Broken ==
    (IF Optimality THEN {} ELSE {"optimality"}) \cup (IF SingleBroadcast THEN {} ELSE {"single-broadcast"})

Witnesses == {a.route : a \in accepted}

\* An accepted route, as module OwnProperties takes it.  Only a path of the network that has no loop
\* has a true value.  Under local timing a source believes in no value, so it is given the true one.
JudgedRoute(r) ==
    LET path   == <<r.source>> \o r.nodes \o <<r.target>>
        exists == /\ Cardinality(Range(path)) = Len(path)
                  /\ \A i \in 2..Len(path) : Linked(path[i - 1], path[i])
    IN  [source |-> r.source, target |-> r.target, path |-> path, hops |-> Len(path) - 1,
         metric |-> IF r.metric # None THEN r.metric ELSE IF exists THEN Value(path) ELSE Initial,
         actual |-> IF exists THEN {Value(path)} ELSE {}]

JudgedRoutes == {JudgedRoute(r) : r \in Witnesses}
=============================================================================
