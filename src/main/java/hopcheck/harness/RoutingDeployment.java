package hopcheck.harness;

import hopcheck.crypto.KeyDirectory;
import hopcheck.network.NodeId;
import hopcheck.node.Distrust;
import hopcheck.node.Node;
import hopcheck.node.Packet;
import hopcheck.node.RouteErrorFormat;
import java.util.List;
import java.util.Optional;

/**
 * A routing protocol on one network. It builds the nodes and adversaries that the radio connects.
 */
public interface RoutingDeployment<P extends Packet> extends Deployment {
  /** A correct node, in its first state. */
  Node<P> node(NodeId id);

  /** The node that acts for a colluder where no rule of its script applies. It makes no checks. */
  default Node<P> nodeWithoutChecks(NodeId id) {
    return node(id);
  }

  /** An adversary that has heard nothing yet. */
  AdversaryMoves<P> adversary(Position position);

  Schema<P> schema();

  /** A monitor for one run. */
  PropertyMonitor<P> monitor(GlobalState state);

  /** The nodes' keys, which also count the cryptographic operations for the run's figures. */
  default Optional<KeyDirectory> keys() {
    return Optional.empty();
  }

  @Override
  default List<Credential> credentials() {
    return schema().credentials();
  }

  /** Lets a simulation compute each verification once, however many nodes make it. */
  default void shareVerifications() {
    keys().ifPresent(KeyDirectory::shareVerifications);
  }

  default RouteErrorFormat routeErrors() {
    return RouteErrorFormat.PLAIN;
  }

  default Service service() {
    return Service.AT_ONCE;
  }

  /** Whether a data packet's whole path is drawn when it is sent. */
  default boolean routesAtSource() {
    return false;
  }

  /**
   * Makes the nodes avoid others by these levels of distrust, from now on. Called only if {@link
   * Setting#DISTRUST} is set.
   */
  default void applyDistrust(Distrust distrust) {}
}
