--------------------------- MODULE ProtocolSystem ---------------------------
(***************************************************************************)
(* Makes a system of any module that keeps to module Protocol's contract:  *)
(* correct nodes that follow it, the radio, and adversaries that send any  *)
(* packet which they can make.  hopcheck writes that module as             *)
(* GivenProtocol, with a default for each optional definition.             *)
(*                                                                         *)
(* Case.protocol is a record of                                            *)
(*   settings, without  the value of Setting, and the checks that are off  *)
(*   metrics, phantom   each link's metric, and that of any other pair     *)
(*   errors             each MeasuringError that is not 0, as [at, error]  *)
(*   broadcast          the kinds of packet that are for all in range      *)
(*   fields             for each kind, its fields' [name, base, sequence]  *)
(*   lies, claims       what an edit adds to an integer, or puts in its    *)
(*                      place.  `signed`: whether it may be negative       *)
(*   properties         those that are judged                              *)
(*   observed           whether traces show what the nodes remember        *)
(*   words              each check and property, with its name in lower    *)
(*                      case, which is how scenarios and traces spell it   *)
(*                                                                         *)
(* Java: hopcheck.modular.  The solver: hopcheck.smt.Runs.                 *)
(***************************************************************************)
EXTENDS ReplyPaths, Terms

VARIABLES
    memory,    \* memory[v]: the facts that v has remembered
    accepted,  \* the accepted routes, each with the times of its discovery and its acceptance
    answered,  \* the replies that targets have sent, with their times, if replies have paths
    misled     \* whether a correct node has had a table entry that fails IsReal

judged == <<accepted, answered, misled>>
View   == <<radioView, memory, judged>>
vars   == <<View, step, outcome>>

Init == RadioInit /\ memory = [v \in Node |-> {}] /\ accepted = {} /\ answered = {} /\ misled = FALSE

TypeOK == RadioTypeOK /\ \A a \in accepted : a.since \in Discoveries /\ a.at \in a.since..clock

----------------------------------------------------------------------------
(* The protocol *)

On(check)    == check \notin Setting.without
Metric(u, v) == IF Linked(u, v) THEN Setting.metrics[u][v] ELSE Setting.phantom

MeasuringError(v, w) == IF \E e \in Setting.errors : e.at = <<v, w>> THEN (CHOOSE e \in Setting.errors : e.at = <<v, w>>).error ELSE 0

\* Where no path leads, the distance is the number of nodes, which is more than any path has.
RECURSIVE HopsFrom(_, _, _)
HopsFrom(reached, v, hops) ==
    IF v \in reached \/ hops = Cardinality(Node) THEN hops
    ELSE HopsFrom(reached \cup {w \in Node : \E u \in reached : Linked(u, w)}, v, hops + 1)
Distance(u, v) == HopsFrom({u}, v, 0)

P == INSTANCE GivenProtocol WITH Setting <- Setting.settings

\* A packet, a fact or a route has the query of the packet at hand, unless it gives its own.
WithQuery(record, p) == record @@ [source |-> p.source, target |-> p.target, query |-> p.query]

FactsOf(result, p) == {WithQuery(fact, p) : fact \in result.remember}

Spelt(word) == IF \E w \in Setting.words : w[1] = word THEN (CHOOSE w \in Setting.words : w[1] = word)[2] ELSE word

----------------------------------------------------------------------------
(* Adversaries *)

TermsIn(p) ==
    UNION {IF field.sequence THEN Range(p[field.name]) ELSE {p[field.name]} :
               field \in {f \in Setting.fields[p.kind] : f.base = "Term"}}

KeysOf(m) == UNION {{n} \cup Identities(n) : n \in Coalition(m)}

\* A frame's packet as adversary m can read it.
Opened(m, frame) ==
    IF frame.to = {} \/ P!ConfidentialFields = {} \/ (frame.to \cup {frame.sender}) \cap KeysOf(m) # {} THEN frame.packet
    ELSE [field \in DOMAIN frame.packet |-> IF field \in P!ConfidentialFields THEN NoTerm ELSE frame.packet[field]]

HeardTerms(m) == UNION {TermsIn(Opened(m, f)) : f \in heard[m]}

CanSend(m, p) == \E known \in {HeardTerms(m)} : \A t \in TermsIn(p) : CanMake(t, known, KeysOf(m))

\* Adversary m has to check some node's frames.  Only then does it need a memory.
Screens(m) == m \in Adversary /\ \E u \in Node \ {m} : MustCheck(m, u)

Screening(m, facts, frame) == P!AdversaryScreens(m, facts, frame.sender, Opened(m, frame))

\* Node v remembers these facts, and each screening adversary those of a frame it has just heard.
Remember(v, facts) ==
    memory' = [u \in Node |->
                  IF u = v THEN memory[u] \cup facts
                  ELSE IF ~Screens(u) THEN memory[u]
                  ELSE memory[u] \cup UNION {FactsOf(Screening(u, memory[u], f), f.packet) : f \in heard'[u] \ heard[u]}]

HasPaths(frame) == P!ReplyInnocence # <<>> /\ frame.to # {}

Traced(m, frame) ==
    IF ~HasPaths(frame) THEN frame
    ELSE WithPaths(frame, OwnPaths(m, frame, LAMBDA f : P!ReplyLineage(Opened(m, f), frame.packet), P!ReplyForgeable(m, frame.packet)))

\* Adversary m sends any fields at all, with any terms that it can make.  Or it repeats a frame, which it need not be able to read.
Send(m, frame, audience) ==
    /\ Cardinality(frame.to) = IF frame.packet.kind \in Setting.broadcast THEN 0 ELSE 1
    \* Without "= TRUE", TLC would branch on each disjunct.
    /\ (\/ \E f \in Originals(m, frame) : MayTransmit(m, f, audience)
        \/ MayTransmit(m, frame, audience) /\ CanSend(m, frame.packet)) = TRUE
    /\ \E traced \in {Traced(m, frame)} : Transmit(air, m, traced, audience)
    /\ Remember(m, IF Screens(m) /\ frame.sender = m
                   THEN {WithQuery(fact, frame.packet) : fact \in P!AdversaryRemembers(m, frame.packet)} ELSE {})
    /\ UNCHANGED judged

\* An independent adversary makes no use of a frame that it must check and rejects.
Screen(m, u, frame) ==
    \E result \in {IF Screens(m) THEN Screening(m, memory[m], frame) ELSE P!Nothing} :
        /\ IF MustCheck(m, frame.sender) /\ result.verdict \notin {"ok", "ignored"}
           THEN Discard(m, u, Spelt(result.verdict)) ELSE Learn(m, u)
        /\ Remember(m, FactsOf(result, frame.packet))
        /\ UNCHANGED judged

----------------------------------------------------------------------------
(* How routes are judged *)

\* The timeline's index of the latest discovery between r's ends, as a set that may be empty.
AskedFor(r) ==
    LET all == {n \in Discoveries : n <= clock /\ Timeline[n].node = r.source /\ Timeline[n].target = r.target}
    IN  {n \in all : \A k \in all : k <= n}

\* The reply in this frame is fresh: the target has sent it since the discovery began.  If anyone could have forged it, one of
\* its paths must also start at the target.
IsAnswer(r, frame, since) ==
    /\ \E a \in answered : a.at >= since /\ a.packet.target = r.target /\ a.packet.kind = frame.packet.kind /\ P!ReplyAnswers(a.packet, frame.packet)
    /\ P!ReplyForgeable(frame.sender, frame.packet) => \E path \in frame.paths : path[1] = r.target

\* The entries of `accepted` for route r, which v accepts upon a frame.  A route that nobody asked for is not judged.
Acceptances(v, r, frame) ==
    {[route |-> r, since |-> n, at |-> clock,
      ways  |-> IF ~HasPaths(frame) THEN {}
                ELSE {[way EXCEPT !.broken = @ \cup IF IsAnswer(r, frame, n) THEN {} ELSE {"freshness"}] :
                          way \in MostInnocent({Way(r, path, n) : path \in Through(frame.paths, v)}, P!ReplyInnocence)}] :
         n \in AskedFor(r)}

\* The nodes within `hops` hops of the set `some`, on paths that avoid v.
RECURSIVE Reach(_, _, _, _)
Reach(some, hops, v, since) ==
    IF hops <= 0 THEN some
    ELSE Only({IF more = some THEN some ELSE Reach(more, hops - 1, v, since) :
                   more \in {some \cup {w \in Node \ {v} : \E u \in some : UpBetween(u, w, since, clock)}}})

\* A table entry of v's is real if its next hop is a neighbour from which a path leads to the destination, within
\* the entry's hops.  Each link must have been up at some time since the discovery began.
IsReal(v, entry) ==
    \E since \in IF AskedFor(entry) = {} THEN {0} ELSE AskedFor(entry) :
    \E hops \in {IF "hops" \in DOMAIN entry THEN entry.hops ELSE Cardinality(Node)} :
        hops > 0 /\ UpBetween(v, entry.next, since, clock) /\ entry.to \in Reach({entry.next}, hops - 1, v, since)

----------------------------------------------------------------------------
(* A correct node *)

\* Node v carries out `result`, the protocol's reaction to a frame.  At the start of a discovery or upon a timer,
\* the frame is a stand-in that holds only the query.
React(v, queues, result, frame) ==
    \E facts \in {FactsOf(result, frame.packet)} :
    \E sent \in {{[sender |-> v, to |-> one.to, packet |-> WithQuery(one.packet, frame.packet)] : one \in result.send}} :
        /\ IF sent = {} THEN Silence(queues, Spelt(result.verdict))
           ELSE \E f \in sent :
                    Transmit(queues, v,
                             IF ~HasPaths(f) THEN f
                             ELSE WithPaths(f, Through(IF HasPaths(frame) /\ frame.packet.kind = f.packet.kind THEN frame.paths ELSE {<<>>}, v)),
                             InRange(v))
        /\ Remember(v, facts)
        /\ accepted' = accepted \cup UNION {Acceptances(v, WithQuery(route, frame.packet), frame) : route \in result.accept}
        /\ answered' = answered \cup {[packet |-> f.packet, at |-> clock] : f \in {g \in sent : HasPaths(g) /\ g.packet.target = v}}
        /\ misled' = (misled \/ \E fact \in facts : fact.kind = "tableEntry" /\ fact.to \in Correct /\ ~IsReal(v, fact))

\* The frame that a correct node handles in step s, and the node's reaction to it.
AtHand(s) == IF s.action = "discover" THEN Broadcast(s.node, Query(clock + 1)) ELSE Head(air[s.node][s.from])
Reaction(s) ==
    IF s.action = "discover" THEN P!StartWith(memory[s.node], Query(clock + 1))
    ELSE P!Receive(s.node, memory[s.node], AtHand(s).sender, AtHand(s).packet)

Receive(v, u) ==
    /\ u \in DOMAIN air[v] /\ Waiting(v, u)
    /\ \E frame \in {Head(air[v][u])} :
          IF v \in Adversary THEN Screen(v, u, frame)
          ELSE \E result \in {P!Receive(v, memory[v], frame.sender, frame.packet)} : React(v, Dequeued(v, u), result, frame)

Act(s) ==
    CASE s.action = "discover" -> \E result \in {Reaction(s)} : React(s.node, air, result, AtHand(s))
      [] s.action = "receive"  -> Receive(s.node, s.from)
      [] s.action = "send"     -> Send(s.node, s.frame, s.audience)
      [] s.action = "lose"     -> Lose(s.node, s.from) /\ UNCHANGED <<memory, judged>>
      [] OTHER                 -> Silence(air, "ok") /\ UNCHANGED <<memory, judged>>

\* Takes the step that record s describes.  `check` and `conform` both go through this definition.
Do(s) == Taking(s) /\ Act(s)

Observed(v) == IF Setting.observed THEN P!Observed(v, memory[v]) ELSE [facts |-> {}]

----------------------------------------------------------------------------
(* The system, and what is claimed of it.  The solver searches Spec within *)
(* its bounds.  TLC cannot list every packet, and searches ProtocolEdits.  *)

AnyPacket ==
    UNION {{[kind |-> kind] @@ own @@ query :
                own \in IF P!Packets[kind] = <<>> THEN {<<>>} ELSE P!Packets[kind],
                query \in [source : Name, target : Name, query : Int]} : kind \in DOMAIN P!Packets}

AnyFrame == [sender : Name, to : SUBSET Name, packet : AnyPacket]

Spec ==
    Init /\ [][/\ \/ \E s \in Environment : Do(s)
                  \/ \E m \in Adversary, frame \in AnyFrame, audience \in SUBSET Node : Do(Sending(m, frame, audience))
               /\ UNCHANGED spent]_vars

Pathed == {a \in accepted : "path" \in DOMAIN a.route}

WaysKeep(property, acceptances) == \A a \in acceptances : \A way \in a.ways : property \notin way.broken

LoopFreedom == WaysKeep("loop-freedom", accepted) /\ \A a \in Pathed : Cardinality(Range(a.route.path)) = Len(a.route.path)
Length      == WaysKeep("length", {a \in accepted : "hops" \in DOMAIN a.route})
RouteTables == ~misled

\* The path leads from source to target, over links that were up at some time since the discovery began.
Freshness ==
    WaysKeep("freshness", accepted) /\ \A a \in Pathed : \E path \in {a.route.path} :
        /\ path # <<>> /\ path[1] = a.route.source /\ Last(path) = a.route.target
        /\ \A i \in 2..Len(path) : UpBetween(path[i - 1], path[i], a.since, a.at)

\* The names of the properties that are violated.
Broken == Setting.properties \cap (
    (IF LoopFreedom THEN {} ELSE {"loop-freedom"}) \cup (IF Freshness THEN {} ELSE {"freshness"})
    \cup (IF Length THEN {} ELSE {"length"}) \cup (IF RouteTables THEN {} ELSE {"route-tables"})
    \cup UNION {{Spelt(name) : name \in {n \in DOMAIN truths : ~truths[n]}} :
                    truths \in {P!Properties(a.route) : a \in accepted}})

PropertiesHold == \A a \in accepted : \A name \in DOMAIN P!Properties(a.route) : P!Properties(a.route)[name]

THEOREM Spec => []TypeOK
THEOREM Spec => [](Broken = {})   \* the claim that `check` tests, one property at a time

\* Evidence that the protocol works.  If no route is ever accepted, the properties hold vacuously.
Witnesses ==
    {[name \in DOMAIN a.route \cap {"source", "target", "path", "hops"} |-> a.route[name]] @@ [ways |-> {way.path : way \in a.ways}] :
         a \in accepted}

\* The accepted routes, as module OwnProperties takes them.  An empty path stands for its two ends.
\* If MostInnocent leaves several paths for a reply, the Java judges one, and this has them all.
JudgedRoutes ==
    {LET hops == IF "hops" \in DOMAIN r THEN r.hops ELSE Len(r.path) - 1
     IN  [source |-> r.source, target |-> r.target, path |-> r.path, hops |-> hops,
          metric |-> IF "metric" \in DOMAIN r THEN r.metric ELSE hops,
          actual |-> IF P!HasTrueMetric(r) /\ \A i \in 2..Len(r.path) : Linked(r.path[i - 1], r.path[i]) THEN {P!TrueMetric(r)} ELSE {}] :
        r \in {[a.route EXCEPT !.path = IF @ = <<>> THEN <<a.route.source, a.route.target>> ELSE @] : a \in Pathed}}
    \cup UNION {{LET hops == IF "hops" \in DOMAIN a.route THEN a.route.hops ELSE Len(way.path) - 1
                 IN  [source |-> a.route.source, target |-> a.route.target, path |-> way.path, hops |-> hops, metric |-> hops,
                      actual |-> IF way.real THEN {Len(way.path) - 1} ELSE {}] : way \in a.ways} : a \in accepted}
=============================================================================
