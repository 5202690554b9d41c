-------------------------------- MODULE Gtsr --------------------------------
(***************************************************************************)
(* Bohacek, Hespanha, Lee, Lim and Obraczka, "Game Theoretic Stochastic    *)
(* Routing for Fault Tolerance and Security in Computer Networks".         *)
(* docs/gtsr.md lists the departures from the paper.                       *)
(*                                                                         *)
(* A policy gives the probability with which a packet takes each link.     *)
(* Here it is a set of links: those whose probability is above zero.       *)
(*                                                                         *)
(* In the online game, nodes exchange packets [kind, target, cost], and    *)
(* each solves its own game, in whole units and rounding up.  In the       *)
(* offline game, a source computes the whole policy.  A case then lists    *)
(* the answers of the Java solver, and the model judges them.              *)
(***************************************************************************)
EXTENDS Discovery, TLC

VARIABLES
    known,    \* known[v], online: the last finite cost from each peer, as [target, peer, cost]
    planned,  \* planned[v], offline: the links of source v's policies, as [target, link]
    due,      \* due[v]: the targets for which v has yet to advertise, or to compute again
    sent,     \* how many costs correct nodes have sent, so that an endless exchange never repeats a state
    settled,  \* whether the run is over
    looped,   \* whether the policies have had a cycle at a moment at which they are judged
    cuts      \* once settled: sets of links whose failure leaves a source no path

View == <<radioView, known, planned, due, sent, settled, looped, cuts>>
vars == <<View, step, outcome>>

Online   == Setting.online
Infinity == Setting.infinity

TypeOK ==
    /\ RadioTypeOK
    /\ \A v \in Node : due[v] \subseteq Name /\ \A k \in known[v] : k.cost >= 0 /\ k.cost < Infinity
    /\ sent \in Nat /\ settled \in BOOLEAN /\ looped \in BOOLEAN

Init ==
    /\ RadioInit
    /\ known = [v \in Node |-> {}] /\ planned = known /\ due = known
    /\ sent = 0 /\ settled = FALSE /\ looped = FALSE /\ cuts = {}

Least(numbers) == CHOOSE n \in numbers : \A other \in numbers : n <= other

\* The pairs <<source, target>>, and the targets, of the first n events of the timeline.
Pairs(n)   == {<<Timeline[i].node, Timeline[i].target>> : i \in {d \in Discoveries : d <= n}}
Targets(n) == {pair[2] : pair \in Pairs(n)}

----------------------------------------------------------------------------
(* The game (7) at node v, for a set of offers [peer, cost]. A link has a  *)
(* time, tau, and an expected penalty pT for a packet that crosses it      *)
(* while it is attacked.  Its weight is the node's scale divided by pT.  A *)
(* link with pT = 0 is called safe and has weight 0, and any other is      *)
(* called risky.                                                           *)

Link(v, u) == Setting.games[v].links[u]

\* The peers of v after n events.  Costs travel against the direction of data packets, so a link
\* must be up in both directions.
Peers(v, n) == {u \in DOMAIN Setting.games[v].links : {<<u, v>>, <<v, u>>} \cap DownAfter(n) = {}}

Via(v, o)    == o.cost + Link(v, o.peer).tau
Weight(v, o) == Link(v, o.peer).weight

\* The cost of mixing some links so that the adversary gains the same on whichever it attacks: (1 +
\* sum of c/pT) / sum of 1/pT, rounded up, where c is the cost by way of a link.
Mixed(v, some) ==
    1 + (Setting.games[v].scale + Sum([o \in some |-> Weight(v, o) * Via(v, o)], some) - 1)
        \div Sum([o \in some |-> Weight(v, o)], some)

\* The value of the game: the least cost of any safe link alone, or of any mix of the cheapest risky
\* links.
\* @cached
Value(v, offers) ==
    LET risky == {o \in offers : Weight(v, o) > 0 /\ Via(v, o) < Infinity}
    IN  Least({Infinity} \cup {Via(v, o) : o \in {x \in offers : Weight(v, x) = 0}} \cup
              {Mixed(v, {x \in risky : Via(v, x) <= Via(v, o)}) : o \in risky})

\* The next hops, each with its weight.  Safe links are chosen only if they cost no more than the
\* mix of risky links does before rounding.
\* @cached
Weights(v, offers) ==
    LET value == Value(v, offers)
        safe  == {o \in offers : Weight(v, o) = 0 /\ Via(v, o) = value}
        risky == {o \in offers : Via(v, o) < value}
    IN  IF value = Infinity THEN <<>>
        ELSE IF safe # {} /\ Sum([o \in risky |-> Weight(v, o) * (value - Via(v, o))], risky) <= Setting.games[v].scale
        THEN [u \in {o.peer : o \in safe} |-> 1]
        ELSE [u \in {o.peer : o \in risky} |-> Link(v, u).weight]

Offers(entries, t) == {k \in entries : k.target = t}

Cost(v, t, entries) == IF v = t THEN 0 ELSE Value(v, Offers(entries, t))

\* Theorem 1: the fixed point of iteration (6), given as the offers that each node would have.
RECURSIVE Iterate(_, _)
Iterate(t, offers) ==
    LET heardOf(cost) == [v \in Node |-> {[target |-> t, peer |-> u, cost |-> cost[u]] :
                                              u \in {w \in Peers(v, clock) : v # t /\ cost[w] < Infinity}}]
    IN  Only({IF better = offers THEN offers ELSE Iterate(t, better) :
                  better \in {TLCEval(heardOf(cost)) :
                                  cost \in {TLCEval([v \in Node |-> Cost(v, t, offers[v])])}}})

\* @cached
Optimum(t) == Iterate(t, [v \in Node |-> {}])

----------------------------------------------------------------------------
(* Correct nodes.  Java: OnlineNode and OfflineNode, in                    *)
(* hopcheck.protocol.gtsr.                                                 *)

Advert(t, cost) == [kind |-> "cost", target |-> t, cost |-> cost]

\* The targets whose cost at v changes if these entries replace known[v].
Changed(v, entries) ==
    {t \in {k.target : k \in (known[v] \ entries) \cup (entries \ known[v])} :
         Cost(v, t, entries) # Cost(v, t, known[v])}

\* Source v's policies after it solves the offline game for some targets, on the links that are up
\* after n events.
Solved(v, targets, n) ==
    {p \in planned[v] : p.target \notin targets} \cup
    UNION {a.next : a \in {b \in Setting.policies : b.ends \in {v} \X targets /\ b.down = DownAfter(n)}}

\* Online, the target starts the exchange of costs, if it has not yet.  Offline, the source solves
\* the game.
Discover(s, t) ==
    /\ IF Online
       THEN due' = [due EXCEPT ![t] = @ \cup ({t} \ Targets(clock))] /\ UNCHANGED planned
       ELSE planned' = [planned EXCEPT ![s] = Solved(s, {t}, clock)] /\ UNCHANGED due
    /\ Silence(air, "ok") /\ UNCHANGED <<known, sent>>

\* Section 3.2.2: a node solves its game again with each cost that it hears.
Receive(v, u) ==
    \E f \in {Head(air[v][u])} :
    \E entries \in {IF f.packet.target = v \/ f.sender \notin Peers(v, clock) THEN known[v]
                    ELSE {k \in known[v] : k.target # f.packet.target \/ k.peer # f.sender} \cup
                         IF f.packet.cost >= Infinity THEN {}
                         ELSE {[target |-> f.packet.target, peer |-> f.sender, cost |-> f.packet.cost]}} :
    \E changed \in {Changed(v, entries)} :
        /\ known' = [known EXCEPT ![v] = entries]
        /\ due' = [due EXCEPT ![v] = @ \cup changed]
        /\ Discard(v, u, IF changed = {} THEN "ignored" ELSE "ok")
        /\ UNCHANGED <<planned, sent>>

\* A node's timer expires, which can be at any time.  Online, the node advertises one cost.
\* Offline, it computes its policies again.
Wake(v) ==
    /\ due[v] # {} /\ UNCHANGED known
    /\ IF Online
       THEN \E t \in {CHOOSE x \in due[v] : \A y \in due[v] : Setting.order[x] <= Setting.order[y]} :
                /\ due' = [due EXCEPT ![v] = @ \ {t}]
                /\ Transmit(air, v, Broadcast(v, Advert(t, Cost(v, t, known[v]))), InRange(v))
                /\ sent' = sent + 1 /\ UNCHANGED planned
       ELSE /\ planned' = [planned EXCEPT ![v] = Solved(v, due[v], clock)]
            /\ due' = [due EXCEPT ![v] = {}]
            /\ Silence(air, "ok") /\ UNCHANGED sent

\* A link goes down or comes up.  Its ends forget the costs of a peer that has gone, and will
\* advertise all their finite costs to a new peer.
Relink ==
    /\ known' = [v \in Node |-> {k \in known[v] : k.peer \in Peers(v, clock + 1)}]
    /\ due' = [v \in Node |-> due[v] \cup
                  IF v \in Adversary THEN {}
                  ELSE IF ~Online THEN {t \in Node : Setting.recompute /\ <<v, t>> \in Pairs(clock)}
                  ELSE Changed(v, known'[v]) \cup
                       IF Peers(v, clock + 1) \subseteq Peers(v, clock) THEN {}
                       ELSE {t \in {k.target : k \in known'[v]} \cup (Targets(clock) \cap {v}) :
                                 Cost(v, t, known'[v]) < Infinity}]
    /\ Silence(air, "ok") /\ UNCHANGED <<planned, sent>>

\* The links that node v holds a probability for, as [target, link].
\* @cached
Held(v) ==
    planned[v] \cup
    UNION {{[target |-> t, link |-> <<v, u>>] : u \in DOMAIN Weights(v, Offers(known[v], t))} :
               t \in {k.target : k \in known[v]}}

Observed(v) == [known |-> known[v], due |-> due[v], next |-> Held(v)]

\* The steps that the timeline, the radio and the timers can take now.
Pending ==
    Environment \cup {[action |-> "wake", node |-> v] : v \in {w \in Correct : due[w] # {}}}

\* When no step is pending, the run ends with the step "settle".
SettlingEnvironment == IF settled THEN {} ELSE IF Pending = {} THEN {[action |-> "settle"]} ELSE Pending

----------------------------------------------------------------------------
(* Where the data packets from a source to a target can go                 *)

\* The links of the pair's policies.  What an adversary does with a packet is not known, so no link
\* leaves an adversary.
Links(pair) ==
    {h.link : h \in {x \in IF Online THEN UNION {Held(v) : v \in Correct} ELSE planned[pair[1]] :
                         x.target = pair[2] /\ x.link[1] \in Correct}}

Live(pair) == Links(pair) \ DownAfter(clock)

After(nodes, links) == {l[2] : l \in {x \in links : x[1] \in nodes}}

RECURSIVE Reached(_, _)
Reached(nodes, links) ==
    Only({IF more = nodes THEN nodes ELSE Reached(more, links) : more \in {nodes \cup After(nodes, links)}})

Cyclic(pair) ==
    \E links \in {Links(pair)} :
        \E v \in Reached({pair[1]}, links) : v \in Reached(After({v}, links), links)

\* The links of a shortest path to v from a set of nodes.  There must be such a path.
RECURSIVE PathTo(_, _, _)
PathTo(v, nodes, links) ==
    LET first(rest) == CHOOSE u \in {v} \cup {l[1] : l \in rest} : \A l \in rest : l[2] # u
    IN  IF v \in nodes THEN {}
        ELSE Only({rest \cup {CHOOSE l \in links : l[1] \in nodes /\ l[2] = first(rest)} :
                       rest \in {PathTo(v, more, links) : more \in {nodes \cup After(nodes, links)}}})

\* Sets of at most k links whose removal leaves the pair no path.  Such a set has a link of every
\* path, so it is enough to try the links of one path.
RECURSIVE Cuts(_, _, _)
Cuts(pair, links, k) ==
    IF pair[2] \notin Reached({pair[1]}, links) THEN {{}}
    ELSE IF k = 0 THEN {}
    ELSE UNION {{cut \cup {l} : cut \in Cuts(pair, links \ {l}, k - 1)} : l \in PathTo(pair[2], {pair[1]}, links)}

\* A share of packets is in millionths, rounded down.
Whole == 1000000

Mean(weights, share) ==
    IF DOMAIN weights = {} THEN 0
    ELSE Sum([u \in DOMAIN weights |-> weights[u] * share[u]], DOMAIN weights) \div Sum(weights, DOMAIN weights)

\* For each node, the share of its packets that reach an adversary, by iteration to a fixed point.
RECURSIVE Spread(_, _)
Spread(weights, share) ==
    Only({IF more = share THEN share ELSE Spread(weights, more) :
              more \in {TLCEval([v \in Node |-> IF v \in Adversary THEN Whole ELSE Mean(weights[v], share)])}})

\* The share of the source's packets that reach an adversary, if each node v routes by entries[v].
\* @cached
Captured(pair, entries) ==
    Only({Spread(weights, [v \in Node |-> 0])[pair[1]] :
              weights \in {TLCEval([v \in Node |-> Weights(v, Offers(entries[v], pair[2]))])}})

----------------------------------------------------------------------------
(* The properties.  Java: GtsrMonitor.                                     *)

\* Part of every step: updates the history variables that CycleFreedom and Survival read.
RecordHistory ==
    /\ looped' = (looped \/ ((settled' \/ Setting.always) /\ (\E pair \in Pairs(clock) : Cyclic(pair))'))
    /\ cuts' = IF ~settled' \/ Setting.failures = 0 THEN {}
               ELSE UNION {Cuts(pair, Live(pair), Setting.failures) : pair \in Pairs(clock)}

\* Condition (2), for the nodes that a source's packets reach: the policies of one moment have no
\* cycle.
CycleFreedom == ~looped

\* From every node that a packet can reach, the policies lead on to the target through correct
\* nodes, and use only links that are up.
Delivery ==
    settled => \A pair \in Pairs(clock) : \E links \in {Links(pair)} :
        \A v \in Reached({pair[1]}, links) :
            pair[2] \in Reached({v}, links) /\ \A l \in links \cap DownAfter(clock) : l[1] # v

\* Section 3: some path is left after any Setting.failures links fail, with no new policy.
Survival == cuts = {}

\* Theorem 1: each correct node ends with the optimal cost, whatever the order of steps.
Convergence ==
    (settled /\ Online) => \A t \in Targets(clock) : \E optimum \in {Optimum(t)} :
        \A v \in Correct : Cost(v, t, known[v]) = Cost(v, t, optimum[v])

\* Adversaries attract no more packets than they would with true costs, apart from rounding.
FairShare ==
    (settled /\ Online /\ Adversary # {}) => \A pair \in Pairs(clock) : \E optimum \in {Optimum(pair[2])} :
        Captured(pair, known) <= Captured(pair, optimum) + Cardinality(Node)

Termination == <>settled

Broken ==
    {p \in {"cycle-freedom", "delivery", "survival", "convergence", "fair-share"} :
         ~CASE p = "cycle-freedom" -> CycleFreedom [] p = "delivery" -> Delivery
            [] p = "survival" -> Survival [] p = "convergence" -> Convergence [] OTHER -> FairShare}

\* Evidence that the protocol works: for each of a source's next hops, one path to the target that a
\* packet could take if adversaries passed it on.  Witnesses are taken whenever only events of the
\* timeline are pending, because a run may end with the target cut off.
Witnesses ==
    IF (\E v \in Correct : due[v] # {}) \/ (\E v \in Node : Deliveries(v) # {}) THEN {}
    ELSE UNION {LET links == Live(pair) \cup UNION {{m} \X InRange(m) : m \in Adversary}
                IN  {[source |-> pair[1], target |-> pair[2], first |-> u, rest |-> PathTo(pair[2], {u}, links)] :
                         u \in {w \in After({pair[1]}, links) : pair[2] \in Reached({w}, links)}} :
                    pair \in Pairs(clock)}
=============================================================================
