---------------------------- MODULE DvSrpReduced ----------------------------
(***************************************************************************)
(* The search that `check` runs: DvSrpEdits without the steps that cannot  *)
(* lead to a new accepted route.  It adds no step and changes none.        *)
(*                                                                         *)
(* Why it misses nothing.  Each property is about one accepted route.      *)
(* Take a shortest behaviour of DvSrpEdits that accepts that route, and    *)
(* put each step off for as long as possible.  The result obeys the rules  *)
(* below.  ReductionTest compares each rule with the unreduced search.     *)
(***************************************************************************)
EXTENDS DvSrpEdits, Reductions

VARIABLES
    owed,    \* the correct node, if any, whose request the next step must use
    claimed  \* for rule `plain-adversary`: the relayable requests that the adversary has sent

ReducedView == <<View, owed, claimed>>
ReducedInit == Init /\ owed = {} /\ claimed = {}

\* Most rules need a single discovery, on links that never change.
OneFlood == Len(Timeline) = 1

\* This request gives m something that it could not make from another request that it has heard.
Informs(m, frame) ==
    \/ Can(m, "repeat") \/ "request-chain" \in Setting.without
    \/ ~\E f \in heard[m] \ {frame} :
           /\ Precedes(f.packet.hash, frame.packet.hash)
           /\ [f.packet EXCEPT !.count = 0, !.hash = 0] = [frame.packet EXCEPT !.count = 0, !.hash = 0]

(***************************************************************************)
(* lazy-reading.  Once a node has its copy of a query, a further request   *)
(* only puts its sender on the ForwardList or the blacklist.  Those matter *)
(* only to that sender's replies.  So the request can wait until one of    *)
(* those replies, or a frame behind it, is to be read.  Before the node    *)
(* has its copy, reading cannot wait: a request that is read then          *)
(* blacklists nobody.                                                      *)
(*                                                                         *)
(* An adversary may always read, unless it is strict and the only one.  A  *)
(* correct node sends one request, and until that puts the node on its     *)
(* ForwardList, the strict adversary can use none of the node's replies.   *)
(* So a request that tells the adversary nothing new can wait for such a   *)
(* reply.                                                                  *)
(***************************************************************************)
WorthReading(v, u, repliers, requests) ==
    \/ ~Applies("lazy-reading")
    \/ \E f \in Queue(v, u) :
           \/ f.sender \in repliers
           \/ IF v \in Adversary
              THEN Adversary # {v} \/ ~OneFlood \/ "forward-list" \in Setting.without \/ Informs(v, f)
              ELSE requests /\ (CopiesOf(v, f.packet) = {} \/ ~PreviouslySeen(v, f.sender, f.packet))

(***************************************************************************)
(* An adversary does not send a reply that can have no effect.             *)
(*                                                                         *)
(* false-mac.  Leave out a reply whose authenticator is not valid, while   *)
(* the source checks authenticators.  The sender's coalition could repair  *)
(* the reply only if it had the true one.  But the true one would pass the *)
(* same checks on the way, and leave the same commitments.  The exception  *)
(* is a reply that may tell something new to an adversary outside the      *)
(* coalition.                                                              *)
(*                                                                         *)
(* doomed-reply.  Leave out a reply that only its addressee hears, if that *)
(* node is bound to reject it: for its hash, for its count, or because the *)
(* sender is on a blacklist, which only grows.  A colluder knows all that  *)
(* the sender knows, so a reply to a colluder gives it only a longer path. *)
(* Of those replies, the one with the earliest hash serves every purpose,  *)
(* as the colluder can hash forward.                                       *)
(***************************************************************************)
Doomed(v, sender, rrep) ==
    \/ v = rrep.target \/ Oversize(rrep) \/ Fails("reply-chain", OnChain(rrep))
    \/ \E copy \in CopiesOf(v, rrep) : \/ Fails("route-length", rrep.limit - rrep.count = copy.count)
                                       \/ Fails("blacklist", sender \notin copy.blacklist)

\* Packet p has a credential, a hash or a route identifier that adversary n lacks.
HasNewsFor(n, p) ==
    \/ ~HasMac(n, p.mac) \/ ~HasSignature(n, p.signature) \/ ~CanDisclose(n, p)
    \/ \E x \in {p.hash, p.anchor} : x.owner \notin Adversary /\ ~CanHash(n, x)
    \/ p.kind = "rrep" /\ p.id.owner \notin Adversary /\ ~HasId(n, p.id)

Tells(m, p) == MayServeOutsider(m, LAMBDA n : HasNewsFor(n, p))

\* Rule `false-mac` keeps packet p.
MayBeAccepted(m, p) ==
    p.kind = "rreq" \/ ~Fails("reply-mac", Authentic(p)) \/ Tells(m, p) \/ ~Applies("false-mac")

\* Rule `doomed-reply` keeps this frame.
WorthReplying(m, frame) ==
    \/ Eavesdroppers(m) # {} \/ MayBeRepeated(m) \/ ~Applies("doomed-reply")
    \/ \E v \in frame.to \cap InRange(m) \cap Correct : ~Doomed(v, frame.sender, frame.packet)
    \/ /\ frame.to \subseteq Coalition(m)
       /\ ~CanHash(m, Hashed(frame.packet.hash, -1)) \/ "reply-chain" \in Setting.without

Target == IF OneFlood THEN Timeline[1].target ELSE Case.stranger

(***************************************************************************)
(* one-answer.  While the source checks the reply's authenticator, an      *)
(* accepted reply derives from one answer of the destination, and that     *)
(* answer is signed.  So the search stops at the acceptance.  An earlier   *)
(* answer can contribute only one thing: the destination then has the      *)
(* source's commitment, and will take a request that lacks a valid         *)
(* signature.  No edit changes a reply's route and keeps the reply         *)
(* authentic, so replies are not edited.                                   *)
(*                                                                         *)
(* No request depends on a reply, so all requests come before the answer,  *)
(* with two exceptions:                                                    *)
(*  - A node may relay a request while a reply is waiting for it.          *)
(*  - An adversary may send a request after a reply, because it might be   *)
(*    blacklisted if the request came first.  Whatever that request sets   *)
(*    off must lead back to an adversary, so some adversary must have a    *)
(*    reply left to send.  And it is the adversary's second request, since *)
(*    the reply needed a first one for the ForwardList.                    *)
(*                                                                         *)
(* Any packet can carry a reply's credentials from one adversary to        *)
(* another, so the rule is suspended while such smuggling may happen.      *)
(* Smuggling takes an edit.  So a behaviour that spends its last edit on   *)
(* something else does not smuggle, and must have obeyed the rule.         *)
(***************************************************************************)
OneAnswer == Applies("one-answer") /\ OneFlood /\ "reply-mac" \notin Setting.without

\* Packet p may be smuggling a reply's credentials or its hash chain.
Carrier(p) ==
    IF p.kind = "rrep" THEN ~Authentic(p)
    ELSE "rrep" \in {p.mac.kind, p.signature.kind} \/ p.anchor.owner = Target

Answered == OneAnswer /\ answered # {} /\ ~MaySmuggle(Carrier)

Unsigned(frame) == frame.packet.kind = "rreq" /\ Chained /\ ~Signed(frame.packet)

(***************************************************************************)
(* continued-reply.  Where all adversaries share what they know, each      *)
(* reply of theirs can continue all their earlier ones.  So the search     *)
(* keeps a reply only if one of its paths crosses each adversary at least  *)
(* as often as that adversary has sent replies.                            *)
(***************************************************************************)
Continues(m, frame) ==
    (Applies("continued-reply") /\ OneAnswer /\ KnowsAll(m) /\ \A n \in Adversary : ~Can(n, "repeat")) =>
        \E path \in Paths(m, frame.packet) : \A n \in Adversary :
            Len(SelectSeq(Front(path), LAMBDA v : v = n)) >= spent[n].rrep

\* The second exception of rule `one-answer` may apply.
MayRequestLate ==
    \E m, n \in Adversary :
        /\ spent[m].rrep > 0 /\ Left(n, "rrep") > 0
        /\ \/ Case.adversaries[m].limits.rreq > 1 \/ "forward-list" \in Setting.without
           \/ \E k \in Adversary : Can(k, "repeat")

\* Rule `one-answer` still lets v read requests from u.
RequestsMatter(v, u) ==
    \/ ~Answered
    \/ \E f \in Queue(v, u) : v = Target /\ Unsigned(f)
    \/ v # Target /\ (MayRequestLate \/ \E w \in Correct : relayed[w] = {} /\ Repliers(w) # {})

(***************************************************************************)
(* lazy-relaying.  A correct node relays a request only if the next step   *)
(* uses that request, or if a reply is waiting for the node.  A step of a  *)
(* correct node uses at most one request.  So does a step of an adversary, *)
(* if all adversaries share what they know.  They have no use for a        *)
(* request that they could make from another.                              *)
(***************************************************************************)
OneCoalition == OneFlood /\ \A m \in Adversary : KnowsAll(m)

(***************************************************************************)
(* useless-request.  This rule needs all adversaries to share what they    *)
(* know, and every check of a request to be on.  The search keeps each     *)
(* request that is authentic and that any relay would take.  Any other     *)
(* request has just three uses, and is kept only for those:                *)
(*  - In the published variant, a request's authenticator does not cover   *)
(*    the limit (MNC).  A destination that has the source's commitment     *)
(*    takes a request with another limit, although a relay without that    *)
(*    commitment rejects it.  This is a shifted request.                   *)
(*  - The request's count and hash can put its sender on a list at one     *)
(*    node, while another node rejects it and takes the sender's next      *)
(*    request.                                                             *)
(*  - A strict adversary checks replies against the count and hash of its  *)
(*    own requests.  So one request with the true hash (a decoy) and one   *)
(*    with a false hash stand for all.                                     *)
(*                                                                         *)
(* When the count has reached the limit, no relay takes any request.  The  *)
(* search then keeps the true one, which is called exhausted.              *)
(***************************************************************************)
Relayable(p) == ~Oversize(p) /\ p.count < p.limit /\ OnChain(p) /\ Signed(p)

Exhausted(p) == p.count >= p.limit /\ Signed(p) /\ Authentic(p)

Shifted(m, p) ==
    /\ Chained /\ ~Hardened /\ (Linked(m, Target) \/ MayBeRepeated(m))
    /\ Authentic(p) /\ ~Oversize(p) /\ ~Signed(p)

Decoy(p) == p.signature = NoSignature /\ p.element = (IF Chained THEN 1 ELSE 0) /\ p.hash = Element(p.source, 1, p.count)

WorthRequesting(m, p) ==
    \/ ~Applies("useless-request") \/ ~OneCoalition
    \/ Setting.without \cap {"request-count", "request-chain", "origin", "request-mac", "forward-list"} # {}
    \/ Relayable(p) /\ Authentic(p)
    \/ Exhausted(p) \/ Shifted(m, p)
    \/ Strict(m) /\ (Decoy(p) \/ (p.hash.owner = m /\ p.mac = NoMac))
    \/ (Case.adversaries[m].limits.rreq > 1 \/ Can(m, "repeat") \/ MayBeRepeated(m))
           /\ (Relayable(p) \/ Decoy(p))

(***************************************************************************)
(* plain-adversary.  An adversary is plain if it is the only one, has no   *)
(* powers and is not strict, while every check is on and no link loses     *)
(* frames.                                                                 *)
(*                                                                         *)
(* If the route needs that adversary at all, its last reply goes to a node *)
(* W that took its copy from elsewhere, and W first reads all of the       *)
(* adversary's requests.  W already has its copy when it reads any request *)
(* that a relay would take.  So all those requests have the one count that *)
(* keeps the adversary off W's blacklist.  One of them is enough, and an   *)
(* authentic one is best.                                                  *)
(*                                                                         *)
(* Of the first two uses in rule `useless-request`, this much is left:     *)
(*  - A shifted request is of use only if the destination answers it.  So  *)
(*    it comes before any other request that would be answered, W is not   *)
(*    the source, and the destination reads it as soon as it has the       *)
(*    source's commitment.  A request with a false authenticator can give  *)
(*    the destination that commitment, for a second edit.                  *)
(*  - A request that W rejects before it has its copy can put the          *)
(*    adversary on the ForwardList of another relay, which allows a loop.  *)
(*    The source cannot be that W: it has its copy from the first moment   *)
(*    at which the adversary can compute a hash.                           *)
(***************************************************************************)
Plain(m) ==
    /\ Applies("plain-adversary") /\ OneFlood
    /\ Adversary = {m} /\ Case.adversaries[m].powers = {} /\ ~Strict(m)
    /\ Setting.without = {} /\ Case.lossy = {}

Relays(m)   == Case.neighbours[m] \ {Timeline[1].node, Target}
MayShift(m) == Chained /\ ~Hardened /\ Linked(m, Target) /\ Relays(m) # {}
MayLoop(m)  == Cardinality(Relays(m)) > 1

\* The plain adversary, if the next frame that the destination has from it is a shifted request.
Shifting ==
    {m \in Adversary : /\ Plain(m) /\ MayShift(m) /\ Waiting(Target, m)
                       /\ Head(air[Target][m]).to = {} /\ Shifted(m, Head(air[Target][m]).packet)}

PlainlyWorthRequesting(m, p) ==
    IF Relayable(p)
    THEN /\ \A q \in claimed : q.count = p.count /\ Authentic(q) # Authentic(p)
         /\ Authentic(p) \/ (MayShift(m) /\ Left(m, "edits") > 1)
    ELSE \/ MayShift(m) /\ Shifted(m, p) /\ ~Answered /\ \A q \in claimed : ~Authentic(q)
         \/ MayLoop(m) /\ Decoy(p)
         \/ Exhausted(p)

----------------------------------------------------------------------------
(* The search                                                              *)

\* Takes step s, in which a node receives or loses a frame.
Deliver(s, repliers) ==
    /\ Do(s) /\ UNCHANGED <<spent, claimed>>
    /\ owed' = IF /\ Applies("lazy-relaying") /\ OneCoalition /\ repliers = {}
                  /\ \E f \in outcome'.sent : f.to = {}
               THEN {s.node} ELSE {}

\* The frames of one kind and with n edits that the rules about packets keep.  `last` applies rule
\* `one-answer`: the packet spends the last edit where only smuggling can use it, so it must be a
\* carrier.
\* @cached
Candidates(m, kind, n, last) ==
    {f \in Frames(m, kind, n, LAMBDA p : MayBeAccepted(m, p) /\ (last => Carrier(p) /\ Tells(m, p))) :
         IF kind = "rreq" THEN Plain(m) \/ WorthRequesting(m, f.packet) ELSE Continues(m, f)}

\* Adversary m sends a packet of one kind.
Inject(m, kind) ==
    \E n \in IF OneAnswer /\ kind = "rrep" /\ ~Smuggling THEN {0} ELSE Affordable(m) :
    \E plain \in {kind = "rreq" /\ Plain(m)} :
    \E last \in {/\ OneAnswer /\ n > 0 /\ UsesUpEdits(n) /\ ~Abroad(Carrier)
                 /\ kind = "rrep" \/ (answered # {} /\ ~MayRequestLate)} :
    \E frame \in {f \in Candidates(m, kind, n, last) :
                      IF plain THEN PlainlyWorthRequesting(m, f.packet) ELSE kind = "rreq" \/ WorthReplying(m, f)} :
    \E s \in Moves(m, frame) :
        /\ Do(s) /\ Spend(m, kind, n) /\ owed' = {}
        /\ claimed' = IF plain /\ Relayable(frame.packet) THEN claimed \cup {frame.packet} ELSE claimed

ReducedNext ==
    IF OneAnswer /\ accepted # {} THEN FALSE
    ELSE IF owed # {}
    THEN \E u \in owed :
           \/ \E v \in {w \in Case.neighbours[u] :
                            /\ Waiting(w, u)
                            /\ IF w \in Adversary THEN WorthReading(w, u, {}, TRUE)
                               ELSE RequestsMatter(w, u) /\ ~PreviouslySeen(w, u, Head(air[w][u]).packet)} :
                  Deliver([action |-> "receive", node |-> v, from |-> u], Repliers(v))
           \/ \E m \in {n \in Adversary : \E f \in heard[n] : f.sender = u /\ Informs(n, f)} :
                  Inject(m, "rreq")
    ELSE IF Shifting # {} /\ committed[Target] # {}
    THEN \E m \in Shifting : Deliver([action |-> "receive", node |-> Target, from |-> m], {})
    ELSE \/ \E s \in NextEvent : Do(s) /\ UNCHANGED <<spent, owed, claimed>>
         \/ \E v \in Node : \E repliers \in {Repliers(v)} :
            \E s \in {d \in Deliveries(v) :
                          /\ WorthReading(v, d.from, repliers, RequestsMatter(v, d.from))
                          /\ v = Target => d.from \notin Shifting} :
                Deliver(s, repliers)
         \/ \E m \in Adversary : \E kind \in IF Answered /\ ~MayRequestLate THEN {"rrep"} ELSE {"rreq", "rrep"} :
                Inject(m, kind)
=============================================================================
