package hopcheck.harness.srp;

import hopcheck.harness.History;
import hopcheck.harness.Optimality;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.Route;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.SourceRoute;
import hopcheck.protocol.srpqos.Aggregate;
import hopcheck.protocol.srpqos.Message;
import hopcheck.protocol.srpqos.Ordering;
import hopcheck.protocol.srpqos.Parameters;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Judges the routes of SRP-QoS by the properties of the paper's section III, with the accuracy
 * bounds of its lemma.
 */
final class SrpQosMonitor implements PropertyMonitor<Message> {
  static final String ACCURACY = "accuracy";
  static final String LINK_ACCURACY = "link-accuracy";
  static final List<String> PROPERTIES =
      Stream.concat(Route.PROPERTIES.stream(), Stream.of(ACCURACY, LINK_ACCURACY, Optimality.NAME))
          .toList();

  private final Parameters parameters;
  private final Aggregate aggregate;
  private final LinkMetrics metrics;
  private final Network network;
  private final Optional<Optimality> optimality;

  SrpQosMonitor(Parameters parameters, LinkMetrics metrics, Network network) {
    this.parameters = parameters;
    this.aggregate = parameters.aggregate();
    this.metrics = metrics;
    this.network = network;
    this.optimality =
        parameters
            .ordering()
            .map(ordering -> new Optimality(network, new Costs(ordering, metrics)));
  }

  @Override
  public Optional<Route> accepted(Message reply, History<Message> history) {
    List<NodeId> path = reply.claim().route();
    List<Long> claimed = reply.claim().metrics();
    List<Arc> links = SourceRoute.links(path);
    List<Long> actual = links.stream().map(metrics::actual).toList();
    boolean exists = SrpMonitor.exists(path, network);
    Map<String, String> violations = Route.faults(path, network, history.wasUp());
    if (exists) {
      BigInteger k = BigInteger.valueOf(aggregate.isSum() ? links.size() : 1);
      excess("the route", claimed, actual, linkBound(links.size()).multiply(k))
          .ifPresent(why -> violations.put(ACCURACY, why));
      wrongLength(claimed, links)
          .or(() -> falseLink(claimed, links))
          .ifPresent(why -> violations.put(LINK_ACCURACY, why));
    }
    optimality.ifPresent(
        judge -> judge.accepted(path, parameters.ordering().orElseThrow().cost(claimed), history));
    MetricLevels units = metrics.units();
    return Optional.of(
        new Route(
            path,
            links.size(),
            units.valueOf(claimed),
            exists ? Optional.of(units.valueOf(actual)) : Optional.empty(),
            IntStream.range(0, links.size())
                .mapToObj(
                    i ->
                        new Route.Link(
                            links.get(i),
                            history.wasUp().test(links.get(i)),
                            claimed.stream().skip(i).findFirst().map(units::value),
                            Optional.of(units.value(actual.get(i)))))
                .toList(),
            violations));
  }

  @Override
  public Map<String, String> settled() {
    return optimality.map(Optimality::verdict).orElse(Map.of());
  }

  /** Lower is better for 'add' and 'max', and higher for 'min' and 'product'. */
  @Override
  public Comparator<BigDecimal> preference() {
    return aggregate == Aggregate.ADD || aggregate == Aggregate.MAX
        ? Comparator.naturalOrder()
        : Comparator.reverseOrder();
  }

  static Optional<String> wrongLength(List<Long> claimed, List<Arc> links) {
    return claimed.size() == links.size()
        ? Optional.empty()
        : Optional.of(
            Words.count(claimed.size(), "metric") + " for " + Words.count(links.size(), "link"));
  }

  private Optional<String> falseLink(List<Long> claimed, List<Arc> links) {
    for (int i = 0; i < links.size(); i++) {
      Arc link = links.get(i);
      Optional<String> fault =
          excess(
              network.format(link),
              List.of(claimed.get(i)),
              List.of(metrics.actual(link)),
              linkBound(links.size()));
      if (fault.isPresent()) {
        return fault;
      }
    }
    return Optional.empty();
  }

  /**
   * The bound on one link's error in a route of k links: k times epsilon, plus the measuring error.
   * For sums, the paper's bound on the whole route, εk² + kδ*, is k times this.
   */
  private BigInteger linkBound(int k) {
    return BigInteger.valueOf(parameters.epsilon())
        .multiply(BigInteger.valueOf(k))
        .add(BigInteger.valueOf(metrics.error()));
  }

  /** A message if the claimed aggregate differs from the actual one by the bound or more. */
  private Optional<String> excess(
      String what, List<Long> claimed, List<Long> actual, BigInteger bound) {
    if (aggregate.of(claimed).subtract(aggregate.of(actual)).abs().compareTo(bound) < 0) {
      return Optional.empty();
    }
    return Optional.of(
        "%s is believed to be %s and is really %s; the error%s must be below %s"
            .formatted(
                what,
                Dimension.NUMBER.print(metrics.units().valueOf(claimed)),
                Dimension.NUMBER.print(metrics.units().valueOf(actual)),
                aggregate == Aggregate.PRODUCT ? " of its logarithm" : "",
                MetricLevels.PLAIN.print(bound.longValueExact())));
  }

  /** Optimality compares paths by the costs that make nodes wait. */
  private record Costs(Ordering ordering, LinkMetrics metrics) implements Optimality.Scale {
    @Override
    public BigDecimal start() {
      return BigDecimal.ZERO;
    }

    @Override
    public BigDecimal extend(BigDecimal path, Arc link) {
      BigDecimal cost = ordering.cost(List.of(metrics.actual(link)));
      return ordering.aggregate().isSum() ? path.add(cost) : path.max(cost);
    }

    @Override
    public Comparator<BigDecimal> order() {
      return Comparator.naturalOrder();
    }

    /**
     * The conversion from a level to a cost is its own inverse, so it also gives the level back.
     */
    @Override
    public String print(BigDecimal cost) {
      return metrics.units().print(ordering.cost(List.of(cost.longValue())).longValue());
    }
  }
}
