package hopcheck.harness.baseline;

import hopcheck.harness.DataFate;
import hopcheck.harness.Findings;
import hopcheck.harness.GlobalState;
import hopcheck.harness.History;
import hopcheck.harness.Optimality;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.Route;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.SourceRoute;
import hopcheck.protocol.baseline.Message;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Adds two figures to a monitor, for AODV with 'ordering delay': the quality of the routes, and the
 * most requests sent within one millisecond.
 */
final class OrderingMonitor implements PropertyMonitor<Message>, Optimality.Scale {
  static final String QUALITY = "route-quality";
  static final String PEAK = "peak-load";
  private static final Duration WINDOW = Duration.ofMillis(1);

  private final PropertyMonitor<Message> properties;
  private final Network network;
  private final GlobalState state;
  private final Map<Arc, Double> qualities = new HashMap<>();
  private final Deque<Duration> requests = new ArrayDeque<>();
  private int peak;

  OrderingMonitor(PropertyMonitor<Message> properties, Network network, GlobalState state) {
    this.properties = properties;
    this.network = network;
    this.state = state;
  }

  @Override
  public Optional<Route> accepted(Message reply, History<Message> history) {
    Optional<Route> route = properties.accepted(reply, history);
    Arc ends = reply.query().ends();
    List<Arc> links = SourceRoute.links(route.orElseThrow().path());
    boolean real = route.get().actual().isPresent() && links.stream().allMatch(network::has);
    double cost =
        real
            ? links.stream().mapToDouble(link -> extend(start(), link).doubleValue()).sum()
            : Double.POSITIVE_INFINITY;
    double best =
        new Optimality(network, this)
            .bestValue(ends, history.wasUp())
            .map(BigDecimal::doubleValue)
            .orElse(0.0);
    qualities.put(ends, cost == 0 ? 1 : best / cost);
    return route;
  }

  @Override
  public Map<String, String> transmitted(NodeId sender, Message packet) {
    state
        .time()
        .filter(now -> packet.isRequest())
        .ifPresent(
            now -> {
              requests.add(now);
              while (now.minus(requests.element()).compareTo(WINDOW) >= 0) {
                requests.remove();
              }
              peak = Math.max(peak, requests.size());
            });
    return Map.of();
  }

  @Override
  public Findings findings(Map<Arc, DataFate> data) {
    Map<String, BigDecimal> figures = new HashMap<>(Map.of(PEAK, BigDecimal.valueOf(peak)));
    qualities.values().stream()
        .mapToDouble(quality -> quality)
        .average()
        .ifPresent(mean -> figures.put(QUALITY, Dimension.rounded(mean)));
    return Findings.of(figures);
  }

  @Override
  public BigDecimal start() {
    return BigDecimal.ZERO;
  }

  @Override
  public BigDecimal extend(BigDecimal path, Arc link) {
    return path.add(network.attribute(link, Attribute.METRIC));
  }

  @Override
  public Comparator<BigDecimal> order() {
    return Comparator.naturalOrder();
  }

  @Override
  public String print(BigDecimal value) {
    return Dimension.NUMBER.print(value);
  }
}
