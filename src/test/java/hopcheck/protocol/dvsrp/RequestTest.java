package hopcheck.protocol.dvsrp;

import static hopcheck.Fixtures.sent;
import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.crypto.Bytes;
import hopcheck.harness.RoutingDeployment;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Node;
import hopcheck.node.Query;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Single packets, handed to published DV-SRP's nodes in orders that scripts cannot easily give. */
class RequestTest {
  private static final NodeId S = new NodeId("S");
  private static final NodeId A = new NodeId("A");
  private static final NodeId T = new NodeId("T");

  private final RoutingDeployment<Message> deployment =
      Fixtures.routing(Fixtures.discovery("dv-srp", "S -- A -- T -- S", "", ""));
  private final Node<Message> source = deployment.node(S);
  private final Node<Message> relay = deployment.node(A);
  private final Node<Message> target = deployment.node(T);
  private final Message first = sent(source.discover(T));

  /** A query that the source never asked. */
  private Message disclosing(int serial, Bytes element) {
    Header real = first.header();
    return first.with(
        new Header(
            real.kind(),
            new Query(S, T, 99),
            real.limit(),
            real.anchor(),
            serial,
            element,
            Bytes.NONE,
            real.mac()));
  }

  @Test
  void anOlderElementPassesOnlyInItsOwnPlaceOnTheChain() {
    Message second = sent(source.discover(T));
    Message third = sent(source.discover(T));
    relay.receive(S, first);
    relay.receive(S, third);
    assertThat(List.of(0, 1, 3))
        .allSatisfy(
            serial ->
                assertThat(relay.receive(S, disclosing(serial, second.header().element())))
                    .containsExactly(new Effect.Reject<>("origin")));
    assertThat(sent(relay.receive(S, second)).query()).isEqualTo(second.query());
  }

  @Test
  void theDestinationAnswersEachNeighbourOnce() {
    assertThat(sent(target.receive(S, first)).header().limit()).isEqualTo(2);
    assertThat(target.receive(S, first)).containsExactly(Effect.ignore());
    assertThat(sent(target.receive(A, sent(relay.receive(S, first)))).header().limit())
        .isEqualTo(3);
  }

  @Test
  void aNeighbourJoinsEachListOnce() {
    Message relayed = sent(relay.receive(S, first));
    assertThat(source.receive(A, relayed)).contains(Effect.note(Effect.Change.FORWARD_LIST));
    assertThat(source.receive(A, relayed)).containsExactly(Effect.ignore());
    assertThat(source.receive(A, first)).contains(Effect.note(Effect.Change.BLACKLIST));
    assertThat(source.receive(A, first)).containsExactly(Effect.ignore());
  }

  @Test
  void theAuthenticatorCoversRlAndNotMnc() {
    RoutingDeployment<Message> unchecked =
        Fixtures.routing(
            Fixtures.discovery(
                "dv-srp",
                "S -- T",
                "without origin; without request-chain; without reply-chain; without route-length",
                ""));
    Node<Message> asker = unchecked.node(S);
    Message request = sent(asker.discover(T));
    Message reply = sent(unchecked.node(T).receive(S, request.with(request.header().withLimit(2))));
    assertThat(asker.receive(T, reply.with(reply.header().withLimit(3))))
        .containsExactly(new Effect.Reject<>("reply-mac"));
    assertThat(asker.receive(T, reply)).first().isInstanceOf(Effect.Accept.class);
  }
}
