----------------------------- MODULE Reductions -----------------------------
(***************************************************************************)
(* What the reductions of SRP-QoS and DV-SRP share.  A reduction leaves    *)
(* out the steps of a search that cannot lead to a new accepted route.     *)
(***************************************************************************)
EXTENDS Discovery

Queue(v, u) == Range(air[v][u])

\* The senders of the replies on their way to v.
\* @cached
Repliers(v) ==
    UNION {{f.sender : f \in {g \in Queue(v, u) : g.packet.kind = "rrep"}} : u \in DOMAIN air[v]}

\* Some other adversary could repeat a frame of m's.
MayBeRepeated(m) == \E n \in Adversary \ {m} : Can(n, "repeat")

\* The adversaries in range of m that do not already share what m knows.
Eavesdroppers(m) == (Adversary \cap InRange(m)) \ Coalition(m)

\* After n more edits, no adversary has one left.
UsesUpEdits(n) == \A m \in Adversary : EditsBy(Adversary) + n >= Case.adversaries[m].limits.edits

(***************************************************************************)
(* Smuggling.  An adversary can spend an edit to put a true credential on  *)
(* a packet for which it is not valid.  Correct nodes may pass that packet *)
(* on, and an adversary of another coalition may then take the credential  *)
(* out.  Such a packet is called a carrier.  Smuggling is true in the      *)
(* cases that allow this.                                                  *)
(***************************************************************************)
Smuggling ==
    /\ \E m \in Adversary : ~KnowsAll(m)
    /\ \E m \in Adversary : Case.adversaries[m].limits.edits > 0

\* A carrier is on its way to some node, or is known to an adversary.
Abroad(Carrier(_)) ==
    \/ \E m \in Adversary : \E f \in heard[m] : Carrier(f.packet)
    \/ \E v \in Node : \E u \in DOMAIN air[v] : \E f \in Queue(v, u) : Carrier(f.packet)

\* Smuggling can still happen: an edit is left to make a carrier with, or a carrier exists.
MaySmuggle(Carrier(_)) == Smuggling /\ (~UsesUpEdits(0) \/ Abroad(Carrier))

\* An invalid packet of m's can be of use to an adversary outside m's coalition.  That adversary
\* either learns something from the packet, or has an edit left to build on it.
MayServeOutsider(m, Learns(_)) ==
    \E n \in Adversary \ Coalition(m) : Learns(n) \/ (Left(n, "edits") > 0 /\ ~UsesUpEdits(1))

\* An adversary in range of v may keep v's request, and use it only together with a later one.
MayBeHoarded(v) == Smuggling /\ Adversary \cap Case.neighbours[v] # {}
=============================================================================
