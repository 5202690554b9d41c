package hopcheck.harness.conservation;

import hopcheck.crypto.KeyDirectory;
import hopcheck.harness.Audit;
import hopcheck.harness.Cost;
import hopcheck.harness.Edit;
import hopcheck.harness.Findings;
import hopcheck.harness.Pretence;
import hopcheck.harness.Unaccounted;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.protocol.conservation.Advert;
import hopcheck.protocol.conservation.Check;
import hopcheck.protocol.conservation.ConservationNode;
import hopcheck.protocol.conservation.Parameters;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The nodes of flow conservation in a timed run. */
final class TimedAudit implements Audit<Advert> {

  private final ConservationSettings options;
  private final Network network;

  private final Detours detours;
  private final Parameters parameters;
  private final KeyDirectory keys;
  private final ConservationMonitor monitor;
  private final AuditFigures figures;
  private final Map<NodeId, ConservationNode> nodes = new HashMap<>();
  private final Map<NodeId, GroundTruth> truth = new HashMap<>();

  private final Map<NodeId, ConservationAdversary> moves = new HashMap<>();

  /**
   * Each node's latest advertisement that a correct node has made or taken in, now and a period
   * ago.
   */
  private final Map<NodeId, Advert> latest = new HashMap<>();

  private Map<NodeId, Advert> earlier = Map.of();

  /** The one-way links with no way back that have carried data. */
  private final SortedSet<Arc> deadEnds = new TreeSet<>();

  /** The one-way links whose way back has lost an advertisement. */
  private final SortedSet<Arc> brokenDetours = new TreeSet<>();

  /**
   * In the published variant, the latest advertisements that each node has sent, by their numbers.
   */
  private final Map<NodeId, NavigableMap<Long, Advert>> sent = new HashMap<>();

  private final long drain;
  private long now;

  TimedAudit(
      ConservationDeployment deployment, Map<NodeId, Set<Pretence>> pretences, int largestPacket) {
    this.options = deployment.options();
    this.network = deployment.network();

    Checks checks = options.stated().checks();
    detours = new Detours(network);
    Allowances links = new Allowances(network, detours, largestPacket, checks.isOn(Check.SLACK));
    parameters =
        new Parameters(
            options.published(),
            options.period().toNanos(),
            options.patience(),
            links.latency(),
            checks,
            links);
    drain = checks.isOn(Check.DRAIN) ? links.longestDrain() : 0;
    keys = new KeyDirectory(deployment.seed());
    keys.shareVerifications();
    monitor = new ConservationMonitor(network, pretences.keySet(), options.suspects());
    figures = new AuditFigures(network, parameters, truth, pretences);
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
      figures.caught(accused, now - its.firstDrop);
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
    // A cheater may stay silent for as long as patience allows, and an observer may then wait as
    // long again before it judges.
    return 2 * (parameters.longestSilence() + Math.max(period(), drain)) + parameters.latency();
  }

  @Override
  public List<NodeId> link(Arc arc, boolean up, long time) {
    List<NodeId> greeting = new ArrayList<>();
    for (Arc heard : detours.exists(arc) ? List.of(arc, arc.reversed()) : List.of(arc)) {
      if (node(heard.to()).link(heard.from(), up, time)) {
        greeting.add(heard.to());
      }
      GroundTruth its = truth.get(heard.from());
      if (its != null && (!up || time == 0)) {
        its.setOutOfReach(heard.to(), !up);
      }
    }
    return greeting;
  }

  @Override
  public List<List<NodeId>> detours(NodeId node) {
    return detours.from(node);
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
    Arc link = new Arc(from, to);
    if (detours.isDeadEnd(link) && deadEnds.add(link)) {
      lost(link);
    }
  }

  @Override
  public Advert advertise(NodeId node, long time) {
    now = time;
    Advert advert = node(node).advertise(time);
    Optional.ofNullable(truth.get(node))
        .ifPresentOrElse(
            its -> its.post(advert, parameters.published()), () -> latest.put(node, advert));
    return truth.containsKey(node) ? advert : keep(node, advert);
  }

  private Advert keep(NodeId sender, Advert advert) {
    if (parameters.published() && sender.equals(advert.author())) {
      NavigableMap<Long, Advert> own = sent.computeIfAbsent(sender, id -> new TreeMap<>());
      own.put(advert.number(), advert);
      own.headMap(advert.number() - parameters.patience() - 1).clear();
    }
    return advert;
  }

  @Override
  public int size(Advert advert) {
    return advert.size();
  }

  @Override
  public List<String> read(Advert advert, String field, Optional<NodeId> neighbour) {
    int counter = ConservationAdversary.COUNTERS.indexOf(field);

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
  public String format(Advert advert) {
    return ConservationSteps.format(advert, network);
  }

  @Override
  public Advert edit(NodeId adversary, Advert advert, List<Edit> edits, List<NodeId> aim) {
    return keep(
        adversary,
        moves
            .computeIfAbsent(
                adversary, id -> new ConservationAdversary(id, node(id).signer(), network))
            .edit(advert, edits, aim));
  }

  @Override
  public Optional<String> receive(NodeId node, Advert advert, long time) {
    now = time;
    node(node)
        .missedBefore(advert)
        .mapToObj(sent.getOrDefault(advert.author(), Collections.emptyNavigableMap())::get)
        .takeWhile(Objects::nonNull)
        .forEach(missed -> node(node).hear(missed, time, /* resent= */ true));
    Optional<String> failed = node(node).hear(advert, time);
    if (failed.isEmpty() && !truth.containsKey(node)) {
      latest.merge(
          advert.author(), advert, (old, next) -> next.number() > old.number() ? next : old);
      Optional.ofNullable(truth.get(advert.author())).ifPresent(its -> its.heardBy(node, advert));
    }
    return failed;
  }

  /**
   * Any link may lose a few packets, so the missing bytes must also exceed the largest slack of the
   * node's links.
   */
  @Override
  public Set<NodeId> lackingMoreThan(double share) {
    List<Unaccounted> ranking = Ranking.of(latest, earlier);
    earlier = new HashMap<>(latest);
    return ranking.stream()
        .filter(node -> node.share() > share && node.missing() > largestSlack(node.node()))
        .map(Unaccounted::node)
        .collect(Collectors.toSet());
  }

  private long largestSlack(NodeId node) {
    return network.neighbours(node).stream()
        .mapToLong(peer -> parameters.links().apply(node, peer).slack())
        .max()
        .orElse(0);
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
    Objects.requireNonNull(truth.get(adversary)).entrust(from, bytes);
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
    if (detours.exists(arc.reversed())) {
      brokenDetours.add(arc.reversed());
    }
  }

  @Override
  public Findings findings() {
    monitor.settle(this::tolerance, "byte");
    warnOfFirst(
        deadEnds,
        "no path leads back from %s to %s, so the data on that one-way link is never confirmed, and counts as lost");
    warnOfFirst(
        brokenDetours,
        "the fixed path back from %s to %s lost advertisements, so data that arrived over that one-way link may count as lost");
    Findings judged = monitor.findings(Map.of());

    // The ranking reads totals, which the published variant lacks.
    List<Unaccounted> ranking = parameters.published() ? List.of() : Ranking.of(latest, latest);

    return new Findings(
        judged.violations(),
        Set.of(),
        figures.of(judged.distrust(), ranking),
        List.of(),
        judged.distrust(),
        ranking,
        judged.untested(),
        Map.of(),
        judged.caveats());
  }

  private void warnOfFirst(SortedSet<Arc> links, String warning) {
    if (!links.isEmpty()) {
      Arc link = links.first();
      monitor.warn(warning.formatted(network.format(link.to()), network.format(link.from())));
    }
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
    return Objects.requireNonNull(truth.get(adversary)).tolerance(adversary, parameters);
  }

  private Stream<NodeId> correct() {
    return network.nodes().stream().filter(id -> !truth.containsKey(id));
  }
}
