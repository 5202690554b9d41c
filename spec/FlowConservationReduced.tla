---------------------- MODULE FlowConservationReduced -----------------------
(***************************************************************************)
(* The search that `check` runs.  It looks at each link between correct    *)
(* nodes in behaviours of its own, and at the adversaries in others.       *)
(* Every step is a step of Next in FlowConservationEdits.                  *)
(*                                                                         *)
(* link-apart.  What any node accumulates on a link depends only on that   *)
(* link's traffic and on when its two ends advertise.  So each link        *)
(* between correct nodes is searched apart: its ends advertise at any      *)
(* time, and all other nodes only when they must.  A drop upstream only    *)
(* thins the traffic, which the source can do too, so adversaries do       *)
(* nothing in these behaviours.                                            *)
(*                                                                         *)
(* cheaters-apart.  The adversaries are searched with all correct nodes    *)
(* advertising only when they must.  A neighbour checks its own link to an *)
(* adversary with no lag, so that check does not depend on when the        *)
(* neighbour advertises.  Whatever passes that check is also within the    *)
(* wider bounds of third nodes.  For the same reason, the accounts of      *)
(* third nodes are left out of the view, unless two adversaries are        *)
(* neighbours.                                                             *)
(*                                                                         *)
(* unbalanced-claim.  A claim whose node balance is not 0 is caught        *)
(* whatever else is in it.  So of those claims, only the ones with the     *)
(* true output are tried.                                                  *)
(*                                                                         *)
(* caught-stops.  An adversary that has been caught takes no more steps.   *)
(* What it advertises can raise distrust only in itself and its            *)
(* neighbours.  Once all are caught, the view keeps little more than who   *)
(* is distrusted.                                                          *)
(*                                                                         *)
(* last-claim.  An adversary makes its last claim only after the last      *)
(* packet.  An earlier last claim either is the same, or leaves traffic    *)
(* that the adversary has not accounted for.                               *)
(***************************************************************************)
EXTENDS FlowConservationEdits

VARIABLE focus  \* the two ends of the link being searched, or {} when the adversaries are

ReducedInit ==
    /\ Init
    /\ focus \in {{}} \cup UNION {{{v, u} : u \in Near(v) \cap Correct} : v \in Correct}

\* The adversaries that still take steps.
Loose    == {m \in Adversary : ~(Applies("caught-stops") /\ Caught(m))}

\* Two adversaries are neighbours.
Adjacent == \E m \in Adversary : Near(m) \cap Adversary # {}

\* The part of a variable that is about the link in focus.
Ends(f) == [v \in focus |-> [u \in focus \ {v} |-> f[v][u]]]

\* What is on the path's links, up to and including the link in focus.
Feeding == [h \in {x \in DOMAIN wire : \E y \in x..Hops : {path[y], path[y + 1]} = focus} |-> wire[h]]

\* The part of a variable that is about links to adversaries.
AboutCheaters(f) == [v \in Node |-> [u \in Near(v) \cap Adversary |-> f[v][u]]]

ReducedView ==
    <<case, focus, path, now, phase, Broken, [v \in Correct |-> age[v]],
      IF focus # {} /\ ~Applies("link-apart") THEN <<spent, data, books>>
      ELSE IF focus # {}
      THEN <<Feeding, Ends(fresh), Ends(unconfirmed), Ends(gathered), Ends(sums), Ends(totals),
             [v \in focus |-> NodeBalance(fresh[v])],
             [v \in Correct |-> [link \in {l \in DOMAIN accounts[v] : Range(l) = focus} |-> accounts[v][link]]]>>
      ELSE IF Adversary # {} /\ Loose = {}
      THEN <<{u \in Node : \E v \in Correct : distrust[v][u] > 0}, {m \in Adversary : dropped[m] > Tolerance(m)}>>
      ELSE IF Adjacent \/ ~Applies("cheaters-apart") THEN <<spent, data, books>>
      ELSE <<spent, data, Loose, AboutCheaters(unconfirmed), AboutCheaters(sums)>>>>

\* The claims that rule `unbalanced-claim` keeps.
Plausible(m) ==
    {flow \in Flows(m) : \/ flow.input = Sum(flow.output, Near(m))
                         \/ "node-balance" \in Setting.without \/ ~Applies("unbalanced-claim")
                         \/ \A u \in Near(m) : flow.output[u] = unconfirmed[u][m][6]}

Take(steps) == \E s \in steps : Do(s) /\ UNCHANGED spent

ReducedNext ==
    /\ phase = "running" /\ UNCHANGED focus
    /\ IF path = <<>> THEN Take(Choices)
       ELSE IF Overdue \ focus # {} THEN Take(Adverts({CHOOSE v \in Overdue \ focus : TRUE}))
       ELSE \/ Take(Emissions \cup Clockwork \cup Adverts(focus))
            \/ focus = {} /\ Take({s \in Drops : s.node \in Loose})
            \/ focus = {} /\ \E m \in Loose :
                   IF Left(m, "advert") > 1 \/ now = Horizon \/ ~Applies("last-claim")
                   THEN Cheat(m, Plausible(m)) ELSE FALSE
    \* TLC cannot store a function that it has not yet evaluated.  This comparison makes it evaluate
    \* the variables that ReducedView leaves out.
    /\ View' = View'
=============================================================================
