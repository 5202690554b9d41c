---------------------------- MODULE SrpQosFutile ----------------------------
(***************************************************************************)
(* The packets that an adversary need not send, because they cannot lead   *)
(* to a new accepted route.  SrpQosReduced and SrpQosOrderedReduced both   *)
(* leave them out.  There are four rules.                                  *)
(*                                                                         *)
(* false-mac.  Leave out a reply whose authenticator is not valid, while   *)
(* the source checks authenticators.  A reply changes no state at a relay. *)
(* So the only use of such a reply is to carry a true authenticator to an  *)
(* adversary outside the sender's coalition.                               *)
(*                                                                         *)
(* rejected-reply.  Leave out a reply that its addressee rejects whatever  *)
(* its state.  An adversary that would overhear the reply could be made    *)
(* the addressee instead, or shares the sender's knowledge already.  This  *)
(* argument does not cover a repeated frame, whose addressee is fixed.     *)
(*                                                                         *)
(* not-last.  Leave out a request that does not list its sender last, if   *)
(* no other adversary can pass it on.  Correct nodes reject it.            *)
(*                                                                         *)
(* malformed.  Every node rejects a malformed request, so the request can  *)
(* have only two effects.  A node may overhear it as the extension of a    *)
(* copy that lists its sender already.  Or an independent adversary may    *)
(* keep it as a copy to check replies against.  Leave it out in two cases: *)
(*  - A copy must equal the start of a route that the destination has      *)
(*    checked, as in the hardened variant.  Then neither effect helps.     *)
(*  - There is one adversary, and nodes relay one copy.  After that        *)
(*    adversary's last step, each copy that vouches for the reply extends  *)
(*    the source's copy by correct nodes alone.                            *)
(*                                                                         *)
(* A strict adversary checks every reply against its own requests, so any  *)
(* request may be of use to it.  The last two rules do not apply to it.    *)
(***************************************************************************)
EXTENDS SrpQosEdits, Reductions

\* No other adversary colludes with m or is its neighbour.
Alone(m) == Coalition(m) = {m} /\ \A n \in Adversary : ~Linked(m, n) /\ ~Linked(n, m)

MayForgeReplies == "reply-mac" \in Setting.without

OneCopy == Setting.copies = 1 /\ ~Setting.perNeighbour

\* The exceptions to rule `malformed`.
MalformedMayCount(m, rreq) ==
    /\ Adversary # {m} \/ ~OneCopy
    /\ ~Hardened \/ Setting.without # {} \/ Smuggling
    /\ \/ ~Alone(m) /\ Coalition(m) # Adversary
       \/ /\ rreq.nodes # <<>>
          /\ ~Malformed([rreq EXCEPT !.nodes = Front(@), !.metrics = Front(@)])
          /\ Linked(m, Last(Front(Upstream(rreq)))) \/ MayBeRepeated(m)

\* The reply passes those of v's checks that depend on no state: "off-route" and "successor".
MayTakeReply(v, frame) ==
    v \in Range(Upstream(frame.packet)) /\ ~Fails("successor", Successor(v, frame.packet) = frame.sender)

\* The exceptions to rule `rejected-reply`.
MayReachSource(m, frame) ==
    \E v \in frame.to :
        \/ \E n \in Eavesdroppers(m) : frame.sender # m \/ (n = v /\ (Wary(n, m) => MayTakeReply(n, frame)))
        \/ MayBeRepeated(m)
        \/ /\ v \in Correct \cap InRange(m) /\ MayTakeReply(v, frame)
           /\ v = frame.packet.source => ~Fails("reply-mac", Authentic(frame.packet))

\* None of the four rules leaves this frame out.
MayHaveEffect(m, frame) ==
    LET p == frame.packet
    IN  IF p.kind = "rreq"
        THEN \/ Strict(m)
             \/ /\ Applies("not-last") /\ Alone(m) => ~Fails("precursor", Last(Upstream(p)) = frame.sender)
                /\ Applies("malformed") /\ Malformed(p) => MalformedMayCount(m, p)
        ELSE /\ Applies("false-mac") =>
                    Authentic(p) \/ MayForgeReplies \/ MayServeOutsider(m, LAMBDA n : ~HasMac(n, p.mac))
             /\ Applies("rejected-reply") => MayReachSource(m, frame)
=============================================================================
