---------------------------- MODULE GtsrReduced ----------------------------
(***************************************************************************)
(* Gtsr with fewer interleavings, and the same settled states.             *)
(*                                                                         *)
(* echo-first.  A node ignores a cost to itself, so that frame is taken at *)
(* once.                                                                   *)
(*                                                                         *)
(* one-reader.  When node v takes or loses a frame, only v's queues and    *)
(* tables change.  That commutes with every step but v's own and a change  *)
(* to one of v's links.  If no such change is left, the step can be put    *)
(* off until just before v next wakes, or else until the end.  So once v   *)
(* starts to read, it alone goes on, until it has woken or has nothing     *)
(* left to do.  This skips states on the way, so it is off where those are *)
(* judged.                                                                 *)
(***************************************************************************)
EXTENDS Gtsr

VARIABLE readers  \* the node that has started to read, or none

ReducedView == <<View, readers>>

ReducedInit == Init /\ readers = {}

Undisturbed(v) ==
    /\ Applies("one-reader") /\ v \in Correct /\ ~Setting.always
    /\ \A n \in ((clock + 1)..Len(Timeline)) \ Discoveries : \A l \in Timeline[n].links : v \notin Range(l)

Take(s) ==
    /\ Do(s) /\ UNCHANGED spent
    /\ readers' = IF s.action \in {"receive", "lose"} /\ Undisturbed(s.node) THEN {s.node} ELSE {}

ReducedNext ==
    \E echoes \in {UNION {{s \in Deliveries(v) : s.action = "receive" /\ Head(air[v][s.from]).packet.target = v} :
                              v \in Correct}} :
    \E reading \in {UNION {Deliveries(v) \cup IF due[v] = {} THEN {} ELSE {[action |-> "wake", node |-> v]} :
                               v \in readers}} :
        IF ~Setting.everyOrder THEN Next /\ UNCHANGED readers
        ELSE IF Applies("echo-first") /\ echoes # {} THEN Do(CHOOSE s \in echoes : TRUE) /\ UNCHANGED <<spent, readers>>
        ELSE IF reading # {} THEN \E s \in reading : Take(s)
        ELSE \/ \E s \in SettlingEnvironment : Take(s)
             \/ AdversaryNext /\ readers' = {}
=============================================================================
