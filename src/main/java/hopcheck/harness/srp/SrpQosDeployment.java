package hopcheck.harness.srp;

import hopcheck.crypto.KeyDirectory;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Bounds;
import hopcheck.harness.GlobalState;
import hopcheck.harness.Model;
import hopcheck.harness.ModuleModel;
import hopcheck.harness.Optimality;
import hopcheck.harness.Position;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.RouteMetric;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.harness.Specification;
import hopcheck.harness.Translation;
import hopcheck.harness.Value;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Setup;
import hopcheck.network.Attribute;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Node;
import hopcheck.protocol.srpqos.Aggregate;
import hopcheck.protocol.srpqos.Message;
import hopcheck.protocol.srpqos.Ordering;
import hopcheck.protocol.srpqos.Parameters;
import hopcheck.protocol.srpqos.SrpQosNode;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** SRP-QoS on one network, and its model there. */
record SrpQosDeployment(
    Settings settings,
    Parameters parameters,
    LinkMetrics metrics,
    KeyDirectory directory,
    SrpQosSchema schema)
    implements RoutingDeployment<Message>, Specification {
  @Override
  public SrpQosNode node(NodeId id) {
    return new SrpQosNode(id, parameters, settings.checks(), directory.keyringOf(id.text()));
  }

  @Override
  public Node<Message> nodeWithoutChecks(NodeId id) {
    return new SrpQosNode(id, parameters, Checks.GUARDS_ONLY, directory.keyringOf(id.text()));
  }

  @Override
  public AdversaryMoves<Message> adversary(Position position) {
    return new SrpQosAdversary(position.self(), this);
  }

  @Override
  public PropertyMonitor<Message> monitor(GlobalState state) {
    return new SrpQosMonitor(parameters, metrics, schema.network);
  }

  @Override
  public Optional<KeyDirectory> keys() {
    return Optional.of(directory);
  }

  @Override
  public Timing timing() {
    return parameters.ordering().isPresent() ? Timing.CLOCK : Timing.NONE;
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (metrics.rounded() > 0) {
      notes.add(
          "rounded the metric of " + Words.count(metrics.rounded(), "link") + " to six places");
    }
    if (settings.get(SrpQos.MEASUREMENT) == LinkMetrics.Bias.RANDOM
        && 2 * metrics.error() >= parameters.epsilon()) {
      notes.add(
          "two correct nodes can differ by twice the error, which is not below epsilon, so they may refuse their own link");
    }
    Attribute using = settings.get(Setting.USING);
    String aggregate = Words.of(SrpQos.aggregateFor(using));
    boolean prefersHigher =
        parameters.aggregate() == Aggregate.PRODUCT || parameters.aggregate() == Aggregate.MIN;
    using.noteOnRanking(prefersHigher, "Write 'aggregate " + aggregate + "'").ifPresent(notes::add);
    return notes;
  }

  @Override
  public List<String> aboutRealRoutes() {
    return List.of(SrpQosMonitor.ACCURACY, SrpQosMonitor.LINK_ACCURACY);
  }

  @Override
  public Translation translation() {
    return schema.translation();
  }

  @Override
  public Specification specification() {
    return this;
  }

  @Override
  public Optional<Setup> module() {
    Optional<Ordering> ordering = parameters.ordering();
    // The module needs a whole number of nanoseconds for each millionth of a metric, so the scale
    // must be whole milliseconds.
    if (ordering
        .filter(waits -> waits.scale().toNanos() % Duration.ofMillis(1).toNanos() != 0)
        .isPresent()) {
      return Optional.empty();
    }
    Map<String, Object> values =
        new TreeMap<>(
            Map.of(
                "variant",
                Words.of(parameters.variant()),
                "aggregate",
                Words.of(parameters.aggregate()),
                "epsilon",
                parameters.epsilon(),
                "error",
                metrics.error(),
                "copies",
                (long) parameters.copies().limit(),
                "per",
                parameters.copies().perNeighbour() ? "neighbour" : "query",
                "ordering",
                "arrival"));
    ordering.ifPresent(
        waits ->
            values.putAll(
                Map.of(
                    "ordering",
                    "delay",
                    "timing",
                    Words.of(waits.timing()),
                    "scale",
                    waits.scale().toMillis(),
                    "highest",
                    parameters.aggregate() == Aggregate.MIN ? metrics.highest() : 0)));
    return Optional.of(
        new Setup(
            ProtocolModule.builtIn(SrpQos.MODULE),
            values,
            check -> settings.without().contains(check),
            schema.network,
            metrics));
  }

  @Override
  public Model model(Bounds bounds) {
    Setup setup =
        module()
            .orElseThrow(
                () ->
                    new BadValue(
                        "the model needs a scale in whole milliseconds",
                        "stretch the scale and the links' delays by one factor"));
    List<Long> lies = lies(bounds.edits());
    List<String> amounts =
        lies.stream().map(lie -> (lie < 0 ? "" : "+") + MetricLevels.PLAIN.print(lie)).toList();
    String moves =
        (parameters.aggregate() == Aggregate.PRODUCT ? "a metric's logarithm" : "a metric")
            + " by "
            + Words.list(amounts, "or");
    return ModuleModel.of(setup, SrpQos.VOCABULARY, translation(), true, lies, moves)
        .with(
            Value.fields(Map.of()),
            Set.of("epsilon", "error", "metrics", "phantom", "lies", "highest"),
            conditions(bounds.adversaries()))
        .with(new RouteMetric.Levels(MetricLevels.PLAIN.value(1)));
  }

  @Override
  public boolean hasExactMetrics() {
    return parameters.aggregate() != Aggregate.PRODUCT;
  }

  @Override
  public List<String> caveats(List<String> holding) {
    return holding.contains(Optimality.NAME) && metrics.error() > 0
        ? List.of(
            "errors that differ from link to link can reverse a near tie, and not all are searched: sweep 'measurement random' too")
        : List.of();
  }

  /**
   * The amounts that an adversary with so many edits may add to a metric: one that passes the
   * epsilon check, and one large enough to break the accuracy bound on any route of this network.
   */
  List<Long> lies(int edits) {
    long nodes = schema.network.nodes().size();
    // In doubles, so that an absurd size saturates and is refused later.
    double perLink = nodes * (double) parameters.epsilon() + 2.0 * metrics.error();
    long far =
        (long)
            (parameters.aggregate().isSum()
                ? nodes * perLink
                : perLink + (double) (metrics.highest() - metrics.lowest()));
    long near = parameters.epsilon() / 2;
    // A single lie in a sum does the same harm in either direction, so skip the one that makes a
    // metric negative. Keep it where nodes wait, as only a lower metric makes a request arrive
    // first.
    boolean downwards =
        timing().hasClock()
            || parameters.aggregate() != Aggregate.ADD
            || edits > 1
            || far <= metrics.lowest();
    return downwards ? List.of(-far, -near, near, far) : List.of(-near, near, far);
  }

  @Override
  public List<String> conditions(List<NodeId> adversaries) {
    List<String> conditions = new ArrayList<>();
    if (adversaries.stream()
        .anyMatch(m -> !Collections.disjoint(schema.network.neighbours(m), adversaries))) {
      conditions.add(
          "an independent adversary checks another's metric against a true measurement, with no bias of its own");
    }
    if (metrics.error() > 0) {
      LinkMetrics.Bias bias = settings.get(SrpQos.MEASUREMENT);
      conditions.add(
          "correct nodes' measurements are "
              + (bias == LinkMetrics.Bias.RANDOM ? "this seed's one draw" : Words.of(bias)));
    }
    return conditions;
  }
}
