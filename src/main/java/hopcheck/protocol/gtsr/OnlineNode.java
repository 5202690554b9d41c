package hopcheck.protocol.gtsr;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Label;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;

/**
 * A node of the online game, section 3.2.2. The nodes carry out iteration (6) together, as in
 * distance-vector routing: each solves its own game from its neighbours' costs, and advertises the
 * result.
 */
public final class OnlineNode implements Router {
  private final NodeId self;
  private final NodeGames games;
  private NodeGames.Row row;

  /** How long the node collects changes before it advertises. */
  private final Duration interval;

  private final RandomGenerator random;

  /** For each target, the last finite cost from each peer. */
  private final Map<NodeId, Map<NodeId, Long>> known = new HashMap<>();

  /** For each target, the solution of this node's game. */
  private final Map<NodeId, NodeGames.Play> plays = new HashMap<>();

  /** The targets whose cost this node has yet to advertise. */
  private final NavigableSet<NodeId> due = new TreeSet<>();

  /** The neighbours whose link is up in both directions. */
  private Set<NodeId> peers;

  private int roundHeard;
  private int roundSent;

  public OnlineNode(NodeId self, NodeGames games, Duration interval, RandomGenerator random) {
    this.self = self;
    this.games = games;
    this.row = games.row(self);
    this.interval = interval;
    this.random = random;
    this.peers = games.peers(self, Set.of());
  }

  /** A source asks for nothing: the exchange starts at the target. */
  @Override
  public List<Effect<Advert>> discover(NodeId target) {
    return List.of();
  }

  /** Action Discover: the target starts the exchange, with a cost of 0. */
  @Override
  public List<Effect<Advert>> onTargeted() {
    if (plays.putIfAbsent(self, NodeGames.Play.AT_TARGET) == null) {
      due.add(self);
    }
    return timer(interval);
  }

  /**
   * Action Receive: notes a peer's cost, and solves the game again. If this node's own cost stays
   * the same, the packet counts as ignored.
   */
  @Override
  public List<Effect<Advert>> receive(NodeId sender, Advert advert) {

    NodeId target = advert.target();
    if (target.equals(self) || !peers.contains(sender)) {
      return List.of(Effect.ignore());
    }
    Map<NodeId, Long> costs = known.computeIfAbsent(target, t -> new HashMap<>());
    Long old =
        advert.cost() < games.infinity() ? costs.put(sender, advert.cost()) : costs.remove(sender);
    // A peer whose old and new costs are both above this node's cannot change its solution.
    if (Math.min(advert.cost(), old == null ? Long.MAX_VALUE : old) > cost(target)
        && plays.containsKey(target)) {
      return List.of(Effect.ignore());
    }
    boolean hadRoute = cost(target) < games.infinity();
    if (!solveAgain(target)) {
      return List.of(Effect.ignore());
    }
    roundHeard = Math.max(roundHeard, advert.round());
    List<Effect<Advert>> effects = new ArrayList<>(timer(interval));
    effects.add(new Effect.Note<>(Effect.Change.COST, cost(target)));
    if (!hadRoute) {
      effects.add(new Effect.Routed<>(target, flow(target)));
    }
    return effects;
  }

  /** Action Wake: advertises one cost that is due. If more are, the timer expires again at once. */
  private List<Effect<Advert>> wake() {
    NodeId target = due.first();
    due.remove(target);
    roundSent = roundHeard + 1;
    List<Effect<Advert>> effects = new ArrayList<>(timer(Duration.ZERO));
    effects.add(Effect.broadcast(new Advert(target, cost(target), roundSent)));
    return effects;
  }

  /** Action Relink. It forgets a peer that has gone, and tells a new one all that it knows. */
  @Override
  public List<Effect<Advert>> onLinksChanged(Set<Arc> down) {
    Set<NodeId> before = peers;
    peers = games.peers(self, down);
    roundHeard = 0;
    roundSent = 0;
    // Distrust may have changed its game too.
    boolean reloaded = !games.row(self).equals(row);
    row = games.row(self);
    known.forEach(
        (target, costs) -> {
          if (costs.keySet().retainAll(peers) || reloaded) {
            solveAgain(target);
          }
        });
    if (!before.containsAll(peers)) {
      plays.keySet().stream().filter(t -> cost(t) < games.infinity()).forEach(due::add);
    }
    return timer(interval);
  }

  /** Solves the node's game again. Returns whether its cost has changed. */
  private boolean solveAgain(NodeId target) {
    long before = cost(target);
    plays.put(target, games.play(self, known.getOrDefault(target, Map.of())));
    if (cost(target) != before) {
      due.add(target);
    }
    return cost(target) != before;
  }

  /** Sets the node's one timer, if any cost is due. */
  private List<Effect<Advert>> timer(Duration delay) {
    return due.isEmpty()
        ? List.of()
        : List.of(new Effect.SetTimer<>(self, delay, Optional.empty(), this::wake));
  }

  public long cost(NodeId target) {
    NodeGames.Play play = plays.get(target);
    return play == null ? games.infinity() : play.cost();
  }

  /**
   * The round of the last cost that this node has sent since a link last changed. It serves only
   * the statistic 'rounds'.
   */
  public int round() {
    return roundSent;
  }

  @Override
  public FlowLabel flow(NodeId target) {
    return new FlowLabel(target, Map.of());
  }

  @Override
  public Split split(FlowLabel flow) {
    NodeGames.Play play = plays.get(flow.target());
    return play == null ? Split.NOWHERE : play.split();
  }

  @Override
  public Optional<BigDecimal> value(NodeId target) {
    return Optional.of(cost(target)).filter(cost -> cost < games.infinity()).map(games::decimal);
  }

  @Override
  public Optional<NodeId> forward(Label label) {
    return split((FlowLabel) label).draw(random);
  }

  @Override
  public long tableEntries() {
    return known.values().stream().mapToLong(Map::size).sum();
  }

  @Override
  public Record state() {
    Set<Known> costs = new HashSet<>();
    known.forEach(
        (target, byPeer) ->
            byPeer.forEach((peer, cost) -> costs.add(new Known(target, peer, cost))));
    return new State(
        costs,
        due,
        plays.keySet().stream()
            .flatMap(target -> NextHop.of(target, self, split(flow(target))))
            .collect(Collectors.toSet()));
  }
}
