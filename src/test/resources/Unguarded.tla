---- MODULE Unguarded ----
\* A node reads a reply's first hop without asking whether there is one.
EXTENDS Protocol
Packets == [rreq |-> <<>>, rrep |-> [hops : Seq(Name)]]
Facts   == <<>>
Start(q) == Broadcast([kind |-> "rreq"])
Receive(v, memory, sender, p) ==
    IF p.kind = "rreq"
    THEN IF v = p.target THEN Unicast(sender, [kind |-> "rrep", hops |-> <<v>>]) ELSE Ignore
    ELSE IF v = p.source /\ p.hops[1] = sender THEN Accept([path |-> <<v, sender>>])
    ELSE Ignore
====
