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
import hopcheck.harness.TermFields;
import hopcheck.module.KnownReaction;
import hopcheck.module.Reaction;
import hopcheck.module.Setup;
import hopcheck.module.Type;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Label;
import hopcheck.node.Node;
import hopcheck.node.PacketKind;
import hopcheck.term.TermBytes;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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
  private record Path(List<NodeId> nodes) implements Label {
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
    return new ModuleMonitor(setup);
  }

  @Override
  public Optional<KeyDirectory> keys() {
    return Optional.of(directory);
  }

  @Override
  public Optional<Setup> module() {
    return Optional.of(setup);
  }

  @Override
  public Optional<Specification> specification() {
    return Optional.of(this);
  }

  @Override
  public Model model(Bounds bounds) { return ModuleModel.of(setup, protocol.vocabulary(), terms(), protocol.javaNode().isEmpty()); }

@Override public TermFields terms() { return TermFields.spelt(
        Stream.of(setup.module().packets(), setup.module().facts())
            .flatMap(kinds -> kinds.values().stream())
            .flatMap(kind -> kind.entrySet().stream())
            .filter(field -> field.getValue().base() == Type.Base.TERM)
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet()));
  }

  @Override
  public boolean hasIdentities() {
    return true;
  }

  ModulePacket packet(SortedMap<String, Object> fields) {
    return new ModulePacket(
        protocol.vocabulary().packet(String.valueOf(fields.get("kind"))), fields, bytes, List.of());
  }

  /** What the step that starts a discovery does to the world. */
  List<Effect<ModulePacket>> effects(KnownReaction step) {
    return effects(step, sent -> sent, List.of());
  }

  /** The same for the step in which a node takes a packet. */
  List<Effect<ModulePacket>> effects(
      KnownReaction step, NodeId node, NodeId sender, ModulePacket received) {
    return effects(
        step,
        sent -> sent.after(sender, received),
        Stream.concat(Stream.of(node), received.wayFrom(sender).stream()).toList());
  }

  private List<Effect<ModulePacket>> effects(
      KnownReaction step, UnaryOperator<ModulePacket> onward, List<NodeId> wayBack) {
    List<Effect<ModulePacket>> effects = new ArrayList<>();
    step.packet()
        .ifPresent(
            fields -> effects.add(new Effect.Transmit<>(step.to(), onward.apply(packet(fields)))));
    step.route()
        .map(fields -> new ModulePacket(PacketKind.REPLY, fields, bytes, wayBack))
        .ifPresent(route -> effects.add(Effect.accept(route, new Path(ModuleMonitor.path(route)))));
    if (step.packet().isEmpty() && !step.verdict().equals(Reaction.OK)) {
      effects.add(
          step.rejects() ? new Effect.Reject<>(Words.lower(step.verdict())) : Effect.ignore());
    }
    return effects;
  }
}
