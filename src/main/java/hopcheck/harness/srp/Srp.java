package hopcheck.harness.srp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Bounds;
import hopcheck.harness.Deployment;
import hopcheck.harness.Field;
import hopcheck.harness.Frame;
import hopcheck.harness.GlobalState;
import hopcheck.harness.Model;
import hopcheck.harness.Position;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.Protocol;
import hopcheck.harness.RouteMetric;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Schema;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.harness.Specification;
import hopcheck.harness.Value;
import hopcheck.harness.Vocabulary;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Guard;
import hopcheck.node.Node;
import hopcheck.node.PacketKind;
import hopcheck.node.SourceRouteNode;
import hopcheck.plugin.Plugin;
import hopcheck.protocol.srp.Check;
import hopcheck.protocol.srp.Claim;
import hopcheck.protocol.srp.Message;
import hopcheck.protocol.srp.SrpNode;
import hopcheck.text.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Plain SRP, or a plug-in, which differs from it only in its node and its TLA+ module. */
record Srp(Plugin variant) implements Protocol {
  static final Srp PLAIN = new Srp(new Plain());

  private static final List<Field> FIELDS =
      Field.afterQuery(
          new Field("nodes", Field.Type.NODES),
          new Field(SourceRouteSchema.MAC, Field.Type.CREDENTIAL));

  private record Plain() implements Plugin {
    @Override
    public String name() {
      return "srp";
    }

    @Override
    public List<Enum<?>> checks() {
      return List.of(Check.values());
    }

    @Override
    public boolean isSigned(PacketKind kind) {
      return false;
    }

    @Override
    public SrpNode node(NodeId self, Checks checks, Keyring keys) {
      return new SrpNode(self, checks, keys);
    }

    @Override
    public String module() {
      return "Srp";
    }
  }

  @Override
  public Vocabulary vocabulary() {
    return new Vocabulary(
        variant.name(),
        List.of(Setting.REPAIR),
        variant.checks().stream().map(Words::of).toList(),
        List.of(Guard.OFF_ROUTE, Guard.STALE_QUERY),
        SrpMonitor.PROPERTIES,
        Vocabulary.DISCOVERY,
        FIELDS);
  }

  @Override
  public Deployment deploy(Settings settings, Network network, long seed) {
    SourceRouteSchema<Message> schema =
        new SourceRouteSchema<>(network, seed, variant::isSigned, "nodes") {
          @Override
          public List<Field> fields() {
            return FIELDS;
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
    return new Deployed(this, settings, new KeyDirectory(seed), schema);
  }

  private record Deployed(
      Srp protocol, Settings settings, KeyDirectory directory, SourceRouteSchema<Message> schema)
      implements RoutingDeployment<Message>, Specification {
    @Override
    public SourceRouteNode<Message> node(NodeId id) {
      return protocol.variant().node(id, settings.checks(), directory.keyringOf(id.text()));
    }

    @Override
    public Node<Message> nodeWithoutChecks(NodeId id) {
      return protocol.variant().node(id, Checks.GUARDS_ONLY, directory.keyringOf(id.text()));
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
    public Optional<Specification> specification() {
      return Optional.of(this);
    }

    @Override
    public Model model(Bounds bounds) {
      return protocol.model(settings);
    }

    /** A plug-in's module says who holds which key, and knows of no keys for identities. */
    @Override
    public boolean hasIdentities() {
      return protocol.equals(PLAIN);
    }
  }

  private Model model(Settings settings) {
    return new Model(
        "SrpEdits",
        "",
        Optional.of("SrpReduced"),
        equals(PLAIN) ? Map.of() : Plugins.modules(variant),
        Value.fields(Map.of("without", Value.set(settings.without(), Value::of))),
        Set.of(),
        List.of(),
        List.of(
            "an edit replaces a run of nodes by one name or none, changes the query or the authenticator, or forges a packet",
            SourceRouteSchema.FORGERIES),
        new RouteMetric.Hops());
  }
}
