package hopcheck.modular;

import hopcheck.crypto.KeyDirectory;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Bounds;
import hopcheck.harness.GlobalState;
import hopcheck.harness.Model;
import hopcheck.harness.ModuleModel;
import hopcheck.harness.Position;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Specification;
import hopcheck.harness.Translation;
import hopcheck.module.KnownReaction;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Reaction;
import hopcheck.module.Setup;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Label;
import hopcheck.node.Node;
import hopcheck.node.Trails;
import hopcheck.term.TermBytes;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.function.Predicate;

/** A protocol that a module defines, on one network. */
record ModuleDeployment(
    ModuleProtocol protocol,
    Setup setup,
    KeyDirectory directory,
    TermBytes bytes,
    ModuleSchema schema)
    implements RoutingDeployment<ModulePacket>, Specification {
  static final Predicate<String> ALL_OFF = check -> true;

  /** Data follows the path of the accepted route. */
  private record PathLabel(List<NodeId> nodes) implements Label {
    @Override
    public Optional<NodeId> nextFor(NodeId node) {
      return nodes.stream().dropWhile(one -> !one.equals(node)).skip(1).findFirst();
    }
  }

  @Override
  public Node<ModulePacket> node(NodeId id) {
    return node(id, setup);
  }

  @Override
  public Node<ModulePacket> nodeWithoutChecks(NodeId id) {
    return node(id, withoutChecks());
  }

  private Node<ModulePacket> node(NodeId id, Setup its) {
    return protocol
        .javaNode()
        .<Node<ModulePacket>>map(java -> new UsersNode(id, java.get(), its, this))
        .orElseGet(() -> new ModuleNode(id, its, this));
  }

  @Override
  public List<String> notes() {
    return protocol.javaNode().stream()
        .map(java -> "the nodes are " + java.type().getName())
        .toList();
  }

  Setup withoutChecks() {
    return new Setup(setup.module(), setup.settings(), ALL_OFF, setup.network(), setup.metrics());
  }

  @Override
  public AdversaryMoves<ModulePacket> adversary(Position position) {
    return new ModuleAdversary(position, this);
  }

  @Override
  public PropertyMonitor<ModulePacket> monitor(GlobalState state) {
    return setup.outline().tracesReplies()
        ? new ModuleMonitor(setup).byPaths()
        : new ModuleMonitor(setup);
  }

  @Override
  public Optional<KeyDirectory> keys() {
    return Optional.of(directory);
  }

  @Override
  public Timing timing() {
    return setup.outline().hasTimers() ? Timing.CLOCK : Timing.NONE;
  }

  @Override
  public Optional<Setup> module() {
    return Optional.of(setup);
  }

  @Override
  public Specification specification() {
    return this;
  }

  @Override
  public Model model(Bounds bounds) {
    return protocol.javaNode().isEmpty()
        ? ModuleModel.of(setup, protocol.vocabulary(), Translation.NONE)
        : ModuleModel.unobserved(setup, protocol.vocabulary());
  }

  /** A packet that a node has made. */
  ModulePacket packet(SortedMap<String, Object> fields, NodeId maker) {
    return new ModulePacket(
        protocol.vocabulary().packet(String.valueOf(fields.get("kind"))),
        fields,
        bytes,
        Trails.from(maker),
        Map.of());
  }

  /**
   * The effects of a node's step. A packet that it sends extends the paths of the packet received,
   * if both are of one kind.
   */
  List<Effect<ModulePacket>> effects(
      KnownReaction step, NodeId node, Optional<ModulePacket> received) {
    List<Effect<ModulePacket>> effects = new ArrayList<>();
    step.packet()
        .map(fields -> packet(fields, node))
        .map(
            sent ->
                received
                    .filter(old -> old.kind().equals(sent.kind()))
                    .map(old -> sent.with(old.trails().then(node)))
                    .orElse(sent))
        .ifPresent(sent -> effects.add(new Effect.Transmit<>(step.to(), sent)));
    step.route()
        .map(route -> received.orElseThrow().giving(route))
        .ifPresent(
            reply -> effects.add(Effect.accept(reply, new PathLabel(ModuleMonitor.path(reply)))));
    step.facts().stream()
        .filter(fact -> ProtocolModule.TABLE_ENTRY.equals(fact.get("kind")))
        .forEach(entry -> effects.add(tabled(entry)));
    if (step.packet().isEmpty() && !step.verdict().equals(Reaction.OK)) {
      effects.add(
          step.rejects() ? new Effect.Reject<>(Words.lower(step.verdict())) : Effect.ignore());
    }
    return effects;
  }

  private static Effect<ModulePacket> tabled(Map<String, Object> entry) {
    return new Effect.Tabled<>(
        ModulePacket.queryOf(entry),
        (NodeId) Objects.requireNonNull(entry.get("to")),
        (NodeId) Objects.requireNonNull(entry.get("next")),
        entry.get("hops") instanceof Long hops
            ? OptionalInt.of((int) Math.max(0, Math.min(Integer.MAX_VALUE, hops)))
            : OptionalInt.empty());
  }
}
