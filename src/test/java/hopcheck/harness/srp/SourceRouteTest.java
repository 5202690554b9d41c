package hopcheck.harness.srp;

import static hopcheck.Fixtures.rejections;
import static hopcheck.Fixtures.routes;
import static hopcheck.Fixtures.sent;
import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.crypto.Bytes;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Position;
import hopcheck.harness.Route;
import hopcheck.harness.RoutingDeployment;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Node;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.SourceRoute;
import hopcheck.protocol.srp.Claim;
import hopcheck.protocol.srp.Message;
import hopcheck.protocol.srpqos.Aggregate;
import hopcheck.result.RunResult;
import hopcheck.sim.Run;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What SRP and SRP-QoS share. */
class SourceRouteTest {
  private static final String LINE = "S -- A -- B -- T";
  private static final NodeId S = new NodeId("S");
  private static final NodeId A = new NodeId("A");
  private static final NodeId T = new NodeId("T");

  private record Listed(Query query, List<NodeId> nodes) implements SourceRoute {}

  private static SourceRoute via(String... names) {
    return new Listed(new Query(S, T, 1), Stream.of(names).map(NodeId::new).toList());
  }

  private static RunResult run(String protocol, String rest) {
    return Run.play(Fixtures.discovery(protocol, LINE, "", rest));
  }

  @Property(tries = 500, seed = "3")
  void aListIsDistinctWhenNoNameComesTwice(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> names =
        random.ints(1 + random.nextInt(14), 0, 40).mapToObj(i -> i == 0 ? "S" : "n" + i).toList();
    SourceRoute route = via(names.stream().skip(1).toArray(String[]::new));
    assertThat(route.isDistinctWith(new NodeId(names.get(0))))
        .isEqualTo(
            Stream.concat(Stream.of("S"), names.stream()).distinct().count() == names.size() + 1);
  }

  @Test
  void aRouteIsJudgedByItsLoopsAndItsLinks() {
    Network network = Fixtures.srpQos(LINE, "", "").network();
    assertThat(Route.faults(via("A", "B").route(), network, network::has)).isEmpty();
    assertThat(Route.faults(via("A", "B", "A", "B").route(), network, network::has))
        .isEqualTo(Map.of("loop-freedom", "the route visits A twice"));
    assertThat(Route.faults(via("A").route(), network, network::has))
        .isEqualTo(Map.of("freshness", "there is no link A -- T"));
    assertThat(Route.faults(via("A", "B").route(), network, link -> !link.to().equals(T)))
        .isEqualTo(Map.of("freshness", "the link B -- T was down throughout the discovery"));
  }

  @Test
  void aReplyGoesBackOneNodeOrElseToTheSource() {
    AdversaryMoves<Message> adversary =
        Fixtures.<Message>routing(Fixtures.discovery("srp", LINE, "", ""))
            .adversary(Position.alone(A));
    Message reply =
        new Message(
            PacketKind.REPLY, new Claim(new Query(S, T, 1), via("A", "B").nodes()), Bytes.NONE);
    assertThat(
            Stream.of("B", "A", "S", "X").map(name -> adversary.nextHop(reply, new NodeId(name))))
        .containsExactly(A, S, S, S);
  }

  @ParameterizedTest
  @ValueSource(strings = {"srp", "srp-qos"})
  void aNewQueryReplacesOnlyTheOneWithTheSameEnds(String protocol) {
    RunResult again = run(protocol, "at 4ms discover S -> T");
    assertThat(rejections(again)).containsExactly("S rrep stale-query");
    assertThat(routes(again)).containsExactly("S A B T = 3");
    assertThat(routes(run(protocol, "at 2ms discover S -> B; at 2ms discover A -> T")))
        .containsExactlyInAnyOrder("S A B T = 3", "S A B = 2", "A B T = 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"srp", "srp-qos"})
  void aNeighbourThatRelaysJoinsTheForwardListOnce(String protocol) {
    RoutingDeployment<Packet> deployment =
        Fixtures.routing(Fixtures.discovery(protocol, LINE, "", ""));
    Node<Packet> source = deployment.node(S);
    Packet request = sent(source.discover(T));
    assertThat(request.query()).isEqualTo(new Query(S, T, 1));
    Packet relayed = sent(deployment.node(A).receive(S, request));
    assertThat(source.receive(A, request)).containsExactly(Effect.ignore());
    assertThat(source.receive(A, relayed))
        .containsExactly(Effect.note(Effect.Change.FORWARD_LIST), Effect.ignore());
    assertThat(source.receive(A, relayed)).containsExactly(Effect.ignore());
  }

  @Property(tries = 500, seed = "7")
  void everyLevelOfAProductCanBeWrittenAndReadBack(@ForAll int level) {
    MetricLevels product = new MetricLevels(Aggregate.PRODUCT);
    assertThat(product.parse(product.print(level))).isEqualTo(level);
  }
}
