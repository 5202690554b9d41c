package hopcheck.network;

import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A recipe for generating a network, whose nodes are numbered from 0.
 *
 * @param size the number of nodes, or a grid's rows and columns
 * @param lengths for random placement, the area's width and height and the radio range
 */
public record Shape(Kind kind, List<Integer> size, List<BigDecimal> lengths) {
  public static final int MOST_NODES = 1_000_000;
  public static final int MOST_LINKS = 2_000_000;

  /** Distances are in km, to the millimetre. */
  private static final int DISTANCE_DECIMALS = 6;

  private static final double LONGEST_KM = 1e6;

  /** How the nodes are linked. */
  public enum Kind {
    LINE,
    RING,
    GRID,
    RANDOM
  }

  private interface Linker {
    void link(int from, int to, OptionalDouble distance);
  }

  private record Cell(long column, long row) {}

  public Shape {
    if (size.size() != (kind == Kind.GRID ? 2 : 1)
        || lengths.size() != (kind == Kind.RANDOM ? 3 : 0)) {
      throw new BadValue(
          "these sizes do not fit this shape",
          "write, for example: network "
              + switch (kind) {
                case LINE, RING -> Words.of(kind) + " of 10 nodes";
                case GRID -> "grid of 10 by 20 nodes";
                case RANDOM -> "random of 50 nodes in 1km by 1km with range 250m";
              });
    }
    long nodes = size.stream().mapToLong(n -> n).reduce(1, (a, b) -> a * b);
    int fewest = kind == Kind.RING ? 3 : 2;
    if (nodes < fewest || nodes > MOST_NODES) {
      throw new BadValue(
          "this shape has from " + fewest + " to " + Words.count(MOST_NODES, "node"));
    } else if (lengths.stream()
        .anyMatch(l -> l.doubleValue() < 1e-6 || l.doubleValue() > LONGEST_KM)) {
      throw new BadValue("the sides and the range are from 0.001m to 1000000km");
    }
  }

  /** Formats this shape in the scenario language, as in "grid of 10 by 20 nodes". */
  public String words() {
    List<String> km = lengths.stream().map(Dimension.LENGTH::print).toList();
    return Words.of(kind)
        + " of "
        + size.stream().map(String::valueOf).collect(Collectors.joining(" by "))
        + " nodes"
        + (km.isEmpty()
            ? ""
            : " in %s by %s with range %s".formatted(km.get(0), km.get(1), km.get(2)));
  }

  public Network generate(Spreads spreads, long seed) {
    // Inverting the seed keeps these random numbers apart from those that other code draws from it.
    SplittableRandom random = new SplittableRandom(~seed);
    Supplier<Attributes> attributes = spreads.drawing(random.split());
    int columns = size.get(size.size() - 1);
    int count = kind == Kind.GRID ? size.get(0) * columns : columns;
    List<NodeId> nodes =
        IntStream.range(0, count).mapToObj(i -> new NodeId(Integer.toString(i))).toList();
    NetworkBuilder builder = new NetworkBuilder();
    nodes.forEach(builder::mention);
    Linker linker =
        (from, to, distance) -> {
          Attributes drawn = attributes.get();
          if (distance.isPresent() && drawn.get(Attribute.DISTANCE).isEmpty()) {
            long millimetres = Math.round(distance.getAsDouble() * 1e6);
            drawn =
                drawn.with(Attribute.DISTANCE, BigDecimal.valueOf(millimetres, DISTANCE_DECIMALS));
          }
          builder.link(new Arc(nodes.get(from), nodes.get(to)), true, drawn);
        };
    if (kind == Kind.RANDOM) {
      IntFunction<Point> points = place(count, random, linker);
      builder.place(node -> Optional.of(points.apply(Integer.parseInt(node.text()))));
    } else {
      if (kind == Kind.GRID) {
        builder.place(
            node ->
                Optional.of(Integer.valueOf(node.text()))
                    .map(i -> new Point(i % columns, -Math.floorDiv(i, columns), false)));
      }
      for (int i = 0; i < count; i++) {
        if ((i + 1) % columns != 0 || kind == Kind.RING) {
          linker.link(i, (i + 1) % count, OptionalDouble.empty());
        }
        if (i + columns < count) {
          linker.link(i, i + columns, OptionalDouble.empty());
        }
      }
    }
    return builder.build();
  }

  /**
   * Places the nodes at random, and links those in range. The area is cut into cells as wide as the
   * range, so a node is compared only with those in its own and the eight adjacent cells.
   */
  private IntFunction<Point> place(int count, RandomGenerator random, Linker linker) {
    double range = lengths.get(2).doubleValue();
    double[] x = new double[count];
    double[] y = new double[count];
    Map<Cell, List<Integer>> cells = new HashMap<>();
    // Count the links before building any, so that too large a network is refused quickly.
    LongStream.Builder pairs = LongStream.builder();
    int links = 0;
    for (int i = 0; i < count; i++) {
      x[i] = random.nextDouble() * lengths.get(0).doubleValue();
      y[i] = random.nextDouble() * lengths.get(1).doubleValue();
      Cell own = new Cell((long) (x[i] / range), (long) (y[i] / range));
      for (int near = 0; near < 9; near++) {
        for (int other :
            cells.getOrDefault(
                new Cell(own.column() + near % 3 - 1, own.row() + near / 3 - 1), List.of())) {
          if (StrictMath.hypot(x[i] - x[other], y[i] - y[other]) <= range) {
            if (++links > MOST_LINKS) {
              throw new BadValue(
                  "this makes more than " + Words.count(MOST_LINKS, "link"),
                  "give it fewer nodes, a larger area or a shorter range");
            }
            pairs.add((long) other * count + i);
          }
        }
      }
      cells.computeIfAbsent(own, cell -> new ArrayList<>()).add(i);
    }
    pairs
        .build()
        .forEach(
            pair -> {
              int one = (int) (pair / count);
              int other = (int) (pair % count);
              linker.link(
                  one,
                  other,
                  OptionalDouble.of(StrictMath.hypot(x[other] - x[one], y[other] - y[one])));
            });
    return i -> new Point(x[i], y[i], false);
  }
}
