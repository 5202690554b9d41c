package hopcheck.network;

import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A quantity that a link can have, with its dimension and its default value, if any. */
public enum Attribute {
  METRIC(Dimension.NUMBER, "1"),
  RELIABILITY(Dimension.FRACTION, "1"),
  CAPACITY(Dimension.RATE, ""),
  DISTANCE(Dimension.LENGTH, ""),
  DELAY(Dimension.TIME, "0.001"),
  LOSS(Dimension.FRACTION, "0"),
  QUEUE(Dimension.NUMBER, "100"),
  SCAN(Dimension.FRACTION, ""),
  PENALTY(Dimension.NUMBER, "");

  private static final BigDecimal LONGEST_DELAY_SECONDS = new BigDecimal("1e6");

  private final Dimension dimension;
  private final @Nullable BigDecimal fallback;

  Attribute(Dimension dimension, String fallback) {
    this.dimension = dimension;
    this.fallback = fallback.isEmpty() ? null : new BigDecimal(fallback);
  }

  public Dimension dimension() {
    return dimension;
  }

  public BigDecimal parse(String text) {
    return validate(dimension.parse(text));
  }

  /**
   * A note for the user, if routes are ranked by this attribute the wrong way round.
   *
   * @param prefersHigher whether the route with the higher value wins
   * @param remedy what to write instead
   */
  public Optional<String> noteOnRanking(boolean prefersHigher, String remedy) {

    if (this == METRIC || higherIsBetter() == prefersHigher) {
      return Optional.empty();
    }
    return Optional.of(
        "a link with a %s %s is better, but 'using %2$s' here prefers the %s ones. %s"
            .formatted(
                higherIsBetter() ? "higher" : "lower",
                Words.of(this),
                prefersHigher ? "higher" : "lower",
                remedy));
  }

  public boolean higherIsBetter() {
    return this == RELIABILITY || this == CAPACITY || this == QUEUE;
  }

  Optional<BigDecimal> fallback() {
    return Optional.ofNullable(fallback);
  }

  /** The value for two parallel links taken as one. */
  BigDecimal merge(BigDecimal a, BigDecimal b) {
    return switch (this) {
      case CAPACITY -> a.add(b).stripTrailingZeros();
      case RELIABILITY, QUEUE -> a.max(b);
      case METRIC, DISTANCE, DELAY, LOSS, SCAN, PENALTY -> a.min(b);
    };
  }

  public BigDecimal validate(BigDecimal value) {
    String fault = "";
    if (value.signum() < 0 && this != METRIC) {
      fault = "cannot be negative";
    } else if (dimension == Dimension.FRACTION && value.compareTo(BigDecimal.ONE) > 0) {
      fault = "is at most 1, or 100%";
    } else if (this == QUEUE && value.stripTrailingZeros().scale() > 0) {
      fault = "is a whole number of packets";
    } else if (this == PENALTY && value.doubleValue() > 1e100) {
      fault = "is at most 1e100";
    } else if (this == DELAY && value.compareTo(LONGEST_DELAY_SECONDS) > 0) {
      fault = "is at most " + dimension.print(LONGEST_DELAY_SECONDS);
    }
    if (!fault.isEmpty()) {
      throw new BadValue(
          "%s %s, found %s".formatted(Words.of(this), fault, dimension.print(value)));
    }
    return value.stripTrailingZeros();
  }
}
