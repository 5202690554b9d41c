package hopcheck.sweep;

import hopcheck.network.NodeId;
import hopcheck.scenario.Figure;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The nodes at which 'adversary at any node' was tried, ranked by the harm in one figure.
 *
 * @param points the sweep's combinations that have a value for the figure, the most harmful first
 */
public record Harm(Figure figure, List<Summary.Combination> points) {
  /** Unless the user names a figure, the ranking uses the first of these that varies by node. */
  private static final List<String> USUAL =
      List.of(
          "dropped-adversary", "intercepted", "captured", "drop-rate", "route-metric", "routes");

  private static final Set<String> BETTER_IF_HIGHER =
      Set.of("routes", "delivered", "delivery-ratio", "goodput", "route-quality", "surviving");

  public static Harm of(Summary summary, List<String> named) {
    Figure figure =
        Stream.concat(named.stream(), USUAL.stream())
            .flatMap(name -> summary.figures().stream().filter(one -> one.name().equals(name)))
            .filter(
                one ->
                    !named.isEmpty()
                        || summary.points().stream()
                                .map(
                                    point ->
                                        Optional.ofNullable(point.figures().get(one))
                                            .map(Summary.Estimate::mean))
                                .distinct()
                                .count()
                            > 1)
            .findFirst()
            .orElse(Figure.BYTES_SENT);
    double sign = BETTER_IF_HIGHER.contains(figure.name()) ? 1 : -1;
    return new Harm(
        figure,
        summary.points().stream()
            .filter(point -> point.figures().containsKey(figure))
            .sorted(Comparator.comparingDouble(point -> sign * mean(point, figure)))
            .toList());
  }

  public double mean(Summary.Combination point) {
    return mean(point, figure);
  }

  /** The adversary's node at a point of the sweep, which is the point's last value. */
  public static NodeId place(Summary.Combination point) {
    return new NodeId(point.values().get(point.values().size() - 1));
  }

  private static double mean(Summary.Combination point, Figure figure) {
    return Objects.requireNonNull(point.figures().get(figure)).mean();
  }
}
