----------------------- MODULE FlowConservationEdits ------------------------
(***************************************************************************)
(* The bounds of a search of flow conservation: which counters an          *)
(* adversary claims.                                                       *)
(*                                                                         *)
(* Only a node's input (I in) and output (O out) enter its node balance,   *)
(* so only those can hide a drop.  A false input is of use only on a link  *)
(* where there is a true input to understate.  An adversary may give these *)
(* counters any value for no edit, while its other counters stay as close  *)
(* to its neighbours' as they can be.  A false value in one of the other   *)
(* counters takes an edit.                                                 *)
(***************************************************************************)
EXTENDS FlowConservationAdversary

\* The counters with which m would agree with all its neighbours.
Agreed(m) == [u \in Near(m) |-> Mirror(unconfirmed[u][m])]

Upstream(m) == {path[h] : h \in {x \in DOMAIN wire : path[x + 1] = m}}

\* Counters c with the given input and output.  S and D make up the difference, as far as they can.
Stating(c, input, output) == <<Max(0, c[1] + c[2] - output), output, c[3], Max(0, c[4] + c[5] - input), input, c[6]>>

Amounts == 0..(Setting.packets + 1)

\* What m can claim for no edit: one input from upstream, and an output to each neighbour.
Flows(m) == [input : Amounts, output : [Near(m) -> Amounts]]

Stated(m, agreed, flow) ==
    [u \in Near(m) |-> Stating(agreed[u], IF u \in Upstream(m) THEN flow.input ELSE agreed[u][5], flow.output[u])]

\* The agreed counters with one of them moved by 1 or 2, which takes an edit.
Edited(m, agreed) ==
    {c \in {[agreed EXCEPT ![u][n] = @ + d] : u \in Near(m), n \in {1, 3, 4, 5, 6}, d \in {-2, -1, 1, 2}} :
         \A u \in Near(m) : Range(c[u]) \subseteq Nat}

Claiming(m, counters) ==
    [action |-> "claim", node |-> m, counters |-> {[peer |-> u, counters |-> counters[u]] : u \in Near(m)}]

MayLie(m) == phase = "running" /\ path # <<>> /\ Left(m, "advert") > 0

Forgeries(m) == {[action |-> "forge", node |-> m, author |-> v] : v \in Forgeable(m)}

\* The steps in which m advertises with exactly this many edits.  A forgery takes one.
\* @cached
Lies(m, edits, flows) ==
    UNION {CASE edits = 0 -> {Claiming(m, Stated(m, agreed, flow)) : flow \in flows}
             [] edits = 1 -> {Claiming(m, c) : c \in Edited(m, agreed)} \cup Forgeries(m)
             [] OTHER     -> {} : agreed \in {TLCEval(Agreed(m))}}

\* Adversary m takes a step of Lies, which counts against its limits.
Cheat(m, flows) ==
    MayLie(m) /\ \E n \in Affordable(m) : \E s \in Lies(m, n, flows) : Do(s) /\ Spend(m, "advert", n)

\* No link is ever down.
Steady == Case.down = {} /\ \A event \in Range(Timeline) : event.action = "discover"

\* The correct nodes that may advertise now.  Where links change, every order would be too many, so
\* a node advertises only when its period is over, or to greet a neighbour that has missed it.
Speakers ==
    IF Steady THEN Correct
    ELSE IF Overdue # {} THEN {CHOOSE v \in Overdue : TRUE}
    ELSE {v \in Correct : \E u \in InRange(v) : ~InTouch(u, v)}

\* The steps that count against no adversary's limits.
Free == IF phase # "running" THEN {} ELSE IF path = <<>> THEN Choices
        ELSE Emissions \cup Clockwork \cup Adverts(Speakers) \cup Drops \cup Changes

Next == (\E s \in Free : Do(s) /\ UNCHANGED spent) \/ \E m \in Adversary : Cheat(m, Flows(m))

Spec == Init /\ [][Next]_vars /\ WF_vars(Next)

\* The steps from which module Conformance draws a random one.  They include at most one
\* advertisement of each adversary, and only now and then, so that those do not crowd out the other
\* steps.
SettlingEnvironment ==
    Free \cup UNION {{RandomElement(Lies(m, RandomElement(0..1), {RandomElement(Flows(m))}) \cup {Claiming(m, Agreed(m))})} :
                         m \in {a \in Adversary : MayLie(a) /\ RandomElement(1..3) = 1}}

\* Module Conformance needs no further steps of adversaries.
AdversarySteps(m, edits) == {}
=============================================================================
