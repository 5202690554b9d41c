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
(* one-cheater.  Unless two adversaries are neighbours, each is searched   *)
(* in behaviours of its own.  What one advertises is about its own links   *)
(* alone, and its drops only thin the traffic of another, which the source *)
(* can do too.                                                             *)
(*                                                                         *)
(* unbalanced-claim.  A claim whose node balance is not 0 is caught        *)
(* whatever else is in it.  So of those claims, only the ones with the     *)
(* true output are tried.                                                  *)
(*                                                                         *)
(* blatant-claim.  An output that is further from a neighbour's count than *)
(* the slack is caught too.  All that it can still do is to have that      *)
(* neighbour distrusted by others, and the least or the greatest output    *)
(* does that if any does.  So unless two adversaries are neighbours, only  *)
(* those are tried, on one link at a time.                                 *)
(*                                                                         *)
(* caught-stops.  An adversary that has been caught takes no more steps.   *)
(* What it advertises can raise distrust only in itself and its            *)
(* neighbours.  Once all are caught, the view keeps little more than who   *)
(* is distrusted.                                                          *)
(*                                                                         *)
(* last-claim.  An adversary makes its last claim only after the last      *)
(* packet.  An earlier last claim either is the same, or leaves traffic    *)
(* that the adversary has not accounted for.                               *)
(*                                                                         *)
(* Where links change, only caught-stops applies.                          *)
(***************************************************************************)
EXTENDS FlowConservationEdits

VARIABLES
    focus,    \* the two ends of the link being searched, or {} when the search is of adversaries
    cheaters  \* the adversaries that may act in this behaviour

\* Two adversaries are neighbours.
Adjacent == \E m \in Adversary : Near(m) \cap Adversary # {}

ReducedInit ==
    /\ Init
    /\ focus \in {{}} \cup IF Steady THEN UNION {{{v, u} : u \in Near(v) \cap Correct} : v \in Correct} ELSE {}
    /\ cheaters \in IF Steady /\ focus = {} /\ Adversary # {} /\ ~Adjacent /\ Applies("one-cheater")
                    THEN {{m} : m \in Adversary} ELSE {Adversary}

\* The adversaries that still take steps.
Loose == {m \in cheaters : ~(Applies("caught-stops") /\ Caught(m))}

\* The part of a variable that is about the link in focus.
Ends(f) == [v \in focus |-> [u \in focus \ {v} |-> f[v][u]]]

\* The directions of a link that third node v keeps an account of.
\* @cached
AccountsOf(v, ends) == {link \in Observable(v) : Range(link) = ends}

\* What is on the path's links, up to and including the link in focus.
\* @cached
Feeding == [h \in {x \in DOMAIN wire : \E y \in x..Hops : {path[y], path[y + 1]} = focus} |-> wire[h]]

\* What is on the path's links, up to and including the last that leaves a member of `cheaters`.
\* @cached
Approaching == [h \in {x \in DOMAIN wire : \E y \in x..Hops : path[y] \in cheaters} |-> wire[h]]

\* The part of a variable that is about links to adversaries.
AboutCheaters(f) == [v \in Node |-> [u \in Near(v) \cap cheaters |-> f[v][u]]]

ReducedView ==
    <<case, focus, cheaters, path, now, phase, Broken, [v \in Correct |-> age[v]],
      IF focus # {} /\ ~Applies("link-apart") THEN <<spent, data, books>>
      ELSE IF focus # {}
      THEN <<Feeding, Ends(fresh), Ends(unconfirmed), Ends(gathered), Ends(sums), Ends(lately), Ends(totals),
             [v \in focus |-> NodeBalance(fresh[v])],
             [v \in Correct |-> [link \in AccountsOf(v, focus) |-> accounts[v][link]]]>>
      ELSE IF Adversary # {} /\ Loose = {}
      THEN <<{u \in Node : \E v \in Correct : distrust[v][u] > 0}, {m \in Adversary : dropped[m] > Tolerance(m)}>>
      ELSE IF ~Steady \/ Adjacent \/ ~Applies("cheaters-apart") THEN <<clock, spent, data, books>>
      ELSE <<spent, Approaching, dropped, Loose, AboutCheaters(unconfirmed), AboutCheaters(sums), AboutCheaters(lately)>>>>

\* For rule `blatant-claim`: the outputs that m can claim on its link to u and still pass u's check.
Unnoticed(m, u) ==
    IF Adjacent \/ ~On("link-balance") \/ ~Applies("blatant-claim") THEN Amounts
    ELSE Amounts \cap {unconfirmed[u][m][6] - sums[u][m][2] + error : error \in -Slack..Slack}

\* The claims that rules `unbalanced-claim` and `blatant-claim` keep.
\* @cached
Plausible(m) ==
    IF ~On("node-balance") \/ ~Applies("unbalanced-claim") THEN Flows(m)
    ELSE Only({LET outputs == {o \in [Near(m) -> UNION Range(unnoticed)] : \A u \in Near(m) : o[u] \in unnoticed[u]}
                   extremes == {[true EXCEPT ![u] = n] : u \in Near(m), n \in {0, Setting.packets + 1}}
               IN  {flow \in {[input |-> Sum(o, Near(m)), output |-> o] : o \in outputs} : flow.input \in Amounts}
                       \cup [input : Amounts, output : {true}]
                       \cup [input : {0}, output : extremes] :
                   true \in {TLCEval([u \in Near(m) |-> unconfirmed[u][m][6]])},
                   unnoticed \in {TLCEval([u \in Near(m) |-> Unnoticed(m, u)])}})

Take(steps) == \E s \in steps : Do(s) /\ UNCHANGED spent

ReducedNext ==
    /\ phase = "running" /\ UNCHANGED <<focus, cheaters>>
    /\ IF path = <<>> THEN Take(Choices)
       ELSE IF ~Steady THEN Take(Free) \/ \E m \in Loose : Cheat(m, Flows(m))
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
