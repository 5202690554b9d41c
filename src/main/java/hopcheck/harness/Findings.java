package hopcheck.harness;

import hopcheck.game.Table;
import hopcheck.network.NodeId;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;

/**
 * What a property monitor has to report at the end of a run.
 *
 * @param violations for each property violated, why, unless a step has reported it already
 * @param unjudged the properties that only a longer run could judge
 * @param policies where sources send their data, in a protocol that accepts no single routes
 * @param distrust how often the correct nodes have raised their distrust in each node
 * @param ranking the nodes that cannot account for all their traffic, the largest share first
 * @param untested for each property that could not have failed, why not
 * @param held the properties that hold in this run whatever its steps have reported, each with what
 *     was measured of it, if anything
 * @param caveats what a reader of a "holds" must know too
 */
public record Findings(
    Map<String, String> violations,
    Set<String> unjudged,
    Map<String, BigDecimal> figures,
    List<Table> policies,
    SortedMap<NodeId, Long> distrust,
    List<Unaccounted> ranking,
    Map<String, String> untested,
    Map<String, String> held,
    List<String> caveats) {
  public static final Findings NONE = of(Map.of());

  /** Findings that are figures alone. */
  public static Findings of(Map<String, BigDecimal> figures) {
    return new Findings(
        Map.of(),
        Set.of(),
        figures,
        List.of(),
        Collections.emptySortedMap(),
        List.of(),
        Map.of(),
        Map.of(),
        List.of());
  }
}
