package hopcheck.network;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The attribute values that a file or a scenario states for one link. */
public record Attributes(Map<Attribute, BigDecimal> stated) {
  public static final Attributes NONE = new Attributes(Map.of());

  /** The stated value, or else the default if the attribute has one. */
  public Optional<BigDecimal> get(Attribute attribute) {
    return Optional.ofNullable(stated.get(attribute)).or(attribute::fallback);
  }

  public long latencyNanos() {
    return get(Attribute.DELAY)
        .orElseThrow()
        .movePointRight(9)
        .setScale(0, RoundingMode.HALF_EVEN)
        .longValue();
  }

  public Attributes with(Attribute attribute, BigDecimal value) {
    return changed(copy -> copy.put(attribute, attribute.validate(value)));
  }

  /** Returns a copy whose loss is 1 minus the reliability. */
  public Attributes withLossFromReliability() {
    return with(Attribute.LOSS, BigDecimal.ONE.subtract(get(Attribute.RELIABILITY).orElseThrow()));
  }

  public Attributes filledFrom(Attributes defaults) {
    return changed(copy -> defaults.stated.forEach(copy::putIfAbsent));
  }

  public Attributes mergedWith(Attributes parallel) {
    return changed(copy -> parallel.stated.forEach((key, v) -> copy.merge(key, v, key::merge)));
  }

  private Attributes changed(Consumer<Map<Attribute, BigDecimal>> change) {
    Map<Attribute, BigDecimal> copy = new EnumMap<>(Attribute.class);
    copy.putAll(stated);
    change.accept(copy);
    return new Attributes(Collections.unmodifiableMap(copy));
  }
}
