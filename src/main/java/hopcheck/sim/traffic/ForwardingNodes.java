package hopcheck.sim.traffic;

import hopcheck.engine.AdversaryNode;
import hopcheck.engine.World;
import hopcheck.network.NodeId;
import hopcheck.node.Label;
import hopcheck.node.Node;
import hopcheck.node.RouteTable;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The nodes as the data plane sees them. Each is built when it is first needed. */
final class ForwardingNodes {
  private final Stage stage;
  private final World<?> world;
  private final Map<NodeId, ForwardingNode> nodes = new HashMap<>();

  /** Maps each extra identity of an adversary to that adversary's node. */
  private final Map<NodeId, NodeId> owners = new TreeMap<>();

  ForwardingNodes(Stage stage) {
    this.stage = stage;
    this.world = stage.world();
    stage
        .scenario()
        .adversaries()
        .forEach(m -> m.identities().forEach(name -> owners.put(name, m.id())));
  }

  ForwardingNode get(NodeId id) {
    return nodes.computeIfAbsent(id, this::newNode);
  }

  /** The node behind a name, which may be an extra identity of an adversary. */
  NodeId ownerOf(NodeId name) {
    return owners.getOrDefault(name, name);
  }

  int hopLimit() {
    return 2 * world.network().nodes().size();
  }

  /** Whether a packet goes through the colluders' tunnel, as it cannot go by radio. */
  boolean tunnels(ForwardingNode from, NodeId to) {
    return from.hostile()
        && world.adversary(from.id()).orElseThrow().coalition().contains(to)
        && !world.inRange(from.id()).contains(to);
  }

  private ForwardingNode newNode(NodeId id) {
    AdversaryNode<?> adversary = world.adversary(id).orElse(null);
    Node<?> node = stage.routers().apply(id);
    Function<Label, Optional<NodeId>> tables = node::forward;
    if (adversary != null) {
      // An adversary forwards by what it has overheard. With on-demand routing it first tries the
      // next hop that a correct node would use.
      Function<Label, Optional<NodeId>> overheard = adversary.moves()::forward;
      tables =
          stage.scenario().protocol().keepsTables()
              ? overheard
              : label -> node.forward(label).or(() -> overheard.apply(label));
    }
    return new ForwardingNode(
        id,
        nodes.size(),
        router(id, tables),
        node instanceof RouteTable table ? table : null,
        adversary == null ? null : adversary.rules(),
        !world.network().neighbours(id).stream().allMatch(world::isCorrect),
        new HashMap<>());
  }

  private Function<Label, Optional<NodeId>> router(
      NodeId id, Function<Label, Optional<NodeId>> tables) {
    Function<Label, Optional<NodeId>> router =
        label -> {
          Optional<NodeId> listed = label.nextFor(id);
          return listed.isPresent() ? listed : tables.apply(label);
        };
    return owners.isEmpty() ? router : label -> viaIdentities(id, label, router);
  }

  /**
   * The next hop on a route that may list adversaries' extra identities. Data for such an identity
   * goes to its owner.
   */
  private Optional<NodeId> viaIdentities(
      NodeId id, Label label, Function<Label, Optional<NodeId>> router) {
    Stream<NodeId> asIdentity =
        owners.keySet().stream()
            .filter(name -> id.equals(owners.get(name)))
            .flatMap(name -> label.nextFor(name).stream());
    return Stream.concat(router.apply(label).stream(), asIdentity)
        .map(this::ownerOf)
        .filter(next -> !next.equals(id))
        .findFirst();
  }
}
