package hopcheck.harness.conservation;

import hopcheck.crypto.KeyDirectory;
import hopcheck.harness.Audit;
import hopcheck.harness.Cost;
import hopcheck.harness.Edit;
import hopcheck.harness.Findings;
import hopcheck.harness.Pretence;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.protocol.conservation.Advert;
import hopcheck.protocol.conservation.Check;
import hopcheck.protocol.conservation.ConservationNode;
import hopcheck.protocol.conservation.Parameters;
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

/** The nodes of flow conservation in a run against the clock, and the figures of that run. */
final class TimedAudit implements Audit<Advert.Batch> {
  static final String ESTIMATE = "loss-estimate";
  static final String TOLERANCE = "tolerance";
  static final String DETECTION_TIME = "detection-time";
  static final String DISTRUST = "distrust";

  private final ConservationSettings options;
  private final Network network;
  private final Map<NodeId, Set<Pretence>> pretences;
  private final Parameters parameters;
  private final KeyDirectory keys;
  private final ConservationMonitor monitor;
  private final Map<NodeId, ConservationNode> nodes = new HashMap<>();
  private final Map<NodeId, GroundTruth> truth = new HashMap<>();

  /** For each adversary that has been caught after a drop, how long that took. */
  private final Map<NodeId, Long> delays = new HashMap<>();

  private long now;

  TimedAudit(
      ConservationDeployment deployment, Map<NodeId, Set<Pretence>> pretences, int largestPacket) {
    this.options = deployment.options();
    this.network = deployment.network();
    this.pretences = pretences;
    Checks checks = options.stated().checks();
    Allowances links = new Allowances(network, largestPacket, checks.isOn(Check.SLACK));
    parameters =
        new Parameters(
            options.period().toNanos(), options.patience(), links.latency(), checks, links);
    keys = new KeyDirectory(deployment.seed());
    monitor = new ConservationMonitor(network, pretences.keySet(), options.suspects());
    pretences.keySet().forEach(adversary -> truth.put(adversary, new GroundTruth()));
    for (NodeId id : network.nodes()) {
      nodes.put(
          id, new ConservationNode(id, parameters, keys.keyringOf(id.text()), this::distrusts));
    }
  }

  private void distrusts(NodeId observer, NodeId accused, Check by) {
    monitor.distrusts(observer, accused, by);
    GroundTruth its = truth.get(accused);
    if (its != null && its.firstDrop >= 0 && monitor.isCaught(accused)) {
      delays.putIfAbsent(accused, now - its.firstDrop);
    }
  }

  ConservationNode node(NodeId node) {
    return Objects.requireNonNull(nodes.get(node));
  }

  @Override
  public long period() {
    return parameters.period();
  }

  @Override
  public long drawPeriod(RandomGenerator random) {
    return period() - random.nextLong(options.jitter().toNanos() + 1);
  }

  @Override
  public long drainTime() {
    return parameters.longestSilence() + 2 * period() + parameters.latency();
  }

  @Override
  public void link(Arc arc, boolean up, long time) {
    node(arc.to()).link(arc.from(), up, time);
    GroundTruth its = truth.get(arc.from());
    if (its != null) {
      its.neighbours.add(arc.to());
      its.unwatched +=
          time == 0 ? 0 : parameters.links().apply(arc.from(), arc.to()).after(period());
    }
  }

  @Override
  public void switchOff(NodeId node) {
    node(node).switchOff();
    monitor.excuse(node);
    network.neighbours(node).forEach(monitor::excuse);
  }

  @Override
  public void sent(NodeId from, NodeId to, int bytes, boolean first, boolean last) {
    node(from).sent(to, bytes, first, last);
  }

  @Override
  public void received(NodeId from, NodeId to, int bytes, boolean first, boolean last) {
    node(to).received(from, bytes, first, last);
  }

  @Override
  public Advert.Batch advertise(NodeId node, long time) {
    now = time;
    Advert.Batch batch = node(node).advertise(time);
    Optional.ofNullable(truth.get(node)).ifPresent(its -> its.post(batch.newest()));
    return batch;
  }

  @Override
  public int size(Advert.Batch batch) {
    return batch.bytes();
  }

  @Override
  public List<String> read(Advert.Batch batch, String field, Optional<NodeId> neighbour) {
    int counter = ConservationAdversary.COUNTERS.indexOf(field);
    Advert advert = batch.newest();
    return List.of(
        counter < 0
            ? advert.author().text()
            : Long.toString(
                advert.entries().stream()
                    .filter(entry -> neighbour.map(entry.peer()::equals).orElse(true))
                    .mapToLong(entry -> entry.own().counters().toArray()[counter])
                    .sum()));
  }

  @Override
  public String format(Advert.Batch batch) {
    return ConservationSteps.format(batch.newest(), network);
  }

  @Override
  public Advert.Batch edit(NodeId adversary, Advert.Batch batch, List<Edit> edits) {
    Advert newest = batch.newest();
    return edits.isEmpty()
        ? batch
        : new Advert.Batch(
            List.of(
                new ConservationAdversary(adversary, node(adversary).signer(), network)
                    .edit(newest, edits)));
  }

  @Override
  public Optional<String> receive(NodeId node, Advert.Batch batch, long time) {
    now = time;
    return node(node).hear(batch, time);
  }

  @Override
  public Map<NodeId, Long> distrust() {
    Map<NodeId, Long> levels = new HashMap<>();
    correct()
        .forEach(
            id ->
                node(id).distrust().forEach((node, level) -> levels.merge(node, level, Long::sum)));
    return levels;
  }

  @Override
  public void entrusted(NodeId from, NodeId adversary, int bytes) {
    GroundTruth its = Objects.requireNonNull(truth.get(adversary));
    its.entrusted += bytes;
    its.upstream.add(from);
  }

  @Override
  public void dropped(NodeId node, int bytes, long time) {
    GroundTruth its = truth.get(node);
    if (its == null) {
      monitor.excuse(node);
    } else {
      monitor.dropped(node, bytes);
      if (its.firstDrop < 0) {
        its.firstDrop = time;
        monitor.acquit(node);
      }
    }
  }

  @Override
  public void lost(Arc arc) {
    monitor.excuse(arc.from());
    monitor.excuse(arc.to());
  }

  @Override
  public Findings findings() {
    monitor.settle(this::tolerance, "byte");
    Findings judged = monitor.findings();
    Map<String, BigDecimal> figures = new HashMap<>();
    figures.put(
        DISTRUST,
        BigDecimal.valueOf(judged.distrust().values().stream().mapToLong(level -> level).sum()));
    truth.keySet().stream()
        .mapToLong(this::tolerance)
        .max()
        .ifPresent(bytes -> figures.put(TOLERANCE, BigDecimal.valueOf(bytes)));
    delays.values().stream()
        .max(Long::compare)
        .filter(
            longest ->
                delays.size() == truth.values().stream().filter(its -> its.firstDrop >= 0).count())
        .ifPresent(
            nanos -> figures.put(DETECTION_TIME, Dimension.seconds(Duration.ofNanos(nanos))));
    long entrusted = truth.values().stream().mapToLong(its -> its.entrusted).sum();
    if (entrusted > 0) {
      long discrepancy =
          truth.entrySet().stream()
              .mapToLong(
                  e -> e.getValue().discrepancy(pretences.getOrDefault(e.getKey(), Set.of())))
              .sum();
      figures.put(
          ESTIMATE,
          BigDecimal.valueOf(discrepancy)
              .divide(BigDecimal.valueOf(entrusted), new MathContext(9))
              .stripTrailingZeros());
    }
    return new Findings(
        judged.violations(), Set.of(), figures, List.of(), judged.distrust(), judged.caveats());
  }

  @Override
  public Map<Cost, Long> costs() {
    Map<Cost, Long> costs = new EnumMap<>(Cost.class);
    for (NodeId id : correct().toList()) {
      Cost.add(keys.keyringOf(id.text()), costs);
      costs.merge(Cost.TABLE_ENTRIES, node(id).entries(), Long::sum);
    }
    return costs;
  }

  private long tolerance(NodeId adversary) {
    return Objects.requireNonNull(truth.get(adversary))
        .tolerance(peer -> parameters.links().apply(adversary, peer));
  }

  private Stream<NodeId> correct() {
    return network.nodes().stream().filter(id -> !truth.containsKey(id));
  }
}
