package hopcheck.harness.baseline;

import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Credential;
import hopcheck.harness.Field;
import hopcheck.harness.Frame;
import hopcheck.harness.GlobalState;
import hopcheck.harness.HopCountMonitor;
import hopcheck.harness.ModuleModel;
import hopcheck.harness.PacketPaths;
import hopcheck.harness.Position;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.Records;
import hopcheck.harness.Rejection;
import hopcheck.harness.Route;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Schema;
import hopcheck.harness.Specification;
import hopcheck.harness.Translation;
import hopcheck.harness.Value;
import hopcheck.harness.Vocabulary;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Setup;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Node;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.RouteErrorFormat;
import hopcheck.node.Trails;
import hopcheck.node.Wire;
import hopcheck.protocol.baseline.Message;
import hopcheck.protocol.baseline.Rules;
import hopcheck.protocol.baseline.Scheme;
import hopcheck.text.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * AODV, S-AODV or ARAN on one network. As a schema, it describes a packet by its numeric fields,
 * and by flags that say which of its signatures and hashes are invalid.
 */
record BaselineDeployment(
    Vocabulary vocabulary,
    Rules rules,
    Optional<Waits> waits,
    Network network,
    KeyDirectory directory)
    implements RoutingDeployment<Message>, Schema<Message> {
  /** The fields that an adversary chooses. */
  record Chosen(PacketKind kind, Query query, int sequence, int count, boolean forged) {
    static Value.Fields of(Message packet, boolean forged) {
      Value.Fields fields =
          Records.describe(
              new Chosen(packet.kind(), packet.query(), packet.sequence(), packet.count(), forged));
      if (packet.scheme().has(Scheme.Check.HASH_CHAIN)) {
        fields = fields.with(Baselines.UNCHAINED, Value.of(false));
      } else if (packet.scheme().has(Scheme.Check.RELAY_SIGNATURE)) {
        fields = fields.with(Baselines.UNCOUNTERSIGNED, Value.of(false));
      }
      return packet.scheme().counts() && packet.isRequest()
          ? fields.with(Baselines.WANTED.key(), Value.of(packet.wanted()))
          : fields;
    }
  }

  @Override
  public Node<Message> node(NodeId id) {
    return rules.node(id, directory.keyringOf(id.text()));
  }

  @Override
  public Node<Message> nodeWithoutChecks(NodeId id) {
    return new Rules(
            rules.scheme(),
            rules.maxNodes(),
            rules.sequenceRule(),
            rules.ordering(),
            Checks.GUARDS_ONLY)
        .node(id, directory.keyringOf(id.text()));
  }

  @Override
  public AdversaryMoves<Message> adversary(Position position) {
    return new BaselineAdversary(position, rules, directory, this);
  }

  @Override
  public Optional<KeyDirectory> keys() {
    return Optional.of(directory);
  }

  @Override
  public RouteErrorFormat routeErrors() {
    Scheme.Check check = Scheme.Check.SIGNATURE;
    boolean signs = rules.scheme().has(check) && rules.checks().isOn(check);
    boolean aodv = rules.scheme().counts();
    return new RouteErrorFormat(
        keys().filter(all -> signs), /* eachHopSigns= */ aodv, /* numbered= */ aodv);
  }

  @Override
  public Specification specification() {
    return bounds -> ModuleModel.of(module().orElseThrow(), vocabulary, translation());
  }

  @Override
  public Optional<Setup> module() {
    Map<String, Object> values =
        !rules.scheme().counts()
            ? Map.of()
            : Map.of(
                "scheme",
                Words.of(rules.scheme()),
                "sequenceRule",
                Words.of(rules.sequenceRule()),
                "maxNodes",
                (long) rules.maxNodes());
    List<String> off =
        Stream.of(Scheme.Check.values())
            .filter(check -> !rules.checks().isOn(check))
            .map(Words::of)
            .toList();
    ProtocolModule module = ProtocolModule.builtIn(Baselines.moduleOf(rules.scheme()));
    Map<String, Object> all = new TreeMap<>(module.defaults());
    all.putAll(values);
    if (waits.isEmpty()) {
      return Optional.of(new Setup(module, all, off::contains, network));
    }
    all.putAll(
        Map.of(
            "ordering",
            "delay",
            "refine",
            waits.get().refine().map(time -> time.toNanos() / waits.get().tick()).orElse(-1L),
            "legacy",
            rules.ordering().orElseThrow().legacy().stream()
                .map(NodeId::text)
                .collect(Collectors.toCollection(TreeSet::new))));
    return Optional.of(new Setup(module, all, off::contains, network, waits.get()));
  }

  @Override
  public Timing timing() {
    return waits.isPresent() ? Timing.CLOCK : RoutingDeployment.super.timing();
  }

  @Override
  public Translation translation() {
    return new BaselineTerms(rules);
  }

  /**
   * Among a reply's possible paths, the monitor prefers one with no loop to one of the right
   * length. No baseline checks a reply's count against the request's, so a count that is too high
   * needs no loop to explain it.
   */
  @Override
  public PropertyMonitor<Message> monitor(GlobalState state) {
    return waits.isPresent() ? new OrderingMonitor(properties(), network, state) : properties();
  }

  private PropertyMonitor<Message> properties() {
    return new HopCountMonitor<>(network, List.of(Route.LOOP_FREEDOM, Route.LENGTH)) {
      @Override
      protected Trails trails(Message reply) {
        return reply.trails();
      }

      @Override
      protected OptionalLong believedHops(Message reply) {
        return rules.scheme().counts() ? OptionalLong.of(reply.count() + 1L) : OptionalLong.empty();
      }

      @Override
      protected boolean stemsFrom(Message reply, Message answer) {
        NodeId target = reply.query().target();
        return answer.originator().equals(target)
            && answer.sequence() == reply.sequence()
            && reply.trails().all().stream().anyMatch(trail -> trail.first().equals(target));
      }
    };
  }

  @Override
  public Schema<Message> schema() {
    return this;
  }

  @Override
  public List<Field> fields() {
    return Baselines.fields(rules.scheme());
  }

  @Override
  public List<Credential> credentials() {
    return List.of();
  }

  @Override
  public Value.Fields describe(Frame<Message> frame) {
    Message packet = frame.packet();
    Keyring keys = directory.keyringOf(network.stranger().text());
    return (Value.Fields)
        Chosen.of(packet, isForged(packet))
            .withParts(
                (name, value) ->
                    switch (name) {
                      case Baselines.UNCHAINED ->
                          Value.of(
                              packet.count() < rules.maxHops() && !rules.isChained(packet, keys));
                      case Baselines.UNCOUNTERSIGNED ->
                          Value.of(!rules.isCountersigned(frame.sender(), packet, keys));
                      default -> value;
                    });
  }

  @Override
  public String format(Frame<Message> frame) {
    Message packet = frame.packet();
    String count = rules.scheme().counts() ? "count " + packet.count() + ", " : "";
    return Schema.format(packet.query())
        + count
        + "by way of "
        + network.path(PacketPaths.likeliest(packet.trails(), Wire.plus(packet.count(), 1)))
        + (isForged(packet) ? " (the signature is false)" : "");
  }

  /**
   * Whether the originator's signature is invalid. It is verified with the keyring of an unused
   * name, so that no node is charged for the work.
   */
  private boolean isForged(Message packet) {
    return rules.scheme().has(Scheme.Check.SIGNATURE)
        && !rules.isSigned(packet, directory.keyringOf(network.stranger().text()));
  }

  @Override
  public String explain(Rejection<Message> rejection) {
    Message packet = rejection.frame().packet();
    String count = "the count is " + packet.count();
    return switch (rejection.check()) {
      case "max-nodes" -> count + ", max-nodes is " + rules.maxNodes();
      case "hash-chain" -> count + ", and the hash is not at that place in the signed chain";
      case "signature" -> network.format(packet.originator()) + " has not signed these fields";
      case "relay-signature" ->
          network.format(rejection.frame().sender()) + " has not signed this packet";
      case "sequence" ->
          "it knows a higher sequence number of %s than %d"
              .formatted(network.format(packet.originator()), packet.sequence());
      default -> rejection.explainGuard();
    };
  }
}
