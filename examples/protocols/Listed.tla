------------------------------- MODULE Listed -------------------------------
EXTENDS Protocol

Packets == [rreq |-> [nodes : Seq(Name)],
            rrep |-> [nodes : Seq(Name), mac : Term]]
Facts   == [seen |-> << >>]

Path(p)  == <<p.source>> \o p.nodes \o <<p.target>>
Proof(p) == Mac(p.source, p.target, <<p.query, p.nodes>>)

Start(q) == Broadcast([kind |-> "rreq", nodes |-> << >>])

\* A relay adds its name to the first copy of a request, and the target answers that copy.
Request(v, memory, sender, p) ==
    IF v = p.source \/ \E fact \in memory : SameQuery(fact, p) THEN Ignore
    ELSE IF Fails("precursor", sender = Last(Front(Path(p)))) THEN Reject("precursor")
    ELSE Remembering({[kind |-> "seen"]},
             IF v # p.target THEN Broadcast([p EXCEPT !.nodes = Append(@, v)])
             ELSE Unicast(sender, [kind |-> "rrep", nodes |-> p.nodes, mac |-> Proof(p)]))

\* A reply goes back along its list, and only the source can verify it.
Reply(v, p) ==
    IF ~Has(Front(Path(p)), v) THEN Reject("off-route")
    ELSE IF v # p.source THEN Unicast(Path(p)[IndexOf(Path(p), v) - 1], p)
    ELSE IF Fails("reply-mac", p.mac = Proof(p)) THEN Reject("reply-mac")
    ELSE Accept([path |-> Path(p)])

Receive(v, memory, sender, p) == IF p.kind = "rreq" THEN Request(v, memory, sender, p) ELSE Reply(v, p)
=============================================================================
