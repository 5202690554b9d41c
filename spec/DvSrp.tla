------------------------------- MODULE DvSrp --------------------------------
(***************************************************************************)
(* DV-SRP: Papadimitratos and Haas, "Secure On-Demand Distance Vector      *)
(* Routing in Ad Hoc Networks".  Section numbers are the paper's, and      *)
(* docs/dv-srp.md lists the departures from it.  The "hardened" variant is *)
(* not in the paper.                                                       *)
(*                                                                         *)
(* A packet has its kind and query, and these fields.  The names in        *)
(* brackets are the paper's, for a request and for a reply.                *)
(*   count      the nodes that it has crossed (NC, RNC)                    *)
(*   limit      the most nodes on a route (MNC), or those on this one (RL) *)
(*   hash       a random number, hashed `count` times (HC, RHC)            *)
(*   anchor     the same number, hashed `limit` times (MHC)                *)
(*   element    which element of its originator's origin chain it          *)
(*              discloses, or 0 for none that is genuine                   *)
(*   signature  its originator's signature                                 *)
(*   mac        the authenticator from end to end (A, A')                  *)
(* A signature or an authenticator is modelled as the record of the fields *)
(* that it covers.                                                         *)
(*                                                                         *)
(* A reply also has a route identifier `id`, and `paths`: the paths by     *)
(* which these bytes could have come.  The paths are not on the wire and   *)
(* no check reads them.  They serve only to judge the properties.          *)
(*                                                                         *)
(* A random number is [owner, serial]: the n-th number that its owner drew *)
(* has serial n.  A hash value adds `index`, which says how often the      *)
(* number has been hashed.                                                 *)
(***************************************************************************)
EXTENDS Discovery

VARIABLES
    relayed,    \* relayed[v]: the requests that v sent or answered, each with ForwardList and blacklist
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
(* Hash chains and packets                                                 *)

Element(owner, serial, index) == [owner |-> owner, serial |-> serial, index |-> index]

Hashed(x, times) == [x EXCEPT !.index = @ + times]

\* Hashing p's hash once for each node that is left up to the limit gives p's anchor.
OnChain(p) == p.count <= p.limit /\ Hashed(p.hash, p.limit - p.count) = p.anchor

Originator(p) == IF p.kind = "rreq" THEN p.source ELSE p.target

NoId == [owner |-> "", serial |-> 0]

\* The originator's signature on p.
Signature(p) ==
    [kind |-> p.kind, source |-> p.source, target |-> p.target, query |-> p.query,
     limit |-> p.limit, anchor |-> p.anchor, element |-> p.element]

\* The authenticator for p.  In the hardened variant a request's also covers the limit (MNC), and a
\* reply's also covers the route identifier.
Mac(p) ==
    [kind |-> p.kind, source |-> p.source, target |-> p.target, query |-> p.query,
     limit |-> IF p.kind = "rrep" \/ Hardened THEN p.limit ELSE 0,
     anchor |-> p.anchor, element |-> p.element, signature |-> p.signature,
     id |-> IF p.kind = "rrep" /\ Hardened THEN p.id ELSE NoId]

\* An authenticator is made with the key that the source and the destination share.
HoldsKey(m, mac) == m \in {mac.source, mac.target}

\* These two stand for a credential that is absent, and for bytes that vouch for nothing.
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

\* The request that v originates for query q, as its packet number `serial`.
Request(q, v, serial, signs) ==
    WithCredentials(
        [kind |-> "rreq", source |-> q.source, target |-> q.target, query |-> q.query,
         count |-> 1, limit |-> MaxNodes,
         hash |-> Element(v, serial, 1), anchor |-> Element(v, serial, MaxNodes),
         element |-> IF Chained THEN serial ELSE 0, signature |-> NoSignature, mac |-> NoMac], signs)

\* The reply with which v answers a request, as its packet number `serial`.
Reply(rreq, v, serial, signs) ==
    WithCredentials(
        [kind |-> "rrep", source |-> rreq.source, target |-> rreq.target, query |-> rreq.query,
         count |-> 1, limit |-> rreq.count + 1,
         hash |-> Element(v, serial, 1), anchor |-> Element(v, serial, rreq.count + 1),
         element |-> IF Chained THEN serial ELSE 0, signature |-> NoSignature, mac |-> NoMac,
         id |-> [owner |-> v, serial |-> serial], paths |-> {<<v>>}], signs)

Through(paths, v) == {Append(path, v) : path \in paths}

\* Packet p as a relay passes it on: it counts one more node, and hashes once more.
Advanced(p) == [p EXCEPT !.count = @ + 1, !.hash = Hashed(@, 1)]

----------------------------------------------------------------------------
(* Origin authentication, the end of section III.  Either every packet is  *)
(* signed, or (Chained) it discloses the next element of its originator's  *)
(* origin chain.  A signed element is a commitment to that chain, by which *)
(* a node can verify the later elements.                                   *)

\* A node spends one element on each packet that it originates.  When a chain runs out, the node
\* starts a new one, and the epoch numbers its chains.
NextSerial(v) == 1 + Cardinality({copy \in relayed[v] : copy.serial > 0})
Epoch(serial) == (serial - 1) \div Setting.chainLength
ChainOf(p)    == [owner |-> Originator(p), epoch |-> Epoch(p.element)]

\* Whether v signs the packet that it originates.  With chains, it signs when a commitment is due,
\* and when it first uses a chain for this source and target and this neighbour `from`.
Signs(v, q, from, due) ==
    \/ ~Chained \/ due
    \/ ~\E copy \in relayed[v] : /\ copy.source = q.source /\ copy.target = q.target
                                 /\ copy.from = from
                                 /\ Epoch(copy.serial) = Epoch(NextSerial(v))

\* Node v can verify that p comes from its originator.  An adversary is taken to know every
\* commitment.
Validate(v, p) ==
    IF Chained
    THEN p.element > 0 /\ (v \in Adversary \/ ChainOf(p) \in committed[v] \/ Signed(p))
    ELSE Signed(p)

\* Node v keeps the commitment of a packet that passed the check "origin", even if a later check
\* fails.
Commit(v, p, verdict) ==
    IF /\ Chained /\ "origin" \notin Setting.without
       /\ verdict \in {"ok", "request-mac", "reply-limit", "reply-mac"}
    THEN committed' = [committed EXCEPT ![v] = @ \cup {ChainOf(p)}]
    ELSE UNCHANGED committed

----------------------------------------------------------------------------
(* What a node remembers                                                   *)

\* What a node keeps of a request that came from neighbour `from`.  The serial is that of the packet
\* that the node originated with it, or 0 at a relay.
Copy(rreq, from, serial) ==
    [source |-> rreq.source, target |-> rreq.target, query |-> rreq.query,
     count |-> rreq.count, hash |-> rreq.hash, from |-> from, serial |-> serial,
     forwardList |-> {}, blacklist |-> {}]

CopiesOf(v, p) == {copy \in relayed[v] : SameQuery(copy, p)}

\* Footnote 3: a relay takes one copy of a query, and the destination one from each neighbour.
PreviouslySeen(v, sender, rreq) ==
    \/ v = rreq.source
    \/ \E copy \in CopiesOf(v, rreq) : v # rreq.target \/ copy.from = sender

\* Node v's copies after it hears a request.  A neighbour joins the ForwardList if it counts and
\* hashes once more than v did (section III), and the blacklist if it sends anything else (section IV).
Overhear(v, sender, rreq) ==
    {IF ~SameQuery(copy, rreq) \/ v = rreq.target THEN copy
     ELSE IF rreq.count = copy.count + 1 /\ rreq.hash = Hashed(copy.hash, 1)
          THEN [copy EXCEPT !.forwardList = @ \cup {sender}]
          ELSE [copy EXCEPT !.blacklist = @ \cup {sender}] : copy \in relayed[v]}

\* The copies at v that a reply can answer.  A source's new query replaces its earlier one.
Awaiting(v, rrep) ==
    IF \/ v = rrep.target
       \/ v = rrep.source /\ \E c \in relayed[v] : /\ c.source = v /\ c.target = rrep.target
                                                   /\ c.query > rrep.query
    THEN {} ELSE CopiesOf(v, rrep)

\* The entries of v's forwarding table that this sender's replies to this query have made.
Served(v, sender, rrep) == {e \in routes[v] : SameQuery(e, rrep) /\ e.successor = sender}

----------------------------------------------------------------------------
(* The checks of section III.  A verdict is the first check that fails, or *)
(* "ok".                                                                   *)

Oversize(p) == p.limit > MaxNodes \/ p.count \notin 1..MaxNodes

RequestVerdict(v, rreq) ==
    IF Oversize(rreq) THEN "max-nodes"
    ELSE IF Fails("request-count", rreq.count < rreq.limit) THEN "request-count"
    ELSE IF Fails("request-chain", OnChain(rreq)) THEN "request-chain"
    ELSE IF Fails("origin", Validate(v, rreq)) THEN "origin"
    ELSE IF v = rreq.target /\ Fails("request-mac", Authentic(rreq)) THEN "request-mac"
    ELSE "ok"

\* The destination never relays a request, so its replies need no place on a ForwardList.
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

\* A reply passes if it passes against any copy that it can answer.  A correct node has at most one
\* such copy.  An adversary can have several, and if all fail, the earliest gives the verdict.
VerdictByAnyCopy(v, sender, rrep) ==
    LET copies == Awaiting(v, rrep)
    IN  IF copies = {} THEN "stale-query"
        ELSE IF \E c \in copies : ReplyVerdict(v, sender, rrep, c) = "ok" THEN "ok"
        ELSE ReplyVerdict(v, sender, rrep, CHOOSE c \in copies : \A d \in copies : c.serial <= d.serial)

----------------------------------------------------------------------------
(* What is recorded of an accepted route, to judge the properties by.      *)

\* The route that a reply gives if it came by this path.  The limit (RL) counts nodes, so the source
\* believes in one hop less.  The route is `real` if the path starts at the destination and its
\* links were up, and `fresh` if the destination made the reply after the query began.
Route(rrep, path) ==
    [source |-> rrep.source, target |-> rrep.target, query |-> rrep.query,
     hops |-> rrep.limit - 1, path |-> path,
     real |-> /\ path[1] = rrep.target
              /\ \A i \in 2..Len(path) : UpBetween(path[i - 1], path[i], Start(rrep), clock),
     fresh |-> \E a \in answered : /\ a.anchor = rrep.anchor /\ a.anchor.owner = rrep.target
                                   /\ a.at >= Start(rrep)]

HasTrueLength(r) == r.real /\ r.hops = Len(r.path) - 1

\* Any loop in the path consists of adversaries alone.
IsLoopFree(r) ==
    \A i, j \in DOMAIN r.path : i < j /\ r.path[i] = r.path[j] => \A k \in i..j : r.path[k] \in Adversary

Preferring(all, Good(_)) == IF \E x \in all : Good(x) THEN {x \in all : Good(x)} ELSE all

\* The same bytes could have come by several paths.  The protocol gets the benefit of the doubt:
\* paths of the believed length are preferred, and among those the ones with no loop.
Routes(rrep) ==
    Preferring(Preferring({Route(rrep, path) : path \in Through(rrep.paths, rrep.source)}, HasTrueLength),
               IsLoopFree)

----------------------------------------------------------------------------
(* A correct node, section III.  A frame comes over the air from u, and    *)
(* names `sender`.  The two differ when u repeats or spoofs another node's *)
(* frame.  Java: hopcheck.protocol.dvsrp.DvSrpNode.                        *)

Remember(v, copies) == relayed' = [relayed EXCEPT ![v] = copies]

Discover(v) ==
    LET q    == Query(clock + 1)
        due  == (q.query - 1) % Setting.commitEvery = 0
        rreq == Request(q, v, NextSerial(v), Signs(v, q, v, due))
    IN  /\ Remember(v, relayed[v] \cup {Copy(rreq, v, NextSerial(v))})
        /\ Transmit(air, v, Broadcast(v, rreq), InRange(v))
        /\ UNCHANGED <<routes, committed, answered, accepted>>

\* The destination answers a request.  It signs its reply if the request was signed.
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
                   ELSE Remember(v, Overhear(v, sender, rreq)) /\ Discard(v, u, verdict)
                /\ UNCHANGED answered
        /\ UNCHANGED <<routes, accepted>>

\* Node v enters the reply's sender in its forwarding table, as the next hop of that route.
Retain(v, sender, rrep) ==
    routes' = [routes EXCEPT ![v] = @ \cup
                  {[source |-> rrep.source, target |-> rrep.target, query |-> rrep.query,
                    id |-> rrep.id, successor |-> sender,
                    turn |-> Cardinality(Served(v, sender, rrep)) + 1]}]

\* The source accepts a route, unless it has one with the same identifier and next hop.
Accept(v, u, sender, rrep) ==
    IF \E entry \in Served(v, sender, rrep) : entry.id = rrep.id
    THEN Discard(v, u, "ignored") /\ UNCHANGED <<routes, accepted>>
    ELSE Discard(v, u, "ok") /\ Retain(v, sender, rrep) /\ accepted' = accepted \cup Routes(rrep)

\* A relay passes the reply on to the neighbour that its copy of the request came from.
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

\* What a trace says about correct node v.
Observed(v) == [relayed |-> relayed[v], routes |-> routes[v], committed |-> committed[v]]

----------------------------------------------------------------------------
(* The properties of section IV.  Java: HopCountMonitor.                   *)

\* No loop includes a correct node.
LoopFreedom == \A r \in accepted : IsLoopFree(r)

\* The destination made the reply after the source asked.
Freshness == \A r \in accepted : r.fresh

\* The hop count is the number of links that the reply crossed, and no tunnel hides any.
Length == \A r \in accepted : HasTrueLength(r)

Broken ==
    (IF LoopFreedom THEN {} ELSE {"loop-freedom"}) \cup (IF Freshness THEN {} ELSE {"freshness"})
    \cup (IF Length THEN {} ELSE {"length"})

Witnesses == accepted

\* The accepted routes, as module OwnProperties takes them.  A route's metric is its length.  Where
\* several paths are equally innocent, the Java judges one of them, and this has them all.
JudgedRoutes ==
    {[source |-> r.source, target |-> r.target,
      path |-> [i \in DOMAIN r.path |-> r.path[Len(r.path) + 1 - i]],
      hops |-> r.hops, metric |-> r.hops,
      actual |-> IF r.real THEN {Len(r.path) - 1} ELSE {}] : r \in accepted}
=============================================================================
