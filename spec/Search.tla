------------------------------- MODULE Search -------------------------------
(***************************************************************************)
(* Lets one run of TLC, with -continue, judge every property in every      *)
(* case.  It also prints witnesses, such as accepted routes, which show    *)
(* that a property does not hold vacuously.  Java: hopcheck.tla.Search.    *)
(***************************************************************************)
EXTENDS Radio, TLC

\* The numbers of three TLC registers.  Each worker has its own, and uses them to avoid printing a
\* fact twice.
Violated  == 1
Witnessed == 2
NextTick  == 3

ASSUME /\ TLCSet(Violated,  [c \in DOMAIN Cases |-> {}])
       /\ TLCSet(Witnessed, [c \in DOMAIN Cases |-> {}])
       /\ TLCSet(NextTick, 1)

Say(message) == PrintT(ToString(message))

\* Prints the facts that are new for this case, and adds them to the register.
Announce(register, label, facts) ==
    \A fact \in facts \ TLCGet(register)[case] :
        /\ Say(<<label, case, fact, TLCGet("distinct")>>)
        /\ TLCSet(register, [TLCGet(register) EXCEPT ![case] = @ \cup {fact}])

\* Prints the number of states so far, at most once a second.
Tick ==
    TLCGet("duration") >= TLCGet(NextTick) =>
        Say(<<"progress", case, "", TLCGet("distinct")>>) /\ TLCSet(NextTick, TLCGet("duration") + 1)

\* An invariant that fails when a property is violated for the first time, so that TLC prints the
\* behaviour.
Watch(broken, witnesses) ==
    \E first \in {{p \in broken : \A c \in DOMAIN Cases : p \notin TLCGet(Violated)[c]}} :
        /\ Tick
        /\ Announce(Witnessed, "witness", witnesses)
        /\ Announce(Violated, "violated", broken)
        /\ first = {}

\* A case in which every property has been violated needs no more search.
Unsettled(properties) == ~(properties \subseteq TLCGet(Violated)[case])
=============================================================================
