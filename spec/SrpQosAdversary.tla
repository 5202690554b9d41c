-------------------------- MODULE SrpQosAdversary ---------------------------
(***************************************************************************)
(* SRP-QoS with the adversaries of section II.  Java:                      *)
(* SourceRouteAdversary.                                                   *)
(***************************************************************************)
EXTENDS SrpQos, SourceRouteAdversary

HasMac(m, mac) == CanObtain(m, mac, NoMac, HoldsKey)

\* What adversary m keeps of a request that it sends: a copy, unless it has one with the same lists.
NewCopies(m, rreq) == IF \A copy \in relayed[m] : Claim(copy) # Claim(rreq) THEN {Copy(rreq, m)} ELSE {}

Send(m, frame, audience) == SendFrame(m, frame, audience, HasMac, NewCopies)

Screen(m, u, frame) == ScreenFrame(m, u, frame, RequestVerdict, ReplyVerdict, Overhear)

Receive(v, u) == ReadFrame(v, u, Screen, ReceiveRequest, ReceiveReply)

Act(s) == Dispatch(s, Discover, Receive, Send)

\* Takes the step that record s describes.  `check` and `conform` both go through this definition.
Do(s) == Taking(s) /\ Act(s)
=============================================================================
