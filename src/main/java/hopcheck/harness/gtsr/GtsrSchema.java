package hopcheck.harness.gtsr;

import hopcheck.game.GameParameters;
import hopcheck.harness.Field;
import hopcheck.harness.Frame;
import hopcheck.harness.Records;
import hopcheck.harness.Schema;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.gtsr.Advert;
import hopcheck.protocol.gtsr.NodeGames;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The schema of the online game's only packet, which advertises a cost. Costs are whole multiples
 * of the resolution, so this class also converts the links' times and risks to that unit.
 */
final class GtsrSchema implements Schema<Advert> {
  static final List<Field> FIELDS =
      List.of(new Field("target", Field.Form.NODE), new Field("cost", Field.Form.QUANTITY));

  private final GtsrSettings options;
  private final BigDecimal resolution;
  private final Network network;
  private final long infinity;
  private final NodeGames games;
  private Optional<String> rounded = Optional.empty();

  GtsrSchema(GtsrSettings options, Network network) {
    this.options = options;
    this.resolution = options.resolution();
    this.network = network;
    Map<NodeId, NodeGames.Row> rows = new HashMap<>();
    // Distrust can raise any link's chance of interception up to 1, and infinity must stay above
    // every cost even then.
    long worst =
        options.distrusts()
            ? addRows(network.with(Attribute.SCAN, link -> BigDecimal.ONE), rows)
            : 0;
    infinity = Math.max(worst, addRows(network, rows)) * (network.nodes().size() - 1) + 1;
    games = new NodeGames(rows, resolution, infinity);
  }

  NodeGames games() {
    return games;
  }

  /** Reloads the links' risks from a copy of the network that reflects distrust. */
  void load(Network seen) {
    Map<NodeId, NodeGames.Row> rows = new HashMap<>();
    addRows(seen, rows);
    games.load(rows);
  }

  @Override
  public List<Field> fields() {
    return FIELDS;
  }

  @Override
  public Value.Fields describe(Frame<Advert> frame) {
    return Records.describe(frame.packet())
        .keeping(name -> !name.equals("round"))
        .with("kind", Value.of(Advert.KIND.name()));
  }

  @Override
  public String format(Frame<Advert> frame) {
    return print(frame.packet().cost()) + " to " + network.format(frame.packet().target());
  }

  @Override
  public Value parseQuantity(String text) {
    return Value.of(parse(text));
  }

  @Override
  public String formatQuantity(Value cost) {
    return print(cost.number());
  }

  /**
   * Adds each node's link times and weights to {@code rows}, with the risks taken from {@code
   * seen}. Returns the highest cost of a link.
   */
  private long addRows(Network seen, Map<NodeId, NodeGames.Row> rows) {
    long dearest = 0;
    for (NodeId node : options.online() ? network.nodes() : Set.<NodeId>of()) {
      Map<NodeId, Long> risks = new TreeMap<>();
      network.neighbours(node).stream()
          .filter(to -> network.has(new Arc(to, node)))
          .forEach(
              to -> risks.put(to, units(options.terms().risk(seen, new Arc(node, to)), node, to)));
      BigInteger scale =
          risks.values().stream()
              .filter(risk -> risk > 0)
              .map(BigInteger::valueOf)
              .reduce(BigInteger.ONE, (a, b) -> a.multiply(b).divide(a.gcd(b)));
      SortedMap<NodeId, NodeGames.Link> links = new TreeMap<>();
      for (Map.Entry<NodeId, Long> link : risks.entrySet()) {
        long time =
            units(options.terms().time(network, new Arc(node, link.getKey())), node, link.getKey());
        long risk = link.getValue();
        BigInteger weight = risk == 0 ? BigInteger.ZERO : scale.divide(BigInteger.valueOf(risk));
        links.put(link.getKey(), new NodeGames.Link(time, weight));
        dearest = Math.max(dearest, time + risk);
      }
      rows.put(node, new NodeGames.Row(scale, links));
    }
    return dearest;
  }

  /** Names a link's value that had to be rounded to the resolution, if there is one. */
  Optional<String> rounded() {
    return rounded;
  }

  String print(long cost) {
    return cost >= infinity ? "infinite" : Dimension.NUMBER.print(games.decimal(cost));
  }

  private long parse(String text) {
    if (Words.lower(text).equals("infinite")) {
      return infinity;
    }
    var unused = GameParameters.amount(text);
    return whole(Dimension.NUMBER.parse(text)).min(BigDecimal.valueOf(infinity)).longValue();
  }

  private long units(double amount, NodeId from, NodeId to) {
    BigDecimal units = whole(BigDecimal.valueOf(amount));
    // A product of two doubles is not exact, even where that of the decimals is.
    if (Math.abs(units.multiply(resolution).doubleValue() - amount) > 1e-12 * amount) {
      rounded = Optional.of("the time or the pT of " + network.path(List.of(from, to)));
      if (units.signum() == 0) {
        throw new BadValue(rounded.get() + " is below the resolution", "make the resolution finer");
      }
    }
    if (units.doubleValue() * (network.nodes().size() + 1) > Long.MAX_VALUE / 4.0) {
      throw new BadValue("the costs are too large for this resolution", "make it coarser");
    }
    return units.longValue();
  }

  private BigDecimal whole(BigDecimal amount) {
    return amount.divide(resolution, 0, RoundingMode.HALF_EVEN);
  }
}
