package hopcheck.tla;

import hopcheck.sim.MachinePlay;
import hopcheck.sim.RandomPlay;
import hopcheck.sim.Trace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses the random runs to validate. Runs are cheap and TLC is not, and few runs get as far as
 * the last checks. So most are picked from a larger pool, for a rare verdict or a rare packet that
 * passed.
 */
record RunSampler(Cases cases, RandomGenerator random) {
  /** A random run, by its seed. */
  record Draw(int caseIndex, long seed) {
    Trace trace(Cases cases) {
      return RandomPlay.trace(
          cases.scenario(caseIndex), cases.deployment(caseIndex), new SplittableRandom(seed));
    }

    RandomPlay.Features features(Cases cases) {
      return RandomPlay.features(
          cases.scenario(caseIndex), cases.deployment(caseIndex), new SplittableRandom(seed));
    }
  }

  /**
   * The pool shrinks as the network grows, so that it takes about the same time. A companion's runs
   * are dear, and alike.
   */
  private static final int POOL_TIMES_LINKS = 8000;

  List<Draw> choose(int runs) {
    int links = Math.max(1, cases.scenario(cases.size() - 1).network().links().size());
    int first = random.nextInt(cases.size());
    List<Draw> pool =
        IntStream.range(
                0, runs + (MachinePlay.suits(cases.scenario(0)) ? runs : POOL_TIMES_LINKS / links))
            .mapToObj(i -> new Draw((first + i) % cases.size(), random.nextLong()))
            .toList();
    Map<String, List<Draw>> verdicts = new TreeMap<>();
    Map<String, List<Draw>> passed = new TreeMap<>();
    for (Draw draw : pool) {
      RandomPlay.Features features = draw.features(cases);
      features
          .verdicts()
          .forEach(f -> verdicts.computeIfAbsent(f, k -> new ArrayList<>()).add(draw));
      features.passed().forEach(f -> passed.computeIfAbsent(f, k -> new ArrayList<>()).add(draw));
    }
    return Stream.of(
            rarest(verdicts, Math.max(1, runs / 3 / verdicts.size())),
            rarest(passed, 1).limit(runs / 3),
            pool.stream())
        .flatMap(draws -> draws)
        .distinct()
        .limit(runs)
        .toList();
  }

  private static Stream<Draw> rarest(Map<String, List<Draw>> showing, int each) {
    return showing.values().stream()
        .sorted(Comparator.comparingInt(List::size))
        .flatMap(draws -> draws.stream().limit(each))
        .distinct();
  }
}
