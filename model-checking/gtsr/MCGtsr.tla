------------------------------- MODULE MCGtsr -------------------------------
(***************************************************************************)
(* The online game on S -- T beside S -- A -- B -- T, with pT = 2.         *)
(* S gives the longer path no packets, so TLC violates Survival, and       *)
(* `cuts` in the last state names the links.  Without that invariant,      *)
(* everything holds, Termination included.                                 *)
(*                                                                         *)
(*   java -DTLA-Library=../../spec -cp tla2tools.jar tlc2.TLC MCGtsr       *)
(***************************************************************************)
EXTENDS GtsrEdits

Neighbours == [S |-> {"A", "T"}, A |-> {"S", "B"}, B |-> {"A", "T"}, T |-> {"S", "B"}]

MCCases == <<
    [neighbours  |-> Neighbours,
     stranger    |-> "nobody",
     lossy       |-> {},
     down        |-> {},
     timeline    |-> <<[action |-> "discover", node |-> "S", target |-> "T"]>>,
     adversaries |-> <<>>,
     protocol    |->
         [online |-> TRUE, recompute |-> TRUE, always |-> FALSE, everyOrder |-> TRUE,
          failures |-> 1, infinity |-> 10, policies |-> {},
          order |-> [A |-> 0, B |-> 1, S |-> 2, T |-> 3, nobody |-> 4],
          games |-> [v \in DOMAIN Neighbours |->
                        [scale |-> 2, links |-> [u \in Neighbours[v] |-> [tau |-> 1, weight |-> 1]]]]]]
>>
=============================================================================
