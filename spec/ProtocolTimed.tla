--------------------------- MODULE ProtocolTimed ----------------------------
(***************************************************************************)
(* ProtocolSystem with a clock, for a module whose nodes set timers.       *)
(* Case.protocol.tick is the length of one unit of the module's time.      *)
(***************************************************************************)
EXTENDS ProtocolEdits, Timed

VARIABLE broadcasts  \* for SingleBroadcast: who has broadcast for which query, and whether twice

ClockedView == <<View, timedView, broadcasts>>
ClockedInit == Init /\ TimedInit /\ broadcasts = {}

\* The pending timers, with the one added that `result`, a reaction to packet p, sets.
Armed(pending, result, p) ==
    IF result.wake = {} THEN pending
    ELSE Only({WithTimer(pending, [key  |-> WithQuery([slot |-> timer.slot], p), note |-> timer.note,
                                   due  |-> IF timer.fromStart THEN AfterStart(p, Setting.tick * timer.after)
                                            ELSE now + Max(0, Setting.tick * timer.after)]) : timer \in result.wake})

\* Node v's next timer expires.
Wake(v) ==
    /\ Ringing(v) # <<>>
    /\ \E timer \in {Head(Ringing(v))} : \E result \in {P!Wake(v, memory[v], [note |-> timer.note] @@ timer.key)} :
           /\ React(v, air, result, Broadcast(v, timer.key))
           /\ timers' = [timers EXCEPT ![v] = Armed(Others(@, timer.key), result, timer.key)]

ClockedAct(s) ==
    IF s.action = "wake" THEN Wake(s.node)
    ELSE /\ Act(s)
         /\ IF s.action \in {"discover", "receive"} /\ s.node \in Correct
            THEN timers' = [timers EXCEPT ![s.node] = Armed(@, Reaction(s), AtHand(s).packet)]
            ELSE UNCHANGED timers

Count(frame) ==
    LET first == WithQuery([node |-> frame.sender, again |-> FALSE], frame.packet)
    IN  [first EXCEPT !.again = first \in broadcasts]

ClockedDo(s) ==
    /\ Clocked(s, ClockedAct)
    /\ broadcasts' = broadcasts \cup {Count(f) : f \in {g \in outcome'.sent : g.to = {} /\ s.action # "send"}}

ClockedNext == BoundedNext(TimedEnvironment, ClockedDo, AdversarySteps)

ClockedObserved(v) == Observed(v)

----------------------------------------------------------------------------
(* The properties.  Java: hopcheck.harness.Optimality. *)

\* The loop-free paths to v that start with `path` and go on over the given links.
RECURSIVE PathsTo(_, _, _)
PathsTo(path, v, links) ==
    IF Last(path) = v THEN {path}
    ELSE UNION {PathsTo(Append(path, w), v, links) :
                    w \in {x \in Case.neighbours[Last(path)] \ Range(path) : <<Last(path), x>> \in links}}

\* Once the run is over, a route that its source believes to be its best really is a best path, among those over
\* links that were up during the discovery.
Optimality ==
    settled /\ "optimality" \in Setting.properties => \A a \in accepted :
        \E paths \in {PathsTo(<<a.route.source>>, a.route.target, {l \in Node \X Node : UpBetween(l[1], l[2], a.since, a.at)})} :
            (\A b \in accepted : SameQuery(b.route, a.route) => P!BelievedCost(a.route) <= P!BelievedCost(b.route)) =>
                a.route.path \in paths /\ \A other \in paths : P!PathCost(a.route.path) <= P!PathCost(other)

\* No correct node broadcasts twice for one query.
SingleBroadcast == \A b \in broadcasts : ~b.again

ClockedBroken ==
    Broken \cup (Setting.properties \cap
                     ((IF Optimality THEN {} ELSE {"optimality"}) \cup IF SingleBroadcast THEN {} ELSE {"single-broadcast"}))

----------------------------------------------------------------------------
(***************************************************************************)
(* The search that `check` runs has fewer orders of the steps of one       *)
(* instant.                                                                *)
(*                                                                         *)
(* node-by-node.  Where every link takes time, nothing that a node does    *)
(* reaches another in the same instant, except that an adversary hears it. *)
(* So the nodes take their turns in one order, and adversaries send last,  *)
(* when they know the most.  An event of the timeline affects all nodes,   *)
(* so while one is due every order is tried.  The same goes if an          *)
(* adversary screens frames, since its checks depend on their order.       *)
(***************************************************************************)
ReducedInit == ClockedInit
ReducedView == ClockedView

Turn(steps) ==
    IF /\ Applies("node-by-node") /\ steps # {}
       /\ \A s \in steps : s.action \in {"receive", "lose", "wake"}
       /\ \A u \in Node : \A v \in Case.neighbours[u] : Case.latency[u][v] > 0
       /\ \A m \in Adversary : ~Screens(m)
    THEN Only({{s \in steps : s.node = first.node} : first \in {CHOOSE s \in steps : TRUE}})
    ELSE {}

ReducedNext ==
    \E steps \in {TimedEnvironment} : \E turn \in {Turn(steps)} :
        IF turn # {} THEN \E s \in turn : ClockedDo(s) /\ UNCHANGED spent ELSE BoundedNext(steps, ClockedDo, AdversarySteps)
=============================================================================
