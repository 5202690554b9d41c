-------------------------------- MODULE DvSrp --------------------------------
(***************************************************************************)
(* DV-SRP: Papadimitratos and Haas, "Secure On-Demand Distance Vector      *)
(* Routing in Ad Hoc Networks".  Section numbers are the paper's, and      *)
(* docs/dv-srp.md lists the departures from it.                            *)
(*                                                                         *)
(* A packet has its kind and query, and                                    *)
(*   count, limit   NC and MNC, or in a reply RNC and RL                   *)
(*   hash, anchor   HC or RHC, and MHC                                     *)
(*   element        which element of its originator's chain it discloses,  *)
(*                  or 0 for none that is genuine                          *)
(*   signature, mac the originator's signature, and A or A'.  Each is a    *)
(*                  term: the record of the fields that it covers          *)
(* A reply also has its route identifier `id`.  Its `paths` are not on the *)
(* wire and no check reads them: they are the ways by which these bytes    *)
(* could have come, and the properties are judged by them.                 *)
(*                                                                         *)
(* A random number is [owner, serial]: that node's so-manieth.  A hash     *)
(* value adds `index`, how often the number has been hashed.               *)
(***************************************************************************)
EXTENDS Discovery

VARIABLES
    relayed,    \* relayed[v]: the requests that v sent or answered, with their two lists
    routes,     \* routes[v]: v's forwarding table
    committed,  \* committed[v]: the origin chains whose commitment v has verified
    answered,   \* the anchor of each reply that a destination made, with its time
    accepted    \* the routes that sources accepted

protocolVars == <<relayed, routes, committed, answered, accepted>>
View == <<radioView, protocolVars>>
vars == <<View, step, outcome>>

MaxNodes == Setting.maxNodes
Chained  == Setting.origin = "chain"

ASSUME PositiveSettings ==
    \A c \in Range(Cases) : \A name \in {"maxNodes", "replies", "chainLength", "commitEvery"} :
        c.protocol[name] > 0

TypeOK ==
    /\ RadioTypeOK
    /\ \A v \in Node :
           /\ \A copy \in relayed[v] : copy.forwardList \cup copy.blacklist \subseteq Node
           /\ \A entry \in routes[v] : entry.successor \in Node /\ entry.turn > 0
           /\ \A chain \in committed[v] : chain.owner \in Node /\ chain.epoch \in Nat
    /\ \A route \in accepted : route.path \in Seq(Node) /\ route.fresh \in BOOLEAN

Init ==
    /\ RadioInit
    /\ relayed = [v \in Node |-> {}] /\ routes = [v \in Node |-> {}]
    /\ committed = [v \in Node |-> {}]
    /\ answered = {} /\ accepted = {}

----------------------------------------------------------------------------
(* Hash chains and packets.  Java: Message.                                *)

Element(owner, serial, index) == [owner |-> owner, serial |-> serial, index |-> index]

Hashed(x, times) == [x EXCEPT !.index = @ + times]

OnChain(p) == p.count <= p.limit /\ Hashed(p.hash, p.limit - p.count) = p.anchor

Originator(p) == IF p.kind = "rreq" THEN p.source ELSE p.target

NoId == [owner |-> "", serial |-> 0]

\* The originator's signature on p.
Signature(p) ==
    [kind |-> p.kind, source |-> p.source, target |-> p.target, query |-> p.query,
     limit |-> p.limit, anchor |-> p.anchor, element |-> p.element]

\* A and A', under the key of p's two ends.  Hardened adds MNC to A, and the route identifier to A'.
Mac(p) ==
    [kind |-> p.kind, source |-> p.source, target |-> p.target, query |-> p.query,
     limit |-> IF p.kind = "rrep" \/ Hardened THEN p.limit ELSE 0,
     anchor |-> p.anchor, element |-> p.element, signature |-> p.signature,
     id |-> IF p.kind = "rrep" /\ Hardened THEN p.id ELSE NoId]

\* No bytes, or bytes that vouch for nothing.
NoSignature ==
    [kind |-> "", source |-> "", target |-> "", query |-> 0,
     limit |-> 0, anchor |-> Element("", 0, 0), element |-> 0]
NoMac ==
    [kind |-> "", source |-> "", target |-> "", query |-> 0,
     limit |-> 0, anchor |-> Element("", 0, 0), element |-> 0, signature |-> NoSignature, id |-> NoId]

Signed(p)    == p.signature = Signature(p)
Authentic(p) == p.mac = Mac(p)

WithCredentials(p, signs) ==
    LET q == [p EXCEPT !.signature = IF signs THEN Signature(p) ELSE NoSignature]
    IN  [q EXCEPT !.mac = Mac(q)]

Request(q, v, serial, signs) ==
    WithCredentials(
        [kind |-> "rreq", source |-> q.source, target |-> q.target, query |-> q.query,
         count |-> 1, limit |-> MaxNodes,
         hash |-> Element(v, serial, 1), anchor |-> Element(v, serial, MaxNodes),
         element |-> IF Chained THEN serial ELSE 0, signature |-> NoSignature, mac |-> NoMac], signs)

Reply(rreq, v, serial, signs) ==
    WithCredentials(
        [kind |-> "rrep", source |-> rreq.source, target |-> rreq.target, query |-> rreq.query,
         count |-> 1, limit |-> rreq.count + 1,
         hash |-> Element(v, serial, 1), anchor |-> Element(v, serial, rreq.count + 1),
         element |-> IF Chained THEN serial ELSE 0, signature |-> NoSignature, mac |-> NoMac,
         id |-> [owner |-> v, serial |-> serial], paths |-> {<<v>>}], signs)

Through(paths, v) == {Append(path, v) : path \in paths}

Advanced(p) == [p EXCEPT !.count = @ + 1, !.hash = Hashed(@, 1)]

----------------------------------------------------------------------------
(* Origin authentication, the end of section III.  Java: Signer, Origins.  *)

\* A node spends one element on each packet that it originates, and then starts a new chain.
NextSerial(v) == 1 + Cardinality({copy \in relayed[v] : copy.serial > 0})
Epoch(serial) == (serial - 1) \div Setting.chainLength
ChainOf(p)    == [owner |-> Originator(p), epoch |-> Epoch(p.element)]

\* It signs when a commitment is due, and the first time that a chain goes a new way.
Signs(v, q, from, due) ==
    \/ ~Chained \/ due
    \/ ~\E copy \in relayed[v] : /\ copy.source = q.source /\ copy.target = q.target
                                 /\ copy.from = from
                                 /\ Epoch(copy.serial) = Epoch(NextSerial(v))

\* An adversary is taken to know every commitment.
Validate(v, p) ==
    IF Chained
    THEN p.element > 0 /\ (v \in Adversary \/ ChainOf(p) \in committed[v] \/ Signed(p))
    ELSE Signed(p)

Commit(v, p, verdict) ==
    IF /\ Chained /\ "origin" \notin Setting.without
       /\ verdict \in {"ok", "request-mac", "reply-limit", "reply-mac"}
    THEN committed' = [committed EXCEPT ![v] = @ \cup {ChainOf(p)}]
    ELSE UNCHANGED committed

----------------------------------------------------------------------------
(* What a node remembers.  Java: Copy.                                     *)

Copy(rreq, from, serial) ==
    [source |-> rreq.source, target |-> rreq.target, query |-> rreq.query,
     count |-> rreq.count, hash |-> rreq.hash, from |-> from, serial |-> serial,
     forwardList |-> {}, blacklist |-> {}]

CopiesOf(v, p) == {copy \in relayed[v] : SameQuery(copy, p)}

\* Footnote 3.  The destination takes one copy from each neighbour.
PreviouslySeen(v, sender, rreq) ==
    \/ v = rreq.source
    \/ \E copy \in CopiesOf(v, rreq) : v # rreq.target \/ copy.from = sender

\* A neighbour joins the ForwardList if it is overheard counting one more than v did
\* (section III), and the blacklist if it is overheard counting anything else (section IV).
Overhearing(v, sender, rreq) ==
    {IF ~SameQuery(copy, rreq) \/ v = rreq.target THEN copy
     ELSE IF rreq.count = copy.count + 1 /\ rreq.hash = Hashed(copy.hash, 1)
          THEN [copy EXCEPT !.forwardList = @ \cup {sender}]
          ELSE [copy EXCEPT !.blacklist = @ \cup {sender}] : copy \in relayed[v]}

\* The copies that a reply can answer.  A new query replaces its source's earlier one.
Awaiting(v, rrep) ==
    IF \/ v = rrep.target
       \/ v = rrep.source /\ \E c \in relayed[v] : /\ c.source = v /\ c.target = rrep.target
                                                   /\ c.query > rrep.query
    THEN {} ELSE CopiesOf(v, rrep)

Served(v, sender, rrep) == {e \in routes[v] : SameQuery(e, rrep) /\ e.successor = sender}

----------------------------------------------------------------------------
(* The checks of section III: the first that fails, or "ok".  Java: Checks.*)

Oversize(p) == p.limit > MaxNodes \/ p.count \notin 1..MaxNodes

RequestVerdict(v, rreq) ==
    IF Oversize(rreq) THEN "max-nodes"
    ELSE IF Fails("request-count", rreq.count < rreq.limit) THEN "request-count"
    ELSE IF Fails("request-chain", OnChain(rreq)) THEN "request-chain"
    ELSE IF Fails("origin", Validate(v, rreq)) THEN "origin"
    ELSE IF v = rreq.target /\ Fails("request-mac", Authentic(rreq)) THEN "request-mac"
    ELSE "ok"

\* The destination never relays, so it is on no ForwardList.
ReplyVerdict(v, sender, rrep, copy) ==
    IF Oversize(rrep) THEN "max-nodes"
    ELSE IF Fails("forward-list", sender \in copy.forwardList \cup {rrep.target}) THEN "forward-list"
    ELSE IF Fails("blacklist", sender \notin copy.blacklist) THEN "blacklist"
    ELSE IF Fails("reply-count", rrep.count < rrep.limit) THEN "reply-count"
    ELSE IF Fails("reply-chain", OnChain(rrep)) THEN "reply-chain"
    ELSE IF Fails("route-length", rrep.limit - rrep.count = copy.count) THEN "route-length"
    ELSE IF Fails("origin", Validate(v, rrep)) THEN "origin"
    ELSE IF /\ v # rrep.source
            /\ Fails("reply-limit", Cardinality(Served(v, sender, rrep)) < Setting.replies)
         THEN "reply-limit"
    ELSE IF v = rrep.source /\ Fails("reply-mac", Authentic(rrep)) THEN "reply-mac"
    ELSE "ok"

\* A correct node has one such copy at most.  An adversary numbers its own from 1.
VerdictByAnyCopy(v, sender, rrep) ==
    LET copies == Awaiting(v, rrep)
    IN  IF copies = {} THEN "stale-query"
        ELSE IF \E c \in copies : ReplyVerdict(v, sender, rrep, c) = "ok" THEN "ok"
        ELSE ReplyVerdict(v, sender, rrep, CHOOSE c \in copies : \A d \in copies : c.serial <= d.serial)

----------------------------------------------------------------------------
(* A correct node, section III.  Java: the methods of DvSrpNode, by the    *)
(* same names.  The frame comes over the air from u, and names `sender`.   *)

Remember(v, copies) == relayed' = [relayed EXCEPT ![v] = copies]

Discover(v) ==
    LET q    == Query(clock + 1)
        due  == (q.query - 1) % Setting.commitEvery = 0
        rreq == Request(q, v, NextSerial(v), Signs(v, q, v, due))
    IN  /\ Remember(v, relayed[v] \cup {Copy(rreq, v, NextSerial(v))})
        /\ Transmit(air, v, Broadcast(v, rreq), InRange(v))
        /\ UNCHANGED <<routes, committed, answered, accepted>>

Answer(v, u, sender, rreq) ==
    \E rrep \in {Reply(rreq, v, NextSerial(v), Signs(v, rreq, sender, rreq.signature # NoSignature))} :
        /\ Remember(v, relayed[v] \cup {Copy(rreq, sender, NextSerial(v))})
        /\ Forward(v, u, Unicast(v, sender, rrep))
        /\ answered' = answered \cup {[anchor |-> rrep.anchor, at |-> clock]}

ReceiveRequest(v, u, sender, rreq) ==
    \E verdict \in {IF PreviouslySeen(v, sender, rreq) THEN "ignored" ELSE RequestVerdict(v, rreq)} :
        /\ Commit(v, rreq, verdict)
        /\ IF verdict = "ok" /\ v = rreq.target THEN Answer(v, u, sender, rreq)
           ELSE /\ IF verdict = "ok"
                   THEN /\ Remember(v, relayed[v] \cup {Copy(Advanced(rreq), sender, 0)})
                        /\ Forward(v, u, Broadcast(v, Advanced(rreq)))
                   ELSE Remember(v, Overhearing(v, sender, rreq)) /\ Discard(v, u, verdict)
                /\ UNCHANGED answered
        /\ UNCHANGED <<routes, accepted>>

Retain(v, sender, rrep) ==
    routes' = [routes EXCEPT ![v] = @ \cup
                  {[source |-> rrep.source, target |-> rrep.target, query |-> rrep.query,
                    id |-> rrep.id, successor |-> sender,
                    turn |-> Cardinality(Served(v, sender, rrep)) + 1]}]

\* RL counts nodes, so the source believes in one hop less.
Route(rrep, path) ==
    [source |-> rrep.source, target |-> rrep.target, query |-> rrep.query,
     hops |-> rrep.limit - 1, path |-> path,
     real |-> /\ path[1] = rrep.target
              /\ \A i \in 2..Len(path) : UpBetween(path[i - 1], path[i], Start(rrep), clock),
     fresh |-> \E a \in answered : /\ a.anchor = rrep.anchor /\ a.anchor.owner = rrep.target
                                   /\ a.at >= Start(rrep)]

HasTrueLength(r) == r.real /\ r.hops = Len(r.path) - 1

IsLoopFree(r) ==
    \A i, j \in DOMAIN r.path : i < j /\ r.path[i] = r.path[j] => \A k \in i..j : r.path[k] \in Adversary

Preferring(all, Good(_)) == IF \E x \in all : Good(x) THEN {x \in all : Good(x)} ELSE all

\* Where the same bytes could have come by several paths, the most innocent ones count.
Routes(rrep) ==
    Preferring(Preferring({Route(rrep, path) : path \in Through(rrep.paths, rrep.source)}, HasTrueLength),
               IsLoopFree)

Accept(v, u, sender, rrep) ==
    IF \E entry \in Served(v, sender, rrep) : entry.id = rrep.id
    THEN Discard(v, u, "ignored") /\ UNCHANGED <<routes, accepted>>
    ELSE Discard(v, u, "ok") /\ Retain(v, sender, rrep) /\ accepted' = accepted \cup Routes(rrep)

ReceiveReply(v, u, sender, rrep) ==
    \E verdict \in {VerdictByAnyCopy(v, sender, rrep)} :
        /\ Commit(v, rrep, verdict)
        /\ IF verdict # "ok" THEN Discard(v, u, verdict) /\ UNCHANGED <<routes, accepted>>
           ELSE IF v = rrep.source THEN Accept(v, u, sender, rrep)
           ELSE \E copy \in Awaiting(v, rrep) :
                /\ Retain(v, sender, rrep)
                /\ Forward(v, u, Unicast(v, copy.from, [Advanced(rrep) EXCEPT !.paths = Through(@, v)]))
                /\ UNCHANGED accepted
        /\ UNCHANGED <<relayed, answered>>

----------------------------------------------------------------------------
(* An adversary, section II.  Java: Knowledge and DvSrpAttacker.           *)

(***************************************************************************)
(* Neighbours encrypt the route identifier (section IV), and in hardened   *)
(* RHC too.  Where m cannot read them, it has only values of its own.      *)
(***************************************************************************)
Opened(m, frame) ==
    IF frame.packet.kind = "rreq" \/ (frame.to \cup {frame.sender}) \cap Coalition(m) # {}
    THEN frame.packet
    ELSE [frame.packet EXCEPT !.id = [owner |-> m, serial |-> 0],
                              !.hash = IF Hardened THEN Element(m, 0, 0) ELSE @]

Known(m) == {Opened(m, frame) : frame \in heard[m]}

SameSeed(x, y) == x.owner = y.owner /\ x.serial = y.serial
Precedes(x, y) == SameSeed(x, y) /\ x.index <= y.index

\* It can hash forward, and never back.
CanHash(m, x) ==
    \/ Precedes(Element(m, 0, 0), x)
    \/ \E q \in Known(m) : Precedes(q.hash, x) \/ Precedes(q.anchor, x)

CanDisclose(m, p) ==
    \/ p.element = 0 \/ Originator(p) = m
    \/ \E q \in Known(m) : q.element >= p.element /\ ChainOf(q) = ChainOf(p)

\* A credential is none, under a key of its own, or one that it has heard on any packet.
HeardSignatures(m) == {f.packet.signature : f \in heard[m]}

HasSignature(m, s) == s = NoSignature \/ Originator(s) = m \/ s \in HeardSignatures(m)
HasMac(m, mac)     == mac = NoMac \/ m \in {mac.source, mac.target} \/ mac \in HeardMacs(m)

HasId(m, id) == id.owner = m \/ \E q \in Known(m) : q.kind = "rrep" /\ q.id = id

CanMake(m, p) ==
    /\ CanHash(m, p.hash) /\ CanHash(m, p.anchor) /\ CanDisclose(m, p)
    /\ HasSignature(m, p.signature) /\ HasMac(m, p.mac)
    /\ p.kind = "rrep" => HasId(m, p.id)

(***************************************************************************)
(* A reply of m's has come by the paths of the replies that could have     *)
(* given m its hash, or at least its chain.   What m hears of a reply that *)
(* it has passed on already makes a loop only if a node sends it back to   *)
(* m, for the same route.  Java: hopcheck.protocol.Trails.                 *)
(***************************************************************************)
Paths(m, rrep) ==
    LET Returned(f) == m \in f.to /\ f.packet.id = rrep.id
        Onward(frames) ==
            UNION {Through({path \in f.packet.paths : Returned(f) \/ m \notin Range(path)}, m) : f \in frames}
        alike  == {f \in heard[m] : f.packet.kind = "rrep" /\ SameSeed(f.packet.anchor, rrep.anchor)}
        hashed == Onward({f \in alike : Precedes(Opened(m, f).hash, rrep.hash)})
        paths  == IF hashed = {} THEN Onward(alike) ELSE hashed
    IN  IF paths = {} \/ rrep.anchor.owner = m THEN paths \cup {<<m>>} ELSE paths

\* A frame as an adversary chooses it.  Its paths follow from what the adversary has heard.
Bare(frame) == IF frame.packet.kind = "rreq" THEN frame ELSE [frame EXCEPT !.packet.paths = {}]

Originals(m, frame) == {f \in heard[m] : Bare(f) = frame}

IsRepeat(m, frame) == frame.sender # m /\ Originals(m, frame) # {}

\* A repeater goes unnoticed, but the reply has crossed it all the same.
Traced(m, frame) ==
    IF frame.packet.kind = "rreq" THEN frame
    ELSE [frame EXCEPT !.packet.paths =
              IF IsRepeat(m, frame) THEN UNION {Through(f.packet.paths, m) : f \in Originals(m, frame)}
              ELSE Paths(m, frame.packet)]

\* It sends any packet that it can make.  In another's name it has a key with the addressee too,
\* since a node that can be fooled about who its neighbours are can be fooled into agreeing on one.
Send(m, frame, audience) ==
    LET p    == frame.packet
        kept == /\ p.kind = "rreq" /\ frame.sender = m /\ ~Can(m, "collude")
                /\ \A copy \in CopiesOf(m, p) : copy.count # p.count \/ copy.hash # p.hash
    IN  /\ m \in Adversary /\ WellAddressed(frame)
        /\ (IF IsRepeat(m, frame) THEN \E f \in Originals(m, frame) : MayTransmit(m, f, audience)
            ELSE frame.sender \in Names(m) /\ MayTransmit(m, frame, audience) /\ CanMake(m, p)) = TRUE  \* or TLC would branch
        /\ \E traced \in {Traced(m, frame)} : Transmit(air, m, traced, audience)
        /\ Remember(m, relayed[m] \cup IF kept THEN {Copy(p, m, NextSerial(m))} ELSE {})
        /\ UNCHANGED <<routes, committed, answered, accepted>>

\* An independent adversary ignores a packet from a sender that it is wary of,
\* if a correct node that had sent the same requests would reject it.
Screen(m, u, frame) ==
    LET p       == Opened(m, frame)
        verdict == IF ~Wary(m, frame.sender) THEN "ok"
                   ELSE IF p.kind = "rreq" THEN RequestVerdict(m, p)
                   ELSE VerdictByAnyCopy(m, frame.sender, p)
    IN  /\ IF verdict = "ok" THEN Learn(m, u) ELSE Discard(m, u, verdict)
        /\ Remember(m, IF p.kind = "rreq" /\ Wary(m, frame.sender)
                       THEN Overhearing(m, frame.sender, p) ELSE relayed[m])
        /\ UNCHANGED <<routes, committed, answered, accepted>>

----------------------------------------------------------------------------
(* One step.  `check` and `conform` both go through this definition.       *)

Receive(v, u) ==
    /\ u \in DOMAIN air[v] /\ Waiting(v, u)
    /\ \E frame \in {Head(air[v][u])} :
           IF v \in Adversary THEN Screen(v, u, frame)
           ELSE IF frame.packet.kind = "rreq" THEN ReceiveRequest(v, u, frame.sender, frame.packet)
           ELSE ReceiveReply(v, u, frame.sender, frame.packet)

Do(s) ==
    /\ Taking(s)
    /\ CASE s.action = "discover" -> Discover(s.node)
         [] s.action = "receive"  -> Receive(s.node, s.from)
         [] s.action = "send"     -> Send(s.node, s.frame, s.audience)
         [] s.action = "lose"     -> Lose(s.node, s.from) /\ UNCHANGED protocolVars
         [] OTHER                 -> Silence(air, "ok") /\ UNCHANGED protocolVars

\* What a trace says about correct node v.
Observed(v) == [relayed |-> relayed[v], routes |-> routes[v], committed |-> committed[v]]

----------------------------------------------------------------------------
(* The bounds.  A false count is the attack that this protocol is about,   *)
(* so it is free, with the hash to match.  Any other change is an edit.    *)

OwnChain(m, p) == [p EXCEPT !.anchor = Element(m, 0, p.limit), !.hash = Element(m, 0, p.count)]

\* A field takes a value of the adversary's own, or that of any packet that it knows.
Edits(m, p, known) ==
    UNION {
        {[p EXCEPT !.limit = limit] : limit \in {p.limit - 1, p.limit + 1} \ {0}},
        {OwnChain(m, p)} \cup {[p EXCEPT !.anchor = q.anchor] : q \in known},
        {[p EXCEPT !.element = element] :
             element \in {0} \cup {q.element : q \in {r \in known : Originator(r) = Originator(p)}}},
        IF p.kind = "rreq" THEN {}
        ELSE {[p EXCEPT !.id = id] :
                  id \in {[owner |-> m, serial |-> 0]} \cup {q.id : q \in {r \in known : r.kind = "rrep"}}},
        Relabelled(p)}

Spoilt(m, p) ==
    {[p EXCEPT !.signature = s] : s \in Misfits(m, HeardSignatures(m), NoSignature)} \cup
    {[p EXCEPT !.mac = mac] : mac \in Misfits(m, HeardMacs(m), NoMac)}

Counts == 1..(Cardinality(Node) + 1)

\* A request that nobody sent, or a reply for a route of any length.
Forgeries(m, kind) ==
    LET requests == {Request(Query(n), m, 0, FALSE) : n \in Discoveries}
    IN  {[p EXCEPT !.mac = NoMac] :
             p \in IF kind = "rreq" THEN requests
                   ELSE {[Reply([q EXCEPT !.count = c], m, 0, FALSE) EXCEPT !.paths = {}] :
                             q \in requests, c \in Counts}}

\* The packet with the best credentials that m has for it, and else with its old ones.
Sealed(m, p) ==
    LET genuine == {q.element : q \in {r \in Known(m) : Originator(r) = Originator(p)}} \cup {0}
        best    == CHOOSE e \in genuine : \A other \in genuine : other <= e
    IN  Only({Only({IF HasMac(m, Mac(b)) THEN [b EXCEPT !.mac = Mac(b)] ELSE b :
                        b \in {IF HasSignature(m, Signature(a)) THEN [a EXCEPT !.signature = Signature(a)] ELSE a}}) :
                  a \in {IF p.anchor.serial > 0 /\ CanDisclose(m, p) THEN p ELSE [p EXCEPT !.element = best]}})

\* The packet with the fields that its authenticator covers, as far as m has them.
\* A real adversary would have to guess which they are, and this one always guesses right.
Restored(m, p) ==
    IF p.mac.kind # p.kind \/ Authentic(p) THEN {}
    ELSE LET fields == IF p.kind = "rreq" THEN p.mac ELSE [p.mac EXCEPT !.id = IF Hardened THEN @ ELSE p.id]
         IN  {q \in {[name \in DOMAIN p |->
                          IF name \in DOMAIN fields /\ (name = "limit" => fields.limit > 0)
                          THEN fields[name] ELSE p[name]]} : CanMake(m, q)}

\* The packets that m can make with at most n edits, before it chooses the count.  Restoring takes none.
RECURSIVE Shapes(_, _, _)
Shapes(m, kind, n) ==
    IF n = 0
    THEN UNION {{p} \cup IF Authentic(p) THEN {} ELSE {Sealed(m, p)} \cup Restored(m, p) :
                    p \in {IF kind = "rreq" THEN q ELSE [q EXCEPT !.paths = {}] :
                               q \in {r \in Known(m) : r.kind = kind}}}
    ELSE UNION {fewer \cup {Sealed(m, p) : p \in Forgeries(m, kind) \cup UNION {Edits(m, q, known) : q \in fewer}}
                      \cup UNION {Spoilt(m, p) : p \in fewer} :
                    fewer \in {Shapes(m, kind, n - 1)}, known \in {Known(m)}}

\* Where m cannot hash its way to a count, it can only hope that nobody checks.
Counted(m, p) ==
    LET counts  == IF p.kind = "rreq" THEN Counts ELSE 1..p.limit
        fitted  == {[p EXCEPT !.count = c, !.hash = Hashed(p.anchor, c - p.limit)] : c \in counts}
        checked == (IF p.kind = "rreq" THEN "request-chain" ELSE "reply-chain") \notin Setting.without
    IN  {q \in {Advanced(p)} : q.count \in counts} \cup {q \in fitted : CanHash(m, q.hash)}
            \cup IF checked THEN {} ELSE {[p EXCEPT !.count = c] : c \in counts}

Framed(m, packets) ==
    LET addressees == IF Adversary = {m} THEN Case.neighbours[m] ELSE Node \ {m}
    IN  UNION {IF p.kind = "rreq" THEN {Broadcast(m, p)} ELSE {Unicast(m, v, p) : v \in addressees} :
                   p \in packets}

\* The frames of one kind that take n edits, and are made of the shapes that m picks.
Frames(m, kind, n, Pick(_)) ==
    IF Left(m, kind) = 0 THEN {}
    ELSE LET shapes == Shapes(m, kind, n) \ IF n = 0 THEN {} ELSE Shapes(m, kind, n - 1)
         IN  Allowed(m, Framed(m, UNION {Counted(m, p) : p \in {q \in shapes : Pick(q)}}),
                     {Bare(f) : f \in {g \in heard[m] : g.packet.kind = kind /\ g.sender # m}}, n)

AdversarySteps(m, n) ==
    UNION {Moves(m, f) : f \in UNION {Frames(m, kind, n, LAMBDA p : TRUE) : kind \in {"rreq", "rrep"}}}

Next ==
    \/ \E s \in Environment : Do(s) /\ UNCHANGED spent
    \/ \E m \in Adversary : \E n \in Affordable(m) : \E s \in AdversarySteps(m, n) :
           Do(s) /\ Spend(m, s.frame.packet.kind, n)

Spec == Init /\ [][Next]_vars

----------------------------------------------------------------------------
(* The properties of section IV.  Java: hopcheck.protocol.Trails.          *)

\* No loop includes a correct node.
LoopFreedom == \A r \in accepted : IsLoopFree(r)

\* The destination made the reply after the source asked.
Freshness == \A r \in accepted : r.fresh

\* The hop count is that of the links crossed, and no tunnel hides any.
Length == \A r \in accepted : HasTrueLength(r)

Broken ==
    (IF LoopFreedom THEN {} ELSE {"loop-freedom"}) \cup (IF Freshness THEN {} ELSE {"freshness"})
    \cup (IF Length THEN {} ELSE {"length"})

Witnesses == accepted
=============================================================================
