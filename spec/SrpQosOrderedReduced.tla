------------------------ MODULE SrpQosOrderedReduced ------------------------
(***************************************************************************)
(* The search that `check` runs under `ordering delay`.  It has the rules  *)
(* of module SrpQosFutile and one more.  It adds no step and changes none. *)
(* ReductionTest compares its routes with those of the unreduced search.   *)
(***************************************************************************)
EXTENDS SrpQosOrdered, SrpQosFutile

ReducedInit == OrderedInit
ReducedView == OrderedView

(***************************************************************************)
(* overhear-first.  A node that has sent its one copy of a query ignores   *)
(* further requests, and only notes which neighbours extend that copy.  It *)
(* must read such a request before the clock moves.  The note matters only *)
(* to replies from the same sender, which wait behind the request in the   *)
(* same queue.  So the search may as well take that step first.            *)
(*                                                                         *)
(* This needs three things: the link cannot lose the frame, no adversary   *)
(* repeats frames, and no later query replaces the source's copy.          *)
(***************************************************************************)
Overheard(v, u, frame) ==
    /\ Applies("overhear-first") /\ OneCopy /\ Len(Timeline) = 1 /\ <<u, v>> \notin Case.lossy
    /\ \A m \in Adversary : ~Can(m, "repeat")
    /\ v # frame.packet.target /\ CopiesOf(v, frame.packet) # {}

\* The frames from which m can still make a packet of use.  While adversaries may smuggle, any frame
\* can become the carrier of an authenticator.
Usable(m) == {f \in Material(m) : Left(m, f.packet.kind) > 0 \/ MayForgeReplies \/ Smuggling}

ReducedNext ==
    \E leftovers \in {Leftovers(Overheard)} :
        IF leftovers # {} THEN \E s \in {CHOOSE one \in leftovers : TRUE} : OrderedDo(s) /\ UNCHANGED spent
        ELSE \/ \E s \in TimedEnvironment : OrderedDo(s) /\ UNCHANGED spent
             \/ \E m \in IF settled THEN {} ELSE Adversary : \E n \in Affordable(m) :
                \E frame \in {f \in Frames(m, Usable(m), n) : MayHaveEffect(m, f)} : \E s \in Moves(m, frame) :
                    OrderedDo(s) /\ Spend(m, frame.packet.kind, n)
=============================================================================
