package hopcheck.protocol.baseline;

import static hopcheck.Fixtures.figure;
import static hopcheck.Fixtures.rejections;
import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Effect;
import hopcheck.node.Node;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.result.RunResult;
import hopcheck.sim.Run;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each check of AODV, S-AODV and ARAN, and which route a node keeps. */
class BaselineNodeTest {
  private static final String LINE = "S -- A -- M -- B -- T";
  private static final NodeId S = new NodeId("S");
  private static final NodeId A = new NodeId("A");
  private static final NodeId T = new NodeId("T");
  private static final Query QUERY = new Query(S, T, 1);

  private final KeyDirectory directory = new KeyDirectory(1);

  private static RunResult run(String protocol, String settings, String rest) {
    return Run.play(Fixtures.discovery(protocol, LINE, settings, rest));
  }

  private static Rules rules(Scheme scheme) {
    return new Rules(
        scheme, 16, SequenceRule.INCREMENT, Optional.empty(), Checks.without(Set.of()));
  }

  private Message request(Rules rules, long query, int wanted) {
    Message.Header header =
        new Message.Header(PacketKind.REQUEST, new Query(S, T, query), (int) query, wanted);
    return rules.originate(header, (int) query, S, keys(S));
  }

  private Keyring keys(NodeId node) {
    return directory.keyringOf(node.text());
  }

  private Message reply(Rules rules, int sequence, int relays) {
    Message reply =
        rules.originate(new Message.Header(PacketKind.REPLY, QUERY, sequence, 0), 1, T, keys(T));
    for (int i = 0; i < relays; i++) {
      reply = rules.relay(reply, A, keys(A));
    }
    return reply;
  }

  @ParameterizedTest
  @ValueSource(strings = {"aodv", "s-aodv", "aran"})
  void correctNodesFindTheRouteAndCarryData(String protocol) {
    RunResult run = run(protocol, "", "send S -> T");
    assertThat(run.routes()).singleElement().matches(route -> route.path().size() == 5);
    assertThat(run.rejections()).isEmpty();
    assertThat(run.violations()).isEmpty();
    assertThat(figure(run, "rreq-sent")).isEqualByComparingTo("4");
    assertThat(figure(run, "delivered")).isEqualByComparingTo("1");
  }

  @ParameterizedTest
  @CsvSource({
    "s-aodv, rreq, shorten 2, B rreq hash-chain",
    "s-aodv, rrep, shorten 2, A rrep hash-chain",
    "s-aodv, rreq, signature forged, B rreq signature",
    "s-aodv, rrep, sequence 9, A rrep signature",
    "aran, rrep, sequence 9, A rrep signature"
  })
  void aCheckRejectsUntilItIsSwitchedOff(
      String protocol, String kind, String edit, String rejection) {
    String adversary = "adversary M { on %s { relay { %s } } }".formatted(kind, edit);
    String check = rejection.substring(rejection.lastIndexOf(' ') + 1);
    assertThat(rejections(run(protocol, "", adversary))).containsExactly(rejection);
    assertThat(rejections(run(protocol, "without " + check, adversary))).isEmpty();
  }

  @Test
  void aranTakesAPacketOnlyFromItsLastSigner() {
    Rules aran = rules(Scheme.ARAN);
    NodeId other = new NodeId("M");
    assertThat(aran.verdict(T, reply(aran, 1, 0), keys(S)).failure()).isEmpty();
    assertThat(aran.verdict(A, reply(aran, 1, 1), keys(S)).failure()).isEmpty();
    assertThat(aran.verdict(other, reply(aran, 1, 0), keys(S)).failure())
        .contains("relay-signature");
    assertThat(aran.verdict(other, reply(aran, 1, 1), keys(S)).failure())
        .contains("relay-signature");
  }

  @ParameterizedTest
  @ValueSource(strings = {"aodv", "s-aodv"})
  void maxNodesIsTheLongestRoute(String protocol) {
    assertThat(Fixtures.routes(run(protocol, "max-nodes 5", ""))).containsExactly("S A M B T = 4");
    assertThat(rejections(run(protocol, "max-nodes 4", ""))).containsExactly("T rreq max-nodes");
  }

  @Test
  void anAranReplyNeedsAQueryThatTheNodeAskedLastOrRelayed() {
    assertThat(rejections(run("aran", "", "at 4ms discover S -> T")))
        .containsExactly("S rrep stale-query");
    Rules aran = rules(Scheme.ARAN);
    assertThat(aran.node(A, keys(A)).receive(T, reply(aran, 1, 0)))
        .containsExactly(new Effect.Reject<>("stale-query"));
  }

  /** RFC 3561, 6.2. The first reply has sequence number 5 and has crossed two relays. */
  @ParameterizedTest
  @CsvSource({
    "AODV, 5, 1, Accept",
    "AODV, 5, 2, Ignore",
    "AODV, 5, 3, Ignore",
    "AODV, 6, 3, Accept",
    "AODV, 4, 1, Reject",
    "ARAN, 6, 1, Ignore"
  })
  void aodvPrefersNewerThenShorterAndAranTheFirst(
      Scheme scheme, int sequence, int relays, String effect) {
    Rules rules = rules(scheme);
    Node<Message> source = rules.node(S, keys(S));
    source.discover(T);
    assertThat(source.receive(A, reply(rules, 5, 2))).first().isInstanceOf(Effect.Accept.class);
    assertThat(source.receive(A, reply(rules, sequence, relays)).get(0).getClass().getSimpleName())
        .isEqualTo(effect);
  }

  /**
   * The destination's number is 1 when the second request comes. AODV has RFC 3561's two rules, and
   * by default no request can set an S-AODV destination's number (its draft, 12).
   */
  @ParameterizedTest
  @CsvSource({
    "AODV, INCREMENT, 1, 1",
    "AODV, INCREMENT, 2, 2",
    "AODV, INCREMENT, 9, 1",
    "AODV, MAXIMUM, 1, 1",
    "AODV, MAXIMUM, 9, 9",
    "S_AODV, INCREMENT, 1, 2",
    "S_AODV, INCREMENT, 9, 2",
    "S_AODV, MAXIMUM, 9, 9"
  })
  void aDestinationSetsItsNumber(Scheme scheme, SequenceRule rule, int wanted, int answered) {
    Rules rules = new Rules(scheme, 16, rule, Optional.empty(), Checks.without(Set.of()));
    Node<Message> target = rules.node(T, keys(T));
    Message first = Fixtures.sent(target.receive(S, request(rules, 1, 1)));
    Message second = Fixtures.sent(target.receive(S, request(rules, 2, wanted)));
    assertThat(second.sequence()).isEqualTo(answered);
    assertThat(second.hash().equals(first.hash())).isEqualTo(scheme == Scheme.AODV);
  }

  /** RFC 3561, 6.1 and 6.11, with the default of 15 s for DELETE_PERIOD. */
  @Test
  void aBrokenRouteKeepsAHigherNumberUntilItIsDeleted() {
    Rules rules = rules(Scheme.AODV);
    AodvNode source = new AodvNode(S, rules, keys(S));
    source.discover(T);
    source.receive(A, reply(rules, 5, 1));
    assertThat(source.invalidate(T, OptionalInt.empty())).isEqualTo(6);
    assertThat(source.routeTo(T)).isEmpty();
    assertThat(Fixtures.sent(source.discover(T)).wanted()).isEqualTo(6);
    for (int second = 0; second < 15; second++) {
      assertThat(source.receive(A, reply(rules, 5, 1)))
          .containsExactly(new Effect.Reject<>("sequence"));
      source.age();
    }
    assertThat(source.receive(A, reply(rules, 5, 1))).first().isInstanceOf(Effect.Accept.class);
  }

  /** S-AODV's draft, 11.1: an error changes no number. */
  @ParameterizedTest
  @CsvSource({"AODV, 900", "S_AODV, 5"})
  void onlyPlainAodvBelievesTheNumberInARouteError(Scheme scheme, int kept) {
    AodvNode relay = new AodvNode(A, rules(scheme), keys(A));
    relay.receive(T, reply(rules(scheme), 5, 0));
    assertThat(relay.invalidate(T, OptionalInt.of(900))).isEqualTo(kept);
  }

  @Test
  void aRouteExpiresUnlessItIsUsed() {
    AodvNode relay = new AodvNode(A, rules(Scheme.AODV), keys(A));
    relay.receive(T, reply(rules(Scheme.AODV), 5, 0));
    for (int second = 1; second <= 30; second++) {
      relay.age();
      assertThat(second % 3 != 0 || relay.routeTo(T).isPresent()).isTrue();
    }
    IntStream.range(0, 4).forEach(second -> relay.age());
    assertThat(relay.routeTo(T)).isEmpty();
  }

  /** M answers the first request alone, and T's answer to the second comes too late to matter. */
  @ParameterizedTest
  @CsvSource({"'sequence 1000000; count 1', 0", "'sequence 1; count 1', 10"})
  void aForgedNumberOutlastsLaterTrueReplies(String edits, int delivered) {
    String script =
        "adversary M { on rreq after 1s { drop }; on rreq { forge rrep { %s } } }; at 2s discover S -> T; at 3s send S -> T rate 80kbps for 1s";
    RunResult run =
        Run.play(
            Fixtures.discovery("aodv", "S -- A -- B -- T; S -- M", "", script.formatted(edits)));
    assertThat(figure(run, "delivered").intValue()).isEqualTo(delivered);
  }

  /** A reply has no query number, so only ARAN's signature ties it to one request. */
  @ParameterizedTest
  @CsvSource({"s-aodv, true", "aran, false"})
  void anOldReplyPassesForTheAnswerToANewRequest(String protocol, boolean passes) {
    String script =
        "adversary M { on rrep { keep as old; relay }; on rreq after 1s { relay; replay old { query 2 } } }; at 1s link M -- T down; at 2s discover S -> T";
    RunResult run = Run.play(Fixtures.discovery(protocol, "S -- M -- T", "", script));
    assertThat(run.violations().containsKey("freshness")).isEqualTo(passes);
  }

  @Test
  void aSecondSourceGetsItsReplyThroughARelayThatHasTheRouteAlready() {
    RunResult run =
        Run.play(Fixtures.discovery("aodv", "S -- A -- T; U -- A", "", "at 1s discover U -> T"));
    assertThat(Fixtures.routes(run)).containsExactly("S A T = 2", "U A T = 2");
  }
}
