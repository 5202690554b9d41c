---------------------------- MODULE GtsrReduced -----------------------------
(***************************************************************************)
(* The search that `check` runs: GtsrEdits with fewer interleavings, and   *)
(* the same settled states.                                                *)
(*                                                                         *)
(* echo-first.  A node ignores an advertisement whose target is the node   *)
(* itself.  So the search delivers such a frame before any other step.     *)
(*                                                                         *)
(* lazy-reading.  What a node has read shows only in what it advertises    *)
(* next.  So once the timeline is over, a node that has a cost to          *)
(* advertise goes on until it has, reading more first if it likes, while   *)
(* all others wait.  This does not apply where the policies of every       *)
(* moment are judged.                                                      *)
(*                                                                         *)
(* forget-history.  What an adversary has heard matters only while it can  *)
(* still send.  The number of costs sent is there to show that the         *)
(* exchange ends, which is part of Convergence and of no other property.   *)
(***************************************************************************)
EXTENDS GtsrEdits

VARIABLE reader  \* the node that is to go on, in a set, or {}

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

ReducedNext ==
    /\ \E echoes \in {Echoes} :
           IF echoes # {} THEN Take({CHOOSE s \in echoes : TRUE}) /\ UNCHANGED reader
           ELSE /\ IF reader = {} THEN Next
                   ELSE \E v \in reader : Take(Deliveries(v) \cup {[action |-> "wake", node |-> v]})
                /\ reader' = IF step'.action \in {"receive", "lose"} /\ Lazy /\ due'[step'.node] # {}
                             THEN {step'.node} ELSE {}
    \* TLC cannot store a value that it has not yet evaluated, and ReducedView leaves this one out.
    /\ heard' = heard'

=============================================================================
