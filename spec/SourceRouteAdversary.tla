------------------------ MODULE SourceRouteAdversary ------------------------
(***************************************************************************)
(* The adversary of SRP-QoS, apart from its metrics: section II of that    *)
(* paper.  An operator that takes others as arguments is given the         *)
(* protocol's operators of the same names.                                 *)
(*                                                                         *)
(* Java: SourceRouteAdversary.                                             *)
(***************************************************************************)
EXTENDS SrpState, DiscoveryAdversary

\* Adversary m sends any fields at all, with any authenticator that it has.  An independent
\* adversary keeps copies of its own requests, to check replies against.
SendFrame(m, frame, audience, HasMac(_, _), NewCopies(_, _)) ==
    LET p    == frame.packet
        kept == p.kind = "rreq" /\ frame.sender = m /\ ~Can(m, "collude")
    IN  /\ MayTransmit(m, frame, audience) /\ WellAddressed(frame)
        /\ HasMac(m, p.mac) = TRUE  \* without "= TRUE", TLC would branch on each disjunct
        /\ Transmit(air, m, frame, audience)
        /\ Remember(m, relayed[m] \cup IF kept THEN NewCopies(m, p) ELSE {})
        /\ UNCHANGED accepted

\* An independent adversary checks a frame from a sender that it is wary of.  It ignores the frame
\* if a correct node that had sent the same requests would reject it.
ScreenFrame(m, u, frame, RequestVerdict(_, _, _), ReplyVerdict(_, _, _), Overhear(_, _, _)) ==
    LET p       == frame.packet
        sender  == frame.sender
        verdict == IF ~Wary(m, sender) THEN "ok"
                   ELSE IF p.kind = "rreq" THEN RequestVerdict(m, sender, p)
                   ELSE ReplyVerdict(m, sender, p)
    IN  /\ IF verdict = "ok" THEN Learn(m, u) ELSE Discard(m, u, verdict)
        /\ Remember(m, IF p.kind = "rreq" /\ Wary(m, sender) THEN Overhear(m, sender, p) ELSE relayed[m])
        /\ UNCHANGED accepted

\* The action that step s describes.  A link that goes up or down changes no node's state.
Dispatch(s, Discover(_), Receive(_, _), Send(_, _, _)) ==
    CASE s.action = "discover" -> Discover(s.node)
      [] s.action = "receive"  -> Receive(s.node, s.from)
      [] s.action = "send"     -> Send(s.node, s.frame, s.audience)
      [] s.action = "lose"     -> Lose(s.node, s.from) /\ UNCHANGED <<relayed, accepted>>
      [] OTHER                 -> Silence(air, "ok") /\ UNCHANGED <<relayed, accepted>>

\* The frames in which m can usefully send packet p.  A reply is addressed to a node on its route or
\* to an adversary, since any other node rejects it.
Envelopes(m, p) ==
    IF p.kind = "rreq" THEN {Broadcast(m, p)}
    ELSE {Unicast(m, v, p) : v \in (Range(Upstream(p)) \cup Adversary) \ {m}}
=============================================================================
