-------------------------- MODULE ProtocolReduced ---------------------------
(***************************************************************************)
(* The search that TLC runs for a protocol's module: ProtocolEdits without *)
(* the steps that cannot lead to a new accepted route.  It adds no step    *)
(* and changes none, so each behaviour here is one of ProtocolEdits.       *)
(*                                                                         *)
(* The rules know nothing about a node's checks.  They look at what a step *)
(* did, and rest on the form of a module: a node is a function of its      *)
(* memory and one frame, and transmits at most one frame in a step.  An    *)
(* adversary that screens frames also remembers those that it hears at     *)
(* once, so its steps cannot be moved.  Then only `wasted-frame` and       *)
(* `dry-run` apply.                                                        *)
(*                                                                         *)
(* Why it misses nothing.  Each property is about one accepted route and   *)
(* its time `at`.  Take a shortest behaviour whose last step               *)
(* accepts a given route at a given time.  The first two rules below, in   *)
(* that order, move some of its steps later.  Each step still does what it *)
(* did, and the last step stays last, so the result is another shortest    *)
(* behaviour.  The other rules leave out only behaviours that could be     *)
(* made shorter, or that cannot go on to obey the first two.               *)
(* ReductionTest compares each rule with the unreduced search.             *)
(***************************************************************************)
EXTENDS ProtocolEdits

VARIABLES
    midTurn,  \* the nodes that have begun a turn: at most one correct node and one adversary
    unused,   \* the last step of each team of adversaries, if no step has depended on it yet
    unproven  \* for each frame of an adversary's that has had no effect yet, the places where it waits

ReducedView == <<View, midTurn, unused, unproven>>

\* Whether a rule that reorders steps applies.  Where replies have paths (module ReplyPaths), a later adversary
\* has heard more paths, which can hide a violation.  So there the rule needs a lone adversary that can lag.
MayMoveSteps(rule) == Applies(rule) /\ (\A m \in Adversary : ~Screens(m))
                      /\ (P!ReplyInnocence # <<>> => Cardinality(Adversary) <= 1 /\ \A m \in Adversary : Can(m, "lag"))

ReducedInit == Init /\ midTurn = {} /\ unused = {} /\ unproven = {}

(***************************************************************************)
(* lazy-reading.  A step is quiet if a node reads or loses a frame and     *)
(* transmits nothing.  No other node can tell that it happened, and frames *)
(* that arrive meanwhile queue up behind the one that it takes.  So move   *)
(* each quiet step to just before the same node's next step.  If the node  *)
(* has none, the behaviour was not a shortest one.  A node now acts in     *)
(* turns: some quiet steps, and then one that is not quiet or is the last. *)
(*                                                                         *)
(* A step that accepts some other route is quiet too.  Moving it changes   *)
(* that route's `at`, but that route has a shortest behaviour of its own.  *)
(* Losing a frame because its link is down is not quiet, since the link    *)
(* may come up again.                                                      *)
(*                                                                         *)
(* The next rule moves adversaries' turns into those of correct nodes.  So *)
(* an adversary may interrupt a correct node, but nobody interrupts an     *)
(* adversary.                                                              *)
(***************************************************************************)
WasQuiet(s) ==
    \/ s.action = "receive" /\ outcome'.sent = {}
    \/ s.action = "lose" /\ <<s.from, s.node>> \in Case.lossy

MayTakeTurn(v) == (IF v \in Adversary THEN midTurn \cap Adversary ELSE midTurn) \subseteq {v}

TrackTurn(s) ==
    midTurn' = IF MayMoveSteps("lazy-reading") /\ WasQuiet(s) THEN midTurn \cup {s.node} ELSE midTurn \ {s.node}

PacketsLeft(m) == Sum([kind \in DOMAIN Setting.fields |-> Left(m, kind)], DOMAIN Setting.fields)
HasPacketsLeft(m) == PacketsLeft(m) > 0

\* Adversary n has a packet left after the one that m is sending.
WillHavePacketsLeft(n, m) == PacketsLeft(n) > IF n = m THEN 1 ELSE 0

(***************************************************************************)
(* lazy-sending.  An adversary that has no colluder and no other adversary *)
(* for a neighbour is a team of its own, and all the others form one team. *)
(* Steps of different teams commute.  Take the adversaries' turns from the *)
(* last to the first, and move each one later until it meets a step that   *)
(* depends on it.  There are three kinds of such steps:                    *)
(*  - a later step of the same team;                                       *)
(*  - a correct node's step that takes the frame which the turn sent;      *)
(*  - a change to one of the adversary's links.                            *)
(* So each step of a correct node or of the timeline depends on the last   *)
(* step of every team that has acted since the previous such step.         *)
(*                                                                         *)
(* An adversary that sends later has heard more, so it can still make the  *)
(* same packet, with no more edits.                                        *)
(***************************************************************************)
ActsAlone(m) == Coalition(m) = {m} /\ \A n \in Adversary : ~Linked(m, n) /\ ~Linked(n, m)

TeamOf(m) == IF ActsAlone(m) THEN {m} ELSE {n \in Adversary : ~ActsAlone(n)}

\* What `unused` keeps of the step that adversary m has just taken.  Its readers are the nodes for
\* which m's frame is the next one from m.
UnusedStep(m) == [node |-> m, readers |-> {v \in Case.neighbours[m] : air[v][m] = <<>> /\ air'[v][m] # <<>>}]

ChangesLinkOf(s, m) == s.action \in {"link-down", "link-up"} /\ \E link \in s.links : m \in Range(link)

\* Step s, which has just been taken, depends on the adversary's step `earlier`.
DependsOnStep(s, earlier) ==
    \/ s.action \in {"receive", "lose"} /\ s.from = earlier.node /\ s.node \in earlier.readers
    \/ ChangesLinkOf(s, earlier.node)

(***************************************************************************)
(* A step takes only one frame.  So when several teams act in a row, let   *)
(* the team whose frame is taken go last.  The step must depend on each of *)
(* the others in another way.  And a team interrupts a correct node only   *)
(* if it has a link to or from that node, since the node's next step must  *)
(* depend on it.                                                           *)
(***************************************************************************)
MayActNow(m) ==
    MayMoveSteps("lazy-sending") =>
        /\ \A earlier \in unused :
               \/ earlier.node \in TeamOf(m)
               \/ \E s \in NextEvent : ChangesLinkOf(s, earlier.node)
        /\ \A v \in midTurn \ Adversary : \E n \in TeamOf(m) : Linked(n, v) \/ Linked(v, n)

TrackUnused(m) ==
    unused' = IF MayMoveSteps("lazy-sending")
              THEN {earlier \in unused : earlier.node \notin TeamOf(m)} \cup {UnusedStep(m)}
              ELSE {}

UsesUpSteps(s) == (\A earlier \in unused : DependsOnStep(s, earlier)) = TRUE /\ unused' = {}

(***************************************************************************)
(* wasted-frame.  An adversary's frame has an effect if a node that reads  *)
(* it transmits or changes its state.  It also has one if an adversary     *)
(* with a packet left to send learns it at once, or if the sender has a    *)
(* packet left and keeps a fact to screen frames against.  Suppose that a  *)
(* frame has no effect.  Then remove the step that sent it, and the steps  *)
(* that read or lose it.  All other steps send and accept what they did,   *)
(* and the sender has more of its limits left.  So the search drops a      *)
(* behaviour as soon as a frame has left its last queue without any        *)
(* effect.                                                                 *)
(*                                                                         *)
(* A place <<v, u, i>> is position i in the queue air[v][u].               *)
(***************************************************************************)
ReadHadEffect == outcome'.sent # {} \/ memory' # memory \/ judged' # judged \/ heard' # heard

SendingHadEffect(m) ==
    \E n \in Adversary :
        WillHavePacketsLeft(n, m) /\ (heard'[n] # heard[n] \/ memory'[n] # memory[n])

\* The frames that are unproven after m has sent one more.
AfterSending(frames, m) ==
    IF ~Applies("wasted-frame") \/ SendingHadEffect(m) THEN frames
    ELSE frames \cup {{<<v, m, Len(air'[v][m])>> :
                           v \in {w \in Case.neighbours[m] : Len(air'[w][m]) > Len(air[w][m])}}}

\* The frames that are unproven after v has taken the next frame from u.
AfterTaking(frames, v, u) ==
    {{IF place[1] = v /\ place[2] = u THEN <<v, u, place[3] - 1>> ELSE place : place \in places \ {<<v, u, 1>>}} :
         places \in {others \in frames : <<v, u, 1>> \in others => ~ReadHadEffect}}

TrackUnproven(frames) == unproven' = frames /\ {} \notin unproven'

(***************************************************************************)
(* dry-run.  Suppose that a correct node hears only one neighbour, and     *)
(* will start no more discoveries.  Then its state cannot change before it *)
(* takes the next frame, so trying that step now shows what it will do.    *)
(* If it would have no effect, rule `wasted-frame` need not wait for it.   *)
(***************************************************************************)
WillHaveNoEffect(v, u) ==
    /\ Applies("dry-run") /\ v \in Correct /\ DOMAIN air[v] = {u}
    /\ \A n \in Discoveries : n > clock => Timeline[n].node # v
    /\ \E f \in {Head(air[v][u])} : \E result \in {P!Receive(v, memory[v], f.sender, f.packet)} :
           /\ result.send = {} /\ result.accept = {}
           /\ \A fact \in FactsOf(result, f.packet) : fact \in memory[v] /\ fact.kind # "tableEntry"

StillUnproven ==
    {{place \in places : ~(place[3] = 1 /\ WillHaveNoEffect(place[1], place[2]))} : places \in unproven}

(***************************************************************************)
(* dead-end.  The first two rules demand a certain kind of next step.      *)
(* Leave out a step if no such step can follow it, unless it accepts a     *)
(* route.                                                                  *)
(*                                                                         *)
(* A correct node's turn can go on only with a frame that is waiting for   *)
(* it, a frame that an adversary has yet to send it, or a discovery.       *)
(*                                                                         *)
(* A team's steps must end in one that a correct node or the timeline can  *)
(* depend on.  If the packet that it has just sent will not do, it must    *)
(* send another.  For an adversary that acts alone, that other packet must *)
(* find an empty queue.                                                    *)
(***************************************************************************)
TurnMayGoOn(v) ==
    Applies("dead-end") /\ v \in midTurn' \ Adversary /\ judged' = judged =>
        \/ \E u \in DOMAIN air[v] : air'[v][u] # <<>> \/ (u \in Adversary /\ HasPacketsLeft(u))
        \/ \E s \in NextEvent : s.action = "discover" /\ s.node = v

\* Adversary m has just sent a packet.
SendingMayBeUsed(m) ==
    \A sent \in {earlier \in unused' : earlier.node = m /\ Applies("dead-end")} :
        \/ \E v \in sent.readers \cap Correct : midTurn' \subseteq {v}
        \/ \E s \in NextEvent, n \in TeamOf(m) : ChangesLinkOf(s, n)
        \/ /\ \E n \in TeamOf(m) : WillHavePacketsLeft(n, m)
           /\ \/ ~ActsAlone(m)
              \/ \E v \in Case.neighbours[m] : midTurn' \subseteq {v} /\ air'[v][m] = <<>>

----------------------------------------------------------------------------
(* The steps.  `frames` is StillUnproven.                                  *)

ReducedEvent(frames) ==
    \E s \in NextEvent :
        /\ midTurn \subseteq IF s.action = "discover" THEN {s.node} ELSE {}
        /\ Do(s) /\ UNCHANGED spent
        /\ midTurn' = {} /\ UsesUpSteps(s) /\ TrackUnproven(frames)

ReducedDelivery(v, frames) ==
    /\ (MayTakeTurn(v)) = TRUE
    /\ \E s \in Deliveries(v) :
           /\ Do(s) /\ UNCHANGED spent
           /\ IF v \in Adversary THEN UNCHANGED unused ELSE UsesUpSteps(s)
           /\ TrackTurn(s) /\ TrackUnproven(AfterTaking(frames, v, s.from))
           /\ TurnMayGoOn(v) = TRUE

ReducedSending(m, frames) ==
    /\ (MayTakeTurn(m) /\ HasPacketsLeft(m) /\ MayActNow(m)) = TRUE
    /\ \E n \in Affordable(m) : \E s \in AdversarySteps(m, n) :
           /\ Do(s) /\ Spend(m, s.frame.packet.kind, n)
           /\ TrackUnproven(AfterSending(frames, m)) /\ TrackUnused(m) /\ TrackTurn(s)
           /\ SendingMayBeUsed(m) = TRUE

ReducedNext ==
    \E frames \in {StillUnproven} :
        /\ {} \notin frames
        /\ \/ ReducedEvent(frames)
           \/ \E v \in Node : ReducedDelivery(v, frames)
           \/ \E m \in Adversary : ReducedSending(m, frames)
=============================================================================
