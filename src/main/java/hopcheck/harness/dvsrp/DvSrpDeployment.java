package hopcheck.harness.dvsrp;

import hopcheck.crypto.KeyDirectory;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.GlobalState;
import hopcheck.harness.HopCountMonitor;
import hopcheck.harness.ModuleModel;
import hopcheck.harness.Position;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.Records;
import hopcheck.harness.Route;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Service;
import hopcheck.harness.Settings;
import hopcheck.harness.Specification;
import hopcheck.harness.Translation;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Setup;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Node;
import hopcheck.node.Trails;
import hopcheck.protocol.dvsrp.DvSrpNode;
import hopcheck.protocol.dvsrp.Message;
import hopcheck.protocol.dvsrp.Parameters;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;

/** DV-SRP on one network, and its model there. */
record DvSrpDeployment(
    Settings settings, Service service, KeyDirectory directory, DvSrpSchema schema)
    implements RoutingDeployment<Message> {
  @Override
  public Node<Message> node(NodeId id) {
    return new DvSrpNode(id, schema.parameters, settings.checks(), directory.keyringOf(id.text()));
  }

  @Override
  public Node<Message> nodeWithoutChecks(NodeId id) {
    return new DvSrpNode(id, schema.parameters, Checks.GUARDS_ONLY, directory.keyringOf(id.text()));
  }

  @Override
  public AdversaryMoves<Message> adversary(Position position) {
    return new DvSrpAdversary(position, settings.checks(), directory, schema);
  }

  @Override
  public Optional<KeyDirectory> keys() {
    return Optional.of(directory);
  }

  @Override
  public PropertyMonitor<Message> monitor(GlobalState state) {
    return new HopCountMonitor<>(schema.network, List.of(Route.LENGTH, Route.LOOP_FREEDOM)) {
      @Override
      protected Trails trails(Message reply) {
        return reply.trails();
      }

      /** A reply's limit is the number of nodes on the route, which is one more than its hops. */
      @Override
      protected OptionalLong believedHops(Message reply) {
        return OptionalLong.of(reply.header().limit() - 1L);
      }

      @Override
      protected boolean stemsFrom(Message reply, Message answer) {
        return answer.trails().equals(Trails.from(reply.query().target()))
            && answer.header().anchor().equals(reply.header().anchor());
      }
    };
  }

  @Override
  public Specification specification() {
    return bounds -> ModuleModel.of(module().orElseThrow(), DvSrp.VOCABULARY, translation());
  }

  @Override
  public Optional<Setup> module() {
    Parameters parameters = schema.parameters;
    Map<String, Object> values = new TreeMap<>();
    Records.describe(parameters).fields().forEach((name, value) -> values.put(name, value.plain()));
    return Optional.of(
        new Setup(
            ProtocolModule.builtIn(DvSrp.MODULE),
            values,
            check -> settings.without().contains(check),
            schema.network));
  }

  @Override
  public Translation translation() {
    return new DvSrpTerms(schema);
  }
}
