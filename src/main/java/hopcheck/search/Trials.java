package hopcheck.search;

import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
import hopcheck.text.BadValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * What playing a scenario in Java shows before any model is searched: first its own script, then
 * random runs. Both can make moves that are outside a search's bounds.
 *
 * @param runs how many random runs were played
 * @param routes those accepted in any of these runs
 */
public record Trials(List<Attack> attacks, int runs, List<List<NodeId>> routes, OwnRun ownRun) {
  public static final Trials NONE = new Trials(List.of(), 0, List.of(), new OwnRun());

  private static final int MOST_RUNS = 500;

  /** The budget for runs times links times events, so that all runs take a second or two. */
  private static final long RUNS_TIMES_SIZE = 6000;

  public static int defaultRuns(Scenario scenario) {
    long size = Math.max(1L, scenario.network().links().size()) * scenario.timeline().size();
    long runs = Math.min(MOST_RUNS, RUNS_TIMES_SIZE / size);
    return (int) runs / scenario.searched().protocol().runCost();
  }

  /** Plays the script and then random runs. {@code found} learns of each attack at once. */
  public static Trials play(
      Scenario scenario, List<String> properties, int mostRuns, Consumer<Attack> found) {
    List<String> open = new ArrayList<>(properties);
    List<Attack> attacks = new ArrayList<>();
    List<List<NodeId>> routes = new ArrayList<>();
    Consumer<Attack> keep =
        attack -> {
          attacks.add(attack);
          open.removeAll(attack.violations().keySet());
          found.accept(attack);
        };
    OwnRun own =
        OwnRun.play(
            scenario,
            run -> {
              routes.addAll(run.routes());
              for (Optional<Attack> next = run.attackOn(open);
                  next.isPresent();
                  next = run.attackOn(open)) {
                keep.accept(next.get());
              }
            });
    open.retainAll(scenario.searched().properties());
    int runs = 0;
    try {
      Fuzzer.RandomRuns fuzz = Fuzzer.play(scenario, List.copyOf(open), mostRuns, done -> {}, keep);
      routes.addAll(fuzz.routes());
      runs = fuzz.count();
    } catch (BadValue e) {
      // Random runs take the model's steps, so the search refuses this scenario too, and says why.
    }
    return new Trials(attacks, runs, routes, own);
  }

  public boolean violates(String property) {
    return attacks.stream().anyMatch(attack -> attack.violations().containsKey(property));
  }
}
