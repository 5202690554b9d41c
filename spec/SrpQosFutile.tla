---------------------------- MODULE SrpQosFutile ----------------------------
(***************************************************************************)
(* What an adversary need not send, in either reduction.                   *)
(*                                                                         *)
(* false-mac.  A reply with a false authenticator, while the source checks *)
(* it.  Replies change no state on the way, so such a reply is of use only *)
(* to carry a true authenticator to an adversary outside the coalition.    *)
(*                                                                         *)
(* rejected-reply.  A reply that its addressee rejects on sight.  Whoever  *)
(* would overhear it can be the addressee, or shares its knowledge         *)
(* already.  That leaves out a repeated frame, which keeps its addressee.  *)
(*                                                                         *)
(* not-last.  A request in which the sender is not last, if no adversary   *)
(* can pass it on.                                                         *)
(*                                                                         *)
(* malformed.  Every node rejects a malformed request, so it could count   *)
(* only as the overheard extension of a copy that lists its sender         *)
(* already, or as a copy that an independent adversary compares replies    *)
(* with.  Neither helps where a copy must equal the start of a route that  *)
(* the destination has checked.  Nor does it help the only adversary,      *)
(* while nodes relay one copy: after its last move, each copy that vouches *)
(* for the reply extends the source's by correct nodes alone.              *)
(*                                                                         *)
(* A strict adversary compares every reply with its own requests, so any   *)
(* request may be of use to it, and the last two rules leave it alone.     *)
(***************************************************************************)
EXTENDS SrpQos

Alone(m) == Coalition(m) = {m} /\ \A n \in Adversary : ~Linked(m, n) /\ ~Linked(n, m)

MayForgeReplies == "reply-mac" \in Setting.without

OneCopy == Setting.copies = 1 /\ ~Setting.perNeighbour

MalformedMayCount(m, rreq) ==
    /\ Adversary # {m} \/ ~OneCopy
    /\ ~Hardened \/ Setting.without # {} \/ Smuggling
    /\ \/ ~Alone(m) /\ Coalition(m) # Adversary
       \/ /\ rreq.nodes # <<>>
          /\ ~Malformed([rreq EXCEPT !.nodes = Front(@), !.metrics = Front(@)])
          /\ Linked(m, Last(Front(Upstream(rreq)))) \/ MayBeRepeated(m)

MayTakeReply(v, frame) ==
    v \in Range(Upstream(frame.packet)) /\ ~Fails("successor", Successor(v, frame.packet) = frame.sender)

MayReachSource(m, frame) ==
    \E v \in frame.to :
        \/ \E n \in Eavesdroppers(m) : frame.sender # m \/ (n = v /\ (Wary(n, m) => MayTakeReply(n, frame)))
        \/ MayBeRepeated(m)
        \/ /\ v \in Correct \cap InRange(m) /\ MayTakeReply(v, frame)
           /\ v = frame.packet.source => ~Fails("reply-mac", Authentic(frame.packet))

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
