---------------------------- MODULE DvSrpReduced ----------------------------
(***************************************************************************)
(* The search that `check` runs: DvSrp without the steps that cannot lead  *)
(* to a new accepted route.  It adds no step and changes none.             *)
(*                                                                         *)
(* Each property is about one accepted route.  Take a shortest behaviour   *)
(* of DvSrp that accepts it, and put each step off for as long as          *)
(* possible.  The result obeys the rules below.  ReductionTest compares    *)
(* the routes of both searches on all four-node networks.                  *)
(***************************************************************************)
EXTENDS DvSrp

ReducedView == View
ReducedInit == Init

(***************************************************************************)
(* Rule 1.  Once a node has its copy of a query, a further request only    *)
(* puts its sender on a list, which matters to that sender's replies       *)
(* alone.  So it can wait until one of those, or a frame behind it, is to  *)
(* be read.  Before that it cannot: a request read early blacklists nobody.*)
(***************************************************************************)
WorthReading(v, u, repliers) ==
    \/ v \in Adversary
    \/ \E f \in Queue(v, u) : \/ f.sender \in repliers
                              \/ CopiesOf(v, f.packet) = {}
                              \/ ~PreviouslySeen(v, f.sender, f.packet)

(***************************************************************************)
(* Rule 2.  An adversary does not send a reply that can have no effect.    *)
(*  - One with a false authenticator, while the source checks it.  None    *)
(*    can mend it without having heard the true one, which would pass the  *)
(*    same checks on the way and leave the same commitments.               *)
(*  - One that only its addressee hears, if that node is bound to reject   *)
(*    it: by its hash, by its count, or by a blacklist, which only grows.  *)
(***************************************************************************)
Doomed(v, sender, rrep) ==
    \/ v = rrep.target \/ Oversize(rrep) \/ Fails("reply-chain", OnChain(rrep))
    \/ \E copy \in CopiesOf(v, rrep) : \/ Fails("route-length", rrep.limit - rrep.count = copy.count)
                                       \/ Fails("blacklist", sender \notin copy.blacklist)

WorthSending(m, frame) ==
    \/ frame.packet.kind = "rreq"
    \/ /\ ~Fails("reply-mac", frame.packet.authentic)
       /\ \/ Eavesdroppers(m) # {} \/ Coalition(m) # {m} \/ MayBeRepeated(m)
          \/ \E v \in frame.to \cap InRange(m) : ~Doomed(v, frame.sender, frame.packet)

ReducedNext ==
    \/ \E s \in NextEvent : Do(s) /\ UNCHANGED spent
    \/ \E v \in Node : \E repliers \in {Repliers(v)} :
       \E s \in {d \in Deliveries(v) : WorthReading(v, d.from, repliers)} : Do(s) /\ UNCHANGED spent
    \/ \E m \in Adversary : \E n \in Affordable(m) :
       \E frame \in {f \in Frames(m, n) : WorthSending(m, f)} : \E s \in Moves(m, frame) :
           Do(s) /\ Spend(m, frame.packet.kind, n)
=============================================================================
