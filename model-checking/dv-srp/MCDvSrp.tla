------------------------------ MODULE MCDvSrp ------------------------------
(***************************************************************************)
(* DvSrp for stock TLC, with no reduction: the triangle S, A, M with       *)
(* A -- T, where M is an independent adversary.  From this folder:         *)
(*                                                                         *)
(*   java -DTLA-Library=../../spec -cp tla2tools.jar tlc2.TLC MCDvSrp      *)
(*                                                                         *)
(* Expected: Length is violated.  With "hardened", no error is found.      *)
(***************************************************************************)
EXTENDS DvSrpEdits, TLC

Triangle ==
    [neighbours  |-> "S" :> {"A", "M"} @@ "A" :> {"S", "M", "T"} @@ "M" :> {"S", "A"} @@ "T" :> {"A"},
     stranger    |-> "nobody",
     lossy       |-> {},
     down        |-> {},
     timeline    |-> <<[action |-> "discover", node |-> "S", target |-> "T"]>>,
     adversaries |-> "M" :> [powers |-> {}, limits |-> [rreq |-> 1, rrep |-> 1, edits |-> 0]],
     protocol    |->
         [variant     |-> "published",
          without     |-> {},
          origin      |-> "chain",
          maxNodes    |-> 16,
          replies     |-> 4,
          chainLength |-> 64,
          commitEvery |-> 10]]

MCCases == <<Triangle>>
=============================================================================
