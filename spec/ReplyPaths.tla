----------------------------- MODULE ReplyPaths -----------------------------
(***************************************************************************)
(* The paths by which a reply could have come, for a protocol whose        *)
(* packets list no route.  A frame for one node carries them as `paths`,   *)
(* each from the reply's maker to the frame's sender.  They are not on the *)
(* air, and serve only to judge the route.                                 *)
(*                                                                         *)
(* Java: hopcheck.harness.PacketPaths and HopCountMonitor.  The solver:    *)
(* hopcheck.smt.ReplyPaths.                                                *)
(***************************************************************************)
EXTENDS Discovery

Through(paths, v) == {Append(path, v) : path \in paths}

Bare(frame)             == [sender |-> frame.sender, to |-> frame.to, packet |-> frame.packet]
WithPaths(frame, paths) == [sender |-> frame.sender, to |-> frame.to, packet |-> frame.packet, paths |-> paths]

Originals(m, frame) == {f \in heard[m] : Bare(f) = frame}
IsRepeat(m, frame)  == frame.sender # m /\ Originals(m, frame) # {}

(***************************************************************************)
(* The paths of a reply that adversary m sends.  They extend those of the  *)
(* heard replies from which m could have computed it or, if there are      *)
(* none, of any heard form of the same reply.  Lineage(f) says how heard   *)
(* frame f relates to it: see ReplyLineage in docs/modules.md.             *)
(*                                                                         *)
(* m may hear a reply again after passing it on.  That is a loop through m *)
(* only if a node has sent the reply back to m.                            *)
(***************************************************************************)
OwnPaths(m, frame, Lineage(_), forgeable) ==
    LET Returned(f) == m \in f.to /\ Lineage(f).returned
        Onward(frames) == UNION {Through({path \in f.paths : Returned(f) \/ m \notin Range(path)}, m) : f \in frames}
        alike    == {f \in heard[m] : f.packet.kind = frame.packet.kind /\ Lineage(f).same}
        computed == Onward({f \in alike : Lineage(f).computable})
        paths    == IF computed = {} THEN Onward(alike) ELSE computed
    IN  IF IsRepeat(m, frame) THEN UNION {Through(f.paths, m) : f \in Originals(m, frame)}
        ELSE IF paths = {} \/ forgeable THEN paths \cup {<<m>>} ELSE paths

\* A "way" is one path of a reply, with the properties that route r, accepted now, breaks if its reply came by that
\* path.  The discovery began at event `since`.
Way(r, path, since) ==
    LET real == path[1] = r.target /\ \A i \in 2..Len(path) : UpBetween(path[i - 1], path[i], since, clock)
    IN  [path |-> [i \in DOMAIN path |-> path[Len(path) + 1 - i]], real |-> real,
         broken |-> (IF real /\ ("hops" \in DOMAIN r => r.hops = Len(path) - 1) THEN {} ELSE {"length"}) \cup
                    \* The paper allows loops among adversaries.
                    IF \A i, j \in DOMAIN path : i < j /\ path[i] = path[j] => \A k \in i..j : path[k] \in Adversary
                    THEN {} ELSE {"loop-freedom"}]

\* The ways that are most favourable to the protocol: those that keep the first of these properties, if any do, and
\* among them those that keep the next, and so on.
RECURSIVE MostInnocent(_, _)
MostInnocent(ways, properties) ==
    IF properties = <<>> THEN ways
    ELSE Only({MostInnocent(IF good = {} THEN ways ELSE good, Tail(properties)) :
                   good \in {{way \in ways : Head(properties) \notin way.broken}}})
=============================================================================
