package hopcheck.protocol.conservation;

import hopcheck.crypto.KeyDirectory;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Audit;
import hopcheck.protocol.Cost;
import hopcheck.protocol.Edit;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** The monitors of a run against the clock. */
final class TimedAudit implements Audit {
  static final String ESTIMATE = "loss-estimate";
  static final String TOLERANCE = "tolerance";
  static final String DETECTION_TIME = "detection-time";
  static final String DISTRUST = "distrust";

  private final Options options;
  private final Network network;
  private final Cast cast;
  private final Rules rules;
  private final KeyDirectory keys;
  private final ConservationMonitor judge;
  private final Map<NodeId, ConservationNode> monitors = new HashMap<>();
  private final Map<NodeId, GroundTruth> books = new HashMap<>();

  /** For each cheater that has been caught after a drop, how long that took. */
  private final Map<NodeId, Long> delays = new HashMap<>();

  private long now;

  TimedAudit(Options options, Network network, long seed, Cast cast) {
    this.options = options;
    this.network = network;
    this.cast = cast;
    Allowances links =
        new Allowances(network, cast.largestPacket(), !options.off().contains(Check.SLACK));
    rules =
        new Rules(
            options.period().toNanos(), options.patience(), links.latency(), options.off(), links);
    keys = new KeyDirectory(seed);
    judge = new ConservationMonitor(network, cast.cheaters().keySet(), options.suspects());
    cast.cheaters().keySet().forEach(cheater -> books.put(cheater, new GroundTruth()));
    network
        .nodes()
        .forEach(
            id ->
                monitors.put(
                    id,
                    new ConservationNode(id, rules, keys.keyringOf(id.text()), this::distrusts)));
  }

  private void distrusts(NodeId observer, NodeId accused, Check by) {
    judge.distrusts(observer, accused, by);
    GroundTruth its = books.get(accused);
    if (its != null && its.firstDrop >= 0 && judge.isCaught(accused)) {
      delays.putIfAbsent(accused, now - its.firstDrop);
    }
  }

  ConservationNode monitor(NodeId node) {
    return Objects.requireNonNull(monitors.get(node));
  }

  @Override
  public long period() {
    return rules.period();
  }

  @Override
  public long drawPeriod(RandomGenerator random) {
    return period() - random.nextLong(options.jitter().toNanos() + 1);
  }

  @Override
  public long aftermath() {
    return rules.longestSilence() + 2 * period() + rules.latency();
  }

  @Override
  public void link(Arc arc, boolean up, long time) {
    monitor(arc.to()).link(arc.from(), up, time);
    GroundTruth its = books.get(arc.from());
    if (its != null) {
      its.neighbours.add(arc.to());
      its.unwatched += time == 0 ? 0 : rules.links().apply(arc.from(), arc.to()).after(period());
    }
  }

  @Override
  public void switchOff(NodeId node) {
    monitor(node).switchOff();
    judge.excuse(node);
    network.neighbours(node).forEach(judge::excuse);
  }

  @Override
  public void sent(NodeId from, NodeId to, int bytes, boolean first, boolean last) {
    monitor(from).sent(to, bytes, first, last);
  }

  @Override
  public void received(NodeId from, NodeId to, int bytes, boolean first, boolean last) {
    monitor(to).received(from, bytes, first, last);
  }

  @Override
  public Bulletin advertise(NodeId node, long time) {
    now = time;
    Advert.Batch batch = monitor(node).advertise(time);
    Optional.ofNullable(books.get(node)).ifPresent(its -> its.post(batch.newest()));
    return batch;
  }

  @Override
  public Bulletin edit(NodeId cheater, Bulletin bulletin, List<Edit> edits) {
    Advert newest = ((Advert.Batch) bulletin).newest();
    return edits.isEmpty()
        ? bulletin
        : new Advert.Batch(
            List.of(
                new ConservationAdversary(cheater, monitor(cheater).signer(), network)
                    .edit(newest, edits)));
  }

  @Override
  public Optional<String> receive(NodeId node, Bulletin bulletin, long time) {
    now = time;
    return monitor(node).receive((Advert.Batch) bulletin, time);
  }

  @Override
  public Map<NodeId, Long> distrust() {
    Map<NodeId, Long> levels = new HashMap<>();
    correct()
        .forEach(
            id ->
                monitor(id)
                    .distrust()
                    .forEach((node, level) -> levels.merge(node, level, Long::sum)));
    return levels;
  }

  @Override
  public void entrusted(NodeId from, NodeId cheater, int bytes) {
    GroundTruth its = Objects.requireNonNull(books.get(cheater));
    its.entrusted += bytes;
    its.upstream.add(from);
  }

  @Override
  public void dropped(NodeId node, int bytes, long time) {
    GroundTruth its = books.get(node);
    if (its == null) {
      judge.excuse(node);
    } else {
      judge.dropped(node, bytes);
      if (its.firstDrop < 0) {
        its.firstDrop = time;
        judge.acquit(node);
      }
    }
  }

  @Override
  public void lost(Arc arc) {
    judge.excuse(arc.from());
    judge.excuse(arc.to());
  }

  @Override
  public Findings findings() {
    judge.settle(this::tolerance, "byte");
    Map<String, BigDecimal> figures = new HashMap<>();
    figures.put(
        DISTRUST,
        BigDecimal.valueOf(judge.distrust().values().stream().mapToLong(level -> level).sum()));
    books.keySet().stream()
        .mapToLong(this::tolerance)
        .max()
        .ifPresent(bytes -> figures.put(TOLERANCE, BigDecimal.valueOf(bytes)));
    delays.values().stream()
        .max(Long::compare)
        .filter(
            longest ->
                delays.size() == books.values().stream().filter(its -> its.firstDrop >= 0).count())
        .ifPresent(
            nanos -> figures.put(DETECTION_TIME, Dimension.seconds(Duration.ofNanos(nanos))));
    long entrusted = books.values().stream().mapToLong(its -> its.entrusted).sum();
    if (entrusted > 0) {
      long discrepancy =
          books.entrySet().stream()
              .mapToLong(
                  e -> e.getValue().discrepancy(cast.cheaters().getOrDefault(e.getKey(), Set.of())))
              .sum();
      figures.put(
          ESTIMATE,
          BigDecimal.valueOf(discrepancy)
              .divide(BigDecimal.valueOf(entrusted), new MathContext(9))
              .stripTrailingZeros());
    }
    Map<Cost, Long> costs = new EnumMap<>(Cost.class);
    correct()
        .forEach(
            id ->
                Cost.of(keys.keyringOf(id.text()), monitor(id).entries())
                    .forEach((cost, n) -> costs.merge(cost, n, Long::sum)));
    return new Findings(judge.violations(), figures, costs, judge.distrust(), judge.caveats());
  }

  private long tolerance(NodeId cheater) {
    return Objects.requireNonNull(books.get(cheater))
        .tolerance(peer -> rules.links().apply(cheater, peer));
  }

  private Stream<NodeId> correct() {
    return network.nodes().stream().filter(id -> !books.containsKey(id));
  }
}
