--------------------------- MODULE SearchInRounds ---------------------------
(***************************************************************************)
(* Module Search without TLC's registers, which its distributed mode lacks *)
(* and its checkpoints lose.  TLC runs once for each round.  A round ends  *)
(* at the first violation of a property that is still `open`, which means  *)
(* that no earlier round violated it.  Java: hopcheck.tla.Search.          *)
(***************************************************************************)
EXTENDS Radio, TLC

\* Prints a fact in every state in which it is true.  hopcheck.tla.TlcMain drops the repeats.
Announce(label, facts) == \A fact \in facts : PrintT(ToString(<<label, case, fact>>))

Watch(broken, open, witnesses) ==
    /\ Announce("witness", witnesses)
    /\ Announce("violated", broken)
    /\ broken \cap open = {}
=============================================================================
