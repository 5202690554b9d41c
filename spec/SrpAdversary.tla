---------------------------- MODULE SrpAdversary ----------------------------
(***************************************************************************)
(* Plain SRP with its adversaries.  Java: SourceRouteAdversary.            *)
(*                                                                         *)
(* A plug-in may replace module Srp.  So this module and SrpEdits use only *)
(* these of its operators: Discover, ReceiveRequest, ReceiveReply,         *)
(* RequestVerdict, ReplyVerdict, Overhear and HoldsKey.                    *)
(***************************************************************************)
EXTENDS Srp, SourceRouteAdversary

HasMac(m, mac) == CanObtain(m, mac, NoMac, HoldsKey)

\* What adversary m keeps of a request that it sends.
NewCopies(m, rreq) == {Copy(rreq, m)}

Send(m, frame, audience) == SendFrame(m, frame, audience, HasMac, NewCopies)

Screen(m, u, frame) == ScreenFrame(m, u, frame, RequestVerdict, ReplyVerdict, Overhear)

Receive(v, u) == ReadFrame(v, u, Screen, ReceiveRequest, ReceiveReply)

\* Takes the step that record s describes.  `check` and `conform` both go through this definition.
Do(s) == Taking(s) /\ Dispatch(s, Discover, Receive, Send)
=============================================================================
