--------------------------- MODULE SrpQosReduced ---------------------------
(***************************************************************************)
(* The search that `check` runs: SrpQos without the steps that cannot lead *)
(* to a new accepted route.  It adds no step and changes none, so each     *)
(* behaviour here is a behaviour of SrpQos.                                *)
(*                                                                         *)
(* Why it misses nothing.  Each property is about one accepted route.      *)
(* Take a shortest behaviour of SrpQos that accepts a given route, so that *)
(* the acceptance depends on every step.  Steps of different nodes commute *)
(* unless one takes what the other sent, so put each step off for as long  *)
(* as possible.  The result obeys the rules below.  ReductionTest compares *)
(* each with the plain search.                                             *)
(***************************************************************************)
EXTENDS SrpQosFutile

VARIABLES
    owed,   \* the correct node, if any, whose request the next step must use
    feeder  \* the neighbour, if any, whose frame the destination has answered

ReducedView == <<View, owed, feeder>>

ReducedInit == Init /\ owed = {} /\ feeder = {}

TakesUp(v, frame) ==
    /\ frame.packet.kind = "rreq"
    /\ ~PreviouslySeen(v, frame.sender, frame.packet)
    /\ RequestVerdict(v, frame.sender, frame.packet) = "ok"

(***************************************************************************)
(* lazy-reading.  Discarding or losing a frame only clears the way for a   *)
(* later one, and overhearing a node only matters to a reply from it.      *)
(* Both can wait until then: a frame that was seen stays seen, and waiting *)
(* can only add to a ForwardList.  An adversary always reads on.           *)
(***************************************************************************)
WorthReading(v, u, repliers, requests) ==
    \E f \in Queue(v, u) :
        v \in Adversary \/ f.sender \in repliers \/ (requests /\ TakesUp(v, f)) \/ ~Applies("lazy-reading")

(***************************************************************************)
(* false-link.  An adversary sends nothing that module SrpQosFutile lists. *)
(* Nor does it send a request with a link that exists in neither           *)
(* direction, if it is the only adversary, it cannot repeat, nodes relay   *)
(* one copy and every check is on.  The reply must cross each link before  *)
(* it, and a copy that vouches for the reply has crossed each of its own.  *)
(***************************************************************************)
FalseLinkMayCount(m) ==
    \/ Adversary # {m} \/ ~OneCopy \/ Can(m, "repeat") \/ Strict(m) \/ Setting.without # {}
    \/ ~Applies("false-link")

Plausible(path) ==
    \A i \in 2..Len(path) : Linked(path[i - 1], path[i]) \/ Linked(path[i], path[i - 1])

WorthSending(m, frame) ==
    /\ MayHaveEffect(m, frame)
    /\ frame.packet.kind = "rreq" => FalseLinkMayCount(m) \/ Plausible(Upstream(frame.packet))

\* The next two rules need each correct node to relay at most once, on links that never change.
OneFlood == Len(Timeline) = 1 /\ OneCopy

Target == Timeline[1].target

(***************************************************************************)
(* one-answer.  A reply derives from one answer, so the destination reads  *)
(* from one neighbour only.  No request depends on a reply, and a request  *)
(* does no harm by overtaking one, so adversaries send all theirs before   *)
(* that answer.  After it, a request moves on only while a reply is        *)
(* waiting for a node that has relayed nothing yet.  All this needs two    *)
(* checks: with either off, the destination can stand in the middle of a   *)
(* route too.                                                              *)
(*                                                                         *)
(* Any packet can carry the reply's authenticator from one adversary to    *)
(* another, so the rule waits while that may happen.  It takes an edit: a  *)
(* behaviour that uses its last on something else has obeyed the rule.     *)
(***************************************************************************)
OneAnswer ==
    Applies("one-answer") /\ OneFlood /\ Setting.without \cap {"duplicates", "reply-mac"} = {}

Carrier(p) == p.mac.kind = "rrep" /\ ~Authentic(p)

Answered == feeder # {} /\ ~MaySmuggle(Carrier)

RequestsMatter == ~Answered \/ \E v \in Correct : relayed[v] = {} /\ Repliers(v) # {}

(***************************************************************************)
(* lazy-relaying.  A correct node relays a request either for the next     *)
(* step to use, or because a reply is waiting for it.  A step uses one     *)
(* request at most, so two relays never compete for the place before it.   *)
(***************************************************************************)
Deliver(v, u, repliers) ==
    /\ Answered /\ v = Target => feeder \subseteq {u}
    /\ \E action \in IF <<u, v>> \in Case.lossy /\ owed = {} THEN {"receive", "lose"} ELSE {"receive"} :
           Do([action |-> action, node |-> v, from |-> u])
    /\ UNCHANGED spent
    /\ \E sent \in {{f.packet.kind : f \in outcome'.sent}} :
           /\ owed' = IF /\ Applies("lazy-relaying") /\ OneFlood /\ "rreq" \in sent
                         /\ repliers = {} /\ ~MayBeHoarded(v) THEN {v} ELSE {}
           /\ feeder' = IF OneAnswer /\ v = Target /\ sent # {} THEN {u} ELSE feeder

Inject(m, frames) ==
    \E n \in IF Answered THEN {0} ELSE Affordable(m) :
    \E late \in {Answered}, last \in {feeder # {} /\ n > 0 /\ UsesUpEdits(n) /\ ~Abroad(Carrier)} :
    \E frame \in {f \in Frames(m, frames, n) :
                      /\ WorthSending(m, f)
                      /\ late => f.packet.kind = "rrep"
                      /\ last => Carrier(f.packet) /\ MayServeOutsider(m, LAMBDA k : ~HasMac(k, f.packet.mac))} :
    \E s \in Moves(m, frame) :
        Do(s) /\ Spend(m, frame.packet.kind, n) /\ owed' = {} /\ UNCHANGED feeder

\* The frames that m can still make something of.  Any can become the carrier of an authenticator.
Usable(m) ==
    {f \in Material(m) : \/ Smuggling
                         \/ IF f.packet.kind = "rrep" THEN Left(m, "rrep") > 0
                            ELSE (Left(m, "rreq") > 0 /\ ~Answered) \/ MayForgeReplies}

ReducedNext ==
    IF owed # {}
    THEN \E u \in owed :
           \/ \E v \in {w \in Case.neighbours[u] :
                            Waiting(w, u) /\ (w \in Adversary \/ TakesUp(w, Head(air[w][u])))} :
                  Deliver(v, u, Repliers(v))
           \/ \E m \in Adversary : \E frames \in {{f \in Usable(m) : f.sender = u}} \ {{}} :
                  Inject(m, frames)
    ELSE \/ \E s \in NextEvent : Do(s) /\ UNCHANGED <<spent, owed, feeder>>
         \/ \E requests \in {RequestsMatter} : \E v \in Node : \E repliers \in {Repliers(v)} :
            \E u \in {w \in DOMAIN air[v] : WorthReading(v, w, repliers, requests \/ v = Target)} :
                Deliver(v, u, repliers)
         \/ \E m \in Adversary : Inject(m, Usable(m))
=============================================================================
