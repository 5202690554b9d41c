package hopcheck.protocol.gtsr;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Attacker;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Model;
import hopcheck.protocol.Position;
import hopcheck.protocol.Reach;
import hopcheck.protocol.Referee;
import hopcheck.protocol.Scene;
import hopcheck.protocol.Value;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** One game on one network: builds its nodes, and translates between them and the model. */
final class GtsrDeployment implements Deployment {
  private final Options options;
  private final Network network;
  private final long seed;
  private final NodeGames games;
  private final Policies policies;

  GtsrDeployment(Options options, Network network, long seed) {
    this.options = options;
    this.network = network;
    this.seed = seed;
    this.games = new NodeGames(options, network);
    this.policies = new Policies(options, network);
  }

  @Override
  public Router node(NodeId id) {
    long own = seed;
    for (char letter : id.text().toCharArray()) {
      own = new SplittableRandom(own).nextLong() + letter;
    }
    RandomGenerator random = new SplittableRandom(own).split();
    return options.online()
        ? new OnlineNode(id, games, options.interval(), random)
        : new OfflineNode(id, policies, options.recompute(), random);
  }

  @Override
  public Attacker attacker(Position position) {
    return new Liar(position.self(), games, node(position.self()));
  }

  @Override
  public Referee referee(Scene scene) {
    return new GtsrReferee(options, network, games, scene);
  }

  @Override
  public boolean settles() {
    return true;
  }

  @Override
  public boolean routesAtSource() {
    return options.forwarding() == Options.Forwarding.SOURCE;
  }

  @Override
  public void heed(Map<NodeId, Long> distrust) {
    Network seen = options.suspect(network, options.distrust().orElseThrow().with(distrust));
    games.load(options, seen);
    policies.load(seen);
  }

  @Override
  public boolean floods() {
    return options.online() && everyOrder();
  }

  @Override
  public boolean everyOrder() {
    return options.orders() == Options.Orders.EVERY;
  }

  @Override
  public List<String> advice() {
    return floods()
        ? List.of("'orders one' searches one order of delivery, and reaches much further")
        : List.of();
  }

  @Override
  public Value.Fields describe(Frame frame) {
    return ((Advert) frame.packet()).describe();
  }

  @Override
  public List<Edit> spell(Value.Fields packet) {
    return List.of(
        Edit.of("target", packet.get("target")),
        Edit.of("cost", games.print(packet.get("cost").number())));
  }

  @Override
  public String tell(Frame frame) {
    Advert advert = (Advert) frame.packet();
    return games.print(advert.cost()) + " to " + network.path(List.of(advert.target()));
  }

  @Override
  public List<String> notes() {
    long oneWay = network.arcs().keySet().stream().filter(l -> !network.has(l.reversed())).count();
    return Stream.concat(
            options.online() && oneWay > 0
                ? Stream.of("no cost can travel against " + Words.count(oneWay, "one-way link"))
                : Stream.empty(),
            games
                .rounded()
                .map(value -> value + " is rounded to the resolution, and so may others be")
                .stream())
        .toList();
  }

  @Override
  public Optional<Model> model(Reach reach) {
    if (games.rounded().isPresent()) {
      throw new BadValue(
          games.rounded().get()
              + " is no multiple of the resolution, so a verdict would be about another game",
          "make the resolution finer, or the value rounder");
    }
    List<NodeId> names =
        Stream.concat(network.nodes().stream(), Stream.of(network.stranger())).sorted().toList();
    Value.Fields settings =
        Value.fields(
            Map.of(
                "online",
                Value.of(options.online()),
                "recompute",
                Value.of(options.recompute().isPresent()),
                "failures",
                Value.of(options.failures()),
                "always",
                Value.of(options.judge() == Options.Judge.ALWAYS),
                "everyOrder",
                Value.of(everyOrder()),
                "infinity",
                Value.of(games.infinity()),
                "order",
                Value.table(names, name -> Value.of(names.indexOf(name))),
                "games",
                Value.table(network.nodes(), this::game),
                "policies",
                Value.set(options.online() ? List.of() : policies(reach), p -> p)));
    List<String> conditions = new ArrayList<>();
    conditions.add(
        options.judge() == Options.Judge.ALWAYS
            ? "cycle-freedom is judged on the policies after each step, and the rest once all have settled after the last event"
            : "policies are judged once all have settled after the last event, and not before");
    if (options.online()) {
      conditions.add("costs are rounded up to multiples of " + games.print(1));
    }
    if (!reach.adversaries().isEmpty()) {
      conditions.add("a packet is followed until it reaches an adversary, and then counts as lost");
    }
    return Optional.of(
        new Model(
            "GtsrEdits",
            "",
            Optional.of("GtsrReduced"),
            settings,
            Set.of(),
            conditions,
            List.of(
                options.online()
                    ? "an edit makes its cost 0, infinite, or one link's time more or less; a cost that is out of date takes none"
                    : "no node listens to costs, as the source computes the policy")));
  }

  private Value game(NodeId node) {
    NodeGames.Row row = games.row(node);
    BigInteger weights =
        row.links().values().stream()
            .map(NodeGames.Link::weight)
            .reduce(BigInteger.TWO, BigInteger::add);
    BigInteger largest = BigInteger.valueOf(Math.max(games.infinity(), Walks.WHOLE));
    if (row.scale().add(weights.multiply(largest)).bitLength() >= Integer.SIZE) {
      throw new BadValue(
          "the costs at " + network.path(List.of(node)) + " do not fit TLC's 32-bit integers",
          games.infinity() > Walks.WHOLE
              ? "try a coarser resolution, such as 0.01"
              : "give its links fewer different scans and penalties, or rounder ones");
    }
    SortedMap<NodeId, Value> links = new TreeMap<>();
    row.links()
        .forEach(
            (peer, link) ->
                links.put(
                    peer,
                    Value.fields(
                        Map.of(
                            "tau", Value.of(link.time()),
                            "weight", Value.of(link.weight().longValue())))));
    return Value.fields(
        Map.of("scale", Value.of(row.scale().longValue()), "links", new Value.Table(links)));
  }

  /** The solver's answer to every question that a source can have. */
  private List<Value> policies(Reach reach) {
    List<Value> answers = new ArrayList<>();
    for (Set<Arc> down : reach.outages()) {
      for (Arc ends : reach.discoveries()) {
        List<Value> next = policies.of(ends.from(), ends.to(), down).flow().links().toList();
        answers.add(
            Value.fields(
                Map.of(
                    "ends", Value.of(ends),
                    "down", Value.set(down, Value::of),
                    "next", Value.set(next, link -> link))));
      }
    }
    return answers;
  }
}
