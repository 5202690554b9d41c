------------------------ MODULE DelayOrderedReduced -------------------------
(***************************************************************************)
(* The search that `check` runs: DelayOrderedEdits with one rule.          *)
(*                                                                         *)
(* ignore-first.  A node that is done with a query stays done, and ignores *)
(* each further request.  The step in which it does so must come before    *)
(* the clock moves, changes nothing but the node's own queue, and disables *)
(* no other step.  So the search may as well take such steps first, and in *)
(* one order only.                                                         *)
(***************************************************************************)
EXTENDS DelayOrderedEdits

ReducedInit == Init
ReducedView == View

ReducedNext ==
    \E leftovers \in {Leftovers(LAMBDA v, u, frame : Applies("ignore-first") /\ Done(v, frame.packet))} :
        IF leftovers = {} THEN Next
        ELSE \E s \in {CHOOSE one \in leftovers : TRUE} : Do(s) /\ UNCHANGED spent
=============================================================================
