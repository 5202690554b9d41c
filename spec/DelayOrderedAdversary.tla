----------------------- MODULE DelayOrderedAdversary ------------------------
(***************************************************************************)
(* Delay-ordered discovery with adversaries.  No packet is authenticated,  *)
(* so an adversary sends any packet at any time.  Java: DelayAdversary.    *)
(***************************************************************************)
EXTENDS DelayOrdered, DiscoveryAdversary

state == <<offers, timers, accepted>>

Receive(v, u) ==
    \E frame \in {Head(air[v][u])} :
        IF v \in Adversary THEN Learn(v, u) /\ UNCHANGED state
        ELSE IF frame.packet.kind = "rreq" THEN Relax(v, u, frame.sender, frame.packet) /\ UNCHANGED accepted
        ELSE ReceiveReply(v, u, frame.packet) /\ UNCHANGED <<offers, timers>>

Act(s) ==
    CASE s.action = "discover" -> Discover(s.node)
      [] s.action = "receive"  -> Receive(s.node, s.from)
      [] s.action = "wake"     -> Expire(s.node, Wake)
      [] s.action = "send"     -> /\ MayTransmit(s.node, s.frame, s.audience) /\ WellAddressed(s.frame)
                                  /\ Transmit(air, s.node, s.frame, s.audience) /\ UNCHANGED state
      [] s.action = "lose"     -> Lose(s.node, s.from) /\ UNCHANGED state
      [] OTHER                 -> Silence(air, "ok") /\ UNCHANGED state

\* Takes the step that record s describes.  `check` and `conform` both go through this definition.
Do(s) ==
    /\ Clocked(s, Act)
    /\ broadcasts' = broadcasts \cup {Count(f) : f \in {g \in outcome'.sent : g.to = {} /\ s.action # "send"}}
=============================================================================
