package hopcheck.protocol.delay;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/** The three metrics of section 2. */
public final class Metrics {
  /** The sum of the weights. Less is better. */
  record Distance() implements Metric {
    @Override
    public String name() {
      return "distance";
    }

    @Override
    public BigDecimal initial(BigDecimal largestWeight) {
      return BigDecimal.ZERO;
    }

    @Override
    public BigDecimal extend(BigDecimal path, BigDecimal weight) {
      return path.add(weight);
    }

    @Override
    public boolean higherIsBetter() {
      return false;
    }

    @Override
    public Optional<Mapping> additiveUnder() {
      return Optional.of(Mapping.LINEAR);
    }
  }

  /** The product of the weights, which are probabilities. */
  public record Reliability() implements Metric {
    @Override
    public String name() {
      return "reliability";
    }

    @Override
    public BigDecimal initial(BigDecimal largestWeight) {
      return BigDecimal.ONE;
    }

    @Override
    public BigDecimal extend(BigDecimal path, BigDecimal weight) {
      return path.multiply(weight);
    }

    @Override
    public boolean higherIsBetter() {
      return true;
    }

    @Override
    public Optional<Mapping> additiveUnder() {
      return Optional.of(Mapping.LOG);
    }
  }

  /** The smallest weight, which is the capacity of the bottleneck. */
  record Bottleneck() implements Metric {
    @Override
    public String name() {
      return "flow";
    }

    @Override
    public BigDecimal initial(BigDecimal largestWeight) {
      return largestWeight;
    }

    @Override
    public BigDecimal extend(BigDecimal path, BigDecimal weight) {
      return path.min(weight);
    }

    @Override
    public boolean higherIsBetter() {
      return true;
    }
  }

  public static final List<Metric> OF_THE_PAPER =
      List.of(new Distance(), new Reliability(), new Bottleneck());

  private Metrics() {}
}
