package hopcheck.protocol.gtsr;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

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
  public record Row(BigInteger scale, SortedMap<NodeId, Link> links) {}

  /**
   * The solution of one node's game: its cost to the target, and the split that gives that cost.
   */
  public record Play(long cost, Split split) {}

  private record Offer(NodeId peer, long via, BigInteger weight) {}

  private static final Comparator<Offer> CHEAPEST_FIRST = Comparator.comparingLong(Offer::via);

  private final BigDecimal resolution;
  private final long infinity;
  private Map<NodeId, Row> rows;

  public NodeGames(Map<NodeId, Row> rows, BigDecimal resolution, long infinity) {
    this.rows = rows;
    this.resolution = resolution;
    this.infinity = infinity;
  }

  /**
   * Takes other risks for the same links. Section 3.2.1 lets p follow distrust, which the model
   * leaves out.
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
    return rows.getOrDefault(node, new Row(BigInteger.ONE, Collections.emptySortedMap()));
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
    SortedMap<NodeId, BigDecimal> risky = new TreeMap<>();
    SortedMap<NodeId, BigDecimal> safe = new TreeMap<>();
    for (Offer next : offers) {
      NodeId peer = next.peer();
      long offer = next.via();
      BigInteger weight = next.weight();
      if (offer > cost) {
        break;
      }
      // A safe link must be no dearer than the mix before that is rounded up.
      if (weight.signum() == 0
          && offer <= cost
          && denominator.multiply(BigInteger.valueOf(offer)).compareTo(numerator) <= 0) {
        cost = offer;
        safe.put(peer, BigDecimal.ONE);
      } else if (offer < cost) {
        numerator = numerator.add(weight.multiply(BigInteger.valueOf(offer)));
        denominator = denominator.add(weight);
        cost =
            Math.min(cost, numerator.subtract(BigInteger.ONE).divide(denominator).longValue() + 1);
        risky.put(peer, new BigDecimal(weight));
      }
    }
    return new Play(
        cost, cost == infinity ? Split.NOWHERE : new Split(safe.isEmpty() ? risky : safe));
  }

  /** A cost in the user's units. */
  public BigDecimal decimal(long cost) {
    return resolution.multiply(BigDecimal.valueOf(cost)).stripTrailingZeros();
  }
}
