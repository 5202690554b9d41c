---------------------------- MODULE GtsrReduced ----------------------------
(***************************************************************************)
(* Gtsr with fewer interleavings, and the same settled states.             *)
(*                                                                         *)
(* echo-first.  A node ignores a cost to itself, so that frame is taken at *)
(* once.                                                                   *)
(***************************************************************************)
EXTENDS Gtsr

ReducedView == View
ReducedInit == Init

ReducedNext ==
    \E echoes \in {UNION {{s \in Deliveries(v) : s.action = "receive" /\ Head(air[v][s.from]).packet.target = v} :
                              v \in Correct}} :
        IF Applies("echo-first") /\ Setting.everyOrder /\ echoes # {}
        THEN Do(CHOOSE s \in echoes : TRUE) /\ UNCHANGED spent
        ELSE Next
=============================================================================
