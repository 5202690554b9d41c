package hopcheck.protocol.srpqos;

import hopcheck.crypto.KeyDirectory;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Attacker;
import hopcheck.protocol.Credential;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.History;
import hopcheck.protocol.Model;
import hopcheck.protocol.Node;
import hopcheck.protocol.Optimality;
import hopcheck.protocol.Packet;
import hopcheck.protocol.Position;
import hopcheck.protocol.Query;
import hopcheck.protocol.Reach;
import hopcheck.protocol.Referee;
import hopcheck.protocol.Route;
import hopcheck.protocol.RouteMacs;
import hopcheck.protocol.Scene;
import hopcheck.protocol.Settings;
import hopcheck.protocol.Value;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** SRP-QoS on one network: builds its nodes, and translates between them and the model. */
final class SrpQosDeployment implements Deployment {
  private final Options options;
  private final Network network;
  private final Metrics metrics;
  private final KeyDirectory keys;

  /** The same keys again, so that describing a packet adds to no node's costs. */
  private final KeyDirectory truth;

  private final RouteMacs macs = new RouteMacs("nodes", "metrics");
  private final Judge judge;
  private final RandomEdits randomEdits;

  private final Optional<Ordering> ordering;

  SrpQosDeployment(Settings settings, Network network, long seed) {
    this.options = Options.of(settings);
    this.network = network;
    this.metrics = new Metrics(options, network, seed);
    this.ordering = Ordering.of(settings, options.aggregate(), metrics);
    this.keys = new KeyDirectory(seed);
    this.truth = new KeyDirectory(seed);
    this.judge = new Judge(options, metrics, network);
    this.randomEdits = new RandomEdits(options, metrics, network, ordering.isPresent());
  }

  @Override
  public Node node(NodeId id) {
    return new SrpQosNode(checks(id), ordering);
  }

  @Override
  public Attacker attacker(Position position) {
    return new SrpQosAttacker(
        checks(position.self()), randomEdits, message -> describe(message).get(RouteMacs.FIELD));
  }

  @Override
  public Route judge(Packet accepted, History history) {
    return judge.judge(((Message) accepted).claim(), history.wasUp());
  }

  @Override
  public Referee referee(Scene scene) {
    return ordering.map(order -> order.referee(network)).orElse(Referee.NONE);
  }

  @Override
  public boolean timed() {
    return ordering.isPresent();
  }

  /** A sum or a worst link is a cost. A bottleneck or a reliability is a good. */
  @Override
  public Comparator<BigDecimal> preference() {
    return switch (options.aggregate()) {
      case ADD, MAX -> Comparator.naturalOrder();
      case MIN, PRODUCT -> Comparator.reverseOrder();
    };
  }

  @Override
  public Value.Fields describe(Frame frame) {
    return describe((Message) frame.packet());
  }

  @Override
  public boolean screens() {
    return true;
  }

  @Override
  public List<Credential> credentials() {
    return List.of(macs.credential());
  }

  @Override
  public Optional<Value.Fields> restored(Value.Fields packet) {
    return macs.restored(packet);
  }

  private Value.Fields describe(Message message) {
    return macs.describe(
        message.kind(), message.claim().describe(), message.tag(), isAuthentic(message));
  }

  @Override
  public List<Edit> spell(Value.Fields packet) {
    List<Edit> edits = new ArrayList<>(Query.spell(packet));
    edits.add(Edit.of("nodes", packet.get("nodes").elements().toArray()));
    edits.add(
        new Edit(
            "metrics",
            packet.get("metrics").elements().stream()
                .map(level -> options.aggregate().print(level.number()))
                .toList()));
    macs.credential().spell(packet).ifPresent(edits::add);
    return edits;
  }

  @Override
  public String tell(Frame frame) {
    Message message = (Message) frame.packet();
    Claim claim = message.claim();
    List<NodeId> path = message.isRequest() ? claim.upstream() : claim.route();
    List<String> falsehoods = new ArrayList<>(judge.falsehoods(path, claim.metrics()));
    macs.falsehood(describe(message), network).ifPresent(falsehoods::add);
    return claim.query().tell()
        + network.path(path)
        + (claim.metrics().isEmpty()
            ? ""
            : claim.metrics().size() == 1 ? " with metric " : " with metrics ")
        + claim.metrics().stream().map(options.aggregate()::print).collect(Collectors.joining(", "))
        + (falsehoods.isEmpty() ? "" : " (" + String.join("; ", falsehoods) + ")");
  }

  @Override
  public Optional<Model> model(Reach reach) {
    List<Long> lies = randomEdits.lies(reach.edits());
    Value table =
        Value.table(network.nodes(), u -> Value.table(network.neighbours(u), v -> levels(u, v)));
    Value.Fields settings =
        Value.fields(
            Map.of(
                "aggregate", Value.of(Words.of(options.aggregate())),
                "variant", Value.of(Words.of(options.variant())),
                "epsilon", Value.of(options.epsilon()),
                "error", Value.of(options.error()),
                "copies", Value.of(options.copies().limit()),
                "perNeighbour", Value.of(options.copies().perNeighbour()),
                "without", Value.set(options.without(), check -> Value.of(Words.of(check))),
                "metrics", table,
                "phantom", Value.of(metrics.lowest()),
                "lies", Value.set(lies, lie -> Value.of(lie.longValue()))));
    Set<String> quantities = Set.of("epsilon", "error", "metrics", "phantom", "lies", "highest");
    List<String> bounds = bounds(lies, reach);
    if (ordering.isEmpty()) {
      return Optional.of(
          new Model(
              "SrpQosEdits",
              "",
              Optional.of("SrpQosReduced"),
              settings,
              quantities,
              conditions(reach),
              bounds));
    }
    Value.Fields ordered =
        settings
            .with("timing", Value.of(Words.of(ordering.get().timing())))
            .with("scale", Value.of(ordering.get().nanosPerLevel()))
            .with("highest", Value.of(metrics.highest()));
    return Optional.of(
        new Model(
            "SrpQosOrdered",
            "Ordered",
            Optional.of("SrpQosOrderedReduced"),
            ordered,
            quantities,
            conditions(reach),
            bounds));
  }

  @Override
  public List<String> caveats(List<Value> witnesses, Set<String> holding) {
    return holding.contains(Optimality.NAME) && options.error() > 0
        ? List.of(
            "errors that differ from link to link can reverse a near tie, and not all are searched: sweep 'measurement random' too")
        : List.of();
  }

  @Override
  public List<String> passedOver(List<List<NodeId>> routes, List<String> holding) {
    return judge.passedOver(routes, holding);
  }

  @Override
  public List<String> notes() {
    return metrics.rounded() == 0
        ? List.of()
        : List.of(
            "rounded the metric of " + Words.count(metrics.rounded(), "link") + " to six places");
  }

  private List<String> bounds(List<Long> lies, Reach reach) {
    List<String> amounts =
        lies.stream().map(lie -> (lie < 0 ? "" : "+") + Aggregate.ADD.print(lie)).toList();
    String metric = options.aggregate() == Aggregate.PRODUCT ? "a metric's logarithm" : "a metric";
    List<String> bounds = new ArrayList<>();
    bounds.add(
        "an edit changes, adds or cuts an entry, cuts a run of nodes, swaps the authenticator, or forges a packet");
    bounds.add(RouteMacs.FORGERIES);
    bounds.add("a lie moves " + metric + " by " + Words.list(amounts, "or"));
    if (reach.shortcuts() && reach.adversaries().size() > 1) {
      bounds.add(
          "no adversary builds on another's request that has duplicates or lists of unequal length");
    }
    return bounds;
  }

  private List<String> conditions(Reach reach) {
    List<String> conditions = new ArrayList<>();
    if (reach.adversaries().stream()
        .anyMatch(m -> !Collections.disjoint(network.neighbours(m), reach.adversaries()))) {
      conditions.add(
          "an independent adversary checks another's metric against a true measurement, with no bias of its own");
    }
    if (options.error() > 0) {
      conditions.add(
          options.measurement() == Options.Measurement.RANDOM
              ? "correct nodes' measurements are this seed's one draw"
              : "correct nodes' measurements are " + Words.of(options.measurement()));
    }
    return conditions;
  }

  private Value levels(NodeId from, NodeId to) {
    Metrics.Levels levels = metrics.of(from, to);
    return Value.fields(
        Map.of(
            "actual", Value.of(levels.actual()),
            "sender", Value.of(levels.sender()),
            "receiver", Value.of(levels.receiver())));
  }

  private boolean isAuthentic(Message message) {
    Claim claim = message.claim();
    return message.isAuthentic(
        truth.keyringOf(claim.source().text()).sharedWith(claim.target().text()));
  }

  private Checks checks(NodeId id) {
    return new Checks(id, options, metrics, keys.keyringOf(id.text()));
  }
}
