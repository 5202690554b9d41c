package hopcheck.report;

import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.network.Point;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Where to draw each node, by its index in the network. The picture's longer side runs from 0 to 1,
 * and y grows downwards.
 */
final class Layout {
  private static final int MOST_EXACT = 250;
  private static final int PIVOTS = 40;
  private static final int ROUNDS = 30;

  private final double[] x;
  private final double[] y;

  private Layout(double[] x, double[] y) {
    this.x = x;
    this.y = y;
  }

  double x(int node) {
    return x[node];
  }

  double y(int node) {
    return y[node];
  }

  /**
   * Lays nodes out by their coordinates, if at least two differ. A node with none goes beside a
   * neighbour.
   */
  static Optional<Layout> byCoordinates(Network network) {
    List<Optional<Point>> points = network.nodes().stream().map(network::point).toList();
    List<Point> known = points.stream().flatMap(Optional::stream).toList();
    if (known.stream().distinct().limit(2).count() < 2) {
      return Optional.empty();
    }
    double latitude = known.stream().mapToDouble(Point::y).average().orElseThrow();
    double narrowing =
        known.get(0).onEarth() ? Math.max(0.2, StrictMath.cos(Math.toRadians(latitude))) : 1;
    Layout layout =
        new Layout(
                points.stream().mapToDouble(p -> narrowing * p.orElse(known.get(0)).x()).toArray(),
                points.stream().mapToDouble(p -> -p.orElse(known.get(0)).y()).toArray())
            .normalised();
    layout.placeBesideNeighbours(adjacency(network), i -> points.get(i).isPresent());
    return Optional.of(layout.normalised());
  }

  /**
   * Makes distances in the picture follow those in hops, by stochastic gradient descent on the
   * stress (Zheng, Pawar and Goodman). In a large network, only the distances to a few pivot nodes
   * are used.
   */
  static Layout byLinks(Network network) {
    int size = network.nodes().size();
    List<List<Integer>> adjacent = connected(adjacency(network));
    Map<Integer, int[]> pivots = pivots(adjacent, size <= MOST_EXACT ? adjacent.size() : PIVOTS);
    SplittableRandom random = new SplittableRandom(1);
    Layout layout =
        new Layout(
            random.doubles(adjacent.size()).toArray(), random.doubles(adjacent.size()).toArray());
    int[] order = pivots.keySet().stream().mapToInt(pivot -> pivot).toArray();
    int[][] hops = pivots.values().toArray(int[][]::new);
    double widest = Math.max(2, Arrays.stream(hops[0]).max().orElse(1));
    double standsFor = (double) adjacent.size() / order.length;
    for (int round = 0; round < ROUNDS; round++) {
      double rate =
          widest * widest * StrictMath.pow(0.05 / (widest * widest), round / (ROUNDS - 1.0));
      for (int node = 0; node < adjacent.size(); node++) {
        for (int draw = 0; draw < 2 * order.length; draw++) {
          int pivot = random.nextInt(order.length);
          layout.pull(
              node, order[pivot], hops[pivot][node], rate * Math.min(standsFor, hops[pivot][node]));
        }
        for (int neighbour : adjacent.get(node)) {
          List<Integer> siblings = adjacent.get(neighbour);
          layout.pull(node, neighbour, 1, rate);
          layout.pull(
              node, siblings.get(random.nextInt(siblings.size())), 2, standsFor > 1 ? rate : 0);
        }
      }
    }
    return new Layout(Arrays.copyOf(layout.x, size), Arrays.copyOf(layout.y, size))
        .rotatedToLandscape()
        .normalised();
  }

  private void pull(int node, int other, int hops, double rate) {
    double east = x[node] - x[other];
    double south = y[node] - y[other];
    double distance = Math.sqrt(east * east + south * south);
    if (distance > 0) {
      double share = Math.min(rate / hops / hops, 1) * (distance - hops) / distance / 2;
      x[node] -= share * east;
      y[node] -= share * south;
    }
  }

  private void placeBesideNeighbours(List<List<Integer>> adjacent, IntPredicate hasPlace) {
    SplittableRandom random = new SplittableRandom(1);
    BitSet placed = new BitSet();
    IntStream.range(0, x.length).filter(hasPlace).forEach(placed::set);
    Deque<Integer> frontier = new ArrayDeque<>(placed.stream().boxed().toList());
    while (!frontier.isEmpty()) {
      int node = frontier.remove();
      for (int next : adjacent.get(node)) {
        if (!placed.get(next)) {
          placed.set(next);
          frontier.add(next);
          x[next] = x[node] + random.nextDouble(-0.02, 0.02);
          y[next] = y[node] + random.nextDouble(-0.02, 0.02);
        }
      }
    }
    double below = Arrays.stream(y).max().orElse(0) + 0.05;
    for (int node = placed.nextClearBit(0); node < x.length; node = placed.nextClearBit(node + 1)) {
      x[node] = random.nextDouble();
      y[node] = below + random.nextDouble(0.03);
    }
  }

  /** Rotates the layout so that it is wider than it is high. */
  private Layout rotatedToLandscape() {
    double midX = Arrays.stream(x).average().orElse(0);
    double midY = Arrays.stream(y).average().orElse(0);
    double spread = 0;
    double slant = 0;
    for (int i = 0; i < x.length; i++) {
      spread += (x[i] - midX) * (x[i] - midX) - (y[i] - midY) * (y[i] - midY);
      slant += 2 * (x[i] - midX) * (y[i] - midY);
    }
    double angle = StrictMath.atan2(slant, spread) / 2;
    double cos = StrictMath.cos(angle);
    double sin = StrictMath.sin(angle);
    return new Layout(
        IntStream.range(0, x.length).mapToDouble(i -> cos * x[i] + sin * y[i]).toArray(),
        IntStream.range(0, x.length).mapToDouble(i -> cos * y[i] - sin * x[i]).toArray());
  }

  private Layout normalised() {
    DoubleSummaryStatistics across = Arrays.stream(x).summaryStatistics();
    DoubleSummaryStatistics down = Arrays.stream(y).summaryStatistics();
    double side =
        Math.max(
            Double.MIN_NORMAL,
            Math.max(across.getMax() - across.getMin(), down.getMax() - down.getMin()));
    return new Layout(
        Arrays.stream(x).map(value -> (value - across.getMin()) / side).toArray(),
        Arrays.stream(y).map(value -> (value - down.getMin()) / side).toArray());
  }

  static Map<NodeId, Integer> indices(Network network) {
    Map<NodeId, Integer> indices = new HashMap<>();
    network.nodes().forEach(node -> indices.put(node, indices.size()));
    return indices;
  }

  private static List<List<Integer>> adjacency(Network network) {
    Map<NodeId, Integer> indices = indices(network);
    List<List<Integer>> adjacent = new ArrayList<>();
    network.nodes().forEach(node -> adjacent.add(new ArrayList<>()));
    for (Network.Link link : network.links()) {
      join(
          adjacent,
          indices.getOrDefault(link.arc().from(), 0),
          indices.getOrDefault(link.arc().to(), 0));
    }
    return adjacent;
  }

  /** Joins the parts of a disconnected network by one extra node, which is not drawn. */
  private static List<List<Integer>> connected(List<List<Integer>> adjacent) {
    int[] hops = new int[adjacent.size()];
    Arrays.fill(hops, -1);
    List<Integer> parts = new ArrayList<>();
    for (int node = 0; node < hops.length; node++) {
      if (hops[node] < 0) {
        parts.add(breadthFirst(adjacent, node, hops));
      }
    }
    if (parts.size() != 1) {
      adjacent.add(new ArrayList<>());
      parts.forEach(rim -> join(adjacent, rim, hops.length));
    }
    return adjacent;
  }

  private static void join(List<List<Integer>> adjacent, int one, int other) {
    adjacent.get(one).add(other);
    adjacent.get(other).add(one);
  }

  /**
   * Picks pivots, each the farthest from the earlier ones. Maps each pivot to its hop counts to all
   * nodes.
   */
  private static Map<Integer, int[]> pivots(List<List<Integer>> adjacent, int count) {
    Map<Integer, int[]> pivots = new LinkedHashMap<>();
    int[] nearest = new int[adjacent.size()];
    Arrays.fill(nearest, Integer.MAX_VALUE);
    while (pivots.size() < count) {
      int pivot =
          IntStream.range(0, nearest.length)
              .reduce((a, b) -> nearest[b] > nearest[a] ? b : a)
              .orElseThrow();
      int[] hops = new int[nearest.length];
      Arrays.fill(hops, -1);
      breadthFirst(adjacent, pivot, hops);
      Arrays.setAll(nearest, i -> Math.min(nearest[i], hops[i]));
      pivots.put(pivot, hops);
    }
    return pivots;
  }

  /** Fills in the hop counts from the start for nodes still at -1, and returns the farthest. */
  private static int breadthFirst(List<List<Integer>> adjacent, int start, int[] hops) {
    Deque<Integer> frontier = new ArrayDeque<>(List.of(start));
    hops[start] = 0;
    int node = start;
    while (!frontier.isEmpty()) {
      node = frontier.remove();
      for (int next : adjacent.get(node)) {
        if (hops[next] < 0) {
          hops[next] = hops[node] + 1;
          frontier.add(next);
        }
      }
    }
    return node;
  }
}
