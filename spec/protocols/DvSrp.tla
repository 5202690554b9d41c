------------------------------- MODULE DvSrp --------------------------------
(***************************************************************************)
(* DV-SRP: Papadimitratos and Haas, "Secure On-Demand Distance Vector      *)
(* Routing in Ad Hoc Networks".  Section numbers and the names in capitals *)
(* are the paper's.  The "hardened" variant is not in the paper.           *)
(*                                                                         *)
(* Java: hopcheck.protocol.dvsrp.DvSrpNode.                                *)
(***************************************************************************)
EXTENDS Protocol

Settings == [variant     |-> "published",  \* or "hardened"
             origin      |-> "chain",      \* or "signature", or "full"
             maxNodes    |-> 16,
             chainLength |-> 64,           \* the elements of one origin chain
             commitEvery |-> 10,           \* a source signs one of this many requests
             replies     |-> 4]            \* the most replies to a query that a relay takes from one neighbour

Packets ==
    [rreq |-> [count     : Int,    \* NC: the nodes that it has crossed
               limit     : Int,    \* MNC: the most nodes on a route
               hash      : Term,   \* HC: a random number, hashed `count` times
               anchor    : Term,   \* MHC: the same number, hashed `limit` times
               element   : Int,    \* which element of its originator's chain it discloses
               disclosed : Term,   \* that element.  With the signature it is A_IN
               signature : Term,
               mac       : Term],  \* A: the MAC under the key that source and target share
     \* A reply has the same fields, called RNC, RL, RHC, MHC and A', and the route identifier.  Its limit is
     \* the number of nodes on its route.
     rrep |-> [count : Int, limit : Int, hash : Term, anchor : Term, element : Int, disclosed : Term,
               signature : Term, mac : Term, id : Term]]

Facts ==
    [copy       |-> [count : Int, hash : Term, from : Name, serial : Int],  \* a request that it sent or answered
     overheard  |-> [count : Int, hash : Term, by : Name, fits : Int],      \* on that copy's ForwardList (1) or blacklist (0)
     commitment |-> [owner : Name, epoch : Int, element : Int, disclosed : Term],
     tableEntry |-> [to : Name, next : Name, hops : Int, id : Term, turn : Int]]

Hardened == Setting.variant = "hardened"
Chained  == Setting.origin = "chain"

\* Section IV: neighbours encrypt a reply's route identifier for each other.
ConfidentialFields == IF Hardened THEN {"id", "hash"} ELSE {"id"}

All(kind, memory)      == {fact \in memory : fact.kind = kind}
About(kind, memory, p) == {fact \in memory : fact.kind = kind /\ SameQuery(fact, p)}

----------------------------------------------------------------------------
(* Packets, section III *)

Originator(p) == IF p.kind = "rreq" THEN p.source ELSE p.target
IdOf(p)       == IF p.kind = "rreq" THEN NoTerm ELSE p.id

Covered(p, limit) ==
    <<p.kind, p.source, p.target, p.query, limit, p.anchor,
      IF Chained THEN p.element ELSE 0, IF Chained THEN p.disclosed ELSE NoTerm>>

\* Under "full" it is section IV's authenticator, which leaves out only RHC and RNC.
Signature(p) == Sign(Originator(p), Append(Covered(p, p.limit), IF Setting.origin = "full" THEN IdOf(p) ELSE NoTerm))

\* The end-to-end MAC.  Only the hardened variant covers a request's limit and a reply's identifier.
Authenticator(p) ==
    Mac(p.source, p.target,
        Covered(p, IF p.kind = "rrep" \/ Hardened THEN p.limit ELSE 0) \o <<p.signature, IF Hardened THEN IdOf(p) ELSE NoTerm>>)

OnChain(p)  == p.count <= p.limit /\ Hashed(p.hash, p.limit - p.count) = p.anchor
Advanced(p) == [p EXCEPT !.count = @ + 1, !.hash = Hashed(@, 1)]

----------------------------------------------------------------------------
(* Origin authentication, the end of section III.  A node numbers the      *)
(* packets that it originates.  Each is signed or (Chained) discloses the  *)
(* next element of the node's chain.  A signed element is a commitment.    *)

NextSerial(memory) == 1 + Cardinality({copy.serial : copy \in {c \in All("copy", memory) : c.serial > 0}})

\* When a chain runs out, the node starts another.  The epoch numbers its chains.
Epoch(serial)      == (serial - 1) \div Setting.chainLength
InEpoch(serial, epoch) == serial - epoch * Setting.chainLength \in 1..Setting.chainLength
Element(v, serial) == Hashed(Secret(v, <<"origin", Epoch(serial)>>), (-serial) % Setting.chainLength)

\* A node signs when a commitment is due, and when it first uses a chain for these ends and this neighbour.
Signs(memory, q, from, due) ==
    \/ ~Chained \/ due
    \/ ~\E copy \in All("copy", memory) : /\ copy.source = q.source /\ copy.target = q.target /\ copy.from = from
                                          /\ InEpoch(copy.serial, Epoch(NextSerial(memory)))

Originated(kind, v, q, serial, limit, signs) ==
    LET seed   == Secret(v, <<"count", serial>>)
        header == [kind |-> kind, source |-> q.source, target |-> q.target, query |-> q.query,
                   count |-> 1, limit |-> limit, hash |-> Hashed(seed, 1), anchor |-> Hashed(seed, limit),
                   element |-> IF Chained THEN serial ELSE 0, disclosed |-> IF Chained THEN Element(v, serial) ELSE NoTerm,
                   signature |-> NoTerm, mac |-> NoTerm]
        bare   == IF kind = "rreq" THEN header
                  ELSE [field \in DOMAIN header \cup {"id"} |-> IF field = "id" THEN Secret(v, <<"id", serial>>) ELSE header[field]]
        signed == [bare EXCEPT !.signature = IF signs THEN Signature(bare) ELSE NoTerm]
    IN  [signed EXCEPT !.mac = Authenticator(signed)]

Commitments(memory, p) == {c \in All("commitment", memory) : c.owner = Originator(p) /\ InEpoch(p.element, c.epoch)}

\* The paper's Validate(A_IN).  An earlier element is valid too, as packets can overtake each other.
Validate(memory, p) ==
    IF Chained /\ p.element < 1 THEN FALSE
    ELSE IF ~Chained \/ Commitments(memory, p) = {} THEN p.signature = Signature(p)
    ELSE \E c \in Commitments(memory, p) :
             IF p.element <= c.element THEN Hashed(c.disclosed, c.element - p.element) = p.disclosed
             ELSE Hashed(p.disclosed, p.element - c.element) = c.disclosed

\* A node keeps the commitment of a packet that has passed the check "origin", even if a later check fails.
Commit(memory, p, verdict) ==
    IF Chained /\ On("origin") /\ verdict \in {"ok", "request-mac", "reply-limit", "reply-mac"} /\ Commitments(memory, p) = {}
    THEN {[kind |-> "commitment", owner |-> Originator(p), epoch |-> Epoch(p.element), element |-> p.element, disclosed |-> p.disclosed]}
    ELSE {}

----------------------------------------------------------------------------
(* What a node remembers *)

Copy(rreq, from, serial) == [kind |-> "copy", count |-> rreq.count, hash |-> rreq.hash, from |-> from, serial |-> serial]

\* The requests that v has broadcast for p's query.  A correct node has at most one.
Relayed(v, memory, p) == IF v = p.target THEN {} ELSE About("copy", memory, p)
TheOne(copies)        == IF copies = {} THEN {} ELSE {CHOOSE copy \in copies : TRUE}

\* A source's new query replaces its earlier one.
Replaced(v, memory, p) ==
    v = p.source /\ \E copy \in All("copy", memory) : copy.source = v /\ copy.target = p.target /\ copy.query > p.query

\* A neighbour joins the ForwardList if it counts and hashes once more (section III), and else the blacklist (section IV).
Overhear(copies, sender, rreq) ==
    {[kind |-> "overheard", count |-> copy.count, hash |-> copy.hash, by |-> sender,
      fits |-> IF rreq.count = copy.count + 1 /\ rreq.hash = Hashed(copy.hash, 1) THEN 1 ELSE 0] : copy \in copies}

Listed(memory, copy, fits) ==
    {fact.by : fact \in {f \in About("overheard", memory, copy) : f.fits = fits /\ f.count = copy.count /\ f.hash = copy.hash}}

Served(memory, sender, rrep) == {entry \in About("tableEntry", memory, rrep) : entry.next = sender}

----------------------------------------------------------------------------
(* The checks of section III.  A verdict is the first that fails, or "ok". *)

Oversize(p) == p.limit > Setting.maxNodes \/ p.count \notin 1..Setting.maxNodes

RequestVerdict(v, rreq, valid) ==
    IF Oversize(rreq) THEN "max-nodes"
    ELSE IF Fails("request-count", rreq.count < rreq.limit) THEN "request-count"
    ELSE IF Fails("request-chain", OnChain(rreq)) THEN "request-chain"
    ELSE IF Fails("origin", valid) THEN "origin"
    ELSE IF v = rreq.target /\ Fails("request-mac", rreq.mac = Authenticator(rreq)) THEN "request-mac"
    ELSE "ok"

\* The reply must answer one of the copies.  The destination never relays, so it needs no place on a ForwardList.
ReplyVerdict(v, memory, sender, rrep, copies, valid) ==
    LET forwarded == {c \in copies : ~Fails("forward-list", sender = rrep.target \/ sender \in Listed(memory, c, 1))}
        trusted   == {c \in forwarded : ~Fails("blacklist", sender \notin Listed(memory, c, 0))}
    IN  IF copies = {} \/ Replaced(v, memory, rrep) THEN "stale-query"
        ELSE IF Oversize(rrep) THEN "max-nodes"
        ELSE IF forwarded = {} THEN "forward-list"
        ELSE IF trusted = {} THEN "blacklist"
        ELSE IF Fails("reply-count", rrep.count < rrep.limit) THEN "reply-count"
        ELSE IF Fails("reply-chain", OnChain(rrep)) THEN "reply-chain"
        ELSE IF Fails("route-length", \E c \in trusted : rrep.limit - rrep.count = c.count) THEN "route-length"
        ELSE IF Fails("origin", valid) THEN "origin"
        ELSE IF v # rrep.source /\ Fails("reply-limit", \A e \in Served(memory, sender, rrep) : e.turn < Setting.replies)
             THEN "reply-limit"
        ELSE IF v = rrep.source /\ Fails("reply-mac", rrep.mac = Authenticator(rrep)) THEN "reply-mac"
        ELSE "ok"

----------------------------------------------------------------------------
(* A correct node, section III *)

StartWith(memory, q) ==
    LET serial == NextSerial(memory)
        due    == (q.query - 1) % Setting.commitEvery = 0
        rreq   == Originated("rreq", q.source, q, serial, Setting.maxNodes, Signs(memory, q, q.source, due))
    IN  Remembering({Copy(rreq, q.source, serial)}, Broadcast(rreq))

\* The destination signs its reply if the request was signed.
Answer(v, memory, sender, rreq) ==
    LET serial == NextSerial(memory)
        signs  == Signs(memory, rreq, sender, rreq.signature # NoTerm)
    IN  Remembering({Copy(rreq, sender, serial)}, Unicast(sender, Originated("rrep", v, rreq, serial, rreq.count + 1, signs)))

\* Footnote 3: a relay takes one copy of a query, and the destination one from each neighbour.
ReceiveRequest(v, memory, sender, rreq) ==
    LET verdict == RequestVerdict(v, rreq, Validate(memory, rreq))
    IN  IF v = rreq.source \/ \E copy \in About("copy", memory, rreq) : v # rreq.target \/ copy.from = sender
        THEN Remembering(Overhear(TheOne(Relayed(v, memory, rreq)), sender, rreq), Ignore)
        ELSE Remembering(Commit(memory, rreq, verdict),
                 IF verdict # "ok" THEN Reject(verdict)
                 ELSE IF v = rreq.target THEN Answer(v, memory, sender, rreq)
                 ELSE Remembering({Copy(Advanced(rreq), sender, 0)}, Broadcast(Advanced(rreq))))

\* A relay passes the reply on to where its request came from.  The source accepts each identifier once from a neighbour.
ReceiveReply(v, memory, sender, rrep) ==
    LET copies  == TheOne(Relayed(v, memory, rrep))
        verdict == ReplyVerdict(v, memory, sender, rrep, copies, Validate(memory, rrep))
        served  == Served(memory, sender, rrep)
        entry   == [kind |-> "tableEntry", to |-> rrep.target, next |-> sender, hops |-> rrep.count, id |-> rrep.id,
                    turn |-> 1 + Cardinality({e.turn : e \in served})]
    IN  Remembering(Commit(memory, rrep, verdict),
            IF verdict # "ok" THEN Reject(verdict)
            ELSE IF v # rrep.source THEN Remembering({entry}, Unicast((CHOOSE copy \in copies : TRUE).from, Advanced(rrep)))
            ELSE IF \E e \in served : e.id = rrep.id THEN Ignore
            ELSE Remembering({entry}, Accept([hops |-> rrep.limit - 1])))

Receive(v, memory, sender, p) ==
    IF p.kind = "rreq" THEN ReceiveRequest(v, memory, sender, p) ELSE ReceiveReply(v, memory, sender, p)

----------------------------------------------------------------------------
(* Section II: an independent adversary checks frames against the requests *)
(* that it has really sent.  It is taken to know every commitment.         *)

AdversaryRemembers(v, p) == IF p.kind = "rreq" THEN {Copy(p, v, 0)} ELSE {}

AdversaryScreens(v, memory, sender, p) ==
    LET valid == IF Chained THEN p.element > 0 /\ p.disclosed = Element(Originator(p), p.element) ELSE p.signature = Signature(p)
    IN  IF p.kind = "rreq" THEN Remembering(Overhear(Relayed(v, memory, p), sender, p), Reject(RequestVerdict(v, p, valid)))
        ELSE Reject(ReplyVerdict(v, memory, sender, p, Relayed(v, memory, p), valid))

----------------------------------------------------------------------------
(* Section IV.  A reply lists no nodes, so it is judged by its possible    *)
(* paths (module ReplyPaths).  Its hash chain tells which reply it is.     *)

ReplyInnocence == <<"length", "loop-freedom">>

ReplyLineage(heard, p) ==
    [same       |-> LeadsToHash(heard.anchor, p.anchor) \/ LeadsToHash(p.anchor, heard.anchor),
     computable |-> LeadsToHash(heard.hash, p.hash),
     returned   |-> heard.id = p.id]

ReplyForgeable(v, p)    == LeadsToHash(Secret(v, <<"count", 0>>), p.anchor)
ReplyAnswers(answer, p) == answer.anchor = p.anchor

\* What a trace shows of a node.
Observed(v, memory) ==
    [relayed   |-> {[source |-> c.source, target |-> c.target, query |-> c.query, count |-> c.count, hash |-> c.hash,
                     from |-> c.from, serial |-> c.serial, forwardList |-> Listed(memory, c, 1), blacklist |-> Listed(memory, c, 0)] :
                        c \in All("copy", memory)},
     routes    |-> {[source |-> e.source, target |-> e.target, query |-> e.query, id |-> e.id, successor |-> e.next, turn |-> e.turn] :
                        e \in All("tableEntry", memory)},
     committed |-> {[owner |-> c.owner, epoch |-> c.epoch] : c \in All("commitment", memory)}]
=============================================================================
