------------------------ MODULE DelayOrderedReduced -------------------------
(***************************************************************************)
(* The search that `check` runs: DelayOrderedEdits with fewer orders of    *)
(* the steps of one instant, and a view that forgets what cannot matter.   *)
(*                                                                         *)
(* ignore-first.  A node that is done with a query stays done, and ignores *)
(* each further request.  The step in which it does so must come before    *)
(* the clock moves, changes nothing but the node's own queue, and disables *)
(* no other step.  So the search may as well take such steps first, and in *)
(* one order only.                                                         *)
(*                                                                         *)
(* node-by-node.  Where every link takes time, nothing that a node does    *)
(* reaches another in the same instant, except that an adversary hears it. *)
(* So the nodes take their turns in one order, and adversaries send last,  *)
(* when they know the most.  An event of the timeline affects all nodes,   *)
(* so while one is due every order is tried.                               *)
(*                                                                         *)
(* forget-history.  All that matters of what an adversary has heard is     *)
(* which packets it can still make from it.  Nor does a node look again at *)
(* the value of a request that it is done with.                            *)
(*                                                                         *)
(* any-moment.  After the last event, unless timing is global, it matters  *)
(* only how far off each deadline is, and the view keeps only that.  If    *)
(* the delays are few units long, the search then lets adversaries send at *)
(* every unit of time, which is more than the case's instants.  An         *)
(* adversary so gains no moment by a request that all its hearers ignore,  *)
(* and sends none.                                                         *)
(*                                                                         *)
(* replies-apart.  No reply changes which requests a correct node sends.   *)
(* So if only SingleBroadcast is judged, and any moment is open to         *)
(* adversaries anyway, their replies serve only to show that a route can   *)
(* be accepted.  Each then passes one reply on unedited, in behaviours     *)
(* with no edit, and sends nothing after it.                               *)
(***************************************************************************)
EXTENDS DelayOrderedEdits

ReducedInit == Init

\* @cached
Usable(m) == IF Repeats(m) THEN heard[m] ELSE Drafts(m, 0)

\* @cached
AnyMoment ==
    /\ Applies("any-moment") /\ clock = Len(Timeline) /\ Setting.timing # "global"
    /\ \E time \in Case.instants : time <= 6

\* How far off each of v's timers and frames is.
\* @cached
Countdowns(v) ==
    <<[i \in DOMAIN timers[v] |-> [timers[v][i] EXCEPT !.due = @ - now]],
      [u \in DOMAIN arrivals[v] |-> [i \in DOMAIN arrivals[v][u] |-> arrivals[v][u][i] - now]]>>

\* @cached
OpenOffers(v) == {IF Done(v, o) THEN [o EXCEPT !.metric = None] ELSE o : o \in offers[v]}

ReducedView ==
    <<case, clock, air, spent, accepted, broadcasts,
      IF AnyMoment THEN <<settled, [v \in Node |-> Countdowns(v)]>> ELSE timedView,
      IF ~Applies("forget-history") THEN <<heard, offers>>
      ELSE <<[m \in Adversary |-> Usable(m)], [v \in Correct |-> OpenOffers(v)]>>>>

\* The environment's steps, with a tick of one unit while adversaries may send at any moment.
Ticking ==
    {IF s.action = "tick" /\ AnyMoment /\ Restless THEN [s EXCEPT !.time = now + 1] ELSE s : s \in TimedEnvironment}

Heeded(s) ==
    \/ s.frame.packet.kind = "rrep" \/ Coalition(s.node) # {s.node}
    \/ \E v \in s.audience : v \in Adversary \/ ~Done(v, s.frame.packet)

RepliesApart == Applies("replies-apart") /\ Judged = {"single-broadcast"} /\ Range(Case.times) = {0}

UsefulSteps(m, n) ==
    IF ~AnyMoment THEN AdversarySteps(m, n)
    ELSE IF RepliesApart /\ spent[m]["rrep"] > 0 THEN {}
    ELSE {s \in AdversarySteps(m, n) :
              Heeded(s) /\ (RepliesApart /\ s.frame.packet.kind = "rrep" => n + EditsBy(Adversary) = 0)}

LinksTakeTime == \A u \in Node : \A v \in Case.neighbours[u] : Case.latency[u][v] > 0

\* Of the steps that the environment can take, those of one node, if the rule allows that.
Turn(steps) ==
    IF /\ Applies("node-by-node") /\ steps # {}
       /\ \A s \in steps : s.action \in {"receive", "lose", "wake"}
       /\ LinksTakeTime
    THEN Only({{s \in steps : s.node = first.node} : first \in {CHOOSE s \in steps : TRUE}})
    ELSE {}

Take(steps) == \E s \in steps : Do(s) /\ UNCHANGED spent

ReducedNext ==
    /\ \E leftovers \in {Leftovers(LAMBDA v, u, frame : Applies("ignore-first") /\ Done(v, frame.packet))} :
           IF leftovers # {} THEN Take({CHOOSE one \in leftovers : TRUE})
           ELSE \E steps \in {Ticking} : \E turn \in {Turn(steps)} :
                    IF turn # {} THEN Take(turn) ELSE BoundedNext(steps, Do, UsefulSteps)
    \* TLC cannot store a value that it has not yet evaluated, and ReducedView leaves some out.
    /\ View' = View'

=============================================================================
