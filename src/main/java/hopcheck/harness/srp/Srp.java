package hopcheck.harness.srp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Bounds;
import hopcheck.harness.Deployment;
import hopcheck.harness.Field;
import hopcheck.harness.Frame;
import hopcheck.harness.GlobalState;
import hopcheck.harness.Model;
import hopcheck.harness.ModuleModel;
import hopcheck.harness.Position;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.Protocol;
import hopcheck.harness.Route;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Schema;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.harness.Specification;
import hopcheck.harness.Translation;
import hopcheck.harness.Value;
import hopcheck.harness.Vocabulary;
import hopcheck.module.ModuleFiles;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Setup;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Guard;
import hopcheck.node.Node;
import hopcheck.node.SourceRouteNode;
import hopcheck.protocol.srp.Check;
import hopcheck.protocol.srp.Claim;
import hopcheck.protocol.srp.Message;
import hopcheck.protocol.srp.SrpNode;
import hopcheck.text.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Plain SRP, the Secure Routing Protocol. Its TLA+ module is spec/protocols/Srp.tla. */
record Srp() implements Protocol {
  private static final String MODULE = "Srp";

  private static final Vocabulary VOCABULARY =
      new Vocabulary(
          "srp",
          List.of(Setting.REPAIR),
          Words.of(Check.values()),
          Words.of(new Guard[] {Guard.OFF_ROUTE, Guard.STALE_QUERY}),
          Route.PROPERTIES,
          Vocabulary.DISCOVERY,
          Field.afterQuery(
              new Field("nodes", Field.Form.NODES),
              new Field(SourceRouteSchema.MAC, Field.Form.CREDENTIAL)));

  @Override
  public Vocabulary vocabulary() {
    return VOCABULARY;
  }

  @Override
  public Optional<String> builtInModule() {
    return Optional.of(ModuleFiles.builtIn(MODULE).root().text());
  }

  @Override
  public Deployment deploy(Settings settings, Network network, long seed) {
    SourceRouteSchema<Message> schema =
        new SourceRouteSchema<>(network, seed, "nodes") {
          @Override
          public List<Field> fields() {
            return VOCABULARY.fields();
          }

          @Override
          Message packet(Value.Fields fields, Bytes mac) {
            return new Message(
                kind(fields), new Claim(fields.query(), fields.get("nodes").nodes()), mac);
          }

          @Override
          public String format(Frame<Message> frame) {
            return Schema.format(frame.packet().query())
                + network.path(path(frame.packet()))
                + falsehoods(frame, List.of());
          }
        };
    return new Deployed(settings, new KeyDirectory(seed), schema);
  }

  private record Deployed(
      Settings settings, KeyDirectory directory, SourceRouteSchema<Message> schema)
      implements RoutingDeployment<Message>, Specification {
    @Override
    public SourceRouteNode<Message> node(NodeId id) {
      return new SrpNode(id, settings.checks(), directory.keyringOf(id.text()));
    }

    @Override
    public Node<Message> nodeWithoutChecks(NodeId id) {
      return new SrpNode(id, Checks.GUARDS_ONLY, directory.keyringOf(id.text()));
    }

    @Override
    public AdversaryMoves<Message> adversary(Position position) {
      return new SrpAdversary(position.self(), schema, node(position.self()));
    }

    @Override
    public PropertyMonitor<Message> monitor(GlobalState state) {
      return new SrpMonitor(schema.network);
    }

    @Override
    public Optional<KeyDirectory> keys() {
      return Optional.of(directory);
    }

    @Override
    public Specification specification() {
      return this;
    }

    @Override
    public Optional<Setup> module() {
      return Optional.of(setup());
    }

    @Override
    public Translation translation() {
      return schema.translation();
    }

    private Setup setup() {
      return new Setup(
          ProtocolModule.builtIn(MODULE),
          Map.of(),
          check -> settings.without().contains(check),
          schema.network);
    }

    @Override
    public Model model(Bounds bounds) {
      return ModuleModel.of(setup(), VOCABULARY, translation());
    }
  }
}
