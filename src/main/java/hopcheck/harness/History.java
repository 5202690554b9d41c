package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.function.Predicate;

/**
 * What has really happened since a route discovery began. Its routes are judged against this.
 *
 * @param discovery tells this discovery from the others of its run
 * @param wasUp whether a link exists, and was up at some moment of that time
 * @param sentByTarget the replies that the destination has sent
 * @param correct whether a node is no adversary
 */
public record History<P>(
    int discovery, Predicate<Arc> wasUp, List<P> sentByTarget, Predicate<NodeId> correct) {}
