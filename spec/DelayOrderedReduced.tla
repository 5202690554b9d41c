------------------------ MODULE DelayOrderedReduced ------------------------
(***************************************************************************)
(* The search that `check` runs, with one rule.                            *)
(*                                                                         *)
(* ignore-first.  A node that is done with a query stays done, and ignores *)
(* each further copy.  Such a step must come before the clock moves,       *)
(* changes nothing but its own queue, and disables no other step.  So it   *)
(* may as well come first, and in one order only.                          *)
(***************************************************************************)
EXTENDS DelayOrdered

ReducedInit == Init
ReducedView == View

ReducedNext ==
    \E leftovers \in {Leftovers(LAMBDA v, u, frame : Applies("ignore-first") /\ Done(v, frame.packet))} :
        IF leftovers = {} THEN Next
        ELSE \E s \in {CHOOSE one \in leftovers : TRUE} : Do(s) /\ UNCHANGED spent
=============================================================================
