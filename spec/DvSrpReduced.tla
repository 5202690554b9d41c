---------------------------- MODULE DvSrpReduced ----------------------------
(***************************************************************************)
(* The search that `check` runs: DvSrp without the steps that cannot lead  *)
(* to a new accepted route.  It adds no step and changes none.             *)
(*                                                                         *)
(* Each property is about one accepted route.  Take a shortest behaviour   *)
(* of DvSrp that accepts it, and put each step off for as long as          *)
(* possible.  The result obeys the rules below.  ReductionTest compares    *)
(* each with the plain search.                                             *)
(***************************************************************************)
EXTENDS DvSrp

VARIABLES
    owed,    \* the correct node, if any, whose request the next step must use
    claimed  \* the relayable requests that a plain adversary has sent

ReducedView == <<View, owed, claimed>>
ReducedInit == Init /\ owed = {} /\ claimed = {}

\* Most rules need a single discovery, on links that never change.
OneFlood == Len(Timeline) = 1

\* Whether a request gives m anything that it could not make of another.
Informs(m, frame) ==
    \/ Can(m, "repeat") \/ "request-chain" \in Setting.without
    \/ ~\E f \in heard[m] \ {frame} :
           /\ Precedes(f.packet.hash, frame.packet.hash)
           /\ [f.packet EXCEPT !.count = 0, !.hash = 0] = [frame.packet EXCEPT !.count = 0, !.hash = 0]

(***************************************************************************)
(* lazy-reading.  Once a node has its copy of a query, a further request   *)
(* only puts its sender on a list, which matters to that sender's replies  *)
(* alone.  So it can wait until one of those, or a frame behind it, is to  *)
(* be read.  Before that it cannot: a request read early blacklists        *)
(* nobody.                                                                 *)
(*                                                                         *)
(* An adversary always reads on, but for a lone strict one.  A correct     *)
(* node sends one request, and without that on its ForwardList the         *)
(* adversary can use none of the node's replies.  So a request that tells  *)
(* it nothing can wait for such a reply.                                   *)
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
(* false-mac.  One with a false authenticator, while the source checks it. *)
(* Its coalition could mend it only with the true one in hand, which would *)
(* pass the same checks on the way and leave the same commitments.  To an  *)
(* adversary outside the coalition it may carry something new.             *)
(*                                                                         *)
(* doomed-reply.  One that only its addressee hears, if that node is bound *)
(* to reject it: by its hash, by its count, or by a blacklist, which only  *)
(* grows.  Colluders know all that the sender knows, so a reply gives them *)
(* just a longer path, and the one with the earliest hash serves every     *)
(* end.                                                                    *)
(***************************************************************************)
Doomed(v, sender, rrep) ==
    \/ v = rrep.target \/ Oversize(rrep) \/ Fails("reply-chain", OnChain(rrep))
    \/ \E copy \in CopiesOf(v, rrep) : \/ Fails("route-length", rrep.limit - rrep.count = copy.count)
                                       \/ Fails("blacklist", sender \notin copy.blacklist)

HasNewsFor(n, p) ==
    \/ ~HasMac(n, p.mac) \/ ~HasSignature(n, p.signature) \/ ~CanDisclose(n, p)
    \/ \E x \in {p.hash, p.anchor} : x.owner \notin Adversary /\ ~CanHash(n, x)
    \/ p.kind = "rrep" /\ p.id.owner \notin Adversary /\ ~HasId(n, p.id)

Tells(m, p) == MayServeOutsider(m, LAMBDA n : HasNewsFor(n, p))

MayBeAccepted(m, p) ==
    p.kind = "rreq" \/ ~Fails("reply-mac", Authentic(p)) \/ Tells(m, p) \/ ~Applies("false-mac")

WorthReplying(m, frame) ==
    \/ Eavesdroppers(m) # {} \/ MayBeRepeated(m) \/ ~Applies("doomed-reply")
    \/ \E v \in frame.to \cap InRange(m) \cap Correct : ~Doomed(v, frame.sender, frame.packet)
    \/ /\ frame.to \subseteq Coalition(m)
       /\ ~CanHash(m, Hashed(frame.packet.hash, -1)) \/ "reply-chain" \in Setting.without

Target == IF OneFlood THEN Timeline[1].target ELSE Case.stranger

(***************************************************************************)
(* one-answer.  While the source checks A', the reply derives from one     *)
(* answer, which is signed.  So nothing follows the acceptance, and all    *)
(* that an earlier answer can give is the source's commitment to the       *)
(* destination, for a request that lacks a valid signature.  No edit to a  *)
(* reply keeps it authentic and changes its route.                         *)
(*                                                                         *)
(* No request depends on a reply, so requests come before the answer, but  *)
(* for two cases.  A node may relay while a reply is waiting for it.  And  *)
(* an adversary may send one after a reply, which it must not overtake for *)
(* fear of a blacklist.  What that request sets off leads back to an       *)
(* adversary, so one of them must have a reply left to send.  And it is a  *)
(* second request, as the reply needed a first for the ForwardList.        *)
(*                                                                         *)
(* Any packet can carry a reply's credentials from one adversary to        *)
(* another, so the rule waits while that may happen.  It takes an edit: a  *)
(* behaviour that uses its last on something else has obeyed the rule.     *)
(*                                                                         *)
(* continued-reply.  Where adversaries share all that they know, each      *)
(* reply of theirs can continue all their earlier ones.                    *)
(***************************************************************************)
OneAnswer == Applies("one-answer") /\ OneFlood /\ "reply-mac" \notin Setting.without

Carrier(p) ==
    IF p.kind = "rrep" THEN ~Authentic(p)
    ELSE "rrep" \in {p.mac.kind, p.signature.kind} \/ p.anchor.owner = Target

Answered == OneAnswer /\ answered # {} /\ ~MaySmuggle(Carrier)

Unsigned(frame) == frame.packet.kind = "rreq" /\ Chained /\ ~Signed(frame.packet)

Continues(m, frame) ==
    (Applies("continued-reply") /\ OneAnswer /\ KnowsAll(m) /\ \A n \in Adversary : ~Can(n, "repeat")) =>
        \E path \in Paths(m, frame.packet) : \A n \in Adversary :
            Len(SelectSeq(Front(path), LAMBDA v : v = n)) >= spent[n].rrep

MayRequestLate ==
    \E m, n \in Adversary :
        /\ spent[m].rrep > 0 /\ Left(n, "rrep") > 0
        /\ \/ Case.adversaries[m].limits.rreq > 1 \/ "forward-list" \in Setting.without
           \/ \E k \in Adversary : Can(k, "repeat")

RequestsMatter(v, u) ==
    \/ ~Answered
    \/ \E f \in Queue(v, u) : v = Target /\ Unsigned(f)
    \/ v # Target /\ (MayRequestLate \/ \E w \in Correct : relayed[w] = {} /\ Repliers(w) # {})

(***************************************************************************)
(* lazy-relaying.  A correct node relays a request either for the next     *)
(* step to use, or because a reply is waiting for it.  A step of a correct *)
(* node, or of adversaries that all share what they know, uses one request *)
(* at most, and they have no use for one that they could make of another.  *)
(***************************************************************************)
OneCoalition == OneFlood /\ \A m \in Adversary : KnowsAll(m)

(***************************************************************************)
(* useless-request, for such adversaries while requests are checked in     *)
(* full.  A request that is not both authentic and fit for any relay has   *)
(* three uses.                                                             *)
(*  - While A leaves MNC out, a destination that has the commitment takes  *)
(*    one with another MNC, which a relay without it rejects.              *)
(*  - It can count at one node, by its count and hash, while another reads *)
(*    past it to the sender's next request.                                *)
(*  - A strict adversary checks replies against its count and hash.  So    *)
(*    one with the true hash and one with a false hash stand for all.      *)
(*                                                                         *)
(* At a count of MNC no request is fit for a relay, so the true one stays. *)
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
(* plain-adversary: one that is alone, with no powers and not strict,      *)
(* against every check, on links that lose nothing.  If the route needs it *)
(* at all, its last reply goes to a node W that took its copy from         *)
(* elsewhere, and W first reads all of its requests.  Any that a relay     *)
(* would take up, W reads with its copy in hand, so they all have the one  *)
(* count that keeps the adversary off W's blacklist.  One is enough, and   *)
(* an authentic one is best.  Of the two uses of others, this much is      *)
(* left.                                                                   *)
(*  - One with another MNC is of use only if the destination answers it.   *)
(*    So it comes before any other that would be answered, W is not the    *)
(*    source, and the destination reads it as soon as it has the           *)
(*    commitment.  One with a false A can give it that, for a second edit. *)
(*  - One that W rejects early can put the adversary on the ForwardList of *)
(*    another relay, for a loop.  The source is no such W: it has its copy *)
(*    from the first moment at which the adversary can hash.               *)
(***************************************************************************)
Plain(m) ==
    /\ Applies("plain-adversary") /\ OneFlood
    /\ Adversary = {m} /\ Case.adversaries[m].powers = {} /\ ~Strict(m)
    /\ Setting.without = {} /\ Case.lossy = {}

Relays(m)   == Case.neighbours[m] \ {Timeline[1].node, Target}
MayShift(m) == Chained /\ ~Hardened /\ Linked(m, Target) /\ Relays(m) # {}
MayLoop(m)  == Cardinality(Relays(m)) > 1

\* The plain adversary, if the destination is about to read such a request.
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

Deliver(s, repliers) ==
    /\ Do(s) /\ UNCHANGED <<spent, claimed>>
    /\ owed' = IF /\ Applies("lazy-relaying") /\ OneCoalition /\ repliers = {}
                  /\ \E f \in outcome'.sent : f.to = {}
               THEN {s.node} ELSE {}

Inject(m, kind) ==
    \E n \in IF OneAnswer /\ kind = "rrep" /\ ~Smuggling THEN {0} ELSE Affordable(m) :
    \E plain \in {kind = "rreq" /\ Plain(m)} :
    \E last \in {/\ OneAnswer /\ n > 0 /\ UsesUpEdits(n) /\ ~Abroad(Carrier)
                 /\ kind = "rrep" \/ (answered # {} /\ ~MayRequestLate)} :
    \E frame \in {f \in Frames(m, kind, n, LAMBDA p : MayBeAccepted(m, p) /\ (last => Carrier(p) /\ Tells(m, p))) :
                      IF plain THEN PlainlyWorthRequesting(m, f.packet)
                      ELSE IF kind = "rreq" THEN WorthRequesting(m, f.packet)
                      ELSE WorthReplying(m, f) /\ Continues(m, f)} :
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
