----------------------------- MODULE GtsrEdits ------------------------------
(***************************************************************************)
(* The bounds of a search of GTSR: the costs that an adversary advertises, *)
(* and the orders in which steps are tried.                                *)
(***************************************************************************)
EXTENDS GtsrAdversary, DiscoveryEdits

\* The costs to t that a correct node in m's place could advertise, now or earlier.  Each comes from
\* at most one cost that m has heard from each peer.  They take no edit.
Truths(m, t) ==
    LET all == {[peer |-> f.sender, cost |-> f.packet.cost] :
                    f \in {g \in heard[m] : g.packet.target = t /\ g.sender \in DOMAIN Setting.games[m].links}}
    IN  {Value(m, some) :
             some \in {s \in SUBSET all : \A o \in all : Cardinality({x \in s : x.peer = o.peer}) <= 1}}

\* The costs which, if advertised in u's name, make correct node v change its next hops.  A link is in
\* use while its cost is below v's own.  So each threshold brings v's cost to that of another link, or
\* to what it is without u.  Just below that last threshold, rounding leaves v's cost unchanged, so v
\* gains a next hop and advertises nothing.
Thresholds(v, u, t) ==
    LET others   == {o \in Offers(known[v], t) : o.peer # u}
        Gains(x) == Sum([o \in others |-> Weight(v, o) * Max(0, x - Via(v, o))], others)
        link     == Link(v, u)
    IN  IF Value(v, others) = Infinity THEN {}
        ELSE {Value(v, others) - link.tau} \cup
             {x - link.tau - IF link.weight = 0 THEN 0 ELSE (Setting.games[v].scale - Gains(x)) \div link.weight :
                  x \in {y \in {Via(v, o) : o \in others} : y < Value(v, others)}}

\* The false costs, which take one edit: 0, infinity, a true cost plus or minus one link's time, or
\* a cost on either side of a threshold.  Thresholds move while nodes exchange costs, so they are
\* taken when the exchange is at rest, unless the policies of every moment are judged.
Lies(m, t) ==
    LET truths == Truths(m, t)
        times  == {Link(m, u).tau : u \in Peers(m, clock)}
        judges == IF Pending = {} \/ Setting.always THEN (InRange(m) \cap Correct) \ {t} ELSE {}
        edges  == UNION {UNION {Thresholds(v, u, t) : u \in Names(m) \cap Peers(v, clock)} : v \in judges}
    IN  {c \in {0, Infinity} \cup UNION {{truth - time, truth + time} : truth \in truths, time \in times}
                             \cup UNION {{edge - 1, edge} : edge \in edges} :
             c >= 0 /\ c <= Infinity /\ c \notin truths}

\* @cached
AdversarySteps(m, edits) ==
    LET costs(t) == CASE edits = 0 -> Truths(m, t) [] edits = 1 -> Lies(m, t) [] OTHER -> {}
        own      == UNION {{Broadcast(m, Advert(t, c)) : c \in costs(t)} : t \in Targets(Len(Timeline))}
    IN  IF settled \/ ~Online THEN {}
        ELSE UNION {Moves(m, f) : f \in Allowed(m, own, heard[m], edits)}

\* The environment's steps that a search tries.  With `orders one`, it delivers all frames in a
\* fixed order, and then wakes one node.  Losses, events and adversaries' steps still come at any
\* time.
Searched ==
    LET steps  == SettlingEnvironment
        frames == {s \in steps : s.action = "receive"}
        turn   == IF frames # {} THEN frames ELSE {s \in steps : s.action = "wake"}
    IN  IF Setting.everyOrder \/ turn = {} THEN steps
        ELSE Only({{s \in steps : s \in NextEvent \cup {first, [first EXCEPT !.action = "lose"]}} :
                       first \in {CHOOSE s \in turn : TRUE}})

Next == BoundedNext(Searched, Do, AdversarySteps)

Spec == Init /\ [][Next]_vars /\ WF_vars(Next)
=============================================================================
