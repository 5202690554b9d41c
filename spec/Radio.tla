------------------------------- MODULE Radio --------------------------------
(***************************************************************************)
(* What every protocol shares: the network, the radio, the scenario's      *)
(* timeline, and what adversaries hear and may send.                       *)
(*                                                                         *)
(* A transmission reaches every neighbour, which knows who sent it.  The   *)
(* frames of one node are heard in the order in which it sent them.  There *)
(* is no clock, so all other steps can interleave, and any frame can wait  *)
(* forever.                                                                *)
(*                                                                         *)
(* Module ProtocolSystem puts any protocol of route discovery on top of    *)
(* this one.  Each other protocol P is a stack of modules:                 *)
(*                                                                         *)
(*   P           the packets, a correct node and the properties            *)
(*   PAdversary  all that an adversary can do, and Do, which takes a step  *)
(*   PEdits      the finite part of that which a search tries, and Next    *)
(*   PReduced    the same search without needless steps, if P has one      *)
(*                                                                         *)
(* The comment "@cached" changes no meaning.  It asks hopcheck to have TLC *)
(* compute a definition only once for the same inputs.                     *)
(*                                                                         *)
(* Java: hopcheck.engine.World and hopcheck.engine.RadioSystem.            *)
(***************************************************************************)
EXTENDS Integers, Sequences, FiniteSets

(***************************************************************************)
(* One run of TLC covers a sequence of cases.  Each is a record of         *)
(*   neighbours   node -> the nodes in range of its transmissions          *)
(*   stranger     a name that no node has, for adversaries to make up      *)
(*   lossy        the links <<from, to>> that may lose a frame while up    *)
(*   down         the links that are down at the start                     *)
(*   timeline     the discoveries and link changes, in order               *)
(*   adversaries  node -> [powers, limits], and maybe `independence` and   *)
(*                `identities`                                             *)
(*   protocol     the protocol's settings                                  *)
(***************************************************************************)
CONSTANT Cases
ASSUME SomeCase == Len(Cases) > 0

VARIABLES
    case,    \* the case that this behaviour is about
    clock,   \* how many events of the timeline have happened
    air,     \* air[v][u]: the frames on their way to v from u, oldest first
    heard,   \* heard[m]: the frames that adversary m knows
    spent,   \* spent[m]: how much of its limits adversary m has used
    step,    \* the last step, which is recorded for traces
    outcome  \* that step's verdict and the frames that it sent, also for traces

\* A view leaves `step` and `outcome` out, since no later step depends on them.
radioView == <<case, clock, air, heard, spent>>

Last(s)  == s[Len(s)]
Front(s) == SubSeq(s, 1, Len(s) - 1)
Range(s) == {s[i] : i \in DOMAIN s}
Max(x, y) == IF x > y THEN x ELSE y
Min(x, y) == IF x < y THEN x ELSE y

\* Only({F(x) : x \in {e}}) is F(e).  In this form TLC evaluates e once, whereas under a prime it
\* evaluates a LET again at each use.
Only(singleton) == CHOOSE x \in singleton : TRUE

\* Each rule of a reduction has a name.  ReductionTest switches one off by overriding RulesOff.
RulesOff == {}
Applies(rule) == rule \notin RulesOff

\* A search overrides this with the properties that it judges, for the rules that depend on those.
Judged == {"all"}

RECURSIVE Sum(_, _)
Sum(f, keys) ==
    IF keys = {} THEN 0
    ELSE Only({f[k] + Sum(f, keys \ {k}) : k \in {CHOOSE x \in keys : TRUE}})

----------------------------------------------------------------------------
(* The network                                                             *)

Case      == Cases[case]
Node      == DOMAIN Case.neighbours
Adversary == DOMAIN Case.adversaries
Correct   == Node \ Adversary
Timeline  == Case.timeline

\* The further names that are adversary m's own.  They are no nodes, and so have no links.
Identities(m) == IF "identities" \in DOMAIN Case.adversaries[m] THEN Case.adversaries[m].identities ELSE {}

Name == Node \cup {Case.stranger} \cup UNION {Identities(m) : m \in Adversary}

Linked(u, v) == u \in Node /\ v \in Case.neighbours[u]

\* The links that are down after the first n events of the timeline.
RECURSIVE DownAfter(_)
DownAfter(n) ==
    IF n = 0 THEN Case.down
    ELSE CASE Timeline[n].action = "link-down" -> DownAfter(n - 1) \cup Timeline[n].links
           [] Timeline[n].action = "link-up"   -> DownAfter(n - 1) \ Timeline[n].links
           [] OTHER                            -> DownAfter(n - 1)

\* @cached
InRange(u) == IF DownAfter(clock) = {} THEN Case.neighbours[u]
              ELSE {v \in Case.neighbours[u] : <<u, v>> \notin DownAfter(clock)}

\* The link from u to v was up at some time between events `first` and `last` of the timeline.
UpBetween(u, v, first, last) ==
    Linked(u, v) /\ \E n \in first..last : <<u, v>> \notin DownAfter(n)

----------------------------------------------------------------------------
(* The adversaries                                                         *)

Can(m, power) == m \in Adversary /\ power \in Case.adversaries[m].powers

\* Colluding adversaries share all that they hear and send, as if through a tunnel.
\* @cached
Coalition(m) == IF Can(m, "collude") THEN {n \in Adversary : Can(n, "collude")} ELSE {m}

\* The names in which m can send packets of its own making.  The papers allow only its own.
Names(m) == Identities(m) \cup IF Can(m, "spoof") THEN Node ELSE {m}

\* Adversary m can repeat a frame that it has heard, bit for bit.  The power to spoof includes that.
Repeats(m) == Can(m, "repeat") \/ Can(m, "spoof")

Strict(m) == "independence" \in DOMAIN Case.adversaries[m] /\ Case.adversaries[m].independence = "strict"

\* Adversary m must check a frame from u, as a correct node would, before it may use the frame.  An
\* independent adversary checks the frames of other adversaries, and a strictly independent one
\* those of correct nodes too.
MustCheck(m, u) == IF u \in Adversary THEN ~Can(m, "collude") ELSE Strict(m)

\* Adversary m hears u's frames in separate steps, late or never, if it must check them or can lag.
Queues(m, u) == MustCheck(m, u) \/ (u \notin Adversary /\ Can(m, "lag"))

\* The sets of nodes that adversary m can choose to reach with a broadcast.
Audiences(m) == IF Can(m, "aim") THEN SUBSET InRange(m) \ {{}} ELSE {InRange(m)}

\* How much m has left of a limit, which counts either edits or the packets of one kind.
Left(m, limit) == Case.adversaries[m].limits[limit] - spent[m][limit]

Spend(m, kind, edits) == spent' = [spent EXCEPT ![m][kind] = @ + 1, ![m].edits = @ + edits]

EditsBy(group) == Sum([m \in group |-> spent[m].edits], group)

\* The numbers of edits that m can make in its next packet.  Each adversary keeps to its own limit
\* of edits, and all of them together keep to the largest of those limits.
\* @cached
Affordable(m) ==
    {n \in 0..Left(m, "edits") :
         \E k \in Adversary : n + EditsBy(Adversary) <= Case.adversaries[k].limits.edits}

----------------------------------------------------------------------------
(* The radio.  A frame names its sender and, unless it is a broadcast, the *)
(* one node that it is for.                                                *)

Broadcast(u, packet)  == [sender |-> u, to |-> {},  packet |-> packet]
Unicast(u, v, packet) == [sender |-> u, to |-> {v}, packet |-> packet]

RadioInit ==
    /\ case \in DOMAIN Cases
    /\ clock = 0
    /\ air = [v \in Node |-> [u \in {w \in Node : Linked(w, v)} |-> <<>>]]
    /\ heard = [m \in Adversary |-> {}]
    /\ spent = [m \in Adversary |-> [limit \in DOMAIN Case.adversaries[m].limits |-> 0]]
    /\ step = [action |-> "init"]
    /\ outcome = [verdict |-> "ok", sent |-> {}]

RadioTypeOK ==
    /\ case \in DOMAIN Cases
    /\ clock \in 0..Len(Timeline)
    /\ \A v \in Node : \A u \in DOMAIN air[v] : \A f \in Range(air[v][u]) :
           f.sender \in Name /\ f.to \subseteq Name
    /\ \A m \in Adversary : \A limit \in DOMAIN spent[m] : Left(m, limit) \in Nat

Waiting(v, u)  == air[v][u] # <<>>
Dequeued(v, u) == [air EXCEPT ![v][u] = Tail(@)]

(***************************************************************************)
(* Node u transmits a frame to an audience, where it joins `queues`.  A    *)
(* correct node queues only broadcasts and the frames addressed to it.  An *)
(* adversary overhears every frame, and knows it at once unless it must    *)
(* check it first, or can lag.  Lagging matters only where a reply is      *)
(* judged by the paths that the adversary has heard it come by.            *)
(***************************************************************************)
Transmit(queues, u, frame, audience) ==
    /\ air' = LET queued == {v \in audience : IF v \in Adversary THEN Queues(v, u)
                                              ELSE frame.to \subseteq {v}}
              IN  [v \in Node |-> IF v \in queued THEN [queues[v] EXCEPT ![u] = Append(@, frame)]
                                  ELSE queues[v]]
    /\ heard' = LET learners == {m \in Adversary \cap audience : ~Queues(m, u)}
                                    \cup (Coalition(u) \ {u})
                IN  [m \in Adversary |-> IF Coalition(m) \cap learners = {} THEN heard[m]
                                         ELSE heard[m] \cup {frame}]
    /\ outcome' = [verdict |-> "ok", sent |-> {frame}]

\* A step that transmits nothing.  Its verdict is "ok", "ignored" or the check that failed.
Silence(queues, verdict) ==
    /\ air' = queues
    /\ outcome' = [verdict |-> verdict, sent |-> {}]
    /\ UNCHANGED heard

\* Adversary m has checked the next frame from u, and keeps it.
Learn(m, u) ==
    /\ air' = Dequeued(m, u)
    /\ heard' = [n \in Adversary |-> IF n \in Coalition(m) THEN heard[n] \cup {Head(air[m][u])} ELSE heard[n]]
    /\ outcome' = [verdict |-> "ok", sent |-> {}]

\* @cached
Lossy(u, v) == <<u, v>> \in Case.lossy \/ <<u, v>> \in DownAfter(clock)

\* The next frame from u to v is lost.
Lose(v, u) == Lossy(u, v) = TRUE /\ Waiting(v, u) /\ Silence(Dequeued(v, u), "ok")

(***************************************************************************)
(* What the radio lets adversary m do.  It sends a frame in one of its     *)
(* names, or repeats another node's frame.  The audience is all nodes in   *)
(* range, or those that m aims at, or none: then the frame reaches only    *)
(* m's colluders, through their tunnel.                                    *)
(***************************************************************************)
MayTransmit(m, frame, audience) ==
    /\ m \in Adversary
    /\ \/ frame.sender \in IF Can(m, "spoof") THEN Name ELSE Names(m)
       \/ Repeats(m) /\ frame \in heard[m]
    /\ \/ audience = InRange(m)
       \/ Can(m, "aim") /\ audience \subseteq InRange(m)
       \/ Can(m, "collude") /\ audience = {}

----------------------------------------------------------------------------
(* Steps, as records: the form that they have in a trace.                  *)

NextEvent == IF clock < Len(Timeline) THEN {Timeline[clock + 1]} ELSE {}

\* The steps in which a frame that waits for v is received or lost.
\* @cached
Deliveries(v) ==
    LET busy == {u \in DOMAIN air[v] : Waiting(v, u)}
    IN  {[action |-> "receive", node |-> v, from |-> u] : u \in busy} \cup
        {[action |-> "lose", node |-> v, from |-> u] : u \in {w \in busy : Lossy(w, v)}}

Sending(m, frame, audience) ==
    [action |-> "send", node |-> m, frame |-> frame, audience |-> audience]
=============================================================================
