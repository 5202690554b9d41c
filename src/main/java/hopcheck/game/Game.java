package hopcheck.game;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A zero-sum game on one network, between a router who picks next hops at random and an attacker
 * who scans links for packets. It solves for the router's policy. Threads may share it.
 */
public final class Game {
  private final GameParameters terms;
  private final Method method;
  private final List<NodeId> nodes;
  private final List<Arc> links;
  private final Map<NodeId, Integer> vertices = new HashMap<>();
  private final Digraph graph;
  private final OnlineGame online;
  private final OfflineGame offline;

  /** Throws a {@code BadValue} if the game or the baseline needs a time that a link lacks. */
  public Game(Network network, GameParameters terms, Method method) {
    this.terms = terms;
    this.method = method;
    nodes = List.copyOf(network.nodes());
    links = List.copyOf(network.arcs().keySet());
    nodes.forEach(node -> vertices.put(node, vertices.size()));
    graph =
        new Digraph(
            nodes.size(),
            links.stream().mapToInt(link -> vertex(link.from())).toArray(),
            links.stream().mapToInt(link -> vertex(link.to())).toArray(),
            links.size());
    boolean timed = terms.kind() == GameParameters.Kind.ONLINE || !method.isOptimal();
    online =
        new OnlineGame(
            graph,
            links.stream().mapToDouble(link -> timed ? terms.time(network, link) : 1).toArray(),
            links.stream().mapToDouble(link -> terms.risk(network, link)).toArray());
    DoubleStream onLinks =
        links.stream()
            .mapToDouble(
                l -> terms.attack() == GameParameters.Scanned.NODES ? 0 : terms.scanOf(network, l));
    DoubleStream atNodes = nodes.stream().mapToDouble(node -> terms.scanAt(network, node));
    offline =
        terms.attack() == GameParameters.Scanned.LINKS
            ? new OfflineGame(graph, onLinks.toArray(), terms.epsilon())
            : new OfflineGame(
                graph.split(), DoubleStream.concat(onLinks, atNodes).toArray(), terms.epsilon());
  }

  /** Returns the other nodes that have a route to the target, in order of id. */
  public List<NodeId> sources(NodeId target) {
    return Arrays.stream(sources(vertex(target))).mapToObj(nodes::get).toList();
  }

  /**
   * Computes the policy for a source that has a route to the target.
   *
   * @throws Uncertified if the method is meant to be optimal and its answer cannot be shown to be
   */
  public CertifiedPolicy solve(NodeId source, NodeId target) {
    if (terms.kind() == GameParameters.Kind.ONLINE) {
      return solveOnline(Optional.of(source), target);
    }
    int from = exit(source);
    int to = vertex(target);
    Strategies claimed = offlineStrategies(from, to);
    Certificate.Response best = Certificate.bestAttack(offline, claimed.route(), from, to);
    if (!method.isOptimal()) {
      return new CertifiedPolicy(
          this,
          Optional.of(source),
          target,
          claimed.route(),
          arc -> best.attack()[arc],
          v -> best.cost()[v],
          Optional.empty());
    }
    Wide[] lower = Certificate.bestRoute(offline, claimed.attack(), from, to);
    Certificate.requireEqual(lower[from], best.cost()[from]);
    return new CertifiedPolicy(
        this,
        Optional.of(source),
        target,
        claimed.route(),
        arc -> claimed.attack()[arc],
        v -> best.cost()[v],
        Optional.of(v -> lower[v]));
  }

  /** Section 3.3.3: in the online game one policy serves every source. */
  public CertifiedPolicy solveOnline(NodeId target) {
    return solveOnline(Optional.empty(), target);
  }

  private CertifiedPolicy solveOnline(Optional<NodeId> source, NodeId target) {
    int to = vertex(target);
    int[] sources = sources(to);
    OnlineStrategies claimed =
        switch (method) {
          case FAST -> CostsToGo.solve(online, to);
          case LP -> LinearPrograms.online(online, to);
          case ECMP, SHORTEST -> baseline(to);
        };
    OnlineCertificate.Response best = OnlineCertificate.bestAttack(online, claimed, sources, to);
    if (!method.isOptimal()) {
      return new CertifiedPolicy(
          this,
          source,
          target,
          claimed.route(),
          wide(best.attack()),
          wide(best.cost()),
          Optional.empty());
    }
    double[] lower =
        OnlineCertificate.bestRoute(online, claimed.attack(), best.cost(), sources, to);
    OnlineCertificate.requireEqual(lower, best.cost(), sources);
    return new CertifiedPolicy(
        this,
        source,
        target,
        claimed.route(),
        wide(claimed.attack()),
        wide(best.cost()),
        Optional.of(wide(lower)));
  }

  /**
   * For each source that has a route to the target, the largest share of its packets that crosses
   * one link or, if nodes are attacked, one node.
   */
  double[] exposures(int target) {
    if (!method.isOptimal() || terms.kind() == GameParameters.Kind.ONLINE) {
      double[] route =
          method.isOptimal() ? solveOnline(nodes.get(target)).route() : baseline(target).route();
      return Arrays.stream(sources(target))
          .mapToDouble(source -> exposure(route, source, target))
          .toArray();
    }
    return Arrays.stream(sources(target))
        .mapToDouble(
            source -> exposure(solve(nodes.get(source), nodes.get(target)).route(), source, target))
        .toArray();
  }

  private double exposure(double[] route, int source, int target) {
    int[] order = TopologicalOrder.of(graph, arc -> route[arc] > 0, source).vertices();
    double[] arriving = new double[graph.vertices];
    arriving[source] = 1;
    double most = 0;
    for (int i = order.length - 1; i >= 0; i--) {
      int vertex = order[i];
      for (int place = graph.start[vertex]; place < graph.middle[vertex]; place++) {
        int arc = graph.incident[place];
        arriving[graph.head[arc]] += arriving[vertex] * route[arc];
        most =
            Math.max(
                most,
                terms.attack() != GameParameters.Scanned.NODES
                    ? arriving[vertex] * route[arc]
                    : vertex == source || vertex == target ? 0 : arriving[vertex]);
      }
    }
    return most;
  }

  private static IntFunction<Wide> wide(double[] values) {
    return index -> Wide.of(values[index]);
  }

  private Strategies offlineStrategies(int from, int to) {
    if (method.isOptimal()) {
      return unscannableRoute(from, to)
          .orElseGet(
              () ->
                  method == Method.LP
                      ? LinearPrograms.offline(offline, from, to)
                      : LossyFlow.solve(offline, from, to));
    }
    double[] route = Arrays.copyOf(baseline(to).route(), offline.graph.arcs());
    Arrays.fill(route, links.size(), route.length, 1);
    Arrays.stream(offline.graph.leaving(to)).forEach(arc -> route[arc] = 0);
    return new Strategies(route, Strategies.zeros(route.length));
  }

  /** Routes along shortest paths. The attacker's half of the result means nothing. */
  private OnlineStrategies baseline(int target) {
    OnlineStrategies ecmp = CostsToGo.solve(OnlineGame.withoutRisk(graph, online.time()), target);
    double[] route = ecmp.route();
    for (int vertex = 0; method == Method.SHORTEST && vertex < graph.vertices; vertex++) {
      int[] tied = Arrays.stream(graph.leaving(vertex)).filter(arc -> route[arc] > 0).toArray();
      Arrays.stream(tied).forEach(arc -> route[arc] = arc == tied[0] ? 1 : 0);
    }
    return ecmp;
  }

  /**
   * Returns a policy over paths that cannot be scanned, if there are any. The game's value is then
   * 0 whatever the attack, and the linear program (18) would be unbounded.
   */
  private Optional<Strategies> unscannableRoute(int source, int target) {
    Digraph split = offline.graph;
    if (!offline.hasFreeArcs) {
      return Optional.empty();
    }
    double[] time = new double[split.arcs()];
    Arrays.setAll(time, arc -> offline.isFree(arc) ? 1 : Double.POSITIVE_INFINITY);
    double[] everywhere = CostsToGo.solve(OnlineGame.withoutRisk(split, time), target).route();
    if (Arrays.stream(split.leaving(source)).allMatch(arc -> everywhere[arc] == 0)) {
      return Optional.empty();
    }
    double[] route = new double[split.arcs()];
    for (int vertex : TopologicalOrder.of(split, arc -> everywhere[arc] > 0, source).vertices()) {
      Arrays.stream(split.leaving(vertex)).forEach(arc -> route[arc] = everywhere[arc]);
    }
    Wide[] attack = Strategies.zeros(split.arcs());
    IntStream.range(terms.attack() == GameParameters.Scanned.NODES ? links.size() : 0, split.arcs())
        .filter(arc -> split.head[arc] != source && split.tail[arc] != target)
        .findFirst()
        .ifPresent(arc -> attack[arc] = Wide.ONE);
    return Optional.of(new Strategies(route, attack));
  }

  private int[] sources(int target) {
    boolean[] reached = new boolean[graph.vertices];
    int[] found = new int[graph.vertices];
    reached[target] = true;
    found[0] = target;
    for (int next = 0, count = 1; next < count; next++) {
      for (int i = graph.middle[found[next]]; i < graph.start[found[next] + 1]; i++) {
        int from = graph.tail[graph.incident[i]];
        if (!reached[from]) {
          reached[from] = true;
          found[count++] = from;
        }
      }
    }
    int sources = 0;
    for (int vertex = 0; vertex < graph.vertices; vertex++) {
      if (reached[vertex] && vertex != target) {
        found[sources++] = vertex;
      }
    }
    return Arrays.copyOf(found, sources);
  }

  /**
   * Returns the vertex at which a source's packets start. Where nodes are split, that is the second
   * half, because the source itself cannot be attacked.
   */
  int exit(NodeId node) {
    return vertex(node) + offline.graph.vertices - graph.vertices;
  }

  GameParameters terms() {
    return terms;
  }

  Digraph graph() {
    return graph;
  }

  OfflineGame offline() {
    return offline;
  }

  OnlineGame online() {
    return online;
  }

  int vertex(NodeId node) {
    return Objects.requireNonNull(vertices.get(node));
  }

  Arc link(int arc) {
    return links.get(arc);
  }

  /** Returns the two ends of a link's arc, or the one node that an arc splits. */
  List<NodeId> place(int arc) {
    return arc < links.size()
        ? List.of(link(arc).from(), link(arc).to())
        : List.of(nodes.get(arc - links.size()));
  }
}
