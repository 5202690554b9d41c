--------------------------- MODULE GtsrAdversary ----------------------------
(***************************************************************************)
(* GTSR with adversaries.  No cost is authenticated, so an adversary       *)
(* advertises any cost to any target.  Java: GtsrAdversary.                *)
(***************************************************************************)
EXTENDS Gtsr

Send(m, frame, audience) ==
    /\ (MayTransmit(m, frame, audience) /\ frame.to = {}) = TRUE
    /\ frame.packet.target \in Name /\ frame.packet.cost >= 0
    /\ Transmit(air, m, frame, audience)

\* Takes the step that record s describes.  `check` and `conform` both go through this definition.
Do(s) ==
    LET event == s.action \in {"discover", "link-up", "link-down"}
        still == UNCHANGED <<known, planned, due, sent>>
    IN  /\ ~settled /\ (event => s \in NextEvent)
        /\ CASE s.action = "discover" -> Discover(s.node, s.target)
             [] s.action \in {"link-up", "link-down"} -> Relink
             [] s.action = "wake" -> Wake(s.node)
             [] s.action = "receive" ->
                    /\ s.from \in DOMAIN air[s.node] /\ Waiting(s.node, s.from)
                    /\ IF s.node \in Correct THEN Receive(s.node, s.from) ELSE Learn(s.node, s.from) /\ still
             [] s.action = "lose" -> s.from \in DOMAIN air[s.node] /\ Lose(s.node, s.from) /\ still
             [] s.action = "send" -> Send(s.node, s.frame, s.audience) /\ still
             [] s.action = "settle" -> Pending = {} /\ Silence(air, "ok") /\ still
             [] OTHER -> FALSE
        /\ step' = s /\ UNCHANGED case
        /\ clock' = IF event THEN clock + 1 ELSE clock
        /\ settled' = (s.action = "settle")
        /\ RecordHistory
=============================================================================
