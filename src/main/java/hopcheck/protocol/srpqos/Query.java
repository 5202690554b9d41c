package hopcheck.protocol.srpqos;

import hopcheck.network.NodeId;

/** The triplet S, T, Q that identifies a discovery. */
record Query(NodeId source, NodeId target, long number) {}
