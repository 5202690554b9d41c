package hopcheck.result;

import hopcheck.game.Table;
import hopcheck.harness.Route;
import hopcheck.harness.Unaccounted;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Figure;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/**
 * What came of one run.
 *
 * @param violations for each property violated, why
 * @param policies where sources send their data, in a protocol such as GTSR with no single route
 * @param distrust the distrust in each node, summed over the correct observers
 * @param ranking the nodes that cannot account for all their traffic, the largest share first
 * @param untested for each property that could not have failed, why not
 * @param held for some properties that hold, what the run has measured of them
 * @param story the steps in words, if the scenario has steps
 * @param caveats what a reader of a "holds" must know too
 * @param notStrict for a violated property, the adversaries that had by then made use of a frame
 *     that fails their own checks
 * @param spoofed whether an adversary that can spoof has sent in another node's name
 * @param notes on flows that lacked a route, and on rules that never fired or did less than they
 *     say
 */
public record RunResult(
    Network network,
    List<NodeId> adversaries,
    Map<String, Verdict> properties,
    Map<String, String> violations,
    List<Route> routes,
    List<Table> policies,
    List<RejectionCount> rejections,
    Map<Figure, BigDecimal> figures,
    List<FlowResult> flows,
    Map<Arc, Long> packetsByLink,
    SortedMap<NodeId, Long> distrust,
    List<Unaccounted> ranking,
    Map<String, String> untested,
    Map<String, String> held,
    List<Finding> findings,
    List<String> story,
    List<String> caveats,
    Map<String, List<NodeId>> notStrict,
    boolean spoofed,
    List<String> notes) {

  /** The figures of one flow, or of the single packets of one 'send'. */
  public record FlowResult(Arc ends, Map<Figure, BigDecimal> figures) {}

  /** How often a node rejected a kind of packet by one check. */
  public record RejectionCount(NodeId node, PacketKind kind, String check, int count) {}

  /** What a reader must know about the violations of these properties. */
  public List<String> remarksOn(Collection<String> violated) {
    List<String> users =
        violated.stream()
            .flatMap(property -> notStrict.getOrDefault(property, List.of()).stream())
            .distinct()
            .map(network::name)
            .toList();
    List<String> remarks = new ArrayList<>();
    if (!users.isEmpty()) {
      remarks.add(
          "This attack needs the default reading of independence: %s made use of a correct node's frame that fails %s own checks, which 'independence strict' rules out"
              .formatted(Words.list(users, "and"), users.size() == 1 ? "its" : "their"));
    }
    if (spoofed && violated.stream().anyMatch(violations::containsKey)) {
      remarks.add("Spoofing is outside the papers' model, in which neighbours know each other");
    }
    return remarks;
  }

  /** Every expectation is met; or there is none, and no property is violated. */
  public boolean ok() {
    return findings.isEmpty() ? violations.isEmpty() : findings.stream().allMatch(Finding::met);
  }
}
