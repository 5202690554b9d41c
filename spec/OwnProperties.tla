--------------------------- MODULE OwnProperties ----------------------------
(***************************************************************************)
(* Judges the properties that a scenario defines for itself.  Each is a    *)
(* condition that must be true of every accepted route.  It arrives as     *)
(* data, so no text of the scenario's becomes TLA+.  Case.own has          *)
(*   properties  a sequence of [name, condition]                           *)
(*   unit        the fraction that a metric of 1 in the model stands for   *)
(*   named       each metric's fraction, if metrics are table keys         *)
(*                                                                         *)
(* An expression is a record whose `op` says what it is.  A route is a     *)
(* member of the protocol's JudgedRoutes: [source, target, path, hops,     *)
(* metric, actual].  Its `actual` is a set, which is empty if the route    *)
(* does not exist.                                                         *)
(*                                                                         *)
(* Java: hopcheck.scenario.Expression and hopcheck.tla.Conditions.         *)
(***************************************************************************)
EXTENDS Fractions

MetricFraction(metric) ==
    IF DOMAIN Case.own.named = {} THEN FractionProduct(WholeFraction(metric), Case.own.unit)
    ELSE Case.own.named[metric]

\* An expression for a number gives a fraction, or it is "missing" for want of an `actual`, or it
\* has "failed" by a division by zero or an overflow.
KnownNumber(x)  == [state |-> "known", value |-> x]
NoNumber(state) == [state |-> state, value |-> WholeFraction(0)]

ApplyArithmetic(op, x, y) ==
    IF "failed" \in {x.state, y.state} THEN NoNumber("failed")
    ELSE IF "missing" \in {x.state, y.state} THEN NoNumber("missing")
    ELSE Only({IF IsIllegalFraction(result) THEN NoNumber("failed") ELSE KnownNumber(result) :
                   result \in {CASE op = "plus"  -> FractionSum(x.value, 1, y.value)
                                 [] op = "minus" -> FractionSum(x.value, -1, y.value)
                                 [] op = "times" -> FractionProduct(x.value, y.value)
                                 [] op = "over"  -> FractionProduct(x.value, Reciprocal(y.value))}})

RECURSIVE EvaluateNumber(_, _)
EvaluateNumber(e, route) ==
    CASE e.op = "amount" -> KnownNumber(e.value)
      [] e.op = "hops"   -> KnownNumber(WholeFraction(route.hops))
      [] e.op = "metric" -> KnownNumber(MetricFraction(route.metric))
      [] e.op = "actual" -> IF route.actual = {} THEN NoNumber("missing")
                            ELSE KnownNumber(MetricFraction(Only(route.actual)))
      [] OTHER -> Only({ApplyArithmetic(e.op, x, y) :
                            x \in {EvaluateNumber(e.left, route)}, y \in {EvaluateNumber(e.right, route)}})

EvaluateNode(e, route) == IF e.op = "named" THEN e.node ELSE route[e.op]

\* A condition is "true" or "false", or it has "failed" with one of its numbers.
TruthOf(b) == IF b THEN "true" ELSE "false"

\* True if the sign of x - y is in `signs`, and false if x or y is missing.
CompareNumbers(x, y, signs) ==
    IF "failed" \in {x.state, y.state} THEN "failed"
    ELSE TruthOf({x.state, y.state} = {"known"} /\ FractionSign(FractionSum(x.value, -1, y.value)) \in signs)

\* "and" and "or" look at their right side only if they must.
RECURSIVE EvaluateCondition(_, _)
EvaluateCondition(e, route) ==
    CASE e.op = "contains"  -> TruthOf(EvaluateNode(e.right, route) \in Range(route.path))
      [] e.op = "other-route" -> TruthOf(e.path # <<>> /\ route.path # e.path)
      [] e.op = "same-node" -> TruthOf(EvaluateNode(e.left, route) = EvaluateNode(e.right, route))
      [] e.op = "compare"   -> CompareNumbers(EvaluateNumber(e.left, route), EvaluateNumber(e.right, route), e.signs)
      [] OTHER -> Only({IF left = "failed" THEN left
                        ELSE IF e.op = "not" THEN TruthOf(left = "false")
                        ELSE IF left = TruthOf(e.op = "or") THEN left
                        ELSE EvaluateCondition(e.right, route) : left \in {EvaluateCondition(e.left, route)}})

\* The names of the properties that some route violates.  A condition that fails counts too, so that
\* it never holds: the Java replays the behaviour, and reports the error.
BrokenOwnProperties(routes) ==
    {p.name : p \in {q \in Range(Case.own.properties) :
                         \E route \in routes : EvaluateCondition(q.condition, route) # "true"}}
=============================================================================
