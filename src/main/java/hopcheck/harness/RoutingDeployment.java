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

  /** The node that a colluder runs where its script is silent: it trusts whatever it is sent. */
  default Node<P> nodeWithoutChecks(NodeId id) {
    return node(id);
  }

  /** An adversary that has heard nothing yet. */
  AdversaryMoves<P> adversary(Position position);

  Schema<P> schema();

  /** A monitor for one run. */
  PropertyMonitor<P> monitor(GlobalState state);

  /** The keys that the nodes use, which count that use for the figures. */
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
   * From now on its nodes avoid others by these levels. Called only under {@link Setting#DISTRUST}.
   */
  default void applyDistrust(Distrust distrust) {}
}
