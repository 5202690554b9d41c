---------------------- MODULE FlowConservationReduced ----------------------
(***************************************************************************)
(* FlowConservation, one concern at a time.  Every step is one of Next.    *)
(*                                                                         *)
(* link-apart.  What any node accumulates on a link depends on that link's *)
(* traffic and on when its two ends advertise, and on nothing else.  So    *)
(* each link between correct nodes is searched apart: its ends advertise   *)
(* at any time, and all others when they must.  A drop upstream only thins *)
(* the traffic, as the source can, so the cheaters keep still.             *)
(*                                                                         *)
(* cheaters-apart.  The cheaters are searched with all correct nodes       *)
(* advertising when they must.  A neighbour checks its own link with no    *)
(* lag, so that does not depend on its timing; and what passes that check  *)
(* is within the wider bounds of third nodes.  For the same reason those   *)
(* are left out of the view, unless two cheaters are neighbours.           *)
(*                                                                         *)
(* unbalanced-claim.  A claim whose node balance is not 0 is caught        *)
(* whatever else is in it, so of those only the ones with the true output  *)
(* are tried.                                                              *)
(*                                                                         *)
(* caught-stops.  A cheater that has been caught stops.  What it           *)
(* advertises can raise distrust only in itself and its neighbours, and    *)
(* states that differ in no distrust are then taken as one.                *)
(*                                                                         *)
(* last-claim.  A cheater's last claim comes after the last packet.  An    *)
(* earlier one is the same, or leaves traffic that it has not accounted    *)
(* for.                                                                    *)
(***************************************************************************)
EXTENDS FlowConservation

VARIABLE focus  \* the two ends of a link, or none for the cheaters

ReducedInit ==
    /\ Init
    /\ focus \in {{}} \cup UNION {{{v, u} : u \in Near(v) \cap Correct} : v \in Correct}

Loose    == {m \in Adversary : ~(Applies("caught-stops") /\ Caught(m))}
Adjacent == \E m \in Adversary : Near(m) \cap Adversary # {}

Ends(f) == [v \in focus |-> [u \in focus \ {v} |-> f[v][u]]]

\* The wire up to the link in focus.
Feeding == [h \in {x \in DOMAIN wire : \E y \in x..Hops : {path[y], path[y + 1]} = focus} |-> wire[h]]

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
    \* TLC cannot store a function that it has not worked out, and this works out what the view omits.
    /\ View' = View'
=============================================================================
