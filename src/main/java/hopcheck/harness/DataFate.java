package hopcheck.harness;

import hopcheck.network.NodeId;
import java.util.Optional;

/**
 * What has become of the data packets from one source to one target, in a timed run.
 *
 * @param circled how many packets came back to a node that they had passed
 * @param circledAt the first node that a packet came back to
 * @param unrouted how many were lost for want of a route, or on a link that was down
 * @param expired how many reached their hop limit
 * @param stolen how many an adversary dropped, or redirected to where they were lost
 */
public record DataFate(
    long sent,
    long circled,
    Optional<NodeId> circledAt,
    long unrouted,
    long expired,
    long stolen) {}
