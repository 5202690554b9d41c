package hopcheck.search;

import hopcheck.engine.Systems;
import hopcheck.harness.Execution;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.harness.TransitionSystem;
import hopcheck.tla.Cases;
import hopcheck.trace.Recorder;
import hopcheck.trace.Trace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses the random runs that conform compares with the model. Runs are cheap and TLC is not, and
 * few runs reach a protocol's last checks. So it plays a larger pool, and prefers the runs with a
 * rare verdict, or with a rare sort of packet that passed the checks.
 */
record RunSampler(Cases cases, RandomGenerator random) {
  /** A random run, by its seed. */
  record Draw(int caseIndex, long seed) {
    Trace trace(Cases cases) {
      List<Trace.State> states = new ArrayList<>();
      play(cases, run -> Recorder.attach(run, cases.scenario(caseIndex), states));
      return new Trace(states);
    }

    private void play(Cases cases, Consumer<Execution> watcher) {
      TransitionSystem system =
          Systems.start(cases.scenario(caseIndex), cases.deployment(caseIndex));
      watcher.accept(system.execution());
      var unused = system.playAtRandom(new SplittableRandom(seed));
    }
  }

  /** The pool shrinks as the network grows, so that playing it takes about the same time. */
  private static final int POOL_TIMES_LINKS = 8000;

  List<Draw> choose(int runs) {
    int links = Math.max(1, cases.scenario(cases.size() - 1).network().links().size());
    int first = random.nextInt(cases.size());
    List<Draw> pool =
        IntStream.range(
                0,
                runs
                    + (cases.scenario(0).protocol().runCost() > 1
                        ? runs
                        : POOL_TIMES_LINKS / links))
            .mapToObj(i -> new Draw((first + i) % cases.size(), random.nextLong()))
            .toList();
    Map<String, Set<Draw>> verdicts = new TreeMap<>();
    Map<String, Set<Draw>> passed = new TreeMap<>();
    for (Draw draw : pool) {
      draw.play(
          cases,
          run ->
              run.observe(
                  taken -> {
                    verdictsOf(taken, run)
                        .forEach(
                            name ->
                                verdicts
                                    .computeIfAbsent(name, k -> new LinkedHashSet<>())
                                    .add(draw));
                    sortPassed(taken, run)
                        .ifPresent(
                            sort ->
                                passed.computeIfAbsent(sort, k -> new LinkedHashSet<>()).add(draw));
                  }));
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

  /** The properties that a step violates, and its verdict unless an adversary is the receiver. */
  private static Stream<String> verdictsOf(Transition taken, Execution run) {
    boolean screened =
        taken.step() instanceof Step.Delivery read && !run.isCorrect(read.arc().to());
    return Stream.concat(
        screened
            ? Stream.empty()
            : Stream.of(taken.route().isPresent() ? "accepted" : taken.verdict()),
        taken.violations().keySet().stream());
  }

  /**
   * The sort of packet that a correct node has let through, which is where a missing check would
   * show.
   */
  private static Optional<String> sortPassed(Transition taken, Execution run) {
    if (!(taken.step() instanceof Step.Delivery read)
        || read.lost()
        || !run.isCorrect(read.arc().to())
        || !taken.verdict().equals(Transition.OK)) {
      return Optional.empty();
    }
    String sort = taken.received().orElseThrow().format().replaceAll("[-.\\d]+", "");
    // Requests vary a lot, so group them only by the remarks in brackets on what is false in them.
    return Optional.of(
        read.kind().broadcast() ? sort.replaceFirst("^[^(]*", "") : read.arc() + sort);
  }

  private static Stream<Draw> rarest(Map<String, Set<Draw>> showing, int each) {
    return showing.values().stream()
        .sorted(Comparator.comparingInt(Set::size))
        .flatMap(draws -> draws.stream().limit(each))
        .distinct();
  }
}
