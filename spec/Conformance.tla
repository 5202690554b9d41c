---------------------------- MODULE Conformance -----------------------------
(***************************************************************************)
(* Takes a protocol's model through many traces in one run of TLC, and     *)
(* reports its state after every step.  The steps are either given, or     *)
(* drawn at random.  Java: hopcheck.tla.ModelTraces.                       *)
(***************************************************************************)
EXTENDS Radio, TLC

VARIABLES
    trace,  \* which trace this is
    index   \* how many of its steps have been taken

\* A trace is a record of `case`, an index into Cases, and `steps`, unless those are random.
Begin(traces) == trace \in DOMAIN traces /\ index = 0 /\ case = traces[trace].case

Advance == index' = index + 1 /\ UNCHANGED trace

\* Takes the trace's next step.  The trace ends early if the model cannot take it.
Follow(traces, Do(_)) ==
    /\ index < Len(traces[trace].steps)
    /\ \E s \in {traces[trace].steps[index + 1]} : Do(s)
    /\ Advance /\ UNCHANGED spent

(***************************************************************************)
(* Takes one random step.  Adversaries have far more steps to choose from  *)
(* than the environment, so a biased coin first decides whether it is an   *)
(* adversary's turn.  That is likelier once the adversary has heard        *)
(* something.  Edits do not count against its limit here, so that one      *)
(* behaviour can have several.                                             *)
(***************************************************************************)
Walk(Do(_), environment, AdversarySteps(_, _)) ==
    \E m \in {IF Adversary = {} THEN "" ELSE RandomElement(Adversary)} :
    \E turn \in {/\ m \in Adversary
                 /\ environment = {} \/ RandomElement(1..100) <= IF heard[m] = {} THEN 5 ELSE 40} :
    \E edits \in {IF turn /\ Left(m, "edits") > 0 /\ RandomElement(1..100) <= 35 THEN 1 ELSE 0} :
    \E moves \in {IF turn THEN AdversarySteps(m, edits) ELSE {}} :
        /\ IF moves # {}
           THEN \E s \in {RandomElement(moves)} : Do(s) /\ Spend(m, s.frame.packet.kind, 0)
           ELSE environment # {} /\ \E s \in {RandomElement(environment)} : Do(s) /\ UNCHANGED spent
        /\ Advance

Report(number, shared, nodes) == PrintT(ToString(<<trace, number, shared, nodes>>))

\* The first report has the state of every correct node, and each later one the states that changed.
ReportFirst(Observed(_), broken) ==
    Report(0, [step |-> step, outcome |-> outcome, broken |-> broken],
           {<<v, Observed(v)>> : v \in Correct})

ReportNext(Observed(_), broken) ==
    Report(index', [step |-> step', outcome |-> outcome', broken |-> broken'],
           {<<v, Observed(v)'>> : v \in {w \in Correct : Observed(w)' # Observed(w)}})
=============================================================================
