package hopcheck.modular;

import hopcheck.module.KnownReaction;
import hopcheck.module.ModuleError;
import hopcheck.module.Setup;
import hopcheck.module.Val;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Node;
import hopcheck.node.Query;
import hopcheck.text.BadInput;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Drives a user's {@link JavaNode} as a node of a run. */
final class UsersNode implements Node<ModulePacket> {
  /** A user's node keeps its memory to itself, so a trace shows no facts. */
  record State(Set<Object> facts) {}

  private final NodeId self;
  private final JavaNode node;
  private final Setup setup;
  private final ModuleDeployment deployment;
  private long lastQuery;

  UsersNode(NodeId self, JavaNode node, Setup setup, ModuleDeployment deployment) {
    this.self = self;
    this.node = node;
    this.setup = setup;
    this.deployment = deployment;
  }

  /** The provider of the {@link JavaNode} for a module, if the class path has one. */
  static Optional<ServiceLoader.Provider<JavaNode>> providerFor(String module) {
    try {
      return ServiceLoader.load(JavaNode.class).stream()
          .filter(one -> one.get().module().equals(module))
          .findFirst();
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new BadInput("error: cannot load a Java node: " + e.getMessage());
    }
  }

  @Override
  public List<Effect<ModulePacket>> discover(NodeId target) {
    Query query = new Query(self, target, ++lastQuery);
    return step(
        query,
        ModulePacket.fieldsOf(query),
        node::start,
        result -> deployment.effects(result, self, Optional.empty()));
  }

  @Override
  public List<Effect<ModulePacket>> receive(NodeId sender, ModulePacket packet) {
    return step(
        packet.query(),
        packet.fields(),
        (step, fields) -> node.receive(step, sender.text(), fields),
        result -> deployment.effects(result, self, Optional.of(packet)));
  }

  private List<Effect<ModulePacket>> step(
      Query query,
      Map<String, Object> input,
      BiConsumer<NodeStep, Map<String, Object>> operator,
      Function<KnownReaction, List<Effect<ModulePacket>>> effects) {
    NodeStep step =
        new NodeStep(
            self,
            setup,
            deployment.bytes(),
            deployment.directory().keyringOf(self.text()),
            ModulePacket.fieldsOf(query));
    Map<String, Object> fields = new TreeMap<>(input);
    fields.replaceAll((name, value) -> NodeStep.plain(value, false));
    try {
      operator.accept(step, fields);
      KnownReaction result = step.result();
      result
          .packet()
          .ifPresent(packet -> setup.evaluation().requireDeclared(Val.of(packet).record()));
      return effects.apply(result);
    } catch (RuntimeException e) {
      if (setup.isOff().equals(ModuleDeployment.ALL_OFF)) {
        return List.of();
      }
      throw new BadInput(
          "error: %s fails as %s on %s: %s"
              .formatted(
                  node.getClass().getName(),
                  setup.network().format(self),
                  input,
                  e instanceof ModuleError ? e.getMessage() : e));
    }
  }

  @Override
  public long tableEntries() {
    return 0;
  }

  @Override
  public Record state() {
    return new State(Set.of());
  }
}
