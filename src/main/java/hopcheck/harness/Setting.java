package hopcheck.harness;

import hopcheck.network.Attribute;
import hopcheck.node.Variant;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One setting of a protocol. The parser refuses a value with a {@code BadValue}.
 *
 * @param choices the allowed words, the default first. Empty if the value is not one of a few words
 */
public record Setting<T>(
    String name, String fallback, Function<String, T> parser, List<String> choices) {
  public static final Setting<Variant> VARIANT = choice("variant", Variant.PUBLISHED);

  /**
   * The variant of flow conservation. It has a name of its own, as the routing beside it may have a
   * variant too.
   */
  public static final Setting<Variant> ACCOUNTS = choice("accounts", Variant.HARDENED);

  /** What one level of distrust counts for, in a routing protocol that avoids distrusted nodes. */
  public static final Setting<BigDecimal> DISTRUST =
      new Setting<>("distrust", "none", Setting::weight);

  /** Whether a discovery protocol reports broken routes and looks for new ones. */
  public static final Setting<Boolean> REPAIR = onOrOff("repair", false);

  /** Whether the data monitor runs. It lets a sweep compare the routing with and without one. */
  public static final Setting<Boolean> MONITORING = onOrOff("monitoring", true);

  /** Routes avoid a node that cannot account for more than this share of its traffic. */
  public static final Setting<BigDecimal> AVOID = new Setting<>("avoid", "none", Dimension::share);

  /** The attribute of a link that the protocol takes for its metric. */
  public static final Setting<Attribute> USING = choice("using", Attribute.METRIC);

  public static final Setting<Relaying> ORDERING = choice("ordering", Relaying.ARRIVAL);

  /** How long a node waits for each unit of a metric, under delay ordering. */
  public static final Setting<Duration> SCALE = time("scale", "10ms");

  /** The nodes that relay at once under delay ordering, in the syntax of {@link NodeChoice}. */
  public static final Setting<String> LEGACY = new Setting<>("legacy", "0%", text -> text);

  /** Whether a node passes on the first request, or waits for a better one. */
  public enum Relaying {
    ARRIVAL,
    DELAY
  }

  public Setting(String name, String fallback, Function<String, T> parser) {
    this(name, fallback, parser, List.of());
  }

  public static Setting<Integer> whole(String name, int fallback, int least, int most) {
    return new Setting<>(
        name, Integer.toString(fallback), text -> (int) Dimension.whole(text, least, most));
  }

  public static <E extends Enum<E>> Setting<E> choice(String name, E fallback) {
    E[] constants = fallback.getDeclaringClass().getEnumConstants();
    return new Setting<>(
        name,
        Words.of(fallback),
        word -> Words.choose(name, word, constants),
        Stream.concat(Stream.of(fallback), Stream.of(constants))
            .distinct()
            .map(Words::of)
            .toList());
  }

  public static Setting<Boolean> onOrOff(String name, boolean fallback) {
    List<String> words = fallback ? List.of("on", "off") : List.of("off", "on");
    return new Setting<>(
        name, words.get(0), word -> Words.choose(name, word, words).equals("on"), words);
  }

  public static Setting<Duration> time(String name, String fallback) {
    return new Setting<>(name, fallback, Dimension::duration);
  }

  /** Describes the default in words, for a setting that is read with {@link Settings#find}. */
  public Setting<T> orElse(String description) {
    return new Setting<>(name, description, parser, choices);
  }

  private static BigDecimal weight(String text) {
    BigDecimal weight = Dimension.NUMBER.parse(text);
    if (weight.signum() < 0 || weight.doubleValue() > 1e9) {
      throw new BadValue("expected a number from 0 to 1e9, found '" + text + "'");
    }
    return weight;
  }
}
