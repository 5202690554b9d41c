package hopcheck.harness.gtsr;

import hopcheck.harness.Bounds;
import hopcheck.harness.Model;
import hopcheck.harness.Records;
import hopcheck.harness.Specification;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.gtsr.NodeGames;
import hopcheck.protocol.gtsr.Policies;
import hopcheck.protocol.gtsr.Router;
import hopcheck.text.BadValue;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The model of one game on one network: the constants of spec/Gtsr.tla. */
record GtsrSpecification(
    GtsrSettings options, Network network, GtsrSchema schema, Policies policies)
    implements Specification {

  private record Answer(Arc ends, Set<Arc> down, Set<Router.NextHop> next) {}

  @Override
  public boolean floods() {
    return options.online() && everyOrder();
  }

  @Override
  public boolean everyOrder() {
    return options.orders() == GtsrSettings.Orders.EVERY;
  }

  @Override
  public List<String> advice() {
    return floods()
        ? List.of("'orders one' searches one order of delivery, and reaches much further")
        : List.of();
  }

  @Override
  public Model model(Bounds bounds) {
    if (schema.rounded().isPresent()) {
      throw new BadValue(
          schema.rounded().get()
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
                Value.of(options.judge() == GtsrSettings.Judge.ALWAYS),
                "everyOrder",
                Value.of(everyOrder()),
                "infinity",
                Value.of(schema.games().infinity()),
                "order",
                Value.table(names, name -> Value.of(names.indexOf(name))),
                "games",
                Value.table(network.nodes(), this::game),
                "policies",
                Value.set(options.online() ? List.of() : policies(bounds), p -> p)));
    List<String> conditions = new ArrayList<>();
    conditions.add(
        options.judge() == GtsrSettings.Judge.ALWAYS
            ? "cycle-freedom is judged on the policies after each step, and the rest once all have settled after the last event"
            : "policies are judged once all have settled after the last event, and not before");
    if (options.online()) {
      conditions.add("costs are rounded up to multiples of " + schema.print(1));
    }
    if (!bounds.adversaries().isEmpty()) {
      conditions.add("a packet is followed until it reaches an adversary, and then counts as lost");
    }
    return Model.of(
        "Gtsr",
        settings,
        Set.of(),
        conditions,
        List.of(
            options.online()
                ? "an edit makes its cost 0, infinite, one link's time more or less, or just either side of a cost at which a neighbour changes its next hops; a cost that is out of date takes none"
                : "no node listens to costs, as the source computes the policy"));
  }

  private Value game(NodeId node) {
    NodeGames.Row row = schema.games().row(node);
    BigInteger weights =
        row.links().values().stream()
            .map(NodeGames.Link::weight)
            .reduce(BigInteger.TWO, BigInteger::add);
    BigInteger largest = BigInteger.valueOf(Math.max(schema.games().infinity(), Walks.WHOLE));
    if (row.scale().add(weights.multiply(largest)).bitLength() >= Integer.SIZE) {
      throw new BadValue(
          "the costs at " + network.format(node) + " do not fit TLC's 32-bit integers",
          schema.games().infinity() > Walks.WHOLE
              ? "try a coarser resolution, such as 0.01"
              : "give its links fewer different scans and penalties, or rounder ones");
    }
    SortedMap<NodeId, Value> links = new TreeMap<>();
    row.links().forEach((peer, link) -> links.put(peer, Records.describe(link)));
    return Value.fields(
        Map.of("scale", Value.of(row.scale().longValue()), "links", new Value.ByNode(links)));
  }

  /**
   * The offline game's solution for every pair of ends and every set of links that are down. The
   * model looks these up.
   */
  private List<Value> policies(Bounds bounds) {
    List<Value> answers = new ArrayList<>();
    for (Set<Arc> down : bounds.outages()) {
      for (Arc ends : bounds.discoveries()) {
        answers.add(
            Records.describe(
                new Answer(
                    ends,
                    down,
                    policies
                        .of(ends.from(), ends.to(), down)
                        .flow()
                        .nextHops()
                        .collect(Collectors.toSet()))));
      }
    }
    return answers;
  }
}
