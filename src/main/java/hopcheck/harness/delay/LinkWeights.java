package hopcheck.harness.delay;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.protocol.delay.Delays;
import hopcheck.protocol.delay.Metric;
import hopcheck.protocol.delay.Parameters;
import hopcheck.protocol.delay.Weights;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** Reads the weights of a network's links, and refuses those that the protocol cannot work with. */
final class LinkWeights {
  private LinkWeights() {}

  static Weights read(Metric metric, Network network, Attribute using) {
    Function<Arc, String> name = arc -> "link " + network.format(arc);
    SortedMap<BigDecimal, Arc> examples = new TreeMap<>();
    network
        .values(using)
        .forEach(
            (weight, arc) ->
                examples.put(
                    weight.orElseThrow(
                        () ->
                            new BadValue(
                                name.apply(arc) + " has no " + Words.of(using),
                                "give it one in the network's block")),
                    arc));
    Weights weights =
        new Weights(
            metric,
            network,
            using,
            new TreeSet<>(examples.isEmpty() ? Set.of(BigDecimal.ONE) : examples.keySet()));
    examples.forEach(
        (weight, arc) -> {
          if (weight.signum() < 0
              || weights.isBetter(weights.met(weights.initial(), weight), weights.initial())) {
            throw new BadValue(
                "%s has %s %s, which is no weight of a %s metric"
                    .formatted(
                        name.apply(arc), Words.of(using), DelaySchema.print(weight), metric.name()),
                "no weight is negative, or makes a path better. 'using' names the attribute to read");
          }
        });
    return weights;
  }

  /** Refuses a network whose waits would be too long, or too close for the clock to tell apart. */
  static void refuseBadWaits(Delays delays) {
    Parameters parameters = delays.parameters();
    Weights weights = delays.weights();
    if (parameters.localFlow()) {
      refuseUnorderedLinks(delays);
      return;
    }
    for (BigDecimal weight : List.of(weights.inUse().first(), weights.inUse().last())) {
      BigDecimal value = weights.met(weights.initial(), weight);
      if (parameters.cap().isEmpty()
          && !delays.isDiscarded(value)
          && delays.exact(value).compareTo(Delays.LONGEST) > 0) {
        throw new BadValue(
            "a link of weight "
                + DelaySchema.print(weight)
                + " would make a node wait more than three years",
            "lower the scale, or use 'mapping log'");
      }
    }
  }

  /**
   * Under local timing with a flow metric, one wait for a link must exceed the waits for a whole
   * path of better links (the inequality after the paper's (15)). Refuses weights for which
   * rounding to the clock's resolution breaks that.
   */
  private static void refuseUnorderedLinks(Delays delays) {
    Parameters parameters = delays.parameters();
    long worse = Long.MAX_VALUE;
    for (BigDecimal weight : delays.weights().inUse()) {
      long delay = delays.linkDelay(weight, BigDecimal.ONE);
      if (weight.stripTrailingZeros().scale() > 0) {
        throw new BadValue(
            "the local flow mapping needs whole weights, found " + DelaySchema.print(weight),
            "use 'timing differential'");
      } else if (delay == 0 || delay * (parameters.bound() - 1.0) >= (double) worse) {
        throw new BadValue(
            "the local flow mapping waits scale * %d^-%s on a link of that weight, which is too fine for the clock's resolution of %s"
                .formatted(
                    parameters.bound(),
                    DelaySchema.print(weight),
                    Dimension.TIME.print(Dimension.seconds(parameters.resolution()))),
            "use 'timing differential', smaller weights or a larger scale");
      }
      worse = delay;
    }
  }
}
