------------------------------- MODULE Terms --------------------------------
(***************************************************************************)
(* Ideal cryptography.  A term records how it was made, so two terms are   *)
(* equal only if they were made alike.  Nobody can take a term apart.      *)
(*                                                                         *)
(* TLC cannot compare a string with an integer, so all terms have one      *)
(* shape.  A body is flattened to strings, and its terms are set aside:    *)
(*   op     the operator that made it                                      *)
(*   keys   the nodes that hold its key, or none if it needs no key        *)
(*   body   the body's tokens, with "*" in the place of each term          *)
(*   subterms  those terms                                                 *)
(*   steps  the steps along a hash chain, or the serial number of noise    *)
(*                                                                         *)
(* Java: hopcheck.term.                                                    *)
(***************************************************************************)
EXTENDS Integers, Sequences, TLC

Term == [op : STRING, keys : SUBSET STRING, body : Seq(STRING), subterms : Seq(Any), steps : Nat]

\* TLA+ cannot ask a value for its type, but the first character of its text tells it.
RECURSIVE Flattened(_)
Flattened(x) ==
    LET first == SubSeq(ToString(x), 1, 1)
        items[n \in 0..Len(x)] ==
            IF n = 0 THEN [body |-> <<"<<">>, subterms |-> <<>>]
            ELSE LET before == items[n - 1]
                     item   == Flattened(x[n])
                 IN  [body |-> before.body \o item.body, subterms |-> before.subterms \o item.subterms]
    IN  CASE first = "["  -> [body |-> <<"*">>, subterms |-> <<x>>]
          [] first = "<"  -> [items[Len(x)] EXCEPT !.body = Append(@, ">>")]
          [] first = "\"" -> [body |-> <<"'", x>>, subterms |-> <<>>]
          [] OTHER        -> [body |-> <<"#", ToString(x)>>, subterms |-> <<>>]

Sealed(op, keys, body) ==
    LET flat == Flattened(body)
    IN  [op |-> op, keys |-> keys, body |-> flat.body, subterms |-> flat.subterms, steps |-> 0]

Mac(u, v, body) == Sealed("Mac", {u, v}, body)
Sign(v, body)   == Sealed("Sign", {v}, body)
Secret(v, body) == Sealed("Secret", {v}, body)
Hash(body)      == Sealed("Hash", {}, body)

Hashed(x, n) ==
    IF n = 0 THEN x
    ELSE IF x.op = "Hashed" THEN [x EXCEPT !.steps = @ + n]
    ELSE [Sealed("Hashed", {}, x) EXCEPT !.steps = n]

\* Bytes that mean nothing.
Noise(serial) == [Sealed("Noise", {}, <<>>) EXCEPT !.steps = serial]
NoTerm        == Noise(0)

LeadsToHash(x, y) ==
    \/ x = y
    \/ y.op = "Hashed" /\ IF x.op = "Hashed" THEN x.subterms = y.subterms /\ x.steps <= y.steps ELSE y.subterms = <<x>>

(***************************************************************************)
(* Someone who has heard some terms, and holds the keys of some nodes, can *)
(* make term t.  They have heard it, or an earlier link of its hash chain, *)
(* or they have any key that it needs and can make the terms inside it.    *)
(***************************************************************************)
RECURSIVE CanMake(_, _, _)
CanMake(t, heard, owners) ==
    \/ t \in heard
    \/ t.op = "Hashed" /\ \E h \in heard : h.op = "Hashed" /\ h.subterms = t.subterms /\ h.steps <= t.steps
    \/ /\ t.keys = {} \/ t.keys \cap owners # {}
       /\ \A i \in DOMAIN t.subterms : CanMake(t.subterms[i], heard, owners)
=============================================================================
