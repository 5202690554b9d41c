package hopcheck.harness;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.Variant;
import hopcheck.scenario.Scenario;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SchemaTest {
  private static final List<String> PROTOCOLS =
      List.of(
          "srp",
          "srp-qos",
          "srp-qos { aggregate product }",
          "dv-srp",
          "dv-srp { origin signature }",
          "aodv",
          "s-aodv",
          "aran",
          "delay-ordered",
          "delay-ordered { timing local }",
          "gtsr { game online }");

  private record Inner(int count) {}

  private record Outer(
      Query query,
      Inner claim,
      Inner nested,
      Set<NodeId> nodes,
      List<Long> levels,
      Optional<BigDecimal> metric,
      Variant variant) {}

  @Test
  void aRecordBecomesTheModelsFlatRecord() {
    NodeId s = new NodeId("S");
    assertThat(
            Records.describe(
                new Outer(
                    new Query(s, new NodeId("T"), 2),
                    new Inner(3),
                    new Inner(4),
                    Set.of(s),
                    List.of(5L, 5L),
                    Optional.empty(),
                    Variant.HARDENED)))
        .hasToString(
            "(count=3, levels=[5, 5], metric=, nested=(count=4), nodes=(S), query=2, source=S, target=T, variant=hardened)");
  }

  /**
   * A saved attack depends on this: its steps are the edits, and must give the same packets again.
   */
  @Property(tries = 300, seed = "8")
  void thePacketOfItsEditsIsThePacket(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario scenario =
        Fixtures.scenario(
            "network { S -- M -- T }; discover S -> T; protocol "
                + PROTOCOLS.get(random.nextInt(PROTOCOLS.size())));
    RoutingDeployment<Packet> deployment = Fixtures.routing(scenario);
    NodeId m = new NodeId("M");
    AdversaryMoves<Packet> adversary = deployment.adversary(Position.alone(m));
    List<PacketKind> kinds = scenario.vocabulary().packets();
    Packet blank =
        adversary.forge(
            kinds.get(random.nextInt(kinds.size())),
            new Query(new NodeId("S"), new NodeId("T"), 1));
    Packet edited = blank;
    for (int i = 0; i < 3; i++) {
      edited = adversary.edit(edited, adversary.randomEdit(edited, random));
    }
    List<Edit> edits = deployment.schema().toEdits(Frame.broadcast(m, edited));
    assertThat(edits).extracting(Edit::field).isSubsetOf(scenario.vocabulary().fieldNames());
    assertThat(deployment.schema().describe(Frame.broadcast(m, adversary.edit(blank, edits))))
        .isEqualTo(deployment.schema().describe(Frame.broadcast(m, edited)));
  }
}
