package hopcheck.protocol.conservation;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each check at its edge. O watches I, whose other neighbour is J. B is 1, P is 100 and the slack
 * 5.
 */
class ConservationNodeTest {
  private static final NodeId O = new NodeId("O");
  private static final NodeId I = new NodeId("I");
  private static final NodeId J = new NodeId("J");
  private static final NodeId ONE_WAY = new NodeId("W");
  private static final NodeId ABSENT = new NodeId("X");
  private static final Parameters RULES =
      new Parameters(
          false,
          100,
          1,
          7,
          Checks.without(Set.of("drain")),
          (a, b) ->
              new Parameters.Allowance(
                  1,
                  5,
                  1,
                  b.equals(ABSENT)
                      ? Parameters.Allowance.Kind.ABSENT
                      : b.equals(ONE_WAY)
                          ? Parameters.Allowance.Kind.INBOUND
                          : Parameters.Allowance.Kind.TWO_WAY));

  private final KeyDirectory keys = new KeyDirectory(1);
  private final List<String> accused = new ArrayList<>();
  private final ConservationNode observer =
      new ConservationNode(
          O,
          RULES,
          keys.keyringOf("O"),
          (by, node, check) -> accused.add(node + " " + Words.of(check)));
  private final Map<Arc, Counters> totals = new HashMap<>();
  private long number;

  @BeforeEach
  void meet() {
    observer.link(I, true, 0);
  }

  private Signer signer(NodeId node) {
    return new Signer(keys.keyringOf(node.text()), true);
  }

  private static Counters out(long amount) {
    return new Counters(amount, 0, 0, 0, 0, 0);
  }

  /** One end's counters for a link, with all that it has counted there before carried forward. */
  private Advert.LinkAd link(NodeId author, NodeId peer, long itsNumber, Counters counters) {
    Counters total = totals.merge(new Arc(author, peer), counters, Counters::plus);
    return signer(author).link(author, peer, itsNumber, counters, total.minus(counters));
  }

  private Advert.Entry entry(NodeId peer, Counters own, Advert.LinkAd quoted) {
    return new Advert.Entry(peer, link(I, peer, number + 1, own), quoted);
  }

  private Advert.Entry entry(NodeId peer, Counters own) {
    return entry(peer, own, Advert.LinkAd.NONE);
  }

  private Advert.LinkAd quote(NodeId peer, long itsNumber, long received) {
    return link(peer, I, itsNumber, out(received).mirror());
  }

  private Optional<String> hear(long time, Advert.Entry... entries) {
    return observer.hear(signer(I).advert(I, ++number, List.of(entries)), time);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void eachCounterMustMatchTheFarEnds(int counter) {
    long[] six = {20, 30, 40, 50, 60, 70};
    Counters near = Counters.of(six);
    Balances balances = new Balances();
    balances.add(near);
    balances.subtract(new Counters(40, 70, 60, 10, 40, 30));
    assertThat(balances.toList()).containsOnly(0L);
    six[counter] += 9;
    balances.subtract(new Counters(40, 70, 60, 10, 40, 30));
    balances.add(Counters.of(six));
    assertThat(balances.largest()).isEqualTo(9);
    assertThat(balances.toList()).containsOnly(0L, 9L);
  }

  @ParameterizedTest
  @CsvSource({"5, false", "6, true"})
  void itsOwnLinkHasTheSlackAlone(long claimed, boolean caught) {
    hear(10, entry(O, out(claimed)));
    hear(20, entry(O, out(0)));
    assertThat(accused).isEqualTo(caught ? List.of("I link-balance") : List.of());
  }

  @ParameterizedTest
  @CsvSource({"105, false", "106, true"})
  void aLinkWithAnUnheardEndHasTheLooseBoundAndOneFaultCountsOnce(long gap, boolean caught) {
    hear(10, entry(J, out(gap), quote(J, 1, 0)));
    hear(20, entry(J, out(0), quote(J, 2, 0)));
    assertThat(accused).isEqualTo(caught ? List.of("I link-balance", "J link-balance") : List.of());
  }

  @ParameterizedTest
  @CsvSource({"30, 25, false", "30, 26, true", "200, 105, false", "200, 106, true"})
  void theTightBoundCountsFromTheOtherEndsAdvertisement(long time, long gap, boolean caught) {
    observer.link(J, true, 0);
    observer.hear(signer(J).advert(J, 1, List.of()), 10);
    hear(time, entry(J, out(gap), quote(J, 1, 0)));
    assertThat(accused).hasSize(caught ? 2 : 0);
  }

  /** With a patience of 1, the bound grows to 3P and no further. */
  @ParameterizedTest
  @CsvSource({"1, 205, false", "1, 206, true", "2, 305, false", "2, 306, true", "3, 306, true"})
  void missingQuotesWidenTheBoundUntilThePatienceEnds(int adverts, long gap, boolean caught) {
    for (int i = 1; i <= adverts; i++) {
      hear(i, entry(J, out(i == adverts ? gap : 0)));
    }
    assertThat(accused).hasSize(caught ? 2 : 0);
  }

  @Test
  void aGapInTheQuotesLosesNothing() {
    var unused = quote(J, 1, 1000);
    hear(10, entry(J, out(1105), quote(J, 2, 0)));
    assertThat(accused).isEmpty();
    hear(20, entry(J, out(1), quote(J, 3, 0)));
    assertThat(accused).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"105, 300, false", "106, 217, false", "106, 218, true"})
  void afterThePatienceTheBoundForAnEndThatHasLeftIsThePapers(long gap, long time, boolean caught) {
    hear(10, entry(J, out(gap)));
    observer.advertise(time);
    assertThat(accused).hasSize(caught ? 2 : 0);
  }

  @Test
  void sumsFollowTheirLinkWhenTheListChanges() {
    hear(10, entry(J, out(100), quote(J, 1, 0)));
    hear(20, entry(O, out(0)), entry(J, out(0), quote(J, 2, 0)));
    hear(30, entry(J, out(6), quote(J, 3, 0)), entry(O, out(0)));
    assertThat(accused).containsExactly("I link-balance", "J link-balance");
  }

  @ParameterizedTest
  @CsvSource({"0, false", "1, true"})
  void onlyALinkWithNoTrafficMayBeLeftOut(long traffic, boolean caught) {
    hear(10, entry(J, out(traffic), quote(J, 1, traffic)));
    hear(20);
    assertThat(accused).isEqualTo(caught ? List.of("I link-balance") : List.of());
  }

  @Test
  void aTotalMayNotFall() {
    hear(10, entry(J, out(50), quote(J, 1, 50)));
    assertThat(accused).isEmpty();
    totals.clear();
    hear(20, entry(J, out(49)));
    assertThat(accused).containsExactly("I link-balance");
  }

  @Test
  void notEvenAColludersSignaturePutsTrafficWhereNoLinkLeads() {
    hear(10, entry(ABSENT, out(0)), entry(ONE_WAY, out(50).mirror()));
    assertThat(accused).isEmpty();
    hear(20, entry(ABSENT, out(50), quote(ABSENT, 1, 50)), entry(ONE_WAY, out(0)));
    hear(30, entry(ABSENT, out(0)), entry(ONE_WAY, out(1)));
    assertThat(accused).containsExactly("I link-balance", "I link-balance");
  }

  @ParameterizedTest
  @CsvSource({"3, 3, false", "3, 2, true", "2, 3, true"})
  void inputEqualsOutput(long input, long output, boolean caught) {
    hear(
        10,
        entry(O, new Counters(0, 0, 0, 0, input, 0)),
        entry(J, new Counters(0, output, 0, 0, 0, 0)));
    assertThat(accused).isEqualTo(caught ? List.of("I node-balance") : List.of());
  }

  @Test
  void anObserverThatComesLateJudgesAllThatWasCountedBefore() {
    var unused = entry(J, new Counters(0, 0, 0, 0, 3, 0));
    number++;
    hear(10, entry(J, out(0)));
    hear(20, entry(J, out(0)));
    assertThat(accused).containsExactly("I node-balance");
  }

  @Test
  void onlyNewsThatANeighbourSignedIsTaken() {
    Advert first = signer(I).advert(I, 1, List.of());
    assertThat(observer.hear(signer(J).advert(J, 1, List.of()), 1)).contains("neighbour");
    assertThat(observer.hear(signer(J).advert(I, 1, List.of()), 1)).contains("advert-signature");
    assertThat(observer.hear(first, 1)).isEmpty();
    assertThat(observer.hear(first, 2)).contains("sequence");
    observer.link(I, false, 3);
    assertThat(observer.hear(signer(I).advert(I, 2, List.of()), 4)).contains("neighbour");
    assertThat(accused).isEmpty();
  }

  @Test
  void aSignatureCoversEveryFieldOfAnEntry() {
    Advert.Entry entry = entry(J, out(1), quote(J, 1, 1));
    Advert genuine = signer(I).advert(I, 1, List.of(entry));
    Bytes own = entry.own().signature();
    assertThat(signer(O).isGenuine(genuine)).isTrue();
    assertThat(
            List.of(
                new Advert.Entry(ONE_WAY, entry.own(), entry.quoted()),
                new Advert.Entry(J, new Advert.LinkAd(1, out(2), out(2), own), entry.quoted()),
                new Advert.Entry(J, new Advert.LinkAd(1, out(1), out(2), own), entry.quoted()),
                new Advert.Entry(J, entry.own(), quote(J, 1, 2))))
        .noneMatch(
            changed ->
                signer(O).isGenuine(new Advert(I, 1, List.of(changed), genuine.signature())));
  }

  @Test
  void aFalseQuoteIsItsAuthorsFault() {
    assertThat(hear(1, entry(J, out(0), signer(I).link(J, I, 1, out(0), out(0)))))
        .contains("advert-signature");
    assertThat(hear(2, entry(J, out(0), link(J, O, 1, out(0))))).contains("advert-signature");
    assertThat(
            hear(
                3,
                new Advert.Entry(O, signer(J).link(I, O, 3, out(0), out(0)), Advert.LinkAd.NONE)))
        .contains("advert-signature");
    assertThat(accused).hasSize(3).containsOnly("I advert-signature");
  }

  @ParameterizedTest
  @CsvSource({
    "207, 1, 0, false",
    "208, 1, 0, true",
    "208, 0, 0, false",
    "257, 1, 50, false",
    "258, 1, 50, true"
  })
  void silenceCountsAfterThePatienceWithTrafficAndABreakOnlyStopsTheClock(
      long silence, int traffic, long outage, boolean caught) {
    hear(10);
    observer.sent(I, traffic, true, true);
    observer.link(I, false, 11);
    observer.link(I, true, 11 + outage);
    observer.advertise(10 + silence);
    assertThat(accused).isEqualTo(caught ? List.of("I silence") : List.of());
  }

  @ParameterizedTest
  @CsvSource({"105, false", "106, true"})
  void aNeighbourMayLeaveWithOnePeriodsTrafficUnconfirmed(int traffic, boolean caught) {
    observer.sent(I, traffic, true, false);
    observer.link(I, false, 11);
    observer.advertise(1000);
    assertThat(accused).isEqualTo(caught ? List.of("I silence") : List.of());
  }

  @ParameterizedTest
  @CsvSource({"50, false", "44, true"})
  void aNeighbourThatReturnsMustConfirmWhatItWasSent(long admitted, boolean caught) {
    observer.sent(I, 50, true, true);
    observer.link(I, false, 11);
    observer.advertise(1000);
    assertThat(observer.link(I, true, 2000)).as("greets it").isTrue();
    hear(2001, entry(O, out(admitted).mirror()));
    assertThat(accused).isEqualTo(caught ? List.of("I link-balance") : List.of());
  }

  @Test
  void aLateButTrueAdvertisementCostsOneLevel() {
    observer.sent(I, 50, true, true);
    observer.advertise(218);
    hear(220, entry(O, out(50).mirror()));
    assertThat(accused).containsExactly("I silence");
  }

  @Test
  void distrustLastsWhileItsNodeIsWithinTwoHops() {
    hear(10, entry(J, out(106), quote(J, 1, 0)));
    observer.advertise(11);
    assertThat(observer.distrust()).containsOnlyKeys(I, J);
    observer.link(I, false, 20);
    observer.advertise(228);
    assertThat(observer.distrust()).isEmpty();
  }
}
