------------------------------ MODULE Counted ------------------------------
(* Distance-vector discovery after S-AODV: the originator signs the top of  *)
(* a hash chain, and each relay adds a hop and hashes once.                 *)
EXTENDS Protocol

Settings == [maxhops |-> 5]
MaxHops  == Setting.maxhops

Fields  == [hops : Int, hash : Term, top : Term, sig : Term]
Packets == [rreq |-> Fields, rrep |-> Fields]
Facts   == [reverse |-> [next : Name, hops : Int], forward |-> [next : Name, hops : Int]]

Author(p) == IF p.kind = "rreq" THEN p.source ELSE p.target
Signed(kind, q, top) == <<kind, q.source, q.target, q.query, top>>

Originate(v, kind, q) ==
    LET seed == Secret(v, <<kind, q.source, q.target, q.query>>)
        top  == Hashed(seed, MaxHops)
    IN  [kind |-> kind, hops |-> 0, hash |-> seed, top |-> top, sig |-> Sign(v, Signed(kind, q, top))]

Advance(p) == [p EXCEPT !.hops = @ + 1, !.hash = Hashed(@, 1)]

Entries(memory, kind, p) == {f \in memory : f.kind = kind /\ SameQuery(f, p)}
Entry(kind, sender, p)   == [kind |-> kind, next |-> sender, hops |-> p.hops + 1]

Start(q) == Broadcast(Originate(q.source, "rreq", q))

Request(v, memory, sender, p) ==
    IF v = p.source \/ Entries(memory, "reverse", p) # {} THEN Ignore
    ELSE Remembering({Entry("reverse", sender, p)},
            IF v = p.target THEN Unicast(sender, Originate(v, "rrep", p))
            ELSE Broadcast(Advance(p)))

Reply(v, memory, sender, p) ==
    LET back == Entries(memory, "reverse", p) IN
    IF \E f \in Entries(memory, "forward", p) : f.hops <= p.hops + 1 THEN Ignore
    ELSE IF v = p.source
         THEN Remembering({Entry("forward", sender, p)},
                          Accept([source |-> v, target |-> p.target, hops |-> p.hops + 1, next |-> sender]))
    ELSE IF back = {} THEN Reject("no-reverse-route")
    ELSE Remembering({Entry("forward", sender, p)},
                     Unicast((CHOOSE f \in back : TRUE).next, Advance(p)))

Receive(v, memory, sender, p) ==
    CASE p.hops \notin 0..(MaxHops - 1) -> Reject("hop-limit")
      [] OTHER ->
         IF Fails("signature", p.sig = Sign(Author(p), Signed(p.kind, p, p.top))) THEN Reject("signature")
         ELSE IF Fails("hash-chain", Hashed(p.hash, MaxHops - p.hops) = p.top) THEN Reject("hash-chain")
         ELSE IF p.kind = "rreq" THEN Request(v, memory, sender, p)
         ELSE Reply(v, memory, sender, p)

Properties(r) == [notShort  |-> r.hops >= Distance(r.source, r.target),
                  nearlyTrue |-> r.hops + 1 >= Distance(r.source, r.target)]
=============================================================================
