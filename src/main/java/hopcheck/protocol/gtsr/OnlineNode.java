package hopcheck.protocol.gtsr;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Cost;
import hopcheck.protocol.Effect;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Packet;
import hopcheck.protocol.Value;
import hopcheck.scenario.Flow;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.random.RandomGenerator;

/** Section 3.2.2: iteration (6), distributed as in distance-vector routing. */
final class OnlineNode implements Router {
  private final NodeId self;
  private final NodeGames games;
  private final Duration interval;
  private final RandomGenerator random;

  /** For each target, the last finite cost from each peer. */
  private final Map<NodeId, Map<NodeId, Long>> known = new HashMap<>();

  private final Map<NodeId, NodeGames.Play> plays = new TreeMap<>();

  /** The targets whose cost it has yet to advertise. */
  private final NavigableSet<NodeId> due = new TreeSet<>();

  private Set<NodeId> peers;
  private int roundHeard;
  private int roundSent;

  OnlineNode(NodeId self, NodeGames games, Duration interval, RandomGenerator random) {
    this.self = self;
    this.games = games;
    this.interval = interval;
    this.random = random;
    this.peers = games.peers(self, Set.of());
  }

  /** A source asks for nothing: the exchange starts at the target. */
  @Override
  public List<Effect> discover(NodeId target) {
    return List.of();
  }

  /** Action Discover. */
  @Override
  public List<Effect> onTargeted() {
    if (plays.putIfAbsent(self, new NodeGames.Play(0, Split.NOWHERE)) == null) {
      due.add(self);
    }
    return timer(interval);
  }

  /** Action Receive. */
  @Override
  public List<Effect> receive(NodeId sender, Packet packet) {
    Advert advert = (Advert) packet;
    NodeId target = advert.target();
    if (target.equals(self) || !peers.contains(sender)) {
      return List.of(new Effect.Ignore());
    }
    Map<NodeId, Long> costs = known.computeIfAbsent(target, t -> new HashMap<>());
    if (advert.cost() < games.infinity()) {
      costs.put(sender, advert.cost());
    } else {
      costs.remove(sender);
    }
    boolean hadRoute = cost(target) < games.infinity();
    if (!replay(target)) {
      return List.of(new Effect.Ignore());
    }
    roundHeard = Math.max(roundHeard, advert.round());
    List<Effect> effects = new ArrayList<>(timer(interval));
    effects.add(
        new Effect.Remark("takes the cost from %s, so its own is " + games.print(cost(target))));
    if (!hadRoute) {
      effects.add(new Effect.Routed(target, flow(target)));
    }
    return effects;
  }

  /** Action Wake. */
  @Override
  public List<Effect> wake(Timer timer) {
    NodeId target = due.first();
    due.remove(target);
    roundSent = roundHeard + 1;
    List<Effect> effects = new ArrayList<>(timer(Duration.ZERO));
    effects.add(
        new Effect.Transmit(Frame.broadcast(self, new Advert(target, cost(target), roundSent))));
    return effects;
  }

  /** Action Relink. It forgets a peer that has gone, and tells a new one all that it knows. */
  @Override
  public List<Effect> notice(Set<Arc> down) {
    Set<NodeId> before = peers;
    peers = games.peers(self, down);
    roundHeard = 0;
    roundSent = 0;
    known.forEach(
        (target, costs) -> {
          costs.keySet().retainAll(peers);
          // Distrust may have changed its game too.
          replay(target);
        });
    if (!before.containsAll(peers)) {
      plays.keySet().stream().filter(t -> cost(t) < games.infinity()).forEach(due::add);
    }
    return timer(interval);
  }

  /** Solves its game again. Returns whether the cost has changed. */
  private boolean replay(NodeId target) {
    long before = cost(target);
    plays.put(target, games.play(self, known.getOrDefault(target, Map.of())));
    if (cost(target) != before) {
      due.add(target);
    }
    return cost(target) != before;
  }

  private List<Effect> timer(Duration delay) {
    return due.isEmpty()
        ? List.of()
        : List.of(new Effect.SetTimer(delay, Due.TIMER, Optional.empty()));
  }

  long cost(NodeId target) {
    NodeGames.Play play = plays.get(target);
    return play == null ? games.infinity() : play.cost();
  }

  /** Of its last cost since a link last changed. */
  int round() {
    return roundSent;
  }

  @Override
  public Flow flow(NodeId target) {
    return new Flow(target, Map.of());
  }

  @Override
  public Split split(Flow flow) {
    NodeGames.Play play = plays.get(flow.target());
    return play == null ? Split.NOWHERE : play.split();
  }

  @Override
  public Optional<BigDecimal> value(NodeId target) {
    return Optional.of(cost(target)).filter(cost -> cost < games.infinity()).map(games::decimal);
  }

  @Override
  public Optional<NodeId> forward(Label label) {
    return split((Flow) label).draw(random);
  }

  @Override
  public Map<Cost, Long> costs() {
    return Map.of(Cost.TABLE_ENTRIES, known.values().stream().mapToLong(Map::size).sum());
  }

  @Override
  public Value.Fields state() {
    List<Value> entries = new ArrayList<>();
    known.forEach(
        (target, costs) ->
            costs.forEach(
                (peer, cost) ->
                    entries.add(
                        Value.fields(
                            Map.of(
                                "target", Value.of(target),
                                "peer", Value.of(peer),
                                "cost", Value.of(cost))))));
    return Router.state(
        entries,
        due,
        plays.keySet().stream().flatMap(t -> Router.links(t, self, split(flow(t)))).toList());
  }
}
