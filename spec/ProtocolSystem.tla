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
(*   broadcast           the kinds of packet that are for all in range      *)
(*   fields             for each kind, its fields' [name, base, sequence]  *)
(*   observed           whether traces show what the nodes remember        *)
(*   words              each check and property, with its name in lower    *)
(*                      case, which is how scenarios and traces spell it   *)
(*                                                                         *)
(* Java: hopcheck.modular.  The solver: hopcheck.smt.ModuleRuns.           *)
(***************************************************************************)
EXTENDS DiscoveryAdversary, Terms

VARIABLES
    memory,    \* memory[v]: the facts that v has remembered
    accepted   \* the accepted routes, each with the times of its discovery and its acceptance

View == <<radioView, memory, accepted>>
vars == <<View, step, outcome>>

Init == RadioInit /\ memory = [v \in Node |-> {}] /\ accepted = {}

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

HeardTerms(m) == UNION {TermsIn(f.packet) : f \in heard[m]}
KeysOf(m)     == UNION {{n} \cup Identities(n) : n \in Coalition(m)}

CanSend(m, p) == \E known \in {HeardTerms(m)} : \A t \in TermsIn(p) : CanMake(t, known, KeysOf(m))

\* Adversary m has to check some node's frames.  Only then does it need a memory.
Screens(m) == m \in Adversary /\ \E u \in Node \ {m} : Wary(m, u)

Screening(m, facts, frame) == P!AdversaryScreens(m, facts, frame.sender, frame.packet)

\* Node v remembers some facts, and each adversary those of the frame that it has just heard.
Remember(v, facts) ==
    memory' = [u \in Node |->
                  IF u = v THEN memory[u] \cup facts
                  ELSE IF ~Screens(u) THEN memory[u]
                  ELSE memory[u] \cup UNION {FactsOf(Screening(u, memory[u], f), f.packet) : f \in heard'[u] \ heard[u]}]

\* Adversary m sends any fields at all, with any terms that it can make.
Send(m, frame, audience) ==
    /\ MayTransmit(m, frame, audience)
    /\ Cardinality(frame.to) = IF frame.packet.kind \in Setting.broadcast THEN 0 ELSE 1
    /\ CanSend(m, frame.packet) = TRUE   \* without "= TRUE", TLC would branch on each disjunct
    /\ Transmit(air, m, frame, audience)
    /\ Remember(m, IF Screens(m) /\ frame.sender = m
                   THEN {WithQuery(fact, frame.packet) : fact \in P!AdversaryRemembers(m, frame.packet)} ELSE {})
    /\ UNCHANGED accepted

\* An independent adversary makes no use of a frame that it is wary of and rejects.
Screen(m, u, frame) ==
    \E result \in {Screening(m, memory[m], frame)} :
        /\ IF Wary(m, frame.sender) /\ result.verdict \notin {"ok", "ignored"}
           THEN Discard(m, u, Spelt(result.verdict)) ELSE Learn(m, u)
        /\ Remember(m, FactsOf(result, frame.packet))
        /\ UNCHANGED accepted

----------------------------------------------------------------------------
(* A correct node *)

\* The discoveries so far that have the ends of route r.  A route that nobody asked for is not judged.
AskedFor(r) == {n \in Discoveries : n <= clock /\ Timeline[n].node = r.source /\ Timeline[n].target = r.target}

\* Node v does what the protocol has said about packet p.
React(v, queues, result, p) ==
    /\ IF result.send = {} THEN Silence(queues, Spelt(result.verdict))
       ELSE \E sent \in result.send :
                Transmit(queues, v, [sender |-> v, to |-> sent.to, packet |-> WithQuery(sent.packet, p)], InRange(v))
    /\ Remember(v, FactsOf(result, p))
    /\ accepted' = accepted \cup
           UNION {{[route |-> r, since |-> n, at |-> clock] : n \in {n \in AskedFor(r) : \A k \in AskedFor(r) : k <= n}} :
                      r \in {WithQuery(route, p) : route \in result.accept}}

Discover(v) == \E q \in {Query(clock + 1)} : \E result \in {P!Start(q)} : React(v, air, result, q)

Receive(v, u) ==
    /\ u \in DOMAIN air[v] /\ Waiting(v, u)
    /\ \E frame \in {Head(air[v][u])} :
          IF v \in Adversary THEN Screen(v, u, frame)
          ELSE \E result \in {P!Receive(v, memory[v], frame.sender, frame.packet)} :
                   React(v, Dequeued(v, u), result, frame.packet)

\* Takes the step that record s describes.  `check` and `conform` both go through this definition.
Do(s) ==
    /\ Taking(s)
    /\ CASE s.action = "discover" -> Discover(s.node)
         [] s.action = "receive"  -> Receive(s.node, s.from)
         [] s.action = "send"     -> Send(s.node, s.frame, s.audience)
         [] s.action = "lose"     -> Lose(s.node, s.from) /\ UNCHANGED <<memory, accepted>>
         [] OTHER                 -> Silence(air, "ok") /\ UNCHANGED <<memory, accepted>>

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

LoopFreedom == \A a \in Pathed : Cardinality(Range(a.route.path)) = Len(a.route.path)

\* The path leads from source to target, over links that were up at some time since the discovery began.
Freshness ==
    \A a \in Pathed : \E path \in {a.route.path} :
        /\ path # <<>> /\ path[1] = a.route.source /\ Last(path) = a.route.target
        /\ \A i \in 2..Len(path) : UpBetween(path[i - 1], path[i], a.since, a.at)

\* The names of the properties that are violated.
Broken ==
    (IF LoopFreedom THEN {} ELSE {"loop-freedom"}) \cup (IF Freshness THEN {} ELSE {"freshness"})
    \cup UNION {{Spelt(name) : name \in {n \in DOMAIN truths : ~truths[n]}} :
                    truths \in {P!Properties(a.route) : a \in accepted}}

PropertiesHold == \A a \in accepted : \A name \in DOMAIN P!Properties(a.route) : P!Properties(a.route)[name]

THEOREM Spec => []TypeOK
THEOREM Spec => [](Broken = {})   \* the claim that `check` tests, one property at a time

\* Evidence that the protocol works.  If no route is ever accepted, the properties hold vacuously.
Witnesses == {[name \in DOMAIN a.route \cap {"source", "target", "path", "hops"} |-> a.route[name]] : a \in accepted}

\* The accepted routes, as module OwnProperties takes them.  An empty path stands for its two ends.
JudgedRoutes ==
    {LET hops == IF "hops" \in DOMAIN r THEN r.hops ELSE Len(r.path) - 1
     IN  [source |-> r.source, target |-> r.target, path |-> r.path, hops |-> hops,
          metric |-> IF "metric" \in DOMAIN r THEN r.metric ELSE hops,
          actual |-> IF \A i \in 2..Len(r.path) : Linked(r.path[i - 1], r.path[i]) THEN {P!TrueMetric(r)} ELSE {}] :
        r \in {[a.route EXCEPT !.path = IF @ = <<>> THEN <<a.route.source, a.route.target>> ELSE @] : a \in Pathed}}
=============================================================================
