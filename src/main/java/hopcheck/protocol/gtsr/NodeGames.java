package hopcheck.protocol.gtsr;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The game (7) at each node, in whole multiples of a small unit, the resolution. Costs are rounded
 * up, so the Java and the model agree to the last digit, and an exchange ends.
 */
public final class NodeGames {
  /**
   * A link as the node that sends on it sees it.
   *
   * @param tau the time that the link takes
   * @param weight the row's scale divided by the link's risk pT, or 0 for a link with no risk
   */
  public record Link(long tau, BigInteger weight) {}

  /**
   * One node's links. The scale is a common multiple of their risks, so that 1/pT can be kept as a
   * whole number.
   */
  public record Row(BigInteger scale, Map<NodeId, Link> links) {
    public Row {
      links = new LinkedHashMap<>(links);
    }
  }

  /**
   * The solution of one node's game: its cost to the target, and the split that gives that cost.
   */
  public static final class Play {
    public static final Play AT_TARGET = new Play(0, List.of());

    private final long cost;
    private final List<Offer> taken;

    /** Made on first use, as most solutions are replaced before a packet follows them. */
    private @Nullable Split split;

    private Play(long cost, List<Offer> taken) {
      this.cost = cost;
      this.taken = taken;
      this.split = taken.isEmpty() ? Split.NOWHERE : null;
    }

    public long cost() {
      return cost;
    }

    public Split split() {
      if (split == null) {
        SortedMap<NodeId, BigDecimal> weights = new TreeMap<>();
        // Links with no risk have no weight, and share the packets evenly.
        taken.forEach(
            offer -> weights.put(offer.peer(), new BigDecimal(offer.weight().max(BigInteger.ONE))));
        split = new Split(weights);
      }
      return split;
    }
  }

  private record Offer(NodeId peer, long via, BigInteger weight) {}

  private static final Comparator<Offer> CHEAPEST_FIRST = Comparator.comparingLong(Offer::via);

  private static final Row NO_LINKS = new Row(BigInteger.ONE, Map.of());

  private final BigDecimal resolution;
  private final long infinity;
  private Map<NodeId, Row> rows;

  public NodeGames(Map<NodeId, Row> rows, BigDecimal resolution, long infinity) {
    this.rows = rows;
    this.resolution = resolution;
    this.infinity = infinity;
  }

  /**
   * Replaces the links' risks. Section 3.2.1 lets p follow distrust, which the model leaves out.
   */
  public void load(Map<NodeId, Row> changed) {
    rows = changed;
  }

  /**
   * A cost above that of any route. Counting up to it is how nodes learn that there is no route.
   */
  public long infinity() {
    return infinity;
  }

  public Row row(NodeId node) {
    return rows.getOrDefault(node, NO_LINKS);
  }

  /**
   * Operator Peers. A cost travels against the packets, so a link must be up in both directions.
   */
  public Set<NodeId> peers(NodeId node, Set<Arc> down) {
    return row(node).links().keySet().stream()
        .filter(to -> !down.contains(new Arc(node, to)) && !down.contains(new Arc(to, node)))
        .collect(Collectors.toSet());
  }

  /**
   * Operators Value and Weights: solves a node's game, given the costs known of some of its peers.
   * It needs no linear program. With c the cost by way of a link and pT its risk, links are taken
   * in order of c while c is below the value V = (1 + Σ c/pT) / Σ (1/pT). Each link taken gets
   * packets in proportion to 1/pT. A link with no risk that is no dearer than V takes them all.
   */
  public Play play(NodeId node, Map<NodeId, Long> known) {
    Row row = row(node);
    List<Offer> offers = new ArrayList<>(known.size());
    known.forEach(
        (peer, its) -> {
          Link link = Objects.requireNonNull(row.links().get(peer));
          offers.add(new Offer(peer, its + link.tau(), link.weight()));
        });
    offers.sort(CHEAPEST_FIRST);
    long cost = infinity;
    BigInteger numerator = row.scale();
    BigInteger denominator = BigInteger.ZERO;
    List<Offer> risky = new ArrayList<>(offers.size());
    List<Offer> safe = new ArrayList<>();
    for (Offer offer : offers) {
      BigInteger via = BigInteger.valueOf(offer.via());
      int toValue = denominator.multiply(via).compareTo(numerator);
      if (toValue > 0 || offer.via() > cost) {
        break;
      }
      if (offer.weight().signum() == 0) {
        cost = offer.via();
        safe.add(offer);
      } else if (toValue < 0 && offer.via() < cost) {
        numerator = numerator.add(offer.weight().multiply(via));
        denominator = denominator.add(offer.weight());
        risky.add(offer);
      }
    }
    if (!risky.isEmpty()) {
      cost = Math.min(cost, numerator.subtract(BigInteger.ONE).divide(denominator).longValue() + 1);
    }
    return new Play(cost, cost == infinity ? List.of() : safe.isEmpty() ? risky : safe);
  }

  /** A cost in the user's units. */
  public BigDecimal decimal(long cost) {
    return resolution.multiply(BigDecimal.valueOf(cost)).stripTrailingZeros();
  }
}
