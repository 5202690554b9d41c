package hopcheck.protocol.gtsr;

import hopcheck.network.NodeId;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.random.RandomGenerator;

/** One node's next hops. Each gets packets in proportion to its weight. */
public final class Split {
  public static final Split NOWHERE = new Split(new TreeMap<>());

  private final SortedMap<NodeId, BigDecimal> weights;
  private final BigDecimal total;
  private final List<Optional<NodeId>> hops;

  /** The first next hop, which needs no draw if it is the only one. */
  private final Optional<NodeId> only;

  /** For each next hop, the probability of drawing it or one before it. */
  private final double[] cumulative;

  Split(SortedMap<NodeId, BigDecimal> weights) {
    this.weights = weights;
    total = weights.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    hops = weights.keySet().stream().map(Optional::of).toList();
    only = hops.isEmpty() ? Optional.empty() : hops.get(0);
    cumulative = weights.values().stream().mapToDouble(w -> share(w).doubleValue()).toArray();
    for (int i = 1; i < cumulative.length; i++) {
      cumulative[i] += cumulative[i - 1];
    }
  }

  public Set<NodeId> hops() {
    return weights.keySet();
  }

  public SortedMap<NodeId, BigDecimal> probabilities() {
    SortedMap<NodeId, BigDecimal> probabilities = new TreeMap<>(weights);
    probabilities.replaceAll((hop, weight) -> share(weight));
    return probabilities;
  }

  /** Operator Mean: the mean of a value over the next hops, by their weights. It rounds down. */
  public long mean(ToLongFunction<NodeId> value) {
    BigDecimal sum = BigDecimal.ZERO;
    for (Map.Entry<NodeId, BigDecimal> hop : weights.entrySet()) {
      sum = sum.add(hop.getValue().multiply(BigDecimal.valueOf(value.applyAsLong(hop.getKey()))));
    }
    return weights.isEmpty() ? 0 : sum.divideToIntegralValue(total).longValue();
  }

  Optional<NodeId> draw(RandomGenerator random) {
    if (cumulative.length <= 1) {
      return only;
    }
    double drawn = random.nextDouble();
    int index = 0;
    while (index < cumulative.length - 1 && drawn >= cumulative[index]) {
      index++;
    }
    return hops.get(index);
  }

  private BigDecimal share(BigDecimal weight) {
    return weight.divide(total, new MathContext(15)).stripTrailingZeros();
  }
}
