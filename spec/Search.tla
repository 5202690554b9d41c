------------------------------- MODULE Search -------------------------------
(***************************************************************************)
(* Lets one run of TLC, with -continue, judge every property in every case *)
(* and find a witness for each "holds".  Java: hopcheck.tla.Search.        *)
(***************************************************************************)
EXTENDS Radio, TLC

\* Each worker has its own registers.  They only keep it from saying a thing twice.
Violated  == 1
Witnessed == 2
NextTick  == 3

ASSUME /\ TLCSet(Violated,  [c \in DOMAIN Cases |-> {}])
       /\ TLCSet(Witnessed, [c \in DOMAIN Cases |-> {}])
       /\ TLCSet(NextTick, 1)

Say(message) == PrintT(ToString(message))

Announce(register, label, facts) ==
    \A fact \in facts \ TLCGet(register)[case] :
        /\ Say(<<label, case, fact, TLCGet("distinct")>>)
        /\ TLCSet(register, [TLCGet(register) EXCEPT ![case] = @ \cup {fact}])

Tick ==
    TLCGet("duration") >= TLCGet(NextTick) =>
        Say(<<"progress", case, "", TLCGet("distinct")>>) /\ TLCSet(NextTick, TLCGet("duration") + 1)

\* An invariant that fails the first time that each property does, so that TLC prints a behaviour.
Watch(broken, witnesses) ==
    \E first \in {{p \in broken : \A c \in DOMAIN Cases : p \notin TLCGet(Violated)[c]}} :
        /\ Tick
        /\ Announce(Witnessed, "witness", witnesses)
        /\ Announce(Violated, "violated", broken)
        /\ first = {}

\* A case in which every property has failed needs no more search.
Unsettled(properties) == ~(properties \subseteq TLCGet(Violated)[case])
=============================================================================
