package hopcheck.game;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hopcheck.Fixtures;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PolicyComparisonTest {
  private static PolicyComparison compare(Network network, GameParameters.Scanned attack) {
    GameParameters terms =
        GameParameters.of(
            GameParameters.Kind.OFFLINE,
            0,
            Optional.empty(),
            Optional.empty(),
            attack,
            Attribute.METRIC);
    return PolicyComparison.of(network, terms, Method.FAST, pairs -> {});
  }

  /** The pairs with a path, other than those that end at the node left out. */
  private static long connected(Network network, List<NodeId> without) {
    return network.nodes().stream()
        .filter(from -> !without.contains(from))
        .mapToLong(
            from ->
                network.hopsFrom(from).keySet().stream()
                    .filter(to -> !to.equals(from) && !without.contains(to))
                    .count())
        .sum();
  }

  @Property(tries = 150, seed = "1")
  void aPlaceIsUnavoidableForThePairsThatItsRemovalParts(@ForAll long seed, @ForAll boolean nodes) {
    Random random = new Random(seed);
    Set<String> arcs = new TreeSet<>(Set.of("0 -> 1"));
    for (int i = random.nextInt(20); i > 0; i--) {
      int from = random.nextInt(8);
      arcs.add(from + " -> " + (from + 1 + random.nextInt(7)) % 8);
    }
    Network network =
        Fixtures.scenario(
                "network { " + String.join("; ", arcs) + "  }; protocol gtsr; discover 0 -> 1")
            .network();
    Map<List<NodeId>, Long> expected = new HashMap<>();
    if (nodes) {
      for (NodeId node : network.nodes()) {
        List<NodeId> place = List.of(node);
        expected.put(
            place,
            connected(network, place)
                - connected(network.keeping(arc -> !arc.from().equals(node)), place));
      }
    } else {
      for (Arc arc : network.arcs().keySet()) {
        expected.merge(
            Stream.of(arc.from(), arc.to()).sorted().toList(),
            connected(network, List.of())
                - connected(network.keeping(other -> !other.equals(arc)), List.of()),
            Long::sum);
      }
    }
    expected.values().removeIf(pairs -> pairs == 0);
    PolicyComparison comparison =
        compare(network, nodes ? GameParameters.Scanned.NODES : GameParameters.Scanned.LINKS);
    assertThat(comparison.unavoidable()).isEqualTo(expected);
    assertThat(comparison.pairs()).isEqualTo(connected(network, List.of()));
  }

  /**
   * Each pair has two ways round. They are equally long for 4 of the 12 pairs, which ECMP splits.
   */
  @Test
  void aRingOfFourHalvesTheExposure() {
    Network ring =
        Fixtures.scenario("network { A -- B -- C -- D -- A }; protocol gtsr; discover A -> B")
            .network();
    List<PolicyComparison.Row> rows = compare(ring, GameParameters.Scanned.LINKS).rows();
    assertThat(rows).extracting(PolicyComparison.Row::gaining).containsExactly(12L, 4L, 0L);
    assertThat(rows.get(0).mean()).isCloseTo(0.5, within(1e-9));
    assertThat(rows.get(1).mean()).isCloseTo(10 / 12.0, within(1e-9));
    assertThat(rows.get(2).mean()).isEqualTo(1);
  }
}
