package hopcheck.smt;

import hopcheck.result.Bound;
import hopcheck.result.Caveat;
import hopcheck.result.Reason;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What the solver found.
 *
 * @param cleared the properties that no run within the bounds violates
 * @param proved those of them that hold on every network, with what that covers
 * @param cases how many combinations of network, adversaries' places and settings it covered
 * @param violatingCases for a family that was counted, how many cases violate each property
 * @param witnesses routes that can be accepted, which the Java has replayed, as text
 * @param caveats warnings that go with a verdict of "holds"
 * @param bounds the bounds that only the solver has
 * @param cutShort why some properties are neither cleared nor attacked
 */
public record SolverResult(
    Set<String> cleared,
    Optional<Bound.Proved> proved,
    long cases,
    Map<String, Integer> violatingCases,
    List<String> witnesses,
    List<Caveat> caveats,
    List<Bound> bounds,
    Optional<Reason> cutShort) {}
