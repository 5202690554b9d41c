package hopcheck.search;

import hopcheck.result.Bound;
import hopcheck.result.Caveat;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import hopcheck.sim.Attack;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Searches all the runs of one scenario within some bounds. An engine gives no verdict. It reports
 * what it has cleared and attacked, and {@link Verdicts} weighs that against all else that is
 * known.
 */
public interface Engine {
  /** The engines, by the names of --engine. */
  enum Kind {
    /** Z3, over every packet that an adversary can make. */
    SMT,
    /** TLC, over the packets that an adversary can make with a limited number of edits. */
    TLC
  }

  /**
   * What a search has found.
   *
   * @param cleared the properties that no run within the bounds violates
   * @param proved those of them that hold on every network, with what that covers
   * @param attacks those that the Java has replayed
   * @param unreplayed the properties that the model violates and the Java does not
   * @param cutShort why the search has not covered all that is within its bounds
   */
  record Outcome(
      Kind engine,
      Set<String> cleared,
      Optional<Bound.Proved> proved,
      List<Attack> attacks,
      List<String> unreplayed,
      Evidence witnesses,
      Extent extent,
      List<Bound> bounds,
      List<Caveat> caveats,
      Optional<Reason> cutShort) {}

  /**
   * Evidence that routes are accepted at all, without which properties would hold vacuously.
   *
   * @param routes how many different routes were seen to be accepted
   * @param summary what they show, as a sentence
   */
  record Evidence(int routes, String summary) {
    static final Evidence NONE = new Evidence(0, "");
  }

  /**
   * How much was searched.
   *
   * @param violatingCases for each property, in how many cases of a family it is violated
   * @param collision TLC's estimate of the chance that two states had the same fingerprint
   */
  record Extent(long cases, Map<String, Integer> violatingCases, long states, double collision) {
    static final Extent NONE = new Extent(1, Map.of(), 0, 0);
  }

  /**
   * Searches for attacks on those of the properties that the trials have left open.
   *
   * @param found learns of each attack at once
   * @throws NoVerdict if the scenario is beyond this engine
   */
  Outcome search(List<String> properties, Trials trials, Consumer<Attack> found);

  /** The model or formula as files for other tools, by their names. */
  Map<String, String> files(List<String> properties);
}
