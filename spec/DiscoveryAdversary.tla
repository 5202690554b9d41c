------------------------- MODULE DiscoveryAdversary -------------------------
(***************************************************************************)
(* What the adversaries of route discovery share, and the parts of a step  *)
(* that are the same in every protocol.  An operator that takes others as  *)
(* arguments is given the protocol's operators of the same names.          *)
(***************************************************************************)
EXTENDS Discovery

\* Requests are broadcast, and replies are for one node.
WellAddressed(frame) == Cardinality(frame.to) = IF frame.packet.kind = "rreq" THEN 0 ELSE 1

\* The authenticators that m has heard, whichever packets they were on.
HeardMacs(m) == {f.packet.mac : f \in heard[m]}

\* The cryptographic limit on adversary m.  It can put an authenticator on a packet only if that is
\* noise, or m holds the key to make it, or m has heard it.
CanObtain(m, mac, noise, HoldsKey(_, _)) == mac = noise \/ HoldsKey(m, mac) \/ mac \in HeardMacs(m)

----------------------------------------------------------------------------
(* Steps                                                                   *)

\* Records step s.  If it is an event of the timeline, it must be the next one, and the timeline
\* moves on.
Taking(s) ==
    /\ step' = s
    /\ UNCHANGED case
    /\ IF s.action \in {"receive", "lose", "send"} THEN UNCHANGED clock
       ELSE s \in NextEvent /\ clock' = clock + 1

\* Node v reads the next frame from u.  An adversary screens the frame, and a correct node handles
\* it as a request or as a reply.
ReadFrame(v, u, Screen(_, _, _), ReceiveRequest(_, _, _, _), ReceiveReply(_, _, _, _)) ==
    /\ u \in DOMAIN air[v] /\ Waiting(v, u)
    /\ \E frame \in {Head(air[v][u])} :
           IF v \in Adversary THEN Screen(v, u, frame)
           ELSE IF frame.packet.kind = "rreq" THEN ReceiveRequest(v, u, frame.sender, frame.packet)
           ELSE ReceiveReply(v, u, frame.sender, frame.packet)
=============================================================================
