package hopcheck.harness;

import hopcheck.module.Setup;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.SourceRoute;
import hopcheck.text.Words;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** A protocol that has been set up on one network, with its settings and its keys. */
public interface Deployment {
  /** How a protocol depends on time. */
  enum Timing {
    /** Nodes set no timers. */
    NONE,
    /** Nodes set timers, which in a search can expire at any moment. */
    TIMERS,
    /** Nodes wait for exact times, so steps, traces and the model keep a clock. */
    CLOCK;

    /** Whether a run ends with a "settle" step, at which it is judged, once no timer is left. */
    public boolean settles() {
      return this != NONE;
    }

    public boolean hasClock() {
      return this == CLOCK;
    }
  }

  /** The protocol's TLA+ model on this network. */
  Specification specification();

  /** The protocol's TLA+ module with its settings, for the SMT solver. Empty if it has none. */
  default Optional<Setup> module() {
    return Optional.empty();
  }

  default Translation translation() {
    return Translation.NONE;
  }

  default Timing timing() {
    return Timing.NONE;
  }

  /** The MAC and signature fields of the packets, where the model has symbolic terms for them. */
  default List<Credential> credentials() {
    return List.of();
  }

  /**
   * The properties that compare a route with its true metric. They do not judge a route that uses a
   * link which does not exist.
   */
  default List<String> aboutRealRoutes() {
    return List.of();
  }

  /**
   * Warns if an accepted route does not exist, and some of the properties that hold have therefore
   * not judged it.
   */
  default List<String> passedOver(
      Network network, List<List<NodeId>> routes, Collection<String> holding) {
    List<String> silent = aboutRealRoutes().stream().filter(holding::contains).toList();
    return routes.stream()
        .filter(
            route -> !silent.isEmpty() && !SourceRoute.links(route).stream().allMatch(network::has))
        .map(network::path)
        .sorted()
        .limit(1)
        .map(
            route ->
                route
                    + " is accepted and does not exist. That violates freshness, and is not judged by "
                    + Words.list(silent, "or"))
        .toList();
  }

  /** Notes for the user on how the protocol has interpreted the network. */
  default List<String> notes() {
    return List.of();
  }
}
