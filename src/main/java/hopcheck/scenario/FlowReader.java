package hopcheck.scenario;

import hopcheck.network.Attribute;
import hopcheck.scenario.grammar.HopParser.AttributeContext;
import hopcheck.scenario.grammar.HopParser.DataContext;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Reads the options of a 'send' statement, such as: rate 1Mbps for 10s. */
final class FlowReader {
  private static final List<String> WORDS = List.of("as", "rate", "size", "for", "window");
  private static final int LARGEST_PACKET = 1_000_000;
  private static final int LARGEST_WINDOW = 1_000_000;

  private final Scope scope;
  private final DataContext send;
  private final Map<String, AttributeContext> given = new HashMap<>();

  FlowReader(Scope scope, DataContext send) {
    this.scope = scope;
    this.send = send;
  }

  /** Returns the flow, or nothing if the statement has no options and so sends a single packet. */
  Optional<Flow> read() {
    for (AttributeContext item : send.attribute()) {
      String name = scope.choose("word", item.word(), WORDS);
      scope.require(given.put(name, item) == null, item, "'" + name + "' is given twice", "");
    }
    if (given.isEmpty()) {
      return Optional.empty();
    }
    Flow flow =
        new Flow(
            value("as", word -> Words.choose("flow", word, Flow.Pacing.values()))
                .orElse(Flow.Pacing.CONSTANT),
            value("for", Dimension::duration).orElse(Duration.ZERO),
            value("size", FlowReader::size).orElse(Flow.DEFAULT_SIZE),
            value("rate", Dimension.RATE::parse).orElse(BigDecimal.ZERO),
            value("window", text -> (int) Dimension.whole(text, 1, LARGEST_WINDOW))
                .orElse(Flow.DEFAULT_WINDOW));
    require(!flow.length().isZero(), "for", "a flow must last some time", "as in: for 10s");
    if (flow.isTcp()) {
      require(!given.containsKey("rate"), "rate", "TCP finds its own rate", "leave this out");
      require(
          scope.network().values(Attribute.CAPACITY).keySet().stream()
              .anyMatch(Optional::isPresent),
          "as",
          "no link has a capacity, so nothing would limit TCP",
          "as in: S -- T capacity 10Mbps");
    } else {
      require(!given.containsKey("window"), "window", "only TCP has a window", "add: as tcp-sack");
      require(flow.rate().signum() > 0, "rate", "a flow needs a rate above 0", "as in: rate 1Mbps");
      require(
          flow.rate().doubleValue() <= 8e9 * flow.size(),
          "rate",
          "this is more than one packet in a nanosecond",
          "");
      require(
          flow.rate().doubleValue() / 8 / flow.size() * (double) flow.length().toNanos() / 1e9
              <= (double) Flow.MOST_EVENTS,
          "for",
          "this flow alone has more than the limit of " + Words.count(Flow.MOST_EVENTS, "event"),
          "make it shorter or slower");
    }
    return Optional.of(flow);
  }

  private <T> Optional<T> value(String name, Function<String, T> parser) {
    return Optional.ofNullable(given.get(name)).map(item -> scope.read(item.value(), parser));
  }

  private void require(boolean condition, String name, String message, String hint) {
    AttributeContext item = given.get(name);
    scope.require(condition, item == null ? send : item, message, hint);
  }

  private static int size(String text) {
    return (int) Dimension.whole(Dimension.SIZE.parse(text).toString(), 1, LARGEST_PACKET);
  }
}
