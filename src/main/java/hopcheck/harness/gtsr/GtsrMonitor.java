package hopcheck.harness.gtsr;

import hopcheck.game.Table;
import hopcheck.harness.DataFate;
import hopcheck.harness.Findings;
import hopcheck.harness.GlobalState;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.gtsr.GtsrSettings.Property;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.gtsr.Advert;
import hopcheck.protocol.gtsr.NodeGames;
import hopcheck.protocol.gtsr.OnlineNode;
import hopcheck.protocol.gtsr.Router;
import hopcheck.protocol.gtsr.Split;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Judges the policies that the nodes hold, which are their probabilities for next hops. A method
 * that is named after a property matches the operator of that name in spec/Gtsr.tla.
 */
record GtsrMonitor(GtsrSettings options, Network network, GtsrSchema schema, GlobalState state)
    implements PropertyMonitor<Advert> {
  private static final String ROUNDS = "rounds";
  private static final String CAPTURED = "captured";
  private static final String SURVIVING = "surviving";
  private static final String EXPOSURE = "exposure-";

  static final Map<String, Dimension> FIGURES =
      Map.of(
          ROUNDS,
          Dimension.NUMBER,
          CAPTURED,
          Dimension.FRACTION,
          SURVIVING,
          Dimension.FRACTION,
          EXPOSURE + 1,
          Dimension.FRACTION,
          EXPOSURE + 2,
          Dimension.FRACTION,
          EXPOSURE + 3,
          Dimension.FRACTION);

  @Override
  public Map<String, String> moved() {
    return options.judge() == GtsrSettings.Judge.ALWAYS
        ? judge(List.of(Property.CYCLE_FREEDOM))
        : Map.of();
  }

  @Override
  public Map<String, String> settled() {
    return judge(options.properties());
  }

  private Map<String, String> judge(List<Property> properties) {
    Map<String, String> violations = new HashMap<>();
    for (Arc ends : state.discoveries()) {
      Walks walks = walks(ends, false);
      for (Property property : properties) {
        Optional<String> why =
            switch (property) {
              case CYCLE_FREEDOM ->
                  walks.cycle().map(cycle -> "a packet can go round " + network.path(cycle));
              case DELIVERY -> delivery(ends, walks);
              case SURVIVAL -> survival(ends, walks);
              case CONVERGENCE -> convergence(ends.to());
              case FAIR_SHARE -> fairShare(ends, walks);
            };
        why.ifPresent(reason -> violations.putIfAbsent(Words.of(property), reason));
      }
    }
    return violations;
  }

  private Optional<String> delivery(Arc ends, Walks walks) {
    if (!walks.adversaries().isEmpty()) {
      return Optional.of(capture(ends, walks) + ", and can be dropped there");
    }
    return walks
        .links()
        .filter(state.down()::contains)
        .findFirst()
        .map(link -> "packets are sent over " + name(link) + ", which is down")
        .or(() -> walks.deadEnd().map(node -> name(node) + " has no route to " + name(ends.to())));
  }

  private Optional<String> survival(Arc ends, Walks walks) {
    List<String> cut = walks.smallestCut(state.down()).stream().map(this::name).toList();
    String none = "no path of the policy leads to " + name(ends.to());
    return cut.size() > options.failures()
        ? Optional.empty()
        : Optional.of(
            cut.isEmpty()
                ? none + " through correct nodes"
                : "without " + Words.list(cut, "and") + ", " + none);
  }

  private Optional<String> convergence(NodeId target) {
    Map<NodeId, NodeGames.Play> optimum = optimum(target);
    for (NodeId id : network.nodes()) {
      NodeGames.Play best = optimum.get(id);
      long truth = best == null ? schema.games().infinity() : best.cost();
      long believed = online(id).map(node -> node.cost(target)).orElse(truth);
      if (believed != truth) {
        return Optional.of(
            "%s ends with the cost %s, and the game's is %s"
                .formatted(name(id), schema.print(believed), schema.print(truth)));
      }
    }
    return Optional.empty();
  }

  /**
   * Adversaries must attract no more packets than their true costs would. The margin of one
   * millionth for each node allows for shares being rounded down.
   */
  private Optional<String> fairShare(Arc ends, Walks walks) {
    if (walks.adversaries().isEmpty()) {
      return Optional.empty();
    }
    Map<NodeId, NodeGames.Play> optimum = optimum(ends.to());
    Function<NodeId, Split> best =
        id -> Optional.ofNullable(optimum.get(id)).map(NodeGames.Play::split).orElse(Split.NOWHERE);
    long fair = new Walks(ends, id -> state.correct(id).map(node -> best.apply(id))).captured();
    return walks.captured() > fair + network.nodes().size()
        ? Optional.of(capture(ends, walks) + ", where the true costs give " + percent(fair))
        : Optional.empty();
  }

  @Override
  public Findings findings(Map<Arc, DataFate> data) {
    List<Table> policies =
        state.discoveries().stream()
            .map(ends -> walks(ends, true).table())
            .filter(table -> !table.next().isEmpty())
            .toList();
    Map<String, BigDecimal> figures = figures();
    Map<String, String> violations = new HashMap<>();
    data.forEach((ends, fate) -> faultsOfData(ends, fate).forEach(violations::putIfAbsent));
    Map<String, String> held = new HashMap<>();
    if (!data.isEmpty()
        && state.discoveries().stream().allMatch(ends -> delivers(ends, data.get(ends)))) {
      long unrouted = data.values().stream().mapToLong(DataFate::unrouted).sum();
      held.put(
          Words.of(Property.DELIVERY),
          unrouted == 0
              ? ""
              : "the final policies deliver, and "
                  + Words.count(unrouted, "packet")
                  + " met a link that was down or a node with no route before then");
    }
    surviving()
        .ifPresent(
            share -> {
              figures.put(SURVIVING, share);
              if (judge(List.of(Property.SURVIVAL)).isEmpty()) {
                held.put(
                    Words.of(Property.SURVIVAL),
                    "%s of the packets survive the worst failure of %s"
                        .formatted(
                            Dimension.NUMBER.print(
                                    share
                                        .movePointRight(2)
                                        .round(new MathContext(3, RoundingMode.DOWN)))
                                + "%",
                            Words.count(options.failures(), "link")));
              }
            });
    held.keySet().removeAll(violations.keySet());
    return new Findings(
        violations,
        Set.of(),
        figures,
        policies,
        Collections.emptySortedMap(),
        List.of(),
        Map.of(),
        held,
        List.of());
  }

  /**
   * The violations that real data packets have met. They can arise while policies change, even if
   * the policies at each moment are sound.
   */
  private Map<String, String> faultsOfData(Arc ends, DataFate fate) {
    Map<String, String> faults = new HashMap<>();
    String from = " from " + name(ends.from());
    fate.circledAt()
        .ifPresent(
            node ->
                faults.put(
                    Words.of(Property.CYCLE_FREEDOM),
                    Words.count(fate.circled(), "packet")
                        + from
                        + " went round a cycle, the first back to "
                        + name(node)));
    if (fate.expired() + fate.stolen() > 0) {
      faults.put(
          Words.of(Property.DELIVERY),
          fate.stolen() > 0
              ? Words.count(fate.stolen(), "packet") + from + " went missing at an adversary"
              : Words.count(fate.expired(), "packet") + from + " reached the hop limit");
    }
    return faults;
  }

  /**
   * Whether delivery holds: either data was sent and none lacked a route, or the final policy
   * delivers.
   */
  private boolean delivers(Arc ends, @Nullable DataFate fate) {
    return (fate != null && fate.sent() > 0 && fate.unrouted() == 0)
        || delivery(ends, walks(ends, false)).isEmpty();
  }

  /**
   * The least share of a source's packets that arrive after the worst failures, with no new policy.
   */
  private Optional<BigDecimal> surviving() {
    List<Walks> all =
        state.discoveries().stream()
            .filter(ends -> options.failures() > 0)
            .map(ends -> walks(ends, false))
            .toList();
    if (all.stream().anyMatch(walks -> walks.cycle().isPresent())) {
      return Optional.empty();
    }
    return all.stream()
        .map(
            walks ->
                walks.smallestCut(state.down()).size() <= options.failures()
                    ? BigDecimal.ZERO
                    : walks.table().surviving(state.down(), options.failures()))
        .min(Comparator.naturalOrder());
  }

  private Map<String, BigDecimal> figures() {
    Map<String, BigDecimal> figures = new HashMap<>();
    state.discoveries().stream()
        .flatMap(ends -> router(ends.from()).flatMap(source -> source.value(ends.to())).stream())
        .min(Comparator.naturalOrder())
        .ifPresent(value -> figures.put("route-metric", value));
    state.discoveries().stream()
        .mapToLong(ends -> walks(ends, false).captured())
        .max()
        .ifPresent(
            share -> figures.put(CAPTURED, BigDecimal.valueOf(share, 6).stripTrailingZeros()));
    network.nodes().stream()
        .flatMap(id -> online(id).stream())
        .mapToInt(OnlineNode::round)
        .max()
        .ifPresent(rounds -> figures.put(ROUNDS, BigDecimal.valueOf(rounds)));
    List<Table.Exposure> worst =
        state.discoveries().stream()
            .findFirst()
            .map(ends -> walks(ends, true))
            .filter(walks -> walks.cycle().isEmpty() && walks.deadEnd().isEmpty())
            .filter(walks -> walks.links().noneMatch(state.down()::contains))
            .map(walks -> walks.table().exposure())
            .orElse(List.of());
    for (int i = 0; i < worst.size(); i++) {
      figures.put(EXPOSURE + (i + 1), worst.get(i).bound().round(new MathContext(9)));
    }
    return figures;
  }

  /**
   * Where a source's packets can go. A walk ends at an adversary, unless {@code asPlanned} is set:
   * it then follows what the source's policy plans for that node. That is for display and figures
   * only, and no property may rely on it.
   */
  private Walks walks(Arc ends, boolean asPlanned) {
    Router.FlowLabel flow = router(ends.from()).orElseThrow().flow(ends.to());
    return new Walks(
        ends,
        id ->
            router(id)
                .map(node -> node.split(flow))
                .or(() -> Optional.ofNullable(asPlanned ? flow.policy().get(id) : null)));
  }

  private Optional<Router> router(NodeId id) {
    return state.correct(id).map(Router.class::cast);
  }

  private Optional<OnlineNode> online(NodeId id) {
    return options.online() ? state.correct(id).map(OnlineNode.class::cast) : Optional.empty();
  }

  private String capture(Arc ends, Walks walks) {
    return "%s of the packets from %s reach %s"
        .formatted(
            percent(walks.captured()),
            name(ends.from()),
            Words.list(walks.adversaries().stream().map(this::name).toList(), "or"));
  }

  private static String percent(long share) {
    return Dimension.NUMBER.print(BigDecimal.valueOf(share, 4)) + "%";
  }

  private String name(NodeId node) {
    return network.format(node);
  }

  private String name(Arc link) {
    return name(link.from()) + " -> " + name(link.to());
  }

  /**
   * The true cost and split of each node that has a route: TLA+ operator Optimum. It repeats the
   * paper's update (6), starting from infinite costs, until nothing changes.
   */
  private Map<NodeId, NodeGames.Play> optimum(NodeId target) {
    Set<Arc> down = state.down();
    Map<NodeId, NodeGames.Play> plays = new HashMap<>(Map.of(target, NodeGames.Play.AT_TARGET));
    Set<NodeId> stale = new LinkedHashSet<>(schema.games().peers(target, down));
    while (!stale.isEmpty()) {
      NodeId node = stale.iterator().next();
      stale.remove(node);
      Set<NodeId> peers = schema.games().peers(node, down);
      Map<NodeId, Long> known = new HashMap<>();
      for (NodeId peer : peers) {
        Optional.ofNullable(plays.get(peer)).ifPresent(play -> known.put(peer, play.cost()));
      }
      NodeGames.Play play = schema.games().play(node, known);
      NodeGames.Play before = plays.put(node, play);
      if (before == null || before.cost() != play.cost()) {
        peers.stream().filter(peer -> !peer.equals(target)).sorted().forEach(stale::add);
      }
    }
    return plays;
  }
}
