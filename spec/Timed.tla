------------------------------- MODULE Timed --------------------------------
(***************************************************************************)
(* A clock for the protocols whose nodes wait.  Each event of the timeline *)
(* happens at its time, and each frame arrives after exactly its link's    *)
(* latency.  Steps take no time, and those due at once come in any order.  *)
(*                                                                         *)
(* A case has three more fields:                                           *)
(*   times     when each event of the timeline happens                     *)
(*   latency   latency[u][v]: how long a frame takes from u to v           *)
(*   instants  the further times at which a search lets adversaries send   *)
(***************************************************************************)
EXTENDS Discovery

VARIABLES
    now,
    arrivals,  \* arrivals[v][u]: when each frame of air[v][u] is due
    timers,    \* timers[v]: records with a key and the time when they are due, in the order set
    settled    \* whether the run is over

timedView == <<now, arrivals, timers, settled>>

TimedInit == now = 0 /\ arrivals = air /\ timers = [v \in Node |-> <<>>] /\ settled = FALSE

\* @cached
DeadlinesAt(v) == {t.due : t \in Range(timers[v])} \cup UNION {Range(q) : q \in Range(arrivals[v])}

\* The times at which an event, a timer or a frame is due.
Deadlines == {Case.times[n] : n \in (clock + 1)..Len(Timeline)} \cup UNION {DeadlinesAt(v) : v \in Node}

----------------------------------------------------------------------------
(* Timers                                                                  *)

\* The time at which a delay ends, if it counts from the start of the latest discovery from p's
\* source to p's target.  If that time has passed, the delay ends now.
AfterStart(p, delay) ==
    LET begun == {n \in Discoveries : n <= clock /\ Query(n).source = p.source /\ Query(n).target = p.target}
        start == IF begun = {} THEN 0 ELSE Case.times[CHOOSE n \in begun : \A i \in begun : i <= n]
    IN  Max(now, start + delay)

Others(pending, key) == SelectSeq(pending, LAMBDA t : t.key # key)

\* Of two timers with the same key, only the one that is due earlier is kept.
WithTimer(pending, timer) ==
    IF \E t \in Range(pending) : t.key = timer.key /\ t.due <= timer.due THEN pending ELSE Append(Others(pending, timer.key), timer)

\* The timers of v that are due now.
Ringing(v) == SelectSeq(timers[v], LAMBDA t : t.due = now)

----------------------------------------------------------------------------
(* Steps                                                                   *)

\* The nodes whose next frame reaches v now.
\* @cached
Arriving(v) == {u \in DOMAIN arrivals[v] : arrivals[v][u] # <<>> /\ Head(arrivals[v][u]) = now}

\* The clock allows step s now.  A "tick" moves the clock, and a "settle" ends the run.
OnTime(s) ==
    CASE s.action \in {"receive", "lose"} -> s.from \in Arriving(s.node)
      [] s.action = "tick"                -> s.time > now /\ \A time \in Deadlines : s.time <= time
      [] s.action = "settle"              -> Deadlines = {}
      [] s.action \in {"send", "wake"}    -> TRUE
      [] OTHER                            -> s \in NextEvent /\ Case.times[clock + 1] = now

\* Takes step s, of which Act is the protocol's part.  A frame that joins a queue gets its time of
\* arrival.
Clocked(s, Act(_)) ==
    /\ ~settled /\ OnTime(s) = TRUE
    /\ Act(s)
    /\ step' = s /\ UNCHANGED case
    /\ clock' = IF s.action \in {"discover", "link-up", "link-down"} THEN clock + 1 ELSE clock
    /\ now' = IF s.action = "tick" THEN s.time ELSE now
    /\ settled' = (s.action = "settle")
    /\ arrivals' =
           LET left == IF s.action \in {"receive", "lose"}
                       THEN [arrivals EXCEPT ![s.node][s.from] = Tail(@)] ELSE arrivals
           IN  IF outcome'.sent = {} THEN left
               ELSE [v \in Node |->
                        IF Linked(s.node, v) /\ Len(air'[v][s.node]) > Len(left[v][s.node])
                        THEN [left[v] EXCEPT ![s.node] = Append(@, now + Case.latency[s.node][v])]
                        ELSE left[v]]

\* Some adversary may still send a packet.
Restless == \E m \in Adversary : \E kind \in DOMAIN Setting.fields : Left(m, kind) > 0

\* The steps that the timeline, the radio and the clock can take in a search.  A given trace may
\* move the clock to any time.  A search moves it only to the next deadline, or to the next of the
\* case's instants while an adversary may still send.
TimedEnvironment ==
    LET deadlines == Deadlines
        stops     == deadlines \cup IF Restless THEN {time \in Case.instants : time > now} ELSE {}
    IN  IF settled THEN {}
        ELSE IF now \notin deadlines
        THEN {[action |-> "tick", time |-> time] : time \in {t \in stops : \A other \in stops : t <= other}} \cup
             IF deadlines = {} THEN {[action |-> "settle"]} ELSE {}
        ELSE {s \in NextEvent \cup UNION {Deliveries(v) : v \in {w \in Node : Arriving(w) # {}}} : OnTime(s)} \cup
             {[action |-> "wake", node |-> v] : v \in {w \in Node : Ringing(w) # <<>>}}
=============================================================================
