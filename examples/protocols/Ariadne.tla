------------------------------ MODULE Ariadne -------------------------------
(* A reconstruction of Ariadne, by Hu, Perrig and Johnson.  Each relay      *)
(* extends a hash, so that no later one can cut it from the request, and    *)
(* adds a proof: a signature, or a MAC for the target.                      *)
EXTENDS Protocol

Settings == [proof |-> "signature"]   \* or "mac"

Packets == [rreq |-> [nodes : Seq(Name), hash : Term, proofs : Seq(Term)],
            rrep |-> [nodes : Seq(Name), mac : Term]]
Facts   == [seen |-> [from : Name]]

Path(p) == <<p.source>> \o p.nodes \o <<p.target>>

FirstHash(q)       == Mac(q.source, q.target, <<"request", q.source, q.target, q.query>>)
NextHash(hash, v)  == Hash(<<v, hash>>)
HashOver(q, nodes) == FoldLeft(NextHash, FirstHash(q), nodes)
ReplyMac(p)        == Mac(p.source, p.target, <<"reply", p.source, p.target, p.query, p.nodes>>)

\* The proof of the last of these nodes, over all that precedes it in the request.
Proof(q, nodes, hash, before) ==
    LET body == <<q.source, q.target, q.query, nodes, hash, before>>
    IN  CASE Setting.proof = "signature" -> Sign(Last(nodes), body)
          [] Setting.proof = "mac"       -> Mac(Last(nodes), q.target, body)

Proved(p) ==
    /\ Len(p.proofs) = Len(p.nodes)
    /\ \A i \in DOMAIN p.nodes :
           p.proofs[i] = Proof(p, Take(p.nodes, i), HashOver(p, Take(p.nodes, i)), Take(p.proofs, i - 1))

Start(q) == Broadcast([kind |-> "rreq", nodes |-> <<>>, hash |-> FirstHash(q), proofs |-> <<>>])

\* A relay takes one copy of a request, and the target one from each neighbour.
Request(v, memory, sender, p) ==
    LET nodes  == Append(p.nodes, v)
        hash   == NextHash(p.hash, v)
        before == Last(<<p.source>> \o p.nodes)
        seen   == {[kind |-> "seen", from |-> sender]}
    IN  IF v = p.source \/ \E s \in memory : SameQuery(s, p) /\ (v # p.target \/ s.from = sender) THEN Ignore
        ELSE IF v # p.target
             THEN Remembering(seen, Broadcast([p EXCEPT !.nodes = nodes, !.hash = hash,
                                                        !.proofs = Append(@, Proof(p, nodes, hash, @))]))
        ELSE IF Fails("duplicates", Distinct(Path(p))) THEN Reject("duplicates")
        ELSE IF Fails("hash", p.hash = HashOver(p, p.nodes)) THEN Reject("hash")
        ELSE IF Fails("proofs", Proved(p)) THEN Reject("proofs")
        ELSE IF Fails("neighbours", Linked(before, v)) THEN Reject("neighbours")
        ELSE Remembering(seen, Unicast(before, [kind |-> "rrep", nodes |-> p.nodes, mac |-> ReplyMac(p)]))

Reply(v, p) ==
    LET path == Path(p)
        i    == IndexOf(path, v)
    IN  IF ~Has(Front(path), v) THEN Reject("off-route")
        ELSE IF Fails("neighbours", Linked(v, path[i + 1]) /\ (i > 1 => Linked(path[i - 1], v)))
             THEN Reject("neighbours")
        ELSE IF i > 1 THEN Unicast(path[i - 1], p)
        ELSE IF Fails("reply-mac", p.mac = ReplyMac(p)) THEN Reject("reply-mac")
        ELSE Accept([path |-> path])

Receive(v, memory, sender, p) == IF p.kind = "rreq" THEN Request(v, memory, sender, p) ELSE Reply(v, p)
=============================================================================
