---------------------------- MODULE GtsrReduced -----------------------------
(***************************************************************************)
(* The search that `check` runs: GtsrEdits with fewer interleavings, and   *)
(* the same settled states.                                                *)
(*                                                                         *)
(* echo-first.  A node ignores an advertisement whose target is the node   *)
(* itself.  So the search delivers such a frame before any other step.     *)
(*                                                                         *)
(* lazy-reading.  What a node has read shows only in what it advertises    *)
(* next.  So once the timeline is over, all nodes wait for one that has a  *)
(* cost to advertise.  It may read more frames before it does.  This does  *)
(* not apply where the policies of every moment are judged.                *)
(*                                                                         *)
(* forget-history.  What an adversary has heard matters only while it can  *)
(* still send.  The number of costs sent is there to show that the         *)
(* exchange ends, which is part of Convergence and of no other property.   *)
(*                                                                         *)
(* last-word.  A node's cost depends only on lower costs.  So where no     *)
(* frame is lost or repeated, the exchange comes to rest from the lowest   *)
(* cost up, in any order of steps.  It rests at the one solution of the    *)
(* nodes' equations, given the last cost that each has from each           *)
(* adversary.  The order matters only for what adversaries hear, and to    *)
(* hear more only adds to the costs that they can send.  The very last     *)
(* cost therefore waits until the exchange is at rest, and one order is    *)
(* enough after it.  This does not apply where Convergence or the policies *)
(* of every moment are judged, as those are about every order.             *)
(***************************************************************************)
EXTENDS GtsrEdits

VARIABLE reader  \* under lazy-reading, {v} while only node v may take steps, and otherwise {}

ReducedInit == Init /\ reader = {}

ReducedView ==
    IF ~Applies("forget-history") THEN <<View, reader>>
    ELSE <<case, clock, air, known, planned, due, settled, looped, cuts, reader,
           [m \in Adversary |-> IF Left(m, "cost") > 0 THEN <<heard[m], spent[m]>> ELSE <<spent[m].edits>>],
           IF Judged \cap {"all", "convergence"} = {} THEN 0 ELSE sent>>

Take(steps) == \E s \in steps : Do(s) /\ UNCHANGED spent

Echoes ==
    IF ~(Applies("echo-first") /\ Setting.everyOrder) THEN {}
    ELSE UNION {{s \in Deliveries(t) : s.action = "receive" /\ Head(air[t][s.from]).packet.target = t} :
                    t \in Targets(Len(Timeline))}

Lazy == Applies("lazy-reading") /\ Setting.everyOrder /\ Online /\ ~Setting.always /\ clock = Len(Timeline)

LastWord ==
    /\ Applies("last-word") /\ Setting.everyOrder /\ Online /\ ~Setting.always
    /\ Judged \cap {"all", "convergence"} = {}
    /\ Discoveries = DOMAIN Timeline /\ Case.down = {} /\ Case.lossy = {}
    /\ \A m \in Adversary : ~Repeats(m)
    /\ \A v \in Correct : \A link \in Range(Setting.games[v].links) : link.tau > 0 \/ link.weight > 0

CostsLeft == Sum([m \in Adversary |-> Left(m, "cost")], Adversary)

\* One of the environment's next steps, always the same.
InOneOrder == Only({IF steps = {} THEN {} ELSE {CHOOSE s \in steps : TRUE} : steps \in {SettlingEnvironment}})

ReducedNext ==
    /\ \E echoes \in {Echoes}, left \in {IF LastWord THEN CostsLeft ELSE 2} :
           IF echoes # {} THEN Take({CHOOSE s \in echoes : TRUE}) /\ UNCHANGED reader
           ELSE IF left = 0 THEN Take(InOneOrder) /\ UNCHANGED reader
           ELSE /\ IF reader # {} THEN \E v \in reader : Take(Deliveries(v) \cup {[action |-> "wake", node |-> v]})
                   ELSE IF left = 1 /\ Pending # {} THEN Take(Pending)
                   ELSE Next
                /\ reader' = IF step'.action \in {"receive", "lose"} /\ Lazy /\ due'[step'.node] # {}
                             THEN {step'.node} ELSE {}
\* TLC cannot store a value that it has not yet evaluated, and ReducedView leaves this one out.
    /\ heard' = heard'

=============================================================================
