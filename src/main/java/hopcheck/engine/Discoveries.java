package hopcheck.engine;

import hopcheck.harness.Frame;
import hopcheck.harness.History;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.Route;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Packet;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Keeps track of a run's route discoveries, and judges the routes and table entries they yield. */
final class Discoveries<P extends Packet> {
  /**
   * A discovery, and what has happened since it began.
   *
   * @param wasUp whether a link has been up at some moment
   * @param metrics the accepted metrics that were each better than all before them
   */
  private record Discovery<P>(
      int number,
      long start,
      Predicate<Arc> wasUp,
      List<P> sentByTarget,
      List<BigDecimal> metrics,
      RouteTables tables) {}

  /** An accepted route, and whether it is the best so far of its discovery. */
  record Accepted(Route route, boolean best) {}

  private final Scenario scenario;
  private final Network network;
  private final LinkState links;
  private final PropertyMonitor<P> monitor;
  private final Predicate<NodeId> isCorrect;

  /** The latest discovery for each source and target. */
  private final Map<Arc, Discovery<P>> latest = new LinkedHashMap<>();

  /** Judges the table entries for queries that no source has started, such as forged ones. */
  private final RouteTables unaskedTables;

  private int begun;
  private boolean misled;

  Discoveries(
      Scenario scenario, LinkState links, PropertyMonitor<P> monitor, Predicate<NodeId> isCorrect) {
    this.scenario = scenario;
    this.network = scenario.network();
    this.links = links;
    this.monitor = monitor;
    this.isCorrect = isCorrect;
    this.unaskedTables = new RouteTables(network, links.upFromNowOn());
  }

  void begin(Arc ends, long now) {
    latest.put(
        ends,
        new Discovery<>(
            begun++,
            now,
            links.upFromNowOn(),
            new ArrayList<>(),
            new ArrayList<>(),
            new RouteTables(network, links.upFromNowOn())));
  }

  int begun() {
    return begun;
  }

  Set<Arc> ends() {
    return latest.keySet();
  }

  /** When the latest discovery between these ends began, or 0 if none has. */
  long start(Arc ends) {
    return Optional.ofNullable(latest.get(ends)).map(Discovery::start).orElse(0L);
  }

  boolean isMisled() {
    return misled;
  }

  /**
   * Why a routing table entry matches no real route, if it does not. After the first false entry no
   * more are judged, as each would take a search of the network.
   */
  Optional<String> judge(NodeId id, Effect.Tabled<P> entry) {
    if (misled || !isCorrect.test(entry.to()) || !network.nodes().contains(entry.to())) {
      return Optional.empty();
    }
    Discovery<P> discovery = latest.get(entry.query().ends());
    Optional<String> fault =
        (discovery == null ? unaskedTables : discovery.tables()).fault(id, entry);
    misled = fault.isPresent();
    return fault;
  }

  /** Records a reply that a destination has sent, for judging freshness. */
  void noteAnswer(Frame<P> frame) {
    if (frame.to().isPresent()) {
      latest.forEach(
          (ends, discovery) -> {
            if (ends.to().equals(frame.sender())) {
              discovery.sentByTarget().add(frame.packet());
            }
          });
    }
  }

  /** Judges an accepted route, and adds what it violates to the map. */
  Accepted accept(Effect.Accept<P> accept, Map<String, String> violations) {
    Arc ends = accept.reply().query().ends();
    Discovery<P> discovery = Objects.requireNonNull(latest.get(ends));
    Route route =
        monitor
            .accepted(
                accept.reply(),
                new History<>(
                    discovery.number(), discovery.wasUp(), discovery.sentByTarget(), isCorrect))
            .orElseThrow();
    violations.putAll(route.violations());
    for (OwnProperty own : scenario.ownProperties()) {
      own.fault(route, ends.to(), scenario).ifPresent(why -> violations.put(own.name(), why));
    }
    BigDecimal metric = route.metric();
    boolean best =
        discovery.metrics().stream().allMatch(old -> monitor.preference().compare(metric, old) < 0);
    if (best) {
      discovery.metrics().add(metric);
    }

    return new Accepted(route, best);
  }
}
