------------------------------ MODULE MCSrpQos ------------------------------
(***************************************************************************)
(* SrpQos for stock TLC, with no reduction: S -- M -- T, where M is an     *)
(* independent adversary and both links have metric 40.  From this folder: *)
(*                                                                         *)
(*   java -DTLA-Library=../../spec -cp tla2tools.jar tlc2.TLC MCSrpQos     *)
(*                                                                         *)
(* Expected: Accuracy is violated.  With "hardened", no error is found.    *)
(***************************************************************************)
EXTENDS SrpQosEdits, TLC

Neighbours == "S" :> {"M"} @@ "M" :> {"S", "T"} @@ "T" :> {"M"}

Line ==
    [neighbours  |-> Neighbours,
     stranger    |-> "nobody",
     lossy       |-> {},
     down        |-> {},
     timeline    |-> <<[action |-> "discover", node |-> "S", target |-> "T"]>>,
     adversaries |-> "M" :> [powers |-> {}, limits |-> [rreq |-> 2, rrep |-> 2, edits |-> 1]],
     protocol    |->
         [variant      |-> "published",
          without      |-> {},
          aggregate    |-> "add",
          epsilon      |-> 2,
          error        |-> 0,
          copies       |-> 1,
          perNeighbour |-> FALSE,
          metrics      |-> [u \in DOMAIN Neighbours |-> [v \in Neighbours[u] |->
                               [actual |-> 40, sender |-> 40, receiver |-> 40]]],
          phantom      |-> 40,
          lies         |-> {-39, -1, 1, 39}]]

MCCases == <<Line>>
=============================================================================
