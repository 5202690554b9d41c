package hopcheck.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Fixtures;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.text.BadInput;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random flows and random adversaries. */
class DrawsTest {
  private static Scenario drawn(long seed, int flows, int adversaries) {
    return Fixtures.scenario(
        """
        seed %s
        network ring of 30 nodes
        protocol aodv
        adversary %s random nodes { on data { drop } }
        adversary 7
        discover 1 -> 2
        at 1s send %s random flows rate 8kbps for 1s
        """
            .formatted(seed, adversaries, flows));
  }

  private static List<Arc> ends(Scenario scenario) {
    return scenario.data().stream().map(Scenario.Data::ends).toList();
  }

  private static List<NodeId> nodes(Scenario scenario) {
    return scenario.adversaries().stream().map(Adversary::id).toList();
  }

  @Property(tries = 50, seed = "18")
  void moreAdversariesChangeNothingElse(@ForAll long seed) {
    Scenario none = drawn(seed, 8, 0);
    Scenario few = drawn(seed, 8, 3);
    Scenario many = drawn(seed, 8, 10);
    assertThat(ends(many)).hasSize(8).doesNotHaveDuplicates().isEqualTo(ends(none));
    assertThat(ends(many)).startsWith(ends(drawn(seed, 4, 0)).toArray(Arc[]::new));
    assertThat(nodes(none)).containsExactly(new NodeId("7"));
    assertThat(nodes(many)).hasSize(11).doesNotHaveDuplicates().containsAll(nodes(few));
    assertThat(nodes(many)).doesNotContainAnyElementsOf(Scenario.endNodes(many.events()));
    assertThat(Fixtures.scenario(new Printer(many).print(Path.of("")))).isEqualTo(many);
  }

  @Test
  void everyFreeNodeIsDrawnUnderSomeSeed() {
    assertThat(
            IntStream.range(0, 200)
                .mapToObj(seed -> nodes(drawn(seed, 1, 2)))
                .flatMap(List::stream)
                .distinct())
        .hasSize(28);
  }

  @Test
  void theNewWordsStillServeAsNames() {
    Scenario scenario =
        Fixtures.scenario(
            "network { flow -- random -- flows }; protocol srp; adversary random; send flow -> flows rate 8kbps for 1s");
    assertThat(nodes(scenario)).containsExactly(new NodeId("random"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
network line of 4 nodes; discover 0 -> 1; adversary 3 random nodes | room for only 2
network line of 3 nodes; send 7 random flows rate 8kbps for 1s | only 6 pairs
network line of 3 nodes; send 0 random flows rate 8kbps for 1s | from 1
network line of 3 nodes; send 1 random flow | need a rate
network line of 4 nodes; discover 0 -> 1; adversary 1 random node { identities X } | one adversary
every connected network of 4 nodes; discover S -> T; adversary 1 random node | one network only
""")
  void whatCannotBeDrawnIsRefused(String text, String reason) {
    assertThatThrownBy(() -> Fixtures.scenario("protocol srp; " + text))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(reason);
  }
}
