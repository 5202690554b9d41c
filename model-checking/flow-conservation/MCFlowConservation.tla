------------------------- MODULE MCFlowConservation -------------------------
(***************************************************************************)
(* Three correct nodes in a line, with the paper's own bounds.  A packet   *)
(* on the wire violates Soundness.  With `without` empty, it holds.        *)
(*                                                                         *)
(*   java -DTLA-Library=../../spec -cp tla2tools.jar tlc2.TLC \            *)
(*       MCFlowConservation                                                *)
(***************************************************************************)
EXTENDS FlowConservationEdits

MCCases == <<
    [neighbours  |-> [S |-> {"A"}, A |-> {"S", "T"}, T |-> {"A"}],
     stranger    |-> "nobody",
     lossy       |-> {},
     down        |-> {},
     timeline    |-> <<>>,
     adversaries |-> <<>>,
     protocol    |->
         [paths |-> {<<"S", "A", "T">>}, packets |-> 2, period |-> 2, strict |-> FALSE,
          without |-> {"slack"}, first |-> [S |-> "A", A |-> "S", T |-> "A"]]]
>>
=============================================================================
