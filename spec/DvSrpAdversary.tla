--------------------------- MODULE DvSrpAdversary ---------------------------
(***************************************************************************)
(* DV-SRP with the adversaries of section II.  Java: DvSrpAdversary and    *)
(* Knowledge.                                                              *)
(***************************************************************************)
EXTENDS DvSrp, DiscoveryAdversary

----------------------------------------------------------------------------
(* What an adversary knows                                                 *)

(***************************************************************************)
(* The frame's packet as adversary m can read it.  Neighbours encrypt a    *)
(* reply's route identifier for each other (section IV), and in the        *)
(* hardened variant its hash (RHC) too.  Where m cannot read those fields, *)
(* values of its own take their place.  An adversary's own random number   *)
(* has serial 0.                                                           *)
(***************************************************************************)
Opened(m, frame) ==
    IF frame.packet.kind = "rreq" \/ (frame.to \cup {frame.sender}) \cap Coalition(m) # {}
    THEN frame.packet
    ELSE [frame.packet EXCEPT !.id = [owner |-> m, serial |-> 0],
                              !.hash = IF Hardened THEN Element(m, 0, 0) ELSE @]

Known(m) == {Opened(m, frame) : frame \in heard[m]}

SameSeed(x, y) == x.owner = y.owner /\ x.serial = y.serial
Precedes(x, y) == SameSeed(x, y) /\ x.index <= y.index

\* Adversary m can compute hash value x.  It can hash forward from a value that it knows, and never
\* back.
CanHash(m, x) ==
    \/ Precedes(Element(m, 0, 0), x)
    \/ \E q \in Known(m) : Precedes(q.hash, x) \/ Precedes(q.anchor, x)

\* Adversary m has the element of the origin chain that p discloses.  It can derive an element from
\* a later one of the same chain.
CanDisclose(m, p) ==
    \/ p.element = 0 \/ Originator(p) = m
    \/ \E q \in Known(m) : q.element >= p.element /\ ChainOf(q) = ChainOf(p)

HeardSignatures(m) == {f.packet.signature : f \in heard[m]}

\* An adversary has a credential that is noise, or under a key of its own, or that it has heard on
\* any packet.
HasSignature(m, s) == s = NoSignature \/ Originator(s) = m \/ s \in HeardSignatures(m)
HasMac(m, mac)     == CanObtain(m, mac, NoMac, HoldsKey)

HasId(m, id) == id.owner = m \/ \E q \in Known(m) : q.kind = "rrep" /\ q.id = id

CanMake(m, p) ==
    /\ CanHash(m, p.hash) /\ CanHash(m, p.anchor) /\ CanDisclose(m, p)
    /\ HasSignature(m, p.signature) /\ HasMac(m, p.mac)
    /\ p.kind = "rrep" => HasId(m, p.id)

----------------------------------------------------------------------------
(* The paths of an adversary's reply.  Java: HopCountMonitor.              *)

(***************************************************************************)
(* A reply that m sends has come by the paths of the replies from which m  *)
(* could have computed its hash.  If there are none, it has come by the    *)
(* paths of the replies on the same hash chain.                            *)
(*                                                                         *)
(* Adversary m may hear a reply again after passing it on.  That counts as *)
(* a loop through m only if a node addressed the reply to m, with the same *)
(* route identifier.                                                       *)
(***************************************************************************)
Paths(m, rrep) ==
    LET Returned(f) == m \in f.to /\ f.packet.id = rrep.id
        Onward(frames) ==
            UNION {Through({path \in f.packet.paths : Returned(f) \/ m \notin Range(path)}, m) : f \in frames}
        alike  == {f \in heard[m] : f.packet.kind = "rrep" /\ SameSeed(f.packet.anchor, rrep.anchor)}
        hashed == Onward({f \in alike : Precedes(Opened(m, f).hash, rrep.hash)})
        paths  == IF hashed = {} THEN Onward(alike) ELSE hashed
    IN  IF paths = {} \/ rrep.anchor.owner = m THEN paths \cup {<<m>>} ELSE paths

\* A frame without its paths.  An adversary chooses only this much, and the paths follow from what
\* it has heard.
Bare(frame) == IF frame.packet.kind = "rreq" THEN frame ELSE [frame EXCEPT !.packet.paths = {}]

Originals(m, frame) == {f \in heard[m] : Bare(f) = frame}

IsRepeat(m, frame) == frame.sender # m /\ Originals(m, frame) # {}

\* The frame with its paths filled in.  No node notices an adversary that repeats a reply, but the
\* reply has crossed that adversary all the same.
Traced(m, frame) ==
    IF frame.packet.kind = "rreq" THEN frame
    ELSE [frame EXCEPT !.packet.paths =
              IF IsRepeat(m, frame) THEN UNION {Through(f.packet.paths, m) : f \in Originals(m, frame)}
              ELSE Paths(m, frame.packet)]

----------------------------------------------------------------------------
(* Steps                                                                   *)

(***************************************************************************)
(* An adversary sends any packet that it can make.  If it is independent,  *)
(* it keeps copies of its own requests, to check replies against.          *)
(*                                                                         *)
(* When it sends in another node's name, it also has a key with the        *)
(* addressee.  A node that can be fooled about who its neighbours are can  *)
(* be fooled into agreeing on a key.                                       *)
(***************************************************************************)
Send(m, frame, audience) ==
    LET p    == frame.packet
        kept == /\ p.kind = "rreq" /\ frame.sender = m /\ ~Can(m, "collude")
                /\ \A copy \in CopiesOf(m, p) : copy.count # p.count \/ copy.hash # p.hash
    IN  /\ m \in Adversary /\ WellAddressed(frame)
        \* Without "= TRUE", TLC would branch on each disjunct.
        /\ (IF IsRepeat(m, frame) THEN \E f \in Originals(m, frame) : MayTransmit(m, f, audience)
            ELSE frame.sender \in Names(m) /\ MayTransmit(m, frame, audience) /\ CanMake(m, p)) = TRUE
        /\ \E traced \in {Traced(m, frame)} : Transmit(air, m, traced, audience)
        /\ Remember(m, relayed[m] \cup IF kept THEN {Copy(p, m, NextSerial(m))} ELSE {})
        /\ UNCHANGED <<routes, committed, answered, accepted>>

\* An independent adversary checks a frame from a sender that it is wary of.  It ignores the frame
\* if a correct node that had sent the same requests would reject it.
Screen(m, u, frame) ==
    LET p       == Opened(m, frame)
        verdict == IF ~Wary(m, frame.sender) THEN "ok"
                   ELSE IF p.kind = "rreq" THEN RequestVerdict(m, p)
                   ELSE VerdictByAnyCopy(m, frame.sender, p)
    IN  /\ IF verdict = "ok" THEN Learn(m, u) ELSE Discard(m, u, verdict)
        /\ Remember(m, IF p.kind = "rreq" /\ Wary(m, frame.sender)
                       THEN Overhear(m, frame.sender, p) ELSE relayed[m])
        /\ UNCHANGED <<routes, committed, answered, accepted>>

Receive(v, u) == ReadFrame(v, u, Screen, ReceiveRequest, ReceiveReply)

\* Takes the step that record s describes.  `check` and `conform` both go through this definition.
Do(s) ==
    /\ Taking(s)
    /\ CASE s.action = "discover" -> Discover(s.node)
         [] s.action = "receive"  -> Receive(s.node, s.from)
         [] s.action = "send"     -> Send(s.node, s.frame, s.audience)
         [] s.action = "lose"     -> Lose(s.node, s.from) /\ UNCHANGED protocolVars
         [] OTHER                 -> Silence(air, "ok") /\ UNCHANGED protocolVars
=============================================================================
