package hopcheck.smt;

import hopcheck.sim.Attack;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What the solver found.
 *
 * @param cleared the properties that no run within the bounds violates
 * @param cases how many networks, places and variations it covered
 * @param violatingCases for a family that was counted, in how many each property is violated
 * @param witnesses routes that can be accepted, which the Java has replayed, as text
 * @param caveats what a reader of a "holds" must know too
 * @param bounds the bounds that are the solver's own, in words
 * @param noVerdict why some properties are neither cleared nor attacked
 */
public record SolverResult(
    Set<String> cleared,
    List<Attack> attacks,
    long cases,
    Map<String, Integer> violatingCases,
    List<String> witnesses,
    List<String> caveats,
    List<String> bounds,
    Optional<String> noVerdict) {}
