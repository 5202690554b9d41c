----------------------------- MODULE Fractions ------------------------------
(***************************************************************************)
(* Exact fractions of any size, for a scenario's own properties.  TLC's    *)
(* integers have 32 bits, and a scenario's numbers can have 36 digits.     *)
(*                                                                         *)
(* A long integer is a sequence of digits in base 1000, the lowest first.  *)
(* A negative one has the further digit -1 at its end.  A fraction is      *)
(* [over, under], two long integers, and need not be in its lowest terms.  *)
(*                                                                         *)
(* Java: hopcheck.scenario.Fraction.                                       *)
(***************************************************************************)
EXTENDS Radio

LongBase == 1000

\* The long integer for a sequence of digits that may have any size or sign, plus a carry.
RECURSIVE LongOf(_, _)
LongOf(digits, carry) ==
    IF digits # <<>>
    THEN Only({<<sum % LongBase>> \o LongOf(Tail(digits), sum \div LongBase) : sum \in {Head(digits) + carry}})
    ELSE IF carry = 0 THEN <<>>
    ELSE IF carry = -1 THEN <<-1>>
    ELSE LongOf(<<0>>, carry)

LongDigit(x, i) == IF i \in DOMAIN x THEN x[i] ELSE 0

LongSign(x) == IF Range(x) \subseteq {0} THEN 0 ELSE IF Last(x) < 0 THEN -1 ELSE 1

\* x + y if `sign` is 1, and x - y if it is -1.
LongSum(x, sign, y) ==
    LongOf([i \in 1..Max(Len(x), Len(y)) |-> LongDigit(x, i) + sign * LongDigit(y, i)], 0)

LongProduct(x, y) ==
    LongOf([k \in 1..(Len(x) + Len(y) - 1) |->
               Sum([i \in DOMAIN x |-> x[i] * LongDigit(y, k + 1 - i)], DOMAIN x)], 0)

----------------------------------------------------------------------------

WholeFraction(n) == [over |-> LongOf(<<>>, n), under |-> <<1>>]

FractionSign(x) == LongSign(x.over) * LongSign(x.under)

FractionSum(x, sign, y) ==
    [over  |-> LongSum(LongProduct(x.over, y.under), sign, LongProduct(y.over, x.under)),
     under |-> LongProduct(x.under, y.under)]

FractionProduct(x, y) == [over |-> LongProduct(x.over, y.over), under |-> LongProduct(x.under, y.under)]

Reciprocal(x) == [over |-> x.under, under |-> x.over]

\* The Java would refuse x: it is the result of a division by zero, or its size is above 10^18.
IsIllegalFraction(x) ==
    \/ LongSign(x.under) = 0
    \/ \E most \in {<<0, 0, 0, 0, 0, 0>> \o x.under} :
           LongSign(LongSum(x.over, -1, most)) * LongSign(LongSum(x.over, 1, most)) > 0
=============================================================================
