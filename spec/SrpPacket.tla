----------------------------- MODULE SrpPacket ------------------------------
(***************************************************************************)
(* The packets and the properties of plain SRP.  The node is in module     *)
(* Srp, which a plug-in may replace by a module of its own that extends    *)
(* this one.                                                               *)
(*                                                                         *)
(* A packet is [kind, source, target, query, nodes, mac]. An authenticator *)
(* is modelled as the record of the fields that it covers.                 *)
(***************************************************************************)
EXTENDS SrpState

TypeOK ==
    /\ RadioTypeOK
    /\ \A v \in Node : \A copy \in relayed[v] : copy.nodes \in Seq(Name) /\ copy.forwardList \subseteq Name
    /\ \A a \in accepted : a.route.nodes \in Seq(Name) /\ a.at \in 1..clock

\* The route that packet p describes.
Claim(p) == [source |-> p.source, target |-> p.target, query |-> p.query, nodes |-> p.nodes]

\* The authenticator for p.  A request's does not cover the NodeList, which relays extend.
Mac(p) == [kind |-> p.kind, source |-> p.source, target |-> p.target, query |-> p.query,
           nodes |-> IF p.kind = "rreq" THEN <<>> ELSE p.nodes]

\* Bytes that authenticate nothing.
NoMac == [kind |-> "", source |-> "", target |-> "", query |-> 0, nodes |-> <<>>]

Authentic(p) == p.mac = Mac(p)

Packet(kind, q, nodes) ==
    LET p == [kind |-> kind, source |-> q.source, target |-> q.target, query |-> q.query,
              nodes |-> nodes, mac |-> NoMac]
    IN  [p EXCEPT !.mac = Mac(p)]

FirstRequest(q)   == Packet("rreq", q, <<>>)
Extended(rreq, v) == [rreq EXCEPT !.nodes = Append(@, v)]
Answer(rreq)      == Packet("rrep", rreq, rreq.nodes)

\* What a node keeps of a request that came from neighbour `from`.
Copy(rreq, from) ==
    [source |-> rreq.source, target |-> rreq.target, query |-> rreq.query,
     nodes |-> rreq.nodes, from |-> from, forwardList |-> {}]

\* The names of the properties that are violated.  Java: SrpMonitor.
Broken == BrokenRouteProperties

\* The accepted routes, as module OwnProperties takes them.  A route's metric is its length.
JudgedRoutes ==
    {[source |-> r.source, target |-> r.target, path |-> Route(r),
      hops |-> Len(r.nodes) + 1, metric |-> Len(r.nodes) + 1,
      actual |-> IF \A i \in Links(r) : Linked(Route(r)[i], Route(r)[i + 1])
                 THEN {Len(r.nodes) + 1} ELSE {}] : r \in Witnesses}
=============================================================================
