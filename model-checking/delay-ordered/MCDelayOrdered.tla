--------------------------- MODULE MCDelayOrdered ---------------------------
(***************************************************************************)
(* DelayOrdered for stock TLC, with no reduction: a distance metric on the *)
(* triangle S, A, T, whose direct link weighs 3.  From this folder:        *)
(*                                                                         *)
(*   java -DTLA-Library=../../spec -cp tla2tools.jar \                     *)
(*        tlc2.TLC MCDelayOrdered                                          *)
(*                                                                         *)
(* Expected: Optimality is violated.  With a latency below 20, it holds.   *)
(***************************************************************************)
EXTENDS DelayOrderedEdits, TLC

Latency == 25
Scale   == 10

Around == "S" :> {"A", "T"} @@ "A" :> {"S", "T"} @@ "T" :> {"S", "A"}

EachLink(Of(_, _)) == [u \in DOMAIN Around |-> [v \in Around[u] |-> Of(u, v)]]

\* Values and weights may as well be numbers.
Distances == [p \in 0..9 |-> [rank |-> p, discarded |-> FALSE, delay |-> <<Scale * p>>,
                              next |-> [c \in {w \in {1, 3} : p + w <= 9} |-> p + c]]]

Triangle ==
    [neighbours  |-> Around,
     stranger    |-> "nobody",
     lossy       |-> {},
     down        |-> {},
     timeline    |-> <<[action |-> "discover", node |-> "S", target |-> "T"]>>,
     times       |-> <<0>>,
     instants    |-> {},
     latency     |-> EachLink(LAMBDA u, v : Latency),
     adversaries |-> <<>>,
     protocol    |->
         [relay |-> "wait", target |-> "wait", timing |-> "differential", legacy |-> {},
          clocks  |-> [v \in DOMAIN Around |-> 1],
          initial |-> 0,
          values  |-> Distances,
          weights |-> EachLink(LAMBDA u, v : IF {u, v} = {"S", "T"} THEN 3 ELSE 1)]]

MCCases == <<Triangle>>
=============================================================================
