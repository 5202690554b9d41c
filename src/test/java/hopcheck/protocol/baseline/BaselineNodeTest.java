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
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.result.RunResult;
import hopcheck.sim.Run;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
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

  private Keyring keys(NodeId node) {
    return directory.keyringOf(node.text());
  }

  private Message reply(Rules rules, int sequence, int relays) {
    Message reply = rules.originate(PacketKind.REPLY, QUERY, sequence, T, keys(T));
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
    Rules aran = new Rules(Scheme.ARAN, 16, Checks.without(Set.of()));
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
  void aReplyNeedsAQueryThatTheNodeAskedLastOrRelayed() {
    assertThat(rejections(run("aodv", "", "at 4ms discover S -> T")))
        .containsExactly("S rrep stale-query");
    Rules aodv = new Rules(Scheme.AODV, 16, Checks.without(Set.of()));
    BaselineNode target = new BaselineNode(T, aodv, keys(T));
    target.receive(S, aodv.originate(PacketKind.REQUEST, QUERY, 1, S, keys(S)));
    assertThat(target.receive(A, reply(aodv, 1, 1)))
        .containsExactly(new Effect.Reject<>("stale-query"));
    assertThat(new BaselineNode(A, aodv, keys(A)).receive(T, reply(aodv, 1, 0)))
        .containsExactly(new Effect.Reject<>("stale-query"));
  }

  /** The first reply has sequence number 5 and has crossed two relays. */
  @ParameterizedTest
  @CsvSource({
    "AODV, 5, 1, true",
    "AODV, 5, 2, false",
    "AODV, 5, 3, false",
    "AODV, 6, 3, true",
    "AODV, 4, 1, false",
    "ARAN, 6, 1, false"
  })
  void aodvPrefersNewerThenShorterAndAranTheFirst(
      Scheme scheme, int sequence, int relays, boolean taken) {
    Rules rules = new Rules(scheme, 16, Checks.without(Set.of()));
    BaselineNode source = new BaselineNode(S, rules, keys(S));
    source.discover(T);
    assertThat(source.receive(A, reply(rules, 5, 2))).first().isInstanceOf(Effect.Accept.class);
    assertThat(source.receive(A, reply(rules, sequence, relays)))
        .first()
        .isInstanceOf(taken ? Effect.Accept.class : Effect.Ignore.class);
  }

  @Test
  void eachPacketOfANodeHasTheNextSequenceNumberAndANewChain() {
    Rules rules = new Rules(Scheme.S_AODV, 16, Checks.without(Set.of()));
    BaselineNode node = new BaselineNode(T, rules, keys(T));
    Message request = rules.originate(PacketKind.REQUEST, QUERY, 1, S, keys(S));
    List<Message> made =
        Stream.of(node.discover(S), node.receive(S, request)).map(Fixtures::sent).toList();
    assertThat(made).map(Message::sequence).containsExactly(1, 2);
    assertThat(made).map(Message::hash).doesNotHaveDuplicates();
  }
}
