---------------------------- MODULE GtsrReduced -----------------------------
(***************************************************************************)
(* The search that `check` runs: GtsrEdits with fewer interleavings, and   *)
(* the same settled states.                                                *)
(*                                                                         *)
(* echo-first.  A node ignores an advertisement whose target is the node   *)
(* itself.  So the search delivers such a frame before any other step.     *)
(***************************************************************************)
EXTENDS GtsrEdits

ReducedView == View
ReducedInit == Init

ReducedNext ==
    \E echoes \in {UNION {{s \in Deliveries(v) : s.action = "receive" /\ Head(air[v][s.from]).packet.target = v} :
                              v \in Correct}} :
        IF Applies("echo-first") /\ Setting.everyOrder /\ echoes # {}
        THEN Do(CHOOSE s \in echoes : TRUE) /\ UNCHANGED spent
        ELSE Next
=============================================================================
