package hopcheck.benchmarks.suite;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What JMH's results say of one figure.
 *
 * @param ratio the subject's time over that of its fastest peer, round by round
 */
record Measurement(Estimate time, Optional<Estimate> ratio) {
  /** JMH's results list the JVM's arguments, and this one says which figure a result belongs to. */
  static final String FIGURE = "-Dhopcheck.figure=";

  /** The subject's result comes first. */
  static Measurement of(List<JsonNode> results) {
    double[] own = nanos(results.get(0));
    return new Measurement(
        Estimate.of(own),
        results.stream()
            .skip(1)
            .map(Measurement::nanos)
            .map(
                peer ->
                    Estimate.of(
                        IntStream.range(0, own.length)
                            .mapToDouble(i -> own[i] / peer[i])
                            .toArray()))
            .max(Comparator.comparingDouble(Estimate::value)));
  }

  /** The figures of a whole run, by name. Results that the suite did not make are left out. */
  static Map<String, Measurement> allIn(JsonNode results) {
    Map<String, Measurement> figures = new LinkedHashMap<>();
    results
        .valueStream()
        .filter(result -> figureOf(result).isPresent())
        .collect(
            Collectors.groupingBy(
                result -> figureOf(result).orElseThrow(), LinkedHashMap::new, Collectors.toList()))
        .forEach((name, group) -> figures.put(name, of(group)));
    return figures;
  }

  private static Optional<String> figureOf(JsonNode result) {
    return result
        .path("jvmArgs")
        .valueStream()
        .map(JsonNode::asText)
        .filter(argument -> argument.startsWith(FIGURE))
        .map(argument -> argument.substring(FIGURE.length()))
        .findFirst();
  }

  private static double[] nanos(JsonNode result) {
    // Class Packets gives a rate, of hops.
    JsonNode hops = result.at("/secondaryMetrics/hops/rawData/0");
    return hops.isMissingNode()
        ? result
            .at("/primaryMetric/rawData/0")
            .valueStream()
            .mapToDouble(JsonNode::asDouble)
            .toArray()
        : hops.valueStream().mapToDouble(rate -> 1 / rate.asDouble()).toArray();
  }

  /** The ratio, or the time where there is no peer. */
  Estimate headline() {
    return ratio.orElse(time);
  }

  String asText() {
    return time.asTime() + ratio.map(value -> ", " + value.asRatio()).orElse(time.margin());
  }
}
