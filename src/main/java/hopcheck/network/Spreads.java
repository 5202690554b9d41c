package hopcheck.network;

import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** The values that link attributes can take in a generated network, as in "metric 1 to 9". */
public record Spreads(List<Spread> stated, boolean lossFromReliability) {
  private static final int MOST_CHOICES = 1000;

  /**
   * One attribute's possible values: those listed or, for a range, any from the first to the
   * second.
   */
  public record Spread(Attribute attribute, List<BigDecimal> values, boolean range) {
    private static final int STEPS = 1000;
    private static final BigDecimal WIDEST = BigDecimal.valueOf(Long.MAX_VALUE);

    public Spread {
      if (range && values.get(0).compareTo(values.get(1)) > 0) {
        throw new BadValue("this range runs backwards", "put the smaller value first");
      } else if (Set.copyOf(values).size() < values.size() && !range) {
        throw new BadValue("a value is listed twice");
      }
    }

    BigDecimal draw(RandomGenerator random) {
      if (!range) {
        return values.get(random.nextInt(values.size()));
      }
      BigDecimal width = values.get(1).subtract(values.get(0));
      boolean whole =
          attribute.dimension() == Dimension.NUMBER
              && values.stream().allMatch(value -> value.scale() <= 0)
              && width.compareTo(WIDEST) < 0;
      BigDecimal offset =
          whole
              ? BigDecimal.valueOf(random.nextLong(width.longValue() + 1))
              : width
                  .multiply(BigDecimal.valueOf(random.nextInt(STEPS + 1)))
                  .divide(BigDecimal.valueOf(STEPS));
      return values.get(0).add(offset);
    }
  }

  /** Returns every combination of the listed values. */
  public List<Attributes> every() {
    List<Attributes> choices = List.of(Attributes.NONE);
    for (Spread spread : stated) {
      choices =
          choices.stream()
              .flatMap(
                  some ->
                      spread.values().stream().map(value -> some.with(spread.attribute(), value)))
              .toList();
      if (choices.size() > MOST_CHOICES) {
        throw new BadValue("a link has more than " + Words.count(MOST_CHOICES, "choice"));
      }
    }
    return lossFromReliability
        ? choices.stream().map(Attributes::withLossFromReliability).toList()
        : choices;
  }

  /**
   * Returns a source of random attributes. Each attribute has its own random stream, so that adding
   * one leaves the values of the others unchanged.
   */
  Supplier<Attributes> drawing(SplittableRandom random) {
    Map<Attribute, SplittableRandom> streams = new EnumMap<>(Attribute.class);
    for (Attribute attribute : Attribute.values()) {
      streams.put(attribute, random.split());
    }
    return () -> {
      Attributes drawn = Attributes.NONE;
      for (Spread spread : stated) {
        RandomGenerator stream = Objects.requireNonNull(streams.get(spread.attribute()));
        drawn = drawn.with(spread.attribute(), spread.draw(stream));
      }
      return lossFromReliability ? drawn.withLossFromReliability() : drawn;
    };
  }
}
