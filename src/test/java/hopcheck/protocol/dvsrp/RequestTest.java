package hopcheck.protocol.dvsrp;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.crypto.Bytes;
import hopcheck.network.NodeId;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Effect;
import hopcheck.protocol.Node;
import hopcheck.protocol.Query;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Single packets, handed to published DV-SRP's nodes in orders that scripts cannot easily give. */
class RequestTest {
  private static final NodeId S = new NodeId("S");
  private static final NodeId A = new NodeId("A");
  private static final NodeId T = new NodeId("T");

  private final Deployment deployment =
      Fixtures.discovery("dv-srp", "S -- A -- T -- S", "", "").deploy();
  private final Node source = deployment.node(S);
  private final Node relay = deployment.node(A);
  private final Node target = deployment.node(T);
  private final Message first = sent(source.discover(T));

  private static Message sent(List<Effect> effects) {
    return (Message) Fixtures.sent(effects);
  }

  private static Message with(Message message, Header header) {
    return new Message(
        header, message.count(), message.hash(), message.routeId(), message.trails());
  }

  /** A query that the source never asked. */
  private Message disclosing(int serial, Bytes element) {
    Header real = first.header();
    return with(
        first,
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
                    .containsExactly(new Effect.Reject("origin")));
    assertThat(sent(relay.receive(S, second)).query()).isEqualTo(second.query());
  }

  @Test
  void theDestinationAnswersEachNeighbourOnce() {
    assertThat(sent(target.receive(S, first)).header().limit()).isEqualTo(2);
    assertThat(target.receive(S, first)).containsExactly(new Effect.Ignore());
    assertThat(sent(target.receive(A, sent(relay.receive(S, first)))).header().limit())
        .isEqualTo(3);
  }

  @Test
  void aNeighbourJoinsEachListOnce() {
    Message relayed = sent(relay.receive(S, first));
    assertThat(source.receive(A, relayed))
        .contains(new Effect.Remark("puts %s on its ForwardList"));
    assertThat(source.receive(A, relayed)).containsExactly(new Effect.Ignore());
    assertThat(source.receive(A, first)).contains(new Effect.Remark("puts %s on its blacklist"));
    assertThat(source.receive(A, first)).containsExactly(new Effect.Ignore());
  }

  @Test
  void theAuthenticatorCoversRlAndNotMnc() {
    Deployment unchecked =
        Fixtures.discovery(
                "dv-srp",
                "S -- T",
                "without origin; without request-chain; without reply-chain; without route-length",
                "")
            .deploy();
    Node asker = unchecked.node(S);
    Message request = sent(asker.discover(T));
    Message reply = sent(unchecked.node(T).receive(S, with(request, request.header().with(2))));
    assertThat(asker.receive(T, with(reply, reply.header().with(3))))
        .containsExactly(new Effect.Reject("reply-mac"));
    assertThat(asker.receive(T, reply)).first().isInstanceOf(Effect.Accept.class);
  }
}
