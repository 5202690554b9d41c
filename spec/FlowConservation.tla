-------------------------- MODULE FlowConservation --------------------------
(***************************************************************************)
(* Gawedzki and Al Agha, "Proactive Resilience to Dropping Nodes in Mobile *)
(* Ad Hoc Networks".  docs/flow-conservation.md lists the departures.      *)
(*                                                                         *)
(* Time is in ticks.  A link carries one packet in a tick, so B is 1, and  *)
(* the packet is on the wire for that tick, so the slack is 1.  As in      *)
(* section 3, an advertisement takes no time and is never lost.  One flow  *)
(* takes any loop-free path, which stands for whatever the routing does.   *)
(*                                                                         *)
(* Java: Conveyor takes the steps, and Monitor is a node.                  *)
(***************************************************************************)
EXTENDS Radio, TLC

VARIABLES
    path,         \* of the flow, once it is chosen
    now,          \* the ticks so far
    wire,         \* wire[h]: what is on the path's link h: "none", "real" or "duplicate"
    age,          \* age[v]: the ticks since v last advertised, up to P
    fresh,        \* fresh[v][u]: v's counters (23) for neighbour u, since v last advertised
    unconfirmed,  \* unconfirmed[v][u]: the same, since u last did
    gathered,     \* gathered[v][u]: the sum of u's link advertisements (26), and whether there is any
    sums,         \* sums[v][u]: the balances that v has accumulated on its own link to u
    accounts,     \* accounts[v][<<i, j>>]: the same for a neighbour i's link to j, by i's advertisements
    distrust,     \* distrust[v][u]: section 3.9
    dropped,      \* dropped[m]: how many packets cheater m has dropped
    totals,       \* totals[i][j]: the sum in Theorem 1, which nobody resets
    flawed,       \* whether that has ever differed from the theorem's value
    phase         \* "running", then "settled", or "deceived" once a forgery is believed

data  == <<path, now, wire, dropped>>
books == <<age, fresh, unconfirmed, gathered, sums, accounts, distrust, totals, flawed>>
View  == <<radioView, data, books, phase>>
vars  == <<View, step, outcome>>

Setting   == Case.protocol
P         == Setting.period
On(check) == check \notin Setting.without
Slack     == IF On("slack") THEN 1 ELSE 0
Near(v)   == Case.neighbours[v]
Hops      == Len(path) - 1
Horizon   == Setting.packets + Hops - 1 + P


----------------------------------------------------------------------------
(* Counters are the tuple (22), <<S out, O out, I out, D in, I in, O in>>. *)
(* Balances are <<I, O, T>> outbound, and then inbound.                    *)

Zero       == <<0, 0, 0, 0, 0, 0>>
Plus(a, b) == <<a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4], a[5] + b[5], a[6] + b[6]>>
Bit(truth) == IF truth THEN 1 ELSE 0

\* What the two ends of the path's link h count for a packet.
Out(h) == <<Bit(h = 1), Bit(h > 1), Bit(h < Hops), 0, 0, 0>>
In(h)  == <<0, 0, 0, Bit(h = Hops), Bit(h < Hops), Bit(h > 1)>>

\* Equation (29), for the counters of a link's two ends.
Balance(near, far) ==
    <<near[3] - far[5], near[2] - far[6], near[1] + near[2] - far[4] - far[5],
      near[5] - far[3], near[6] - far[2], near[4] + near[5] - far[1] - far[2]>>

\* What the other end would have counted.
Mirror(c) == <<Max(0, c[4] + c[5] - c[6]), c[6], c[5], Max(0, c[1] + c[2] - c[3]), c[3], c[2]>>

\* Equation (28).
NodeBalance(counters) == Sum([u \in DOMAIN counters |-> counters[u][5] - counters[u][2]], DOMAIN counters)

Exceeds(balances, bound) == \E n \in 1..6 : balances[n] > bound \/ -balances[n] > bound

Nothing    == [sum |-> Zero, any |-> FALSE]
NewAccount == [sums |-> Zero, startLag |-> 0, unconfirmed |-> 0]

\* The links that v observes as a third node.
Observable(v) == UNION {{i} \X (Near(i) \ {v}) : i \in Near(v)}

PerLink(value) == [v \in Node |-> [u \in Near(v) |-> value]]

Init ==
    /\ RadioInit
    /\ path = <<>> /\ now = 0 /\ wire = <<>> /\ dropped = [m \in Adversary |-> 0]
    /\ age = [v \in Node |-> 0]
    /\ fresh = PerLink(Zero) /\ unconfirmed = fresh /\ sums = fresh /\ totals = fresh
    /\ gathered = PerLink(Nothing)
    /\ accounts = [v \in Correct |-> [link \in Observable(v) |-> NewAccount]]
    /\ distrust = [v \in Correct |-> [u \in Node |-> 0]]
    /\ flawed = FALSE /\ phase = "running"

TypeOK ==
    /\ RadioTypeOK
    /\ path \in Setting.paths \cup {<<>>} /\ Range(wire) \subseteq {"none", "real", "duplicate"}
    /\ \A v \in Node : age[v] \in 0..P /\ \A u \in Near(v) : Range(fresh[v][u]) \subseteq Nat
    /\ flawed \in BOOLEAN /\ phase \in {"running", "settled", "deceived"}

Verdict(verdict) == outcome' = [verdict |-> verdict, sent |-> {}]

----------------------------------------------------------------------------
(* Data                                                                    *)

Choose(chosen) ==
    /\ path' = chosen /\ wire' = [h \in 1..(Len(chosen) - 1) |-> "none"]
    /\ UNCHANGED <<now, dropped, books>>

\* Section 3.4: the packets on some links are counted as sent, and those on others as received.
Count(leaving, arriving) ==
    LET more(v, u) == LET out == {h \in leaving : path[h] = v /\ path[h + 1] = u}
                          in  == {h \in arriving : path[h] = u /\ path[h + 1] = v}
                      IN  IF out # {} THEN Out(CHOOSE h \in out : TRUE)
                          ELSE IF in # {} THEN In(CHOOSE h \in in : TRUE) ELSE Zero
    IN  \E counted \in {TLCEval([v \in Node |-> TLCEval([u \in Near(v) |-> more(v, u)])])} :
            /\ fresh' = [v \in Node |-> [u \in Near(v) |-> Plus(fresh[v][u], counted[v][u])]]
            /\ unconfirmed' = [v \in Node |-> [u \in Near(v) |-> Plus(unconfirmed[v][u], counted[v][u])]]
            /\ UNCHANGED <<gathered, sums, accounts, distrust, totals, flawed>>

MayEmit == now < Setting.packets /\ wire[1] = "none"

Emit == wire' = [wire EXCEPT ![1] = "real"] /\ Count({1}, {}) /\ UNCHANGED <<path, now, dropped, age>>

Overdue == {v \in Correct : age[v] = P}
MayTick == now < Horizon /\ Overdue = {}

\* Each packet arrives, and is forwarded at once.
Elapse ==
    /\ now' = now + 1 /\ age' = [v \in Node |-> Min(P, age[v] + 1)]
    /\ wire' = [h \in DOMAIN wire |-> IF h = 1 THEN "none" ELSE wire[h - 1]]
    /\ \E loaded \in {{h \in DOMAIN wire : wire[h] # "none"}} : Count({h + 1 : h \in loaded \ {Hops}}, loaded)
    /\ UNCHANGED <<path, dropped>>

Holds(m) == \E h \in DOMAIN wire : path[h] = m /\ wire[h] = "real"

\* What the cheater counts is of no account, as it will advertise what it likes.
Drop(m, instead) ==
    /\ wire' = [h \in DOMAIN wire |-> IF path[h] = m THEN instead ELSE wire[h]]
    /\ dropped' = [dropped EXCEPT ![m] = @ + 1]
    /\ UNCHANGED <<path, now, books>>

----------------------------------------------------------------------------
(* Advertisements.  Java: Monitor.receive and Account.post.                *)

\* Section 3.7: v adds up a link to j.  The bound is (38) if v hears j too, and otherwise (39).
Post(account, v, j, own, theirs) ==
    LET missed == IF theirs.any THEN 0 ELSE account.unconfirmed + 1
        lag    == IF missed > 0 THEN (missed + 1) * P ELSE IF j \in Near(v) THEN age[j] ELSE P
        total  == Plus(account.sums, Balance(own, theirs.sum))
        over   == Exceeds(total, Max(account.startLag, lag) + Slack)
    IN  [over |-> over,
         account |-> [sums |-> IF over THEN Zero ELSE total, unconfirmed |-> missed,
                      startLag |-> IF over THEN lag ELSE account.startLag]]

\* All that v makes of i's advertisement.  On its own link v has no lag: section 3.6.
Review(v, i, counters, quoted) ==
    LET own == Plus(sums[v][i], Balance(counters[v], unconfirmed[v][i]))
    IN  [sums |-> IF Exceeds(own, Slack) THEN Zero ELSE own,
         over |-> Exceeds(own, Slack),
         posts |-> IF v \in Adversary THEN <<>>
                   ELSE TLCEval([j \in Near(i) \ {v} |-> Post(accounts[v][<<i, j>>], v, j, counters[j], quoted[j])])]

\* Some nodes hear an advertisement in i's name.  `rest` is variable gathered as its sending leaves it.
Hear(hearers, i, counters, quoted, rest) ==
    \E reviews \in {TLCEval([v \in hearers |-> Review(v, i, counters, quoted)])} :
    \E judges \in {hearers \cap Correct}, unbalanced \in {On("node-balance") /\ NodeBalance(counters) # 0} :
    \E far \in {TLCEval([v \in judges |-> {j \in Near(i) \ {v} : On("link-balance") /\ reviews[v].posts[j].over}])} :
    \E near \in {{v \in judges : On("link-balance") /\ reviews[v].over}} :
        /\ gathered' = [v \in Node |-> IF v \notin hearers THEN rest[v]
                           ELSE [rest[v] EXCEPT ![i] = [sum |-> Plus(@.sum, counters[v]), any |-> TRUE]]]
        /\ unconfirmed' = [v \in Node |-> IF v \in hearers THEN [unconfirmed[v] EXCEPT ![i] = Zero] ELSE unconfirmed[v]]
        /\ sums' = [v \in Node |-> IF v \in hearers THEN [sums[v] EXCEPT ![i] = reviews[v].sums] ELSE sums[v]]
        /\ accounts' = [v \in Correct |-> IF v \notin judges THEN accounts[v]
                           ELSE [link \in DOMAIN accounts[v] |->
                                    IF link[1] = i THEN reviews[v].posts[link[2]].account ELSE accounts[v][link]]]
        /\ distrust' = [v \in Correct |-> IF v \notin judges THEN distrust[v]
                           ELSE [u \in Node |-> distrust[v][u] + Bit(u \in far[v]) +
                                    IF u = i THEN Bit(unbalanced) + Bit(v \in near) + Cardinality(far[v]) ELSE 0]]
        /\ Verdict(IF unbalanced /\ judges # {} THEN "node-balance"
               ELSE IF near # {} \/ \E v \in judges : far[v] # {} THEN "link-balance" ELSE "ok")

Publish(i, counters) ==
    /\ Hear(Near(i), i, counters, gathered[i], [gathered EXCEPT ![i] = [u \in Near(i) |-> Nothing]])
    /\ fresh' = [fresh EXCEPT ![i] = [u \in Near(i) |-> Zero]]
    /\ age' = [age EXCEPT ![i] = 0]
    /\ UNCHANGED data

\* The balances of a packet that one end has counted and the other has not.  The paper has no such term.
UnderWay(i, j) ==
    LET on(a, b) == {h \in DOMAIN wire : Slack > 0 /\ wire[h] # "none" /\ path[h] = a /\ path[h + 1] = b}
        sent(hs) == IF hs = {} THEN Zero ELSE Out(CHOOSE h \in hs : TRUE)
    IN  Balance(sent(on(i, j)), sent(on(j, i)))

\* Theorem 1: the sum is what j has counted since its own last advertisement.  Corollary 1 bounds it.
Theorem(i, j, total) ==
    /\ total = Plus(UnderWay(i, j), Balance(Mirror(fresh[j][i]), Zero))
    /\ ~Exceeds(total, age[j] + Slack)

Advertise(i) ==
    \E summed \in {TLCEval([j \in Near(i) |-> IF j \in Adversary THEN Zero
                               ELSE Plus(totals[i][j], Balance(fresh[i][j], gathered[i][j].sum))])} :
        /\ Publish(i, fresh[i])
        /\ totals' = [totals EXCEPT ![i] = summed]
        /\ flawed' = (flawed \/ \E j \in Near(i) \cap Correct : ~Theorem(i, j, summed[j]))

\* Section 3.2: a cheater advertises any counters.
Claim(m, claims) ==
    /\ ({c.peer : c \in claims} = Near(m) /\ Cardinality(claims) = Cardinality(Near(m))) = TRUE
    /\ (\A c \in claims : Len(c.counters) = 6 /\ Range(c.counters) \subseteq Nat) = TRUE
    /\ Publish(m, TLCEval([u \in Near(m) |-> (CHOOSE c \in claims : c.peer = u).counters]))
    /\ UNCHANGED <<totals, flawed>>

Forgeable(m) == UNION {Near(v) : v \in Near(m) \cap Correct} \cap Correct

\* In another node's name, it admits a packet that was not passed on.  One that is believed ends the run.
Forge(m, author) ==
    /\ UNCHANGED <<data, age, fresh, totals, flawed>>
    /\ IF On("advert-signature")
       THEN Verdict("advert-signature") /\ UNCHANGED books
       ELSE Hear(Near(m) \cap Near(author) \cap Correct, author,
                 [u \in Near(author) |-> <<0, 0, 0, 0, Bit(u = Setting.first[author]), 0>>],
                 [u \in Near(author) |-> Nothing], gathered)

\* The correct nodes go on advertising and the cheaters do not, so the patience with those runs out.
Settle ==
    LET owes(v, u) == v \in Correct /\ u \in Near(v) \cap Adversary /\ unconfirmed[v][u] # Zero
    IN  /\ distrust' = [v \in Correct |-> [u \in Node |-> distrust[v][u] + Bit(On("silence") /\ owes(v, u))]]
        /\ unconfirmed' = [v \in Node |-> [u \in Near(v) |-> IF owes(v, u) THEN Zero ELSE unconfirmed[v][u]]]
        /\ Verdict(IF On("silence") /\ \E v \in Correct, m \in Adversary : owes(v, m) THEN "silence" ELSE "ok")
        /\ UNCHANGED <<data, age, fresh, gathered, sums, accounts, totals, flawed>>

Observed(v) ==
    [links |-> {[peer |-> u, fresh |-> fresh[v][u], unconfirmed |-> unconfirmed[v][u],
                 gathered |-> gathered[v][u].sum, sums |-> sums[v][u]] : u \in Near(v)},
     accounts |-> {a \in {[link |-> link, sums |-> accounts[v][link].sums] : link \in Observable(v)} : a.sums # Zero},
     distrust |-> {d \in {[node |-> u, level |-> distrust[v][u]] : u \in Node} : d.level > 0}]

----------------------------------------------------------------------------
(* Steps                                                                   *)

By(action, nodes) == {[action |-> action, node |-> v] : v \in nodes}

Choices    == {[action |-> "choose", node |-> p[1], path |-> p] : p \in Setting.paths}
Emissions  == IF MayEmit THEN By("emit", {path[1]}) ELSE {}
Clockwork  == IF MayTick THEN {[action |-> "tick"]} ELSE IF now = Horizon THEN {[action |-> "settle"]} ELSE {}
Adverts(s) == By("advertise", {v \in s : age[v] > 0})
Drops      == By("drop", {m \in Adversary : Holds(m)}) \cup
              By("duplicate", {m \in Adversary : Holds(m) /\ Can(m, "duplicate")})

\* The steps that cost no adversary anything.
Free == IF phase # "running" THEN {} ELSE IF path = <<>> THEN Choices
        ELSE Emissions \cup Clockwork \cup Adverts(Correct) \cup Drops

Do(s) ==
    /\ (phase = "running" /\ (path = <<>>) = (s.action = "choose")) = TRUE
    /\ CASE s.action = "choose"    -> (s.path \in Setting.paths /\ s.node = s.path[1]) = TRUE /\ Choose(s.path) /\ Verdict("ok")
         [] s.action = "emit"      -> (MayEmit /\ s.node = path[1]) = TRUE /\ Emit /\ Verdict("ok")
         [] s.action = "tick"      -> MayTick = TRUE /\ Elapse /\ Verdict("ok")
         [] s.action = "drop"      -> s \in Drops /\ Drop(s.node, "none") /\ Verdict("ok")
         [] s.action = "duplicate" -> s \in Drops /\ Drop(s.node, "duplicate") /\ Verdict("ok")
         [] s.action = "advertise" -> s \in Adverts(Correct) /\ Advertise(s.node)
         [] s.action = "claim"     -> s.node \in Adversary /\ Claim(s.node, s.counters)
         [] s.action = "forge"     -> s.node \in Adversary /\ s.author \in Forgeable(s.node) /\ Forge(s.node, s.author)
         [] s.action = "settle"    -> now = Horizon /\ Settle
         [] OTHER -> FALSE
    /\ phase' = IF s.action = "settle" THEN "settled"
                ELSE IF s.action = "forge" /\ ~On("advert-signature") THEN "deceived" ELSE phase
    /\ step' = s /\ UNCHANGED <<case, clock, air, heard>>

----------------------------------------------------------------------------
(* What a search lets a cheater claim.  Only its input and its output      *)
(* enter the node balance, so only they can hide a drop, and a false input *)
(* is of use only where there is a true one to understate.  It may give    *)
(* those any value, with the other counters as close to its neighbours' as *)
(* they can be.  A lie in one of the others takes an edit.                 *)

Agreed(m) == [u \in Near(m) |-> Mirror(unconfirmed[u][m])]

Upstream(m) == {path[h] : h \in {x \in DOMAIN wire : path[x + 1] = m}}

Stating(c, input, output) == <<Max(0, c[1] + c[2] - output), output, c[3], Max(0, c[4] + c[5] - input), input, c[6]>>

Amounts == 0..(Setting.packets + 1)

Flows(m) == [input : Amounts, output : [Near(m) -> Amounts]]

Stated(m, agreed, flow) ==
    [u \in Near(m) |-> Stating(agreed[u], IF u \in Upstream(m) THEN flow.input ELSE agreed[u][5], flow.output[u])]

Edited(m, agreed) ==
    {c \in {[agreed EXCEPT ![u][n] = @ + d] : u \in Near(m), n \in {1, 3, 4, 5, 6}, d \in {-2, -1, 1, 2}} :
         \A u \in Near(m) : Range(c[u]) \subseteq Nat}

Claiming(m, counters) ==
    [action |-> "claim", node |-> m, counters |-> {[peer |-> u, counters |-> counters[u]] : u \in Near(m)}]

MayLie(m) == phase = "running" /\ path # <<>> /\ Left(m, "advert") > 0

Forgeries(m) == {[action |-> "forge", node |-> m, author |-> v] : v \in Forgeable(m)}

Lies(m, edits, flows) ==
    UNION {CASE edits = 0 -> {Claiming(m, Stated(m, agreed, flow)) : flow \in flows}
             [] edits = 1 -> {Claiming(m, c) : c \in Edited(m, agreed)} \cup Forgeries(m)
             [] OTHER     -> {} : agreed \in {TLCEval(Agreed(m))}}

Cheat(m, flows) ==
    MayLie(m) /\ \E n \in Affordable(m) : \E s \in Lies(m, n, flows) : Do(s) /\ Spend(m, "advert", n)

Next == (\E s \in Free : Do(s) /\ UNCHANGED spent) \/ \E m \in Adversary : Cheat(m, Flows(m))

Spec == Init /\ [][Next]_vars /\ WF_vars(Next)

\* For a random behaviour: now and then one lie, so that lies do not crowd out the other steps.
SettlingEnvironment ==
    Free \cup UNION {{RandomElement(Lies(m, RandomElement(0..1), {RandomElement(Flows(m))}) \cup {Claiming(m, Agreed(m))})} :
                         m \in {a \in Adversary : MayLie(a) /\ RandomElement(1..3) = 1}}

AdversarySteps(m, edits) == {}

----------------------------------------------------------------------------
(* Properties.  Java: Judge and Accumulation.                              *)

Suspects == Adversary \cup IF Setting.strict THEN {} ELSE UNION {Near(m) : m \in Adversary}

\* With no loss, only a cheater or one of its neighbours is ever distrusted.
Soundness == \A v \in Correct, u \in Node \ Suspects : distrust[v][u] = 0

\* It can overstate its output on each link by the slack, and understate its input.
Tolerance(m) == Slack * (Cardinality(Near(m)) + 1)

Caught(m) == \E v \in Near(m) \cap Correct : distrust[v][m] > 0

\* A node that drops more than the tolerance is distrusted by a correct neighbour.
Detection == phase = "settled" => \A m \in Adversary : dropped[m] > Tolerance(m) => Caught(m)

Accumulation == ~flawed

Broken ==
    {p \in {"soundness", "detection", "accumulation"} :
         ~CASE p = "soundness" -> Soundness [] p = "detection" -> Detection [] OTHER -> Accumulation}

Witnesses ==
    {[source |-> path[1], target |-> Last(path), shows |-> what] :
         what \in {w \in {"delivery", "catch"} :
             IF w = "catch" THEN \E m \in Adversary : dropped[m] > Tolerance(m) /\ Caught(m)
             ELSE /\ path # <<>> /\ fresh[Last(path)][path[Hops]][4] > 0
                  /\ \A v \in Correct : Range(distrust[v]) = {0}}}
=============================================================================
