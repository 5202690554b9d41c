----------------------- MODULE SrpQosOrderedReduced -----------------------
(***************************************************************************)
(* The search that `check` runs under `ordering delay`.  It adds no step   *)
(* and changes none.  ReductionTest compares the routes of both searches.  *)
(***************************************************************************)
EXTENDS SrpQosOrdered, SrpQosFutile

ReducedInit == OrderedInit
ReducedView == OrderedView

(***************************************************************************)
(* overhear-first.  A node that has sent its one copy ignores further      *)
(* ones, and only notes who extends it.  That must happen before the clock *)
(* moves, and matters only to replies from the same sender, which wait     *)
(* behind it in the same queue.  So it may as well come first.  This needs *)
(* the frame to arrive for certain, nobody to repeat frames, and the       *)
(* source to keep its copy.                                                *)
(***************************************************************************)
Overheard(v, u, frame) ==
    /\ Applies("overhear-first") /\ OneCopy /\ Len(Timeline) = 1 /\ <<u, v>> \notin Case.lossy
    /\ \A m \in Adversary : ~Can(m, "repeat")
    /\ v # frame.packet.target /\ CopiesOf(v, frame.packet) # {}

\* The frames that m can still make something of.  Any can become the carrier of an authenticator.
Usable(m) == {f \in Material(m) : Left(m, f.packet.kind) > 0 \/ MayForgeReplies \/ Smuggling}

ReducedNext ==
    \E leftovers \in {Leftovers(Overheard)} :
        IF leftovers # {} THEN \E s \in {CHOOSE one \in leftovers : TRUE} : OrderedDo(s) /\ UNCHANGED spent
        ELSE \/ \E s \in TimedEnvironment : OrderedDo(s) /\ UNCHANGED spent
             \/ \E m \in IF settled THEN {} ELSE Adversary : \E n \in Affordable(m) :
                \E frame \in {f \in Frames(m, Usable(m), n) : MayHaveEffect(m, f)} : \E s \in Moves(m, frame) :
                    OrderedDo(s) /\ Spend(m, frame.packet.kind, n)
=============================================================================
