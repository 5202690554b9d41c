--------------------------- MODULE SrpQosReduced ----------------------------
(***************************************************************************)
(* The search that `check` runs: SrpQosEdits without the steps that cannot *)
(* lead to a new accepted route.  It adds no step and changes none, so     *)
(* each behaviour here is a behaviour of SrpQosEdits.                      *)
(*                                                                         *)
(* Why it misses nothing.  Each property is about one accepted route.      *)
(* Take a shortest behaviour of SrpQosEdits that accepts a given route, so *)
(* that the acceptance depends on every step.  Steps of different nodes    *)
(* commute unless one receives what the other sent, so put each step off   *)
(* for as long as possible.  The result obeys the rules below, and those   *)
(* of module SrpQosFutile.  ReductionTest compares each rule with the      *)
(* unreduced search.                                                       *)
(***************************************************************************)
EXTENDS SrpQosFutile

VARIABLES
    owed,   \* the correct node, if any, whose request the next step must use
    feeder  \* the neighbour, if any, whose request the destination has answered

ReducedView == <<View, owed, feeder>>

ReducedInit == Init /\ owed = {} /\ feeder = {}

\* The frame is a request that v would relay or answer.
TakesUp(v, frame) ==
    /\ frame.packet.kind = "rreq"
    /\ ~PreviouslySeen(v, frame.sender, frame.packet)
    /\ RequestVerdict(v, frame.sender, frame.packet) = "ok"

(***************************************************************************)
(* lazy-reading.  A correct node reads from a queue only if that holds a   *)
(* request that it would take up, or a frame from a node whose reply is    *)
(* waiting for it.  Discarding or losing a frame only clears the way for a *)
(* later frame, and overhearing a node matters only to a reply from that   *)
(* node.  Both can wait until then: a request that counts as seen stays    *)
(* seen, and waiting can only add to a ForwardList.  An adversary may      *)
(* always read.                                                            *)
(***************************************************************************)
WorthReading(v, u, repliers, requests) ==
    \E f \in Queue(v, u) :
        v \in Adversary \/ f.sender \in repliers \/ (requests /\ TakesUp(v, f)) \/ ~Applies("lazy-reading")

\* @cached
Readable(v, requests) == {u \in DOMAIN air[v] : WorthReading(v, u, Repliers(v), requests)}

(***************************************************************************)
(* false-link.  An adversary does not send a request that lists a link     *)
(* which exists in neither direction.  The reply would have to cross each  *)
(* link between the adversary and the source, and a copy that vouches for  *)
(* the reply has crossed each of its own links.                            *)
(*                                                                         *)
(* This needs the adversary to be the only one, not strict and unable to   *)
(* repeat frames.  Nodes must relay one copy, and every check must be on.  *)
(***************************************************************************)
FalseLinkMayCount(m) ==
    \/ Adversary # {m} \/ ~OneCopy \/ Can(m, "repeat") \/ Strict(m) \/ Setting.without # {}
    \/ ~Applies("false-link")

Plausible(path) ==
    \A i \in 2..Len(path) : Linked(path[i - 1], path[i]) \/ Linked(path[i], path[i - 1])

\* Neither that rule nor those of module SrpQosFutile leave this frame out.
WorthSending(m, frame) ==
    /\ MayHaveEffect(m, frame)
    /\ frame.packet.kind = "rreq" => FalseLinkMayCount(m) \/ Plausible(Upstream(frame.packet))

\* The next two rules need each correct node to relay at most once, on links that never change.
OneFlood == Len(Timeline) = 1 /\ OneCopy

Target == Timeline[1].target

(***************************************************************************)
(* one-answer.  An accepted reply derives from one answer of the           *)
(* destination.  So once the destination has answered, it reads from that  *)
(* one neighbour only.  No request depends on a reply, and a request does  *)
(* no harm by overtaking a reply, so adversaries send all their requests   *)
(* before that answer.  After the answer, a request moves on only while a  *)
(* reply is waiting for a node that has relayed nothing yet.               *)
(*                                                                         *)
(* This needs the checks "duplicates" and "reply-mac".  With either off,   *)
(* the destination can stand in the middle of a route too.                 *)
(*                                                                         *)
(* Any packet can carry the reply's authenticator from one adversary to    *)
(* another, so the rule is suspended while such smuggling may happen.      *)
(* Smuggling takes an edit.  So a behaviour that spends its last edit on   *)
(* something else does not smuggle, and must have obeyed the rule.         *)
(***************************************************************************)
OneAnswer ==
    Applies("one-answer") /\ OneFlood /\ Setting.without \cap {"duplicates", "reply-mac"} = {}

\* Packet p has a reply's authenticator, which is not valid for p.
Carrier(p) == p.mac.kind = "rrep" /\ ~Authentic(p)

Answered == feeder # {} /\ ~MaySmuggle(Carrier)

RequestsMatter == ~Answered \/ \E v \in Correct : relayed[v] = {} /\ Repliers(v) # {}

(***************************************************************************)
(* lazy-relaying.  A correct node relays a request only if the next step   *)
(* uses that request, or if a reply is waiting for the node.  A step uses  *)
(* at most one request, so two relays never both need to come just before  *)
(* it.                                                                     *)
(***************************************************************************)

\* Node v receives or loses the next frame from u.
Deliver(v, u, repliers) ==
    /\ Answered /\ v = Target => feeder \subseteq {u}
    /\ \E action \in IF <<u, v>> \in Case.lossy /\ owed = {} THEN {"receive", "lose"} ELSE {"receive"} :
           Do([action |-> action, node |-> v, from |-> u])
    /\ UNCHANGED spent
    /\ \E sent \in {{f.packet.kind : f \in outcome'.sent}} :
           /\ owed' = IF /\ Applies("lazy-relaying") /\ OneFlood /\ "rreq" \in sent
                         /\ repliers = {} /\ ~MayBeHoarded(v) THEN {v} ELSE {}
           /\ feeder' = IF OneAnswer /\ v = Target /\ sent # {} THEN {u} ELSE feeder

\* The steps in which m sends a packet made from these frames with n edits.  `late` and `last` apply
\* rule `one-answer`: after the answer m sends only replies, and spends the last edit only on a
\* carrier.
\* @cached
Injections(m, frames, n, late, last) ==
    UNION {Moves(m, frame) : frame \in {f \in Frames(m, frames, n) :
               /\ WorthSending(m, f)
               /\ late => f.packet.kind = "rrep"
               /\ last => Carrier(f.packet) /\ MayServeOutsider(m, LAMBDA k : ~HasMac(k, f.packet.mac))}}

Inject(m, frames) ==
    \E n \in IF Answered THEN {0} ELSE Affordable(m) :
    \E s \in Injections(m, frames, n, Answered, feeder # {} /\ n > 0 /\ UsesUpEdits(n) /\ ~Abroad(Carrier)) :
        Do(s) /\ Spend(m, s.frame.packet.kind, n) /\ owed' = {} /\ UNCHANGED feeder

\* The frames from which m can still make a packet of use.  While adversaries may smuggle, any frame
\* can become the carrier of an authenticator.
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
         \/ \E requests \in {RequestsMatter} : \E v \in Node :
            \E u \in Readable(v, requests \/ v = Target) : Deliver(v, u, Repliers(v))
         \/ \E m \in Adversary : Inject(m, Usable(m))
=============================================================================
