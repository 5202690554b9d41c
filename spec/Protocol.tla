------------------------------ MODULE Protocol ------------------------------
(***************************************************************************)
(* What a protocol's module may use. The names, arguments and meanings are *)
(* a contract. How they are defined is not, and more may be added.         *)
(*                                                                         *)
(* A module extends this one and defines:                                  *)
(*                                                                         *)
(*   Packets    for each kind of packet, its fields and their types        *)
(*   Facts      the same for what a node remembers                         *)
(*   Start(q)   what the source does when it asks query q, or              *)
(*              StartWith(memory, q) if that depends on its memory         *)
(*   Receive(v, memory, sender, p)                                         *)
(*              what correct node v does with packet p                     *)
(*                                                                         *)
(* and, if it needs them:                                                  *)
(*                                                                         *)
(*   Settings       each setting with its default, a string or an integer  *)
(*   Properties(r)  named truth values about an accepted route r           *)
(*   Wake(v, memory, q)  what v does when a timer for query q expires      *)
(*   ConfidentialFields  the terms that only a packet's addressee can read *)
(*   TrueMetric(r)  r's real metric, if that is not the sum over its links *)
(*   Observed(v, memory)  what a trace shows of v, if not its facts        *)
(*   AdversaryScreens(v, memory, sender, p), AdversaryRemembers(v, p)      *)
(*                  how an independent adversary checks a frame, if not by *)
(*                  Receive, and the facts that its own packets leave      *)
(*                                                                         *)
(* A type is Name, Int, Term or a Seq of one of those. Each packet and     *)
(* fact has a `kind`. It also has the `source`, `target` and `query` of    *)
(* the packet at hand, unless the module gives them. `memory` is the set   *)
(* of facts that v has remembered, and it only grows.                      *)
(*                                                                         *)
(* An accepted route is any record. One with a `path`, from source to      *)
(* target, is also judged by loop-freedom and freshness.                   *)
(* For one without, the module can define ReplyInnocence, ReplyLineage,    *)
(* ReplyForgeable and ReplyAnswers: see module ReplyPaths.  A fact of kind *)
(* tableEntry, with `to`, `next` and maybe `hops`, is judged by            *)
(* route-tables.                                                           *)
(*                                                                         *)
(* Module ProtocolSystem gives these constants their values.               *)
(* docs/modules.md is the manual.                                          *)
(***************************************************************************)
EXTENDS Integers, Sequences, FiniteSets

CONSTANTS
    Name, Term,      \* the types of a node's name and of a cryptographic value
    Setting,         \* Settings, with what the scenario states
    On(_),           \* On(check): the scenario has not switched that check off
    Linked(_, _),    \* a link leads from the first node to the second
    Metric(_, _),    \* that link's metric
    MeasuringError(_, _),  \* how far off the first node measures its link with the second
    Distance(_, _),  \* the fewest hops from the first node to the second; for Properties only
    Mac(_, _, _),    \* Mac(u, v, body): under the key that u and v share. A body is a tuple
    Sign(_, _),      \* Sign(v, body): v's signature. A node verifies one by comparing it
    Secret(_, _),    \* Secret(v, body): a random number of v's, different for each body
    Hash(_),         \* Hash(body)
    Hashed(_, _),    \* Hashed(x, n): term x after n steps along a hash chain
    LeadsToHash(_, _),  \* hashing the first term, any number of times, gives the second
    NoTerm           \* what stands in a field that is left empty

Last(s)       == s[Len(s)]
Front(s)      == SubSeq(s, 1, Len(s) - 1)
Take(s, n)    == SubSeq(s, 1, IF n < Len(s) THEN n ELSE Len(s))
Distinct(s)   == \A i, j \in DOMAIN s : i < j => s[i] # s[j]
Has(s, x)     == \E i \in DOMAIN s : s[i] = x
IndexOf(s, x) == CHOOSE i \in DOMAIN s : s[i] = x /\ ~Has(Take(s, i - 1), x)

\* Op(... Op(Op(start, s[1]), s[2]) ..., Last(s))
FoldLeft(Op(_, _), start, s) ==
    LET upTo[i \in 0..Len(s)] == IF i = 0 THEN start ELSE Op(upTo[i - 1], s[i]) IN upTo[Len(s)]

SameQuery(p, q) == p.source = q.source /\ p.target = q.target /\ p.query = q.query

\* The check is switched on, and its condition is false.
Fails(check, condition) == On(check) /\ ~condition

\* What a node can do in one step.
Nothing         == [verdict |-> "ok", send |-> {}, remember |-> {}, accept |-> {}, wake |-> {}]
Ignore          == [Nothing EXCEPT !.verdict = "ignored"]
Reject(check)   == [Nothing EXCEPT !.verdict = check]
Broadcast(p)    == [Nothing EXCEPT !.send = {[to |-> {}, packet |-> p]}]
Unicast(v, p)   == [Nothing EXCEPT !.send = {[to |-> {v}, packet |-> p]}]
Accept(route)   == [Nothing EXCEPT !.accept = {route}]

\* A node has one timer for each query and slot, and keeps the one that is due first.  The time counts from now, or from
\* the start of the discovery.  The slot and the note are each <<>> or <<name>>, and Wake gets them as q.slot and q.note.
WakeWith(time, fromStart, slot, note) ==
    [Nothing EXCEPT !.wake = {[after |-> time, fromStart |-> fromStart, slot |-> slot, note |-> note]}]
WakeAfter(time) == WakeWith(time, FALSE, <<>>, <<>>)

Remembering(facts, result) == [result EXCEPT !.remember = @ \cup facts]
=============================================================================
