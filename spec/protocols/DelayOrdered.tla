---------------------------- MODULE DelayOrdered ----------------------------
(***************************************************************************)
(* Gerharz, de Waal and Martini, "How to Discover Optimal Routes in        *)
(* Wireless Multihop Networks", with the alternatives of its section 3.  A *)
(* relay delays a request by more the worse its path is, so that the best  *)
(* request arrives first.  A link has a weight, and a path has a value.    *)
(*                                                                         *)
(* Java: hopcheck.protocol.delay.DelayNode.                                *)
(***************************************************************************)
EXTENDS Protocol

Settings ==
    [relay     |-> "wait",          \* which copies a relay passes on: the "first", "every" one, each "better" one,
     target    |-> "wait",          \* or the best so far after a "wait".  The same for the destination
     timing    |-> "differential",  \* or "global" or "local", or "window" for a fixed wait
     window    |-> 100,
     kind      |-> "distance",      \* or "flow", or "table"
     initial   |-> 0,               \* p0, the value of a path with no links
     scale     |-> 10,              \* the delay for each unit by which a value is worse than p0
     cap       |-> -1,              \* the longest delay, or -1 for none
     threshold |-> -1,              \* the worst value that is passed on, or -1 for no limit
     late      |-> -1,              \* by how much a late request must be better to be passed on, or -1 for never
     none      |-> 0,               \* the metric field under local timing, where packets carry no value
     legacy    |-> {}]              \* the nodes that do not wait

\* A reply's `nodes` are the relays that it has crossed, from the source's side.
Packets == [rreq |-> [metric : Int], rrep |-> [metric : Int, nodes : Seq(Name)]]

Facts == [offer    |-> [from : Name, metric : Int, sent : Int, turn : Int],  \* a request that the node has kept or sent
          accepted |-> [metric : Int, nodes : Seq(Name)]]

----------------------------------------------------------------------------
(* The metric of section 2, and its mapping to delays.  Fractions,         *)
(* logarithms and clocks that drift do not fit integers.  For those,       *)
(* hopcheck gives TLC tables, in which values and weights are names.       *)

Tabled == Setting.kind = "table"
Local  == Setting.timing = "local"

Min(x, y) == IF x < y THEN x ELSE y

\* A path of value p, extended by a link of weight c.
Met(p, c) == IF Tabled THEN Setting.values[p].next[c] ELSE IF Setting.kind = "flow" THEN Min(p, c) ELSE p + c

\* How far a value falls short of the best.
Rank(p)      == IF Tabled THEN Setting.values[p].rank ELSE IF Setting.kind = "flow" THEN Setting.initial - p ELSE p
Better(p, q) == Rank(p) < Rank(q)

\* Section 6: p is so much better than the value q already sent that it is worth a second broadcast.
FarBetter(p, q) == IF Tabled THEN Rank(p) < Setting.values[q].farBetter ELSE Better(p, q) /\ Rank(q) - Rank(p) >= Setting.late

Clock(v) == IF v \in DOMAIN Setting.clocks THEN Setting.clocks[v] ELSE 1

\* The paper's D and d: the delays for a path's value and for a link's weight, by the clock of node v.
PathDelay(v, p) ==
    IF Tabled THEN Setting.values[p].delay[Clock(v)]
    ELSE IF Setting.cap < 0 THEN Setting.scale * Rank(p) ELSE Min(Setting.cap, Setting.scale * Rank(p))
LinkDelay(v, c) == IF Tabled THEN Setting.links[c].delay[Clock(v)] ELSE PathDelay(v, Met(Setting.initial, c))

\* Section 4.2: a path is below the threshold, or its delay would be infinite.  Local timing judges the last link.
Discarded(p, c) ==
    IF Tabled THEN (IF Local THEN Setting.links[c].discarded ELSE Setting.values[p].discarded)
    ELSE ~Local /\ Setting.threshold >= 0 /\ Better(Setting.threshold, p)

Value(path) == FoldLeft(Met, Setting.initial, [i \in 1..(Len(path) - 1) |-> Metric(path[i], path[i + 1])])
Exists(path) == Distinct(path) /\ \A i \in 1..(Len(path) - 1) : Linked(path[i], path[i + 1])

----------------------------------------------------------------------------
(* What a node remembers *)

\* Section 5: a legacy node relays the first request at once, and leaves its value as it is.
Legacy(v)     == v \in Setting.legacy
Conduct(v, q) == IF Legacy(v) THEN "first" ELSE IF v = q.target THEN Setting.target ELSE Setting.relay

About(kind, memory, p) == {fact \in memory : fact.kind = kind /\ SameQuery(fact, p)}

\* An offer replaces another if it is better, or as good and already sent.  A node that answers every request
\* numbers its offers by `turn`, and the latest counts.
Replaces(o, old) ==
    IF o.turn # old.turn THEN o.turn > old.turn
    ELSE IF o.metric # old.metric THEN Better(o.metric, old.metric) ELSE o.sent > old.sent
IsCurrent(o, offers) == ~\E other \in offers : Replaces(other, o)
Current(offers)      == CHOOSE o \in offers : IsCurrent(o, offers)

Offer(from, metric, turn) == [kind |-> "offer", from |-> from, metric |-> metric, sent |-> 0, turn |-> turn]

----------------------------------------------------------------------------
(* A correct node *)

\* A relay broadcasts the request, and the destination answers it.
PassOn(v, q, offer) ==
    Remembering({[Offer(offer.from, offer.metric, offer.turn) EXCEPT !.sent = 1]},
                IF v = q.target THEN Unicast(offer.from, [kind |-> "rrep", metric |-> offer.metric, nodes |-> <<>>])
                ELSE Broadcast([kind |-> "rreq", metric |-> offer.metric]))

Start(q) == PassOn(q.source, q, Offer(q.source, IF Local THEN Setting.none ELSE Setting.initial, 0))

\* How long v holds a request that it received as `rreq` and will send with the given value.
Delay(v, sender, rreq, value) ==
    CASE Setting.timing = "global"       -> PathDelay(v, value)                              \* section 4.1
      [] Setting.timing = "differential" -> PathDelay(v, value) - PathDelay(v, rreq.metric)  \* (7)
      [] Setting.timing = "local"        -> LinkDelay(v, Metric(sender, v))                  \* (11)
      [] Setting.timing = "window"       -> Setting.window                                   \* section 3

\* The paper's RELAX, section 4.1.  Under local timing there is no value to compare, and the first timer that is due wins.
Relax(v, memory, sender, rreq) ==
    LET offers  == About("offer", memory, rreq)
        conduct == Conduct(v, rreq)
        value   == IF Legacy(v) THEN rreq.metric ELSE IF Local THEN Setting.none ELSE Met(rreq.metric, Metric(sender, v))
        offer   == Offer(sender, value, IF conduct = "every" THEN Cardinality({o.turn : o \in offers}) ELSE 0)
        isLate  == conduct \in {"first", "wait"} /\ \E o \in offers : o.sent = 1
    IN  IF v = rreq.source \/ (isLate /\ (Setting.late < 0 \/ conduct # "wait")) THEN Ignore
        ELSE IF ~Legacy(v) /\ Discarded(value, Metric(sender, v)) THEN Reject("threshold")
        ELSE IF Setting.late >= 0 /\ isLate THEN (IF \A o \in offers : FarBetter(value, o.metric) THEN PassOn(v, rreq, offer) ELSE Ignore)
        ELSE IF conduct # "every" /\ \E o \in offers : ~Better(value, o.metric) THEN Ignore
        ELSE IF conduct # "wait" THEN PassOn(v, rreq, offer)
        ELSE Remembering(IF Local THEN {} ELSE {offer},
                         WakeWith(Delay(v, sender, rreq, value), Setting.timing = "global", <<>>, <<sender>>))

\* The paper's EXTRACT-MAX.  The timers do the work of its priority queue.
Wake(v, memory, q) ==
    LET offers == About("offer", memory, q)
    IN  IF (\E o \in offers : o.sent = 1) \/ q.note = <<>> THEN Nothing
        ELSE IF Local THEN PassOn(v, q, Offer(q.note[1], Setting.none, 0))
        ELSE IF offers = {} THEN Nothing ELSE PassOn(v, q, Current(offers))

\* A source takes one route for a query, unless the destination may answer more than once.  Under
\* local timing packets carry no value, so the route is given its true one.
TakeRoute(memory, rrep) ==
    LET path == <<rrep.source>> \o rrep.nodes \o <<rrep.target>>
    IN  IF \E a \in About("accepted", memory, rrep) :
               (Setting.target \in {"first", "wait"} /\ Setting.late < 0) \/ (a.metric = rrep.metric /\ a.nodes = rrep.nodes) THEN Ignore
        ELSE Remembering({[kind |-> "accepted", metric |-> rrep.metric, nodes |-> rrep.nodes]},
                         Accept([path |-> path,
                                 metric |-> IF ~Local THEN rrep.metric ELSE IF Exists(path) THEN Value(path) ELSE Setting.initial]))

\* A reply goes to where the best request came from.  A source's new query replaces its earlier one.
ReceiveReply(v, memory, rrep) ==
    LET offers == About("offer", memory, rrep)
    IN  IF \/ offers = {} \/ v = rrep.target
           \/ v = rrep.source /\ \E o \in memory : o.kind = "offer" /\ o.source = v /\ o.target = rrep.target /\ o.query > rrep.query
        THEN Reject("stale-query")
        ELSE IF v = rrep.source THEN TakeRoute(memory, rrep)
        ELSE IF Has(rrep.nodes, v) THEN Ignore
        ELSE Unicast(Current(offers).from, [rrep EXCEPT !.nodes = <<v>> \o @])

Receive(v, memory, sender, p) == IF p.kind = "rreq" THEN Relax(v, memory, sender, p) ELSE ReceiveReply(v, memory, p)

\* No packet is authenticated, so an adversary has nothing to check.
AdversaryScreens(v, memory, sender, p) == Nothing

----------------------------------------------------------------------------
(* Section 4.1: what optimality compares *)

BelievedCost(r)  == IF Local THEN 0 ELSE Rank(r.metric)
PathCost(path)   == Rank(Value(path))
HasTrueMetric(r) == Distinct(r.path)
TrueMetric(r)    == Value(r.path)

\* What a trace shows of a node.
Observed(v, memory) ==
    [offers   |-> {[source |-> o.source, target |-> o.target, query |-> o.query, from |-> o.from, metric |-> o.metric, sent |-> o.sent = 1] :
                       o \in {fact \in memory : fact.kind = "offer" /\ IsCurrent(fact, About("offer", memory, fact))}},
     accepted |-> {[a EXCEPT !.kind = "rrep"] : a \in {fact \in memory : fact.kind = "accepted"}}]
=============================================================================
