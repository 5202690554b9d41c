package hopcheck.search;

import hopcheck.smt.RouteCoverage;
import hopcheck.trace.Mismatch;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How far an implementation and the model agree.
 *
 * @param ownRun whether the model accepts the scenario's own run, if that was tried
 * @param solver whether the solver can accept the routes of these runs, where it covers the
 *     scenario
 * @param coverage how often each action and each verdict occurred in the implementation's traces
 * @param uncovered the reasons to reject a packet that none of those traces shows
 * @param failures the first few mismatches, each with the trace that it is in
 */
public record ConformResult(
    int traces,
    int accepted,
    int behaviours,
    int replayed,
    int corrupted,
    int rejected,
    Optional<Boolean> ownRun,
    Optional<RouteCoverage> solver,
    long steps,
    Map<String, Integer> coverage,
    List<String> uncovered,
    List<Failure> failures) {

  /** A trace or a behaviour that does not match. */
  public record Failure(String trace, Mismatch mismatch) {}

  public boolean ok() {
    return traces > 0
        && accepted == traces
        && replayed == behaviours
        && rejected == corrupted
        && ownRun.orElse(true)
        && solver.stream().allMatch(routes -> routes.missing().isEmpty());
  }
}
