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
 * @param policies the sources' forwarding tables, in a protocol that has those in place of routes
 * @param distrust how often the correct nodes have raised their distrust in each node
 * @param ranking the nodes that cannot account for all their traffic, the largest share first
 * @param untested for each property that could not have failed, why not
 * @param held the properties that hold in this run, even if a step has reported a violation, each
 *     with a note on what was measured, which may be empty
 * @param caveats warnings to print beside a verdict of "holds"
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
