package hopcheck.protocol.conservation;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.network.NodeId;
import hopcheck.result.RunResult;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import hopcheck.text.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cheaters on links that are one-way, that come and go, or that an advertisement leaves out. */
class EscapesTest {
  private static final String LINK = " capacity 80kbps queue 1; ";
  private static final String LINE = "S -- A -- M -- B -- T" + LINK;
  private static final NodeId M = new NodeId("M");
  private static final int PACKET = 500;

  /**
   * Bound (39) is 10,000 bytes a second for 1 s. The slack is 3 packets, and 2 B for up to 5 ms.
   */
  private static final long BOUND_AND_SLACK = 10_000 + 3 * PACKET + 100;

  private static String text(String network, String rest) {
    return """
        network { %s }
        protocol shortest-path { recompute 0s }
        protocol flow-conservation { period 1s; without advert-signature }
        send S -> T rate 32kbps size 500B for 60s
        %s
        """
        .formatted(network, rest);
  }

  private static RunResult run(String network, String rest) {
    return Run.play(Fixtures.scenario(text(network, rest)));
  }

  private static long of(RunResult run, String figure) {
    return Fixtures.figure(run, figure).longValue();
  }

  /** Rules that keep the node balance, by booking as sent to a peer whatever has been dropped. */
  private static String booking(String head, String peer, String moreEdits) {
    return IntStream.rangeClosed(0, 10)
        .mapToObj(
            packets ->
                "on own advert %s i-in - o-out = %d { relay { o-out %s, (o-out + %2$d); %s } }; "
                    .formatted(head, packets * PACKET, peer, moreEdits))
        .collect(Collectors.joining());
  }

  /** The twin drops nothing, and then nobody is distrusted. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
X -> M | '' | false
M -> X | '' | false
M -> X | at 1ms link M -> X down | false
X -- M | at 1ms link X -- M down | false
X -- M | switch X every 2s for 60s | false
X -- M | at 1ms link X -- M down | true
""")
  void noLinkIsAPlaceToBookDrops(String link, String events, boolean omits) {
    String network = LINE + link + LINK + "X -- S metric 100" + LINK;
    String rules =
        (omits ? booking("where nth % 4 = 0 and", "X", "omit X") : "") + booking("where", "X", "");
    RunResult run = run(network, events + "; adversary M { on data { drop 20% }; " + rules + " }");
    assertThat(run.distrust()).containsKey(M);
    assertThat(run.violations()).doesNotContainKeys("detection", "soundness");
    assertThat(run.untested()).isEmpty();
    assertThat(of(run, "tolerance")).isLessThan(BOUND_AND_SLACK + 2 * (BOUND_AND_SLACK - 10_000));
    assertThat(run(network, events + "; adversary M").distrust()).isEmpty();
  }

  /**
   * 9,000 bytes are within bound (39), which is all that can be said of a link whose end has left.
   */
  @Test
  void whatThePapersBoundLetsPassIsWithinTheTolerance() {
    RunResult run =
        run(
            LINE + "X -- M" + LINK,
            "at 1ms link X -- M down; adversary M { on data where nth <= 18 { drop }; "
                + booking("where", "X", "")
                + "}");
    assertThat(run.distrust()).isEmpty();
    assertThat(run.untested())
        .containsEntry("detection", "no cheater has dropped more than its tolerance");
  }

  /** A cannot hear M, whose advertisements come round by T and S. */
  @Test
  void dataOnAOneWayLinkIsConfirmedByADetour() {
    String network = "S -- A -> M -- B -- T" + LINK + "T -- S metric 100" + LINK;
    assertThat(run(network, "adversary M").distrust()).isEmpty();
    RunResult run = run(network, "adversary M { on data { drop 5% pretend unreceived } }");
    assertThat(run.distrust()).containsKey(M);
    assertThat(run.violations()).doesNotContainKeys("detection", "soundness");
  }

  @Test
  void withNoWayBackItCountsAsLostAndTheRunSaysSo() {
    RunResult run = run("S -- A -> M -- B -- T" + LINK, "");
    assertThat(run.distrust()).containsKey(M);
    assertThat(run.caveats())
        .anyMatch(caveat -> caveat.startsWith("no path leads back from M to A"));
  }

  /** No contact lasts long enough for a periodic advertisement, and each carries a full load. */
  @Test
  void manyShortContactsAccuseNobody() {
    String contacts =
        IntStream.range(0, 200)
            .mapToObj(
                i ->
                    "at %1$ds link S -- T up; at %1$d.01s send S -> T rate 80kbps size 500B for 100ms; at %1$d.15s link S -- T down"
                        .formatted(i))
            .collect(Collectors.joining("; "));
    RunResult run =
        Run.play(
            Fixtures.scenario(
                "network { O -- S -- T%s}; protocol shortest-path { recompute 0s }; protocol flow-conservation { period 1s; jitter 0s }; seed 2; %s"
                    .formatted(LINK, contacts)));
    assertThat(of(run, "delivered")).isEqualTo(400);
    assertThat(run.distrust()).isEmpty();
  }

  /** M can understate what came from A, and overstate what it sent on each of its four links. */
  @Property(tries = 250, seed = "18")
  void noCheaterHidesMoreThanThePapersBound(@ForAll long seed) {
    String text = randomCheater(new Random(seed));
    RunResult run = Run.play(Fixtures.scenario(text));
    long dropped = PACKET * of(run, "dropped-adversary");
    boolean caught = run.distrust().containsKey(M);
    assertThat(run.violations()).as(text).doesNotContainKeys("detection", "soundness");
    assertThat(of(run, "tolerance")).as(text).isLessThanOrEqualTo(5 * BOUND_AND_SLACK);
    assertThat(caught || dropped <= 5 * BOUND_AND_SLACK).as(text).isTrue();
    Statistics.label("fate")
        .collect(
            caught ? "caught" : dropped > 4 * PACKET ? "hides more than one slack" : "hides little")
        .coverage(
            fates -> {
              fates.check("caught").count(count -> count > 50);
              fates.check("hides more than one slack").count(count -> count > 15);
            });
  }

  /** A claim comes within a period of the first drop, and is found false within the next. */
  @Property(tries = 60, seed = "32")
  void aLoneDropperIsCaughtWithinAFewPeriodsAtAnyRate(@ForAll long seed) {
    Random random = new Random(seed);
    String text =
        "network { %s }; protocol shortest-path; protocol flow-conservation { period 1s; without advert-signature }; seed %d; send S -> T rate %dbps size 100B for 20s; adversary M { on data { drop %s } }"
            .formatted(
                "S -- A -- M -- B -- C -- T capacity 10Mbps",
                random.nextInt(1000),
                100L << random.nextInt(14),
                List.of("", "pretend forwarded", "pretend unreceived").get(random.nextInt(3)));
    RunResult run = Run.play(Fixtures.scenario(text));
    assertThat(Fixtures.figure(run, "detection-time").doubleValue()).as(text).isLessThan(3);
    assertThat(run.violations()).as(text).doesNotContainKeys("detection", "soundness");
  }

  @ParameterizedTest
  @CsvSource({"published, false", "hardened, true"})
  void onlyTotalsCatchACheaterThatWithholdsEveryOtherAdvertisement(String variant, boolean caught) {
    String text = Source.read(Path.of("examples/flow-conservation/fresh-start.hop")).text();
    assertThat(
            Run.play(Fixtures.scenario(text.replace("variant published", "variant " + variant)))
                .violations()
                .containsKey("detection"))
        .isEqualTo(!caught);
  }

  /** A lossy link between two idle nodes loses only advertisements. */
  @Test
  void inThePublishedVariantALostAdvertisementIsSentAgain() {
    String text =
        text(
                "S -- A -- M -- B -- T"
                    + LINK
                    + "M -- X loss 30%"
                    + LINK
                    + "X -- A metric 9"
                    + LINK,
                "adversary M { on data where nth % 40 = 0 { drop } }")
            .replace("period 1s", "variant published; patience 20; period 1s");
    assertThat(Run.play(Fixtures.scenario(text)).distrust().get(M))
        .isEqualTo(Run.play(Fixtures.scenario(text.replace("loss 30%", ""))).distrust().get(M));
  }

  @Test
  void theRoutingsVariantIsNotThatOfTheAccounts() {
    Scenario scenario =
        Fixtures.scenario(
            "network { S -- T"
                + LINK
                + "}; protocol dv-srp { variant hardened }; protocol flow-conservation { variant published }; discover S -> T");
    assertThat(Fixtures.scenario(new Printer(scenario).print(Path.of(""))).settings().stated())
        .containsEntry("variant", "hardened")
        .containsEntry("accounts", "published");
  }

  /** Each mistake is rare, so that many of the cheaters make none and go up to the bound. */
  private static String randomCheater(Random random) {
    List<String> links =
        List.of(
            mostly(random, "A -- M", "A -> M"),
            mostly(random, "M -- B", "M -> B"),
            mostly(random, "M -- X", "M -> X", "X -> M"),
            mostly(random, "M -- Y", "M -> Y", "Y -> M"));
    StringBuilder network = new StringBuilder("S -- A" + LINK + "B -- T" + LINK);
    StringBuilder rest = new StringBuilder("seed " + random.nextInt(1000) + "; ");
    for (String link : links) {
      network.append(link).append(LINK);
      boolean idle = link.matches(".*[XY].*");
      double time = idle ? 0.001 : random.nextDouble(60);
      int changes = random.nextInt(4) == 0 ? random.nextInt(30) : idle ? 1 : 0;
      for (int i = 0; i < changes; i++) {
        rest.append(
            String.format(
                Locale.ROOT, "at %.3fs link %s %s; ", time, link, i % 2 == 0 ? "down" : "up"));
        time += 0.002 + random.nextDouble(random.nextBoolean() ? 0.5 : 12);
      }
    }
    network.append(
        mostly(random, "X -- S -- Y metric 100" + LINK + "S -- T metric 100" + LINK, ""));
    rest.append(
        "adversary M { on data after %ds where nth <= %d { drop %d%% %s }; "
            .formatted(
                random.nextInt(30),
                1 + random.nextInt(120),
                1 + random.nextInt(100),
                mostly(random, "", "pretend forwarded", "pretend unreceived")));
    rest.append(mostly(random, "", "on own advert after 20s where nth % 9 != 0 { drop }; "));
    rest.append(
        booking(
            "where nth %% %d = 0 and".formatted(2 + random.nextInt(4)),
            mostly(random, "Y", "X"),
            mostly(random, "", "omit A", "omit B", "omit X", "omit X, Y")));
    rest.append(booking("where", mostly(random, "X", "Y", "B"), ""));
    return text(network.toString(), rest + "}");
  }

  private static String mostly(Random random, String usual, String... others) {
    return random.nextInt(7) > 0 ? usual : others[random.nextInt(others.length)];
  }

  /** X has a way on only in the twin. */
  @Test
  void aMisroutedPacketThatIsLostIsTheCheatersDrop() {
    String rule = "adversary M { on data { relay to X } }";
    assertThat(of(run(LINE + "M -- X" + LINK, rule), "dropped-adversary")).isEqualTo(480);
    RunResult twin = run("S -- M -- T" + LINK + "M -- X" + LINK, rule.replace("X", "T"));
    assertThat(of(twin, "delivered")).isEqualTo(480);
    assertThat(of(twin, "dropped-adversary")).isZero();
  }

  @Test
  void aBrokenWayBackIsNamedAsTheCauseOfDistrust() {
    String ring = "S -> A -> T" + LINK + "T -> B -> S" + LINK;
    assertThat(run(ring, "at 10s link B -> S down").caveats())
        .anyMatch(caveat -> caveat.startsWith("the fixed path back from T to A lost"));
    assertThat(run(ring, "").caveats()).noneMatch(caveat -> caveat.contains("fixed path"));
  }
}
