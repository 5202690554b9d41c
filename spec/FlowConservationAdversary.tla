--------------------- MODULE FlowConservationAdversary ----------------------
(***************************************************************************)
(* Flow conservation with the adversaries of section 3.2.  They drop data  *)
(* packets, advertise false counters, and forge advertisements.  Java:     *)
(* ConservationAdversary.                                                  *)
(***************************************************************************)
EXTENDS FlowConservation

\* Adversary m is about to pass a data packet on.
Holds(m) == \E h \in DOMAIN wire : path[h] = m /\ wire[h] = "real"

\* Adversary m drops that packet, and sends "none" or a "duplicate" instead.  Its counters are left
\* as they are, since it can advertise any counters.
Drop(m, instead) ==
    /\ wire' = [h \in DOMAIN wire |-> IF path[h] = m THEN instead ELSE wire[h]]
    /\ dropped' = [dropped EXCEPT ![m] = @ + 1]
    /\ UNCHANGED <<path, now, books>>

\* Adversary m passes the packet to a correct neighbour that is off the path.  That node has no next
\* hop for it, so the packet is lost.
Strays(m) == (InRange(m) \cap Correct) \ Range(path)

Misroute(m, v) ==
    /\ wire' = [h \in DOMAIN wire |-> IF path[h] = m THEN "none" ELSE wire[h]]
    /\ dropped' = [dropped EXCEPT ![m] = @ + 1]
    /\ fresh' = [fresh EXCEPT ![v][m] = Plus(@, <<0, 0, 0, 0, 1, 1>>)]
    /\ unconfirmed' = [unconfirmed EXCEPT ![v][m] = Plus(@, <<0, 0, 0, 0, 1, 1>>)]
    /\ UNCHANGED <<path, now, age, gathered, unheard, sums, lately, accounts, distrust, totals, flawed>>

Drops      == UNION {{[action |-> "misroute", node |-> m, to |-> v] : v \in Strays(m)} :
                         m \in {a \in Adversary : Holds(a) /\ Can(a, "misroute")}} \cup
              By("drop", {m \in Adversary : Holds(m)}) \cup
              By("duplicate", {m \in Adversary : Holds(m) /\ Can(m, "duplicate")})

\* Adversary m advertises any counters, one tuple for each neighbour.
Claim(m, claims) ==
    /\ ({c.peer : c \in claims} = Near(m) /\ Cardinality(claims) = Cardinality(Near(m))) = TRUE
    /\ (\A c \in claims : Len(c.counters) = 6 /\ Range(c.counters) \subseteq Nat) = TRUE
    /\ Publish(m, TLCEval([u \in Near(m) |-> (CHOOSE c \in claims : c.peer = u).counters]))
    /\ UNCHANGED <<totals, flawed>>

\* The correct nodes in whose name m can usefully forge: those that share a correct neighbour with
\* m.  There are none unless InTouch holds on every link.
Forgeable(m) ==
    IF \E v \in Node : \E u \in Near(v) : ~InTouch(v, u) THEN {}
    ELSE UNION {Near(v) : v \in Near(m) \cap Correct} \cap Correct

\* Adversary m forges an advertisement in which the author admits to a packet that it did not pass
\* on.  If signatures are not checked, the forgery is believed, and that ends the run.
Forge(m, author) ==
    /\ UNCHANGED <<data, age, fresh, unheard, totals, flawed>>
    /\ IF On("advert-signature")
       THEN Verdict("advert-signature") /\ UNCHANGED books
       ELSE Hear(Near(m) \cap Near(author) \cap Correct, author,
                 [u \in Near(author) |-> <<0, 0, 0, 0, Bit(u = Setting.first[author]), 0>>],
                 [u \in Near(author) |-> Nothing], gathered)

\* Takes the step that record s describes.  `check` and `conform` both go through this definition.
Do(s) ==
    /\ (phase = "running" /\ (path = <<>>) = (s.action = "choose")) = TRUE
    /\ CASE s.action = "choose"    -> (s.path \in Setting.paths /\ s.node = s.path[1]) = TRUE /\ Choose(s.path) /\ Verdict("ok")
         [] s.action = "emit"      -> (MayEmit /\ s.node = path[1]) = TRUE /\ Emit /\ Verdict("ok")
         [] s.action = "tick"      -> MayTick = TRUE /\ Elapse /\ Verdict("ok")
         [] s.action = "drop"      -> s \in Drops /\ Drop(s.node, "none") /\ Verdict("ok")
         [] s.action = "duplicate" -> s \in Drops /\ Drop(s.node, "duplicate") /\ Verdict("ok")
         [] s.action = "misroute"  -> s \in Drops /\ Misroute(s.node, s.to) /\ Verdict("ok")
         [] s.action = "advertise" -> s \in Adverts(Correct) /\ Advertise(s.node)
         [] s.action = "claim"     -> s.node \in Adversary /\ Claim(s.node, s.counters)
         [] s.action = "forge"     -> s.node \in Adversary /\ s.author \in Forgeable(s.node) /\ Forge(s.node, s.author)
         [] s.action \in {"link-up", "link-down"} -> s \in Changes /\ UNCHANGED <<data, books>> /\ Verdict("ok")
         [] s.action = "settle"    -> now = Horizon /\ Settle
         [] OTHER -> FALSE
    /\ phase' = IF s.action = "settle" THEN "settled"
                ELSE IF s.action = "forge" /\ ~On("advert-signature") THEN "deceived" ELSE phase
    /\ clock' = IF s.action \in {"link-up", "link-down"} THEN Only(NextChange) ELSE clock
    /\ step' = s /\ UNCHANGED <<case, air, heard>>
=============================================================================
