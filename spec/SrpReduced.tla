----------------------------- MODULE SrpReduced -----------------------------
(***************************************************************************)
(* The search that `check` runs for plain SRP and for plug-ins: SrpEdits   *)
(* without the steps that cannot lead to a new accepted route.  It adds no *)
(* step and changes none, so each behaviour here is one of SrpEdits.       *)
(*                                                                         *)
(* A plug-in replaces module Srp, so the rules know nothing about a node's *)
(* checks.  They look at what a step did, and assume only that nodes are   *)
(* local.  What a node does with a frame depends on that frame and on the  *)
(* node's own state, which is relayed[v] and the routes that it accepted.  *)
(* It does not depend on the clock.  The step takes that one frame from    *)
(* its queue, changes no other node's state, and transmits at most one     *)
(* frame.  The verdicts by which an adversary screens are local too.       *)
(*                                                                         *)
(* Why it misses nothing.  Each property is about one accepted route and   *)
(* its time `at`.  Take a shortest behaviour of SrpEdits whose last step   *)
(* accepts a given route at a given time.  The first two rules below, in   *)
(* that order, move some of its steps later.  Each step still does what it *)
(* did, and the last step stays last, so the result is another shortest    *)
(* behaviour.  The other rules leave out only behaviours that could be     *)
(* made shorter, or that cannot go on to obey the first two.               *)
(* ReductionTest compares each rule with the unreduced search.             *)
(***************************************************************************)
EXTENDS SrpEdits

VARIABLES
    midTurn,  \* the nodes that have begun a turn: at most one correct node and one adversary
    unused,   \* the last step of each team of adversaries, if no step has depended on it yet
    unproven  \* for each frame of an adversary's that has had no effect yet, the places where it waits

ReducedView == <<View, midTurn, unused, unproven>>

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
    midTurn' = IF Applies("lazy-reading") /\ WasQuiet(s) THEN midTurn \cup {s.node} ELSE midTurn \ {s.node}

HasPacketsLeft(m) == Left(m, "rreq") + Left(m, "rrep") > 0

\* Adversary n has a packet left after the one that m is sending.
WillHavePacketsLeft(n, m) == Left(n, "rreq") + Left(n, "rrep") > IF n = m THEN 1 ELSE 0

\* An adversary reads only for the sake of what it will send.
HasUseForFrames(v) == v \in Adversary /\ Applies("lazy-reading") => HasPacketsLeft(v)

(***************************************************************************)
(* lazy-sending.  An adversary that has no colluder and no other adversary *)
(* for a neighbour is a team of its own, and all the others form one team. *)
(* Steps of different teams commute.  Take the adversaries' turns from the *)
(* last to the first, and move each one later until it meets a step that   *)
(* depends on it.  There are four kinds of such steps:                     *)
(*  - a later step of the same team;                                       *)
(*  - a correct node's step that takes the frame which the turn sent;      *)
(*  - a change to one of the adversary's links;                            *)
(*  - a transmission that spoils the packet which the turn sent.           *)
(* So each step of a correct node or of the timeline depends on the last   *)
(* step of every team that has acted since the previous such step.         *)
(*                                                                         *)
(* Spoiling.  An adversary that sends later has heard more, so it can      *)
(* nearly always make the same packet with no more edits.  The exception   *)
(* comes from Sealed in SrpEdits, which gives an edited packet its valid   *)
(* authenticator whenever the adversary has that.  Learning one can thus   *)
(* raise the price of an edited packet whose authenticator is not valid.   *)
(* After one edit only the authenticator for that very packet matters.     *)
(* After more, so does that of each draft on the way to it, and those      *)
(* drafts are all of the packet's kind.                                    *)
(*                                                                         *)
(* Most replies are safe even so.  Whoever hears a reply's authenticator   *)
(* can make that reply with no edit (Restored).  This saves at least one   *)
(* edit, which pays for putting the old authenticator back, provided that  *)
(* it is among the Misfits.                                                *)
(***************************************************************************)
ActsAlone(m) == Coalition(m) = {m} /\ \A n \in Adversary : ~Linked(m, n) /\ ~Linked(n, m)

\* @cached
TeamOf(m) == IF ActsAlone(m) THEN {m} ELSE {n \in Adversary : ~ActsAlone(n)}

\* Packet p, which m made with this many edits, can be spoilt.
MayBeSpoilt(m, p, edits) ==
    /\ edits > 0 /\ ~Authentic(p)
    /\ edits = 1 => ~HasMac(m, Mac(p))
    /\ p.kind = "rrep" => p.mac \notin Misfits(m, HeardMacs(m), NoMac)

(***************************************************************************)
(* What `unused` keeps of the step that adversary m has just taken:        *)
(*   readers   the nodes for which m's frame is the next one from m        *)
(*   fragile   if the packet can be spoilt, its kind, and in `macs` the    *)
(*             authenticator that spoils it, if only one does              *)
(***************************************************************************)
UnusedStep(m, edits) ==
    [node    |-> m,
     readers |-> {v \in Case.neighbours[m] : air[v][m] = <<>> /\ air'[v][m] # <<>>},
     fragile |-> {[kind |-> f.packet.kind, macs |-> IF edits = 1 THEN {Mac(f.packet)} ELSE {}] :
                      f \in {g \in outcome'.sent : MayBeSpoilt(m, g.packet, edits)}}]

ChangesLinkOf(s, m) == s.action \in {"link-down", "link-up"} /\ \E link \in s.links : m \in Range(link)

\* Step s, which has just been taken, depends on the adversary's step `earlier`.
DependsOnStep(s, earlier) ==
    \/ s.action \in {"receive", "lose"} /\ s.from = earlier.node /\ s.node \in earlier.readers
    \/ ChangesLinkOf(s, earlier.node)
    \/ \E f \in outcome'.sent \cap heard'[earlier.node], packet \in earlier.fragile :
           /\ ~HasMac(earlier.node, f.packet.mac)
           /\ f.packet.mac.kind = packet.kind /\ packet.macs \subseteq {f.packet.mac}

(***************************************************************************)
(* A step takes only one frame.  So when several teams act in a row, let   *)
(* the team whose frame is taken go last.  The step must depend on each of *)
(* the others in another way.  And a team interrupts a correct node only   *)
(* if it has a link to or from that node, since the node's next step must  *)
(* depend on it.                                                           *)
(***************************************************************************)
MayActNow(m) ==
    Applies("lazy-sending") =>
        /\ \A earlier \in unused :
               \/ earlier.node \in TeamOf(m)
               \/ earlier.fragile # {}
               \/ \E s \in NextEvent : ChangesLinkOf(s, earlier.node)
        /\ \A v \in midTurn \ Adversary : \E n \in TeamOf(m) : Linked(n, v) \/ Linked(v, n)

TrackUnused(m, edits) ==
    unused' = IF Applies("lazy-sending")
              THEN {earlier \in unused : earlier.node \notin TeamOf(m)} \cup {UnusedStep(m, edits)}
              ELSE {}

UsesUpSteps(s) == (\A earlier \in unused : DependsOnStep(s, earlier)) = TRUE /\ unused' = {}

(***************************************************************************)
(* wasted-frame.  An adversary's frame has an effect if a node that reads  *)
(* it transmits or changes its state.  It also has one if an adversary     *)
(* with a packet left to send learns it at once, or if the sender has a    *)
(* packet left and keeps a copy to screen frames against.  Suppose that a  *)
(* frame has no effect.  Then remove the step that sent it, and the steps  *)
(* that read or lose it.  All other steps send and accept what they did,   *)
(* and the sender has more of its limits left.  So the search drops a      *)
(* behaviour as soon as a frame has left its last queue without any        *)
(* effect.                                                                 *)
(*                                                                         *)
(* A place <<v, u, i>> is position i in the queue air[v][u].               *)
(***************************************************************************)
ReadHadEffect == outcome'.sent # {} \/ relayed' # relayed \/ accepted' # accepted \/ heard' # heard

EverScreens(m) == \E u \in DOMAIN air[m] : Wary(m, u)

SendingHadEffect(m) ==
    \E n \in Adversary :
        WillHavePacketsLeft(n, m) /\ (heard'[n] # heard[n] \/ (EverScreens(n) /\ relayed'[n] # relayed[n]))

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
    /\ ~ENABLED (Receive(v, u) /\ ReadHadEffect)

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
(* take an edit, so that it can be spoilt, or else find an empty queue.    *)
(***************************************************************************)
TurnMayGoOn(v) ==
    Applies("dead-end") /\ v \in midTurn' \ Adversary /\ accepted' = accepted =>
        \/ \E u \in DOMAIN air[v] : air'[v][u] # <<>> \/ (u \in Adversary /\ HasPacketsLeft(u))
        \/ \E s \in NextEvent : s.action = "discover" /\ s.node = v

\* Adversary m has just sent a packet with this many edits.
SendingMayBeUsed(m, edits) ==
    \A sent \in {earlier \in unused' : earlier.node = m /\ Applies("dead-end")} :
        \/ sent.fragile # {}
        \/ \E v \in sent.readers \cap Correct : midTurn' \subseteq {v}
        \/ \E s \in NextEvent, n \in TeamOf(m) : ChangesLinkOf(s, n)
        \/ /\ \E n \in TeamOf(m) : WillHavePacketsLeft(n, m)
           /\ \/ ~ActsAlone(m)
              \/ edits + 1 \in Affordable(m)
              \/ \E v \in Case.neighbours[m] : midTurn' \subseteq {v} /\ air'[v][m] = <<>>

----------------------------------------------------------------------------
(* The steps.  `frames` is StillUnproven.                                  *)

ReducedEvent(frames) ==
    \E s \in NextEvent :
        /\ midTurn \subseteq IF s.action = "discover" THEN {s.node} ELSE {}
        /\ Do(s) /\ UNCHANGED spent
        /\ midTurn' = {} /\ UsesUpSteps(s) /\ TrackUnproven(frames)

ReducedDelivery(v, frames) ==
    /\ (MayTakeTurn(v) /\ HasUseForFrames(v) /\ (v \in Adversary => MayActNow(v))) = TRUE
    /\ \E s \in Deliveries(v) :
           /\ Do(s) /\ UNCHANGED spent
           /\ IF v \in Adversary THEN TrackUnused(v, 0) ELSE UsesUpSteps(s)
           /\ TrackTurn(s) /\ TrackUnproven(AfterTaking(frames, v, s.from))
           /\ TurnMayGoOn(v) = TRUE

ReducedSending(m, frames) ==
    /\ (MayTakeTurn(m) /\ HasPacketsLeft(m) /\ MayActNow(m)) = TRUE
    /\ \E n \in Affordable(m) : \E s \in AdversarySteps(m, n) :
           /\ Do(s) /\ Spend(m, s.frame.packet.kind, n)
           /\ TrackUnproven(AfterSending(frames, m)) /\ TrackUnused(m, n) /\ TrackTurn(s)
           /\ SendingMayBeUsed(m, n) = TRUE

ReducedNext ==
    \E frames \in {StillUnproven} :
        /\ {} \notin frames
        /\ \/ ReducedEvent(frames)
           \/ \E v \in Node : ReducedDelivery(v, frames)
           \/ \E m \in Adversary : ReducedSending(m, frames)
=============================================================================
