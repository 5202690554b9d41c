-------------------------- MODULE FlowConservation --------------------------
(***************************************************************************)
(* Gawedzki and Al Agha, "Proactive Resilience to Dropping Nodes in Mobile *)
(* Ad Hoc Networks".  Each node counts the data packets on its links, and  *)
(* advertises the counters at least once in a period P.  Its neighbours    *)
(* distrust it if the counters do not balance.  docs/flow-conservation.md  *)
(* lists the departures from the paper.                                    *)
(*                                                                         *)
(* Time is in ticks.  A link carries one packet in a tick, so the paper's  *)
(* capacity B is 1.  The packet is on the wire for that tick, counted by   *)
(* one end and not yet by the other, so each bound has a slack of 1.  As   *)
(* in section 3, an advertisement takes no time and is never lost.  One    *)
(* flow takes any loop-free path, which stands for whatever the routing    *)
(* does.                                                                   *)
(*                                                                         *)
(* A node misses the advertisements of a neighbour while their link is     *)
(* down.  The next one that it hears makes up for them, as it carries the  *)
(* totals forward.  The published variant is this model without "silence"  *)
(* and "drain", on links that stay up.                                     *)
(*                                                                         *)
(* Module FlowConservationAdversary has the steps that drop and deceive.   *)
(* Java: ConservationSystem takes the steps, and a node is                 *)
(* hopcheck.protocol.conservation.ConservationNode.                        *)
(***************************************************************************)
EXTENDS Radio, TLC

VARIABLES
    path,         \* the flow's path, once it is chosen
    now,          \* the ticks so far
    wire,         \* wire[h]: what is on the path's link h: "none", "real" or "duplicate"
    age,          \* age[v]: the ticks since v last advertised, up to P
    fresh,        \* fresh[v][u]: v's counters (23) for neighbour u, since v last advertised
    unconfirmed,  \* unconfirmed[v][u]: the same counters, since u last advertised
    gathered,     \* gathered[v][u]: the sum of u's link advertisements (26), and whether there is any
    unheard,      \* unheard[v][u]: by how much u's totals have grown in advertisements that v has missed
    sums,         \* sums[v][u]: the balances that v has accumulated on its own link to u
    lately,       \* lately[v][u]: whether u's advertisements of this tick cover traffic from u, and to u
    accounts,     \* accounts[v][<<i, j>>]: v's balances for neighbour i's link to j, from i's advertisements
    distrust,     \* distrust[v][u]: v's level of distrust in u, section 3.9
    dropped,      \* dropped[m]: how many packets adversary m has dropped
    totals,       \* totals[i][j]: the sum in Theorem 1, which is never reset
    flawed,       \* whether a sum in `totals` has ever contradicted the theorem
    phase         \* "running", then "settled", or "deceived" once a forgery is believed

data  == <<path, now, wire, dropped>>
books == <<age, fresh, unconfirmed, gathered, unheard, sums, lately, accounts, distrust, totals, flawed>>
View  == <<radioView, data, books, phase>>
vars  == <<View, step, outcome>>

Setting   == Case.protocol
P         == Setting.period
On(check) == check \notin Setting.without
Slack     == IF On("slack") THEN 1 ELSE 0
Near(v)   == Case.neighbours[v]
Hops      == Len(path) - 1

\* The tick at which a run ends: one period after the last packet can arrive.
Horizon   == Setting.packets + Hops - 1 + P

----------------------------------------------------------------------------
(* Counters and balances.  Counters are the tuple (22), <<S out, O out, I  *)
(* out, D in, I in, O in>>, which a node keeps for each neighbour.  S      *)
(* counts the packets of which this node is the source, and D those of     *)
(* which it is the destination.  O counts those that the link's sender is  *)
(* forwarding, and I those that its receiver is to forward.  Balances are  *)
(* <<I, O, T>> for the outbound link, and then for the inbound one, where  *)
(* T is about all packets.                                                 *)

Zero       == <<0, 0, 0, 0, 0, 0>>
Bit(truth) == IF truth THEN 1 ELSE 0

\* @cached
Plus(a, b) == <<a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4], a[5] + b[5], a[6] + b[6]>>

\* What the sender and the receiver on the path's link h count for one packet.
Out(h) == <<Bit(h = 1), Bit(h > 1), Bit(h < Hops), 0, 0, 0>>
In(h)  == <<0, 0, 0, Bit(h = Hops), Bit(h < Hops), Bit(h > 1)>>

\* Equation (29): the differences between the counters of a link's two ends.
\* @cached
Balance(near, far) ==
    <<near[3] - far[5], near[2] - far[6], near[1] + near[2] - far[4] - far[5],
      near[5] - far[3], near[6] - far[2], near[4] + near[5] - far[1] - far[2]>>

\* The counters that the link's other end has if it agrees with c.
Mirror(c) == <<Max(0, c[4] + c[5] - c[6]), c[6], c[5], Max(0, c[1] + c[2] - c[3]), c[3], c[2]>>

\* Equation (28): the packets that a node was given to forward, less those that it forwarded.
\* @cached
NodeBalance(counters) == Sum([u \in DOMAIN counters |-> counters[u][5] - counters[u][2]], DOMAIN counters)

\* @cached
Exceeds(balances, bound) == \E n \in 1..6 : balances[n] > bound \/ -balances[n] > bound

Nothing    == [sum |-> Zero, any |-> FALSE]
UpToDate   == [count |-> 0, ticks |-> 0, counters |-> <<>>, quoted |-> <<>>]
NewAccount == [sums |-> Zero, startLag |-> 0, unconfirmed |-> 0]

\* The links that v observes as a third node: those from a neighbour of v to another node.
Observable(v) == UNION {{i} \X (Near(i) \ {v}) : i \in Near(v)}

PerLink(value) == [v \in Node |-> [u \in Near(v) |-> value]]

Init ==
    /\ RadioInit
    /\ path = <<>> /\ now = 0 /\ wire = <<>> /\ dropped = [m \in Adversary |-> 0]
    /\ age = [v \in Node |-> 0]
    /\ fresh = PerLink(Zero) /\ unconfirmed = fresh /\ sums = fresh /\ totals = fresh
    /\ gathered = PerLink(Nothing) /\ unheard = PerLink(UpToDate) /\ lately = PerLink(<<0, 0>>)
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
(* Data packets                                                            *)

Choose(chosen) ==
    /\ path' = chosen /\ wire' = [h \in 1..(Len(chosen) - 1) |-> "none"]
    /\ UNCHANGED <<now, dropped, books>>

\* Section 3.4: node v's counters after the packets on the links `leaving` are counted as sent, and
\* those on the links `arriving` as received.
\* @cached
Counted(v, counters, leaving, arriving) ==
    [u \in Near(v) |->
        LET out == {h \in leaving : path[h] = v /\ path[h + 1] = u}
            in  == {h \in arriving : path[h] = u /\ path[h + 1] = v}
        IN  Plus(counters[u], IF out # {} THEN Out(CHOOSE h \in out : TRUE)
                              ELSE IF in # {} THEN In(CHOOSE h \in in : TRUE) ELSE Zero)]

Count(leaving, arriving) ==
    /\ fresh' = [v \in Node |-> Counted(v, fresh[v], leaving, arriving)]
    /\ unconfirmed' = [v \in Node |-> Counted(v, unconfirmed[v], leaving, arriving)]
    /\ UNCHANGED <<gathered, unheard, sums, accounts, distrust, totals, flawed>>

\* Node v has heard all that its neighbour u has advertised, and will hear more.
InTouch(v, u) == v \in InRange(u) /\ unheard[v][u].count = 0

\* Section 3.8: a link that has come up is used once its correct ends have greeted each other.
Usable(u, v) == v \in InRange(u) /\ (u \in Correct => InTouch(v, u)) /\ (v \in Correct => InTouch(u, v))

MayEmit == now < Setting.packets /\ wire[1] = "none" /\ \A h \in DOMAIN wire : Usable(path[h], path[h + 1])

\* The timeline's index of the next link change, as a set that is empty if none is left.
NextChange ==
    LET later == {n \in (clock + 1)..Len(Timeline) : Timeline[n].action # "discover"}
    IN  {n \in later : \A m \in later : n <= m}

\* The next link change.  It waits until no packet has yet to cross that link, so none is lost.
Changes ==
    {s \in {Timeline[n] : n \in NextChange} :
         \A h \in DOMAIN wire : <<path[h], path[h + 1]>> \in s.links => \A g \in 1..h : wire[g] = "none"}

\* The source puts a packet on the first link.
Emit == wire' = [wire EXCEPT ![1] = "real"] /\ Count({1}, {}) /\ UNCHANGED <<path, now, dropped, age, lately>>

\* Time stands still until each correct node whose period is over has advertised.
Overdue == {v \in Correct : age[v] = P}
MayTick == now < Horizon /\ Overdue = {}

\* One tick passes.  Each packet arrives, and is forwarded at once.
Elapse ==
    /\ now' = now + 1 /\ age' = [v \in Node |-> Min(P, age[v] + 1)] /\ lately' = PerLink(<<0, 0>>)
    /\ wire' = [h \in DOMAIN wire |-> IF h = 1 THEN "none" ELSE wire[h - 1]]
    /\ \E loaded \in {{h \in DOMAIN wire : wire[h] # "none"}} : Count({h + 1 : h \in loaded \ {Hops}}, loaded)
    /\ UNCHANGED <<path, dropped>>

----------------------------------------------------------------------------
(* Advertisements                                                          *)

\* What i advertises now, added to what v has missed of i's advertisements since it last heard one.
Grown(v, i, counters, quoted) ==
    LET old == unheard[v][i]
    IN  IF old.count = 0 THEN [counters |-> counters, quoted |-> quoted]
        ELSE [counters |-> [u \in Near(i) |-> Plus(old.counters[u], counters[u])],
              quoted   |-> [u \in Near(i) |-> [sum |-> Plus(old.quoted[u].sum, quoted[u].sum),
                                               any |-> old.quoted[u].any \/ quoted[u].any]]]

\* The age in ticks of j's advertisement that i quotes, as far as observer v can tell, or else P.
Age(v, i, j) ==
    IF j \in Near(v) /\ unheard[v][j].count = unheard[i][j].count THEN Min(P, unheard[v][j].ticks + age[j]) ELSE P

\* Section 3.7: third node v updates its account of a neighbour's link to j.  `own` is the
\* neighbour's counters, and `theirs` those of j that the neighbour quotes.  The bound is (38) if v
\* has heard j's advertisement too, and otherwise (39).  A sum that exceeds it is reset.
\* @cached
Post(account, v, i, j, own, theirs) ==
    LET missed == IF theirs.any THEN 0 ELSE account.unconfirmed + 1
        lag    == IF missed > 0 THEN (missed + 1) * P ELSE Age(v, i, j)
        total  == Plus(account.sums, Balance(own, theirs.sum))
        over   == Exceeds(total, Max(account.startLag, lag) + Slack)
    IN  [over |-> over,
         account |-> [sums |-> IF over THEN Zero ELSE total, unconfirmed |-> missed,
                      startLag |-> IF over THEN lag ELSE account.startLag]]

\* Not in the paper: a packet takes one tick, so the slack is only for traffic since the last
\* advertisement of an earlier tick.  These are the bounds on i's outbound and inbound balances.
Lately(v, i, claimed) ==
    LET ours == unconfirmed[v][i]
    IN  <<Bit(On("drain") /\ lately[v][i][1] + claimed[1] + claimed[2] + ours[4] + ours[5] > 0),
          Bit(On("drain") /\ lately[v][i][2] + ours[1] + ours[2] > 0)>>

\* What v computes from i's advertisement: the sums of its own link to i, and its accounts of i's
\* other links.  `over` and `far` say which exceed their bounds.  On its own link v's counters are
\* up to date, so that bound has no lag (section 3.6).
\* @cached
Review(v, i, counters, quoted) ==
    LET own   == Plus(sums[v][i], Balance(counters[v], unconfirmed[v][i]))
        posts == TLCEval([j \in Near(i) \ {v} |-> Post(accounts[v][<<i, j>>], v, i, j, counters[j], quoted[j])])
        bound == Lately(v, i, counters[v])
        stale == On("drain") /\ \E n \in 1..6 : own[n] # 0 /\ bound[IF n <= 3 THEN 1 ELSE 2] = 0
    IN  [sums |-> IF Exceeds(own, Slack) \/ stale THEN Zero ELSE own,
         heard |-> counters[v], unbalanced |-> NodeBalance(counters) # 0,
         lately |-> bound, stale |-> stale /\ ~Exceeds(own, Slack),
         over |-> Exceeds(own, Slack),
         far  |-> IF v \in Adversary THEN {} ELSE {j \in DOMAIN posts : posts[j].over},
         accounts |-> IF v \in Adversary THEN <<>>
                      ELSE [link \in DOMAIN accounts[v] |->
                               IF link[1] = i THEN posts[link[2]].account ELSE accounts[v][link]]]

\* Some nodes hear an advertisement in i's name, and the correct ones raise their distrust for each
\* check that fails.  `rest` is the value of `gathered` after the advertisement is sent and before
\* it is heard.
Hear(hearers, i, counters, quoted, rest) ==
    \E reviews \in {TLCEval([v \in hearers |-> Only({Review(v, i, g.counters, g.quoted) : g \in {Grown(v, i, counters, quoted)}})])} :
    \E judges \in {hearers \cap Correct} :
    \E unbalanced \in {{v \in judges : On("node-balance") /\ reviews[v].unbalanced}} :
    \E far \in {TLCEval([v \in judges |-> IF On("link-balance") THEN reviews[v].far ELSE {}])} :
    \E near \in {{v \in judges : On("link-balance") /\ reviews[v].over}}, stale \in {{v \in judges : reviews[v].stale}} :
        /\ gathered' = [v \in Node |-> IF v \notin hearers THEN rest[v]
                           ELSE [rest[v] EXCEPT ![i] = [sum |-> Plus(@.sum, reviews[v].heard), any |-> TRUE]]]
        /\ unconfirmed' = [v \in Node |-> IF v \in hearers THEN [unconfirmed[v] EXCEPT ![i] = Zero] ELSE unconfirmed[v]]
        /\ sums' = [v \in Node |-> IF v \in hearers THEN [sums[v] EXCEPT ![i] = reviews[v].sums] ELSE sums[v]]
        /\ lately' = [v \in Node |-> IF v \in hearers THEN [lately[v] EXCEPT ![i] = reviews[v].lately] ELSE lately[v]]
        /\ accounts' = [v \in Correct |-> IF v \in judges THEN reviews[v].accounts ELSE accounts[v]]
        /\ distrust' = [v \in Correct |-> IF v \notin judges THEN distrust[v]
                           ELSE [u \in Node |-> distrust[v][u] + Bit(u \in far[v]) +
                                    IF u = i THEN Bit(v \in unbalanced) + Bit(v \in near \cup stale) + Cardinality(far[v]) ELSE 0]]
        /\ Verdict(IF unbalanced # {} THEN "node-balance"
               ELSE IF near # {} \/ \E v \in judges : far[v] # {} THEN "link-balance"
               ELSE IF stale # {} THEN "drain" ELSE "ok")

\* Node i advertises these counters to the neighbours in range, and starts counting again.
Publish(i, counters) ==
    /\ Hear(InRange(i), i, counters, gathered[i], [gathered EXCEPT ![i] = [u \in Near(i) |-> Nothing]])
    /\ unheard' = IF Case.down = {} /\ clock = 0 THEN unheard ELSE [v \in Node |-> [u \in Near(v) |->
           IF u # i THEN unheard[v][u]
           ELSE IF v \in InRange(i) THEN UpToDate
           ELSE [count |-> unheard[v][i].count + 1, ticks |-> Min(P, unheard[v][i].ticks + age[i])]
                    @@ Grown(v, i, counters, gathered[i])]]
    /\ fresh' = [fresh EXCEPT ![i] = [u \in Near(i) |-> Zero]]
    /\ age' = [age EXCEPT ![i] = 0]
    /\ UNCHANGED data

\* The balances of a packet that one end has counted and the other has not.  The paper has no such
\* term.
UnderWay(i, j) ==
    LET on(a, b) == {h \in DOMAIN wire : Slack > 0 /\ wire[h] # "none" /\ path[h] = a /\ path[h + 1] = b}
        sent(hs) == IF hs = {} THEN Zero ELSE Out(CHOOSE h \in hs : TRUE)
    IN  Balance(sent(on(i, j)), sent(on(j, i)))

\* Theorem 1: the sum for the link from i to j is what j has counted since its own last
\* advertisement.  Corollary 1 bounds that sum.
\* @cached
Theorem(i, j, total) ==
    /\ total = Plus(UnderWay(i, j), Balance(Mirror(fresh[j][i]), Zero))
    /\ ~Exceeds(total, age[j] + Slack)

\* Correct node i advertises its true counters.  The step also tests the theorem on i's links.
Advertise(i) ==
    \E summed \in {TLCEval([j \in Near(i) |-> IF j \in Adversary THEN Zero
                               ELSE Plus(totals[i][j], Balance(fresh[i][j], gathered[i][j].sum))])} :
        /\ Publish(i, fresh[i])
        /\ totals' = [totals EXCEPT ![i] = summed]
        /\ flawed' = (flawed \/ \E j \in Near(i) \cap Correct : InTouch(i, j) /\ ~Theorem(i, j, summed[j]))

\* Section 4: a neighbour that is in range must account for all traffic.  If it has left, one
\* period's traffic may stay unconfirmed, by bound (39).  Owes says that u falls short of this.
Owes(v, u) ==
    /\ unconfirmed[v][u] # Zero \/ (On("drain") /\ sums[v][u] # Zero)
    /\ IF v \in InRange(u) THEN u \in Adversary
       ELSE Exceeds(Plus(sums[v][u], Balance(Zero, unconfirmed[v][u])), P + Slack)

\* The links that v observes whose ends are out of touch, and whose sums exceed bound (39).
Unconfirmed(v) ==
    {link \in Observable(v) :
         /\ ~InTouch(link[1], link[2]) \/ ~InTouch(link[2], link[1])
         /\ Exceeds(accounts[v][link].sums, Max(accounts[v][link].startLag, P) + Slack)}

\* The run ends.  It stands for a long time in which correct nodes go on advertising and adversaries
\* do not, so that every wait for an advertisement times out.
Settle ==
    LET owes(v, u) == v \in Correct /\ u \in Near(v) /\ Owes(v, u)
        late(v)    == IF On("link-balance") THEN Unconfirmed(v) ELSE {}
    IN  /\ distrust' = [v \in Correct |-> [u \in Node |->
               distrust[v][u] + Bit(On("silence") /\ owes(v, u)) + Cardinality({link \in late(v) : u \in Range(link)})]]
        /\ unconfirmed' = [v \in Node |-> [u \in Near(v) |-> IF owes(v, u) THEN Zero ELSE unconfirmed[v][u]]]
        /\ accounts' = [v \in Correct |-> [link \in Observable(v) |->
               IF link \in Unconfirmed(v) THEN NewAccount ELSE accounts[v][link]]]
        /\ Verdict(IF \E v \in Correct : late(v) # {} THEN "link-balance"
                   ELSE IF On("silence") /\ \E v \in Correct, u \in Node : owes(v, u) THEN "silence" ELSE "ok")
        /\ UNCHANGED <<data, age, fresh, gathered, unheard, sums, lately, totals, flawed>>

\* What a trace says about correct node v.
Observed(v) ==
    [links |-> {[peer |-> u, fresh |-> fresh[v][u], unconfirmed |-> unconfirmed[v][u],
                 gathered |-> gathered[v][u].sum, sums |-> sums[v][u]] : u \in Near(v)},
     accounts |-> {a \in {[link |-> link, sums |-> accounts[v][link].sums] : link \in Observable(v)} : a.sums # Zero},
     distrust |-> {d \in {[node |-> u, level |-> distrust[v][u]] : u \in Node} : d.level > 0}]

----------------------------------------------------------------------------
(* The steps of correct nodes and of the clock, as records                 *)

By(action, nodes) == {[action |-> action, node |-> v] : v \in nodes}

Choices    == {[action |-> "choose", node |-> p[1], path |-> p] : p \in Setting.paths}
Emissions  == IF MayEmit THEN By("emit", {path[1]}) ELSE {}
Clockwork  == IF MayTick THEN {[action |-> "tick"]} ELSE IF now = Horizon THEN {[action |-> "settle"]} ELSE {}
Adverts(s) == By("advertise", {v \in s : age[v] > 0})

----------------------------------------------------------------------------
(* The properties.  Java: ConservationMonitor.                             *)

Suspects == Adversary \cup IF Setting.strict THEN {} ELSE UNION {Near(m) : m \in Adversary}

\* With no loss, only an adversary or one of its neighbours is ever distrusted.  Under
\* Setting.strict, only an adversary is.
\* @cached
Soundness == \A v \in Correct, u \in Node \ Suspects : distrust[v][u] = 0

\* The packets that m can drop unnoticed.  It can overstate its output on each link by the slack,
\* and understate its input by the slack.  With the check "drain" it can do neither for long.
\* Where a neighbour is out of touch, it can do both up to bound (39).
Tolerance(m) ==
    (IF On("drain") THEN 0 ELSE Slack * (Cardinality(Near(m)) + 1))
        + 2 * (P + Slack) * Cardinality({u \in Near(m) : ~InTouch(u, m)})

Caught(m) == \E v \in Near(m) \cap Correct : distrust[v][m] > 0

\* A node that drops more than the tolerance is distrusted by a correct neighbour.
Detection == phase = "settled" => \A m \in Adversary : dropped[m] > Tolerance(m) => Caught(m)

\* Theorem 1 and Corollary 1 hold on every link between correct nodes.
Accumulation == ~flawed

Broken ==
    {p \in {"soundness", "detection", "accumulation"} :
         ~CASE p = "soundness" -> Soundness [] p = "detection" -> Detection [] OTHER -> Accumulation}

\* Evidence that the protocol works: a packet is delivered while nobody is distrusted, or an
\* adversary that dropped more than the tolerance is caught.
Witnesses ==
    {[source |-> path[1], target |-> Last(path), shows |-> what] :
         what \in {w \in {"delivery", "catch"} :
             IF w = "catch" THEN \E m \in Adversary : dropped[m] > Tolerance(m) /\ Caught(m)
             ELSE /\ path # <<>> /\ fresh[Last(path)][path[Hops]][4] > 0
                  /\ \A v \in Correct : Range(distrust[v]) = {0}}}
=============================================================================
