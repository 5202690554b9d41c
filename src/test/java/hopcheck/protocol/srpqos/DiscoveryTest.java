package hopcheck.protocol.srpqos;

import static hopcheck.Fixtures.figure;
import static hopcheck.Fixtures.routes;
import static hopcheck.Fixtures.run;
import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.node.Variant;
import hopcheck.result.RunResult;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Discovery among correct nodes. */
class DiscoveryTest {
  private static final long NONE = Long.MAX_VALUE / 4;

  /**
   * The oracle is Floyd and Warshall's algorithm. Delays are distinct powers of two, so that there
   * is one fastest path to each neighbour of the destination, and each must come back as a route.
   */
  @Property(tries = 300, seed = "8")
  void eachNeighbourOfTheDestinationYieldsItsFastestRoute(
      @ForAll long seed, @ForAll Aggregate aggregate, @ForAll Variant variant) {
    Random random = new Random(seed);
    int size = 2 + random.nextInt(8);
    int target = size - 1;
    IntFunction<String> name = i -> i == 0 ? "S" : i == target ? "T" : "n" + i;
    long[][] delay = new long[size][size];
    int[][] metric = new int[size][size];
    Arrays.stream(delay).forEach(row -> Arrays.fill(row, NONE));
    List<Integer> powers = new ArrayList<>(IntStream.range(0, 36).boxed().toList());
    Collections.shuffle(powers, random);
    StringBuilder network = new StringBuilder("S; T");
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        if (random.nextInt(100) < 45) {
          delay[i][j] = delay[j][i] = 1L << powers.remove(0);
          metric[i][j] = metric[j][i] = 1 + random.nextInt(20);
          network.append(
              "; %s -- %s metric %s delay %sns"
                  .formatted(name.apply(i), name.apply(j), metric[i][j], delay[i][j]));
        }
      }
    }
    long[] time = fastestFromSource(delay, target);
    List<String> expected = new ArrayList<>();
    for (int last = 0; last < target; last++) {
      if (delay[last][target] < NONE && time[last] < NONE) {
        String path = "T";
        List<Long> metrics = new ArrayList<>();
        for (int node = last, next = target; next != 0; ) {
          path = name.apply(node) + " " + path;
          metrics.add((long) metric[node][next]);
          int here = node;
          next = node;
          node =
              IntStream.range(0, target)
                  .filter(v -> time[v] + delay[v][here] == time[here])
                  .findFirst()
                  .orElse(0);
        }
        expected.add(path + " = " + metrics.stream().reduce(oracle(aggregate)).orElseThrow());
      }
    }

    RunResult result =
        run(network.toString(), "aggregate " + aggregate + "; variant " + variant, "");

    assertThat(routes(result)).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(result.rejections()).isEmpty();
    assertThat(result.violations()).isEmpty();
    assertThat(figure(result, "rreq-sent").longValue())
        .isEqualTo(Arrays.stream(time, 0, target).filter(t -> t < NONE).count());
  }

  private static long[] fastestFromSource(long[][] delay, int target) {
    long[][] time = Arrays.stream(delay).map(long[]::clone).toArray(long[][]::new);
    time[0][0] = 0;
    for (int via = 0; via < target; via++) {
      for (long[] row : time) {
        for (int to = 0; to < target; to++) {
          row[to] = Math.min(row[to], row[via] + time[via][to]);
        }
      }
    }
    return time[0];
  }

  private static BinaryOperator<Long> oracle(Aggregate aggregate) {
    return switch (aggregate) {
      case ADD -> Long::sum;
      case MAX -> Math::max;
      case MIN -> Math::min;
      case PRODUCT -> (a, b) -> a * b;
    };
  }

  @ParameterizedTest
  @CsvSource({"add, 1.45", "max, 0.9", "min, 0.8", "product, 0.576"})
  void theBestRouteDependsOnTheAggregate(String aggregate, BigDecimal best) {
    String network =
        "S -- A metric 0.95; A -- T metric 0.5; S -- B -- C metric 0.8; C -- T metric 0.9";
    assertThat(figure(run(network, "aggregate " + aggregate, ""), "route-metric"))
        .isEqualByComparingTo(best);
  }

  /** Three copies reach X, from A, B and C in that order. Y hears all of them from X alone. */
  @ParameterizedTest
  @CsvSource({"1, 1, 1", "2, 2, 2", "9, 3, 3", "1 per neighbour, 3, 1", "2 per neighbor, 3, 2"})
  void footnoteFourLimitsTheCopies(String copies, int relayedByX, int relayedByY) {
    String network = "S -> A -> X; S -> B -> X; S -> C -> X; X -> Y -> T";
    assertThat(figure(run(network, "copies " + copies, ""), "rreq-sent").intValue())
        .isEqualTo(4 + relayedByX + relayedByY);
  }

  @Test
  void anIdenticalCopyIsNotRelayedAgain() {
    RunResult result =
        run("S -> M -> A -> T", "copies 5", "adversary M { on rreq { relay; relay } }");
    assertThat(figure(result, "rreq-sent").intValue()).isEqualTo(4);
  }

  @Test
  void eachDiscoveryHasAFreshQuery() {
    RunResult result = run("S -- A -- T", "", "at 1s discover S -> T; at 1s discover T -> S");
    assertThat(routes(result)).containsExactlyInAnyOrder("S A T = 2", "S A T = 2", "T A S = 2");
  }

  @ParameterizedTest
  @CsvSource({"exact, 20", "low, 19.2", "high, 20.8"})
  void correctNodesErrByUpToDelta(String measurement, String metric) {
    RunResult result = run("S -- A -- T metric 10", "error 0.4; measurement " + measurement, "");
    assertThat(routes(result)).containsExactly("S A T = " + metric);
    assertThat(result.violations()).isEmpty();
  }

  @Test
  void errorsBeyondEpsilonMakeCorrectNodesDisagree() {
    List<RunResult> runs =
        IntStream.range(0, 30)
            .mapToObj(
                seed -> run("S -- A -- T metric 10", "error 1; measurement random", "seed " + seed))
            .toList();
    assertThat(runs)
        .anyMatch(result -> result.routes().isEmpty())
        .anyMatch(result -> !result.routes().isEmpty());
    assertThat(runs).allMatch(result -> result.violations().isEmpty());
  }

  @Test
  void underOrderingARelayKeepsTheFirstOfTwoEqualOffersAndTheDestinationBoth() {
    String diamond = "S -- A -- X delay 0ms; S -- B -- X delay 1ns";
    assertThat(routes(run(diamond + "; X -- T", "ordering delay", "")))
        .containsExactly("S A X T = 3");
    assertThat(routes(run(diamond.replace('X', 'T'), "ordering delay", "")))
        .containsExactly("S A T = 2", "S B T = 2");
  }
}
