package hopcheck.protocol.conservation;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import hopcheck.Fixtures;
import hopcheck.crypto.KeyDirectory;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.result.RunResult;
import hopcheck.sim.Run;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;

class CorrectNodesTest {
  private static final List<String> NETWORKS = List.of("line of 6", "ring of 6", "grid of 2 by 3");
  private static final List<String> PROTOCOLS =
      List.of("shortest-path", "gtsr", "gtsr { game online }", "srp-qos", "aodv");
  private static final Parameters RULES =
      new Parameters(
          false,
          100,
          3,
          0,
          Checks.without(Set.of("advert-signature")),
          (a, b) -> new Parameters.Allowance(1, 1, 1, Parameters.Allowance.Kind.TWO_WAY));

  private static String scenario(Random random, String without) {
    int queue = 1 + random.nextInt(30);
    List<String> flows =
        List.of(
            "rate 1Mbps",
            "as random rate %skbps".formatted(10 + random.nextInt(500)),
            "as tcp-sack window " + queue,
            "as tcp-pr window " + queue);
    return """
        seed %s
        network %s nodes { capacity 1Mbps; delay 0ms to %sms; queue %s }
        %s
        protocol %s
        protocol flow-conservation { period 400ms; jitter %sms; %s }
        at 1s send 0 -> 5 %s size %sB for 3s
        """
        .formatted(
            random.nextInt(1000),
            NETWORKS.get(random.nextInt(NETWORKS.size())),
            1 + random.nextInt(100),
            queue + 1,
            random.nextInt(4) == 0
                ? "at 0.%ss link 1 -- 2 down; at 0.9s link 1 -- 2 up; at 1s discover 0 -> 5"
                    .formatted(random.nextInt(9))
                : "",
            PROTOCOLS.get(random.nextInt(PROTOCOLS.size())),
            random.nextInt(201),
            without,
            flows.get(random.nextInt(flows.size())),
            64 + random.nextInt(1437));
  }

  @net.jqwik.api.Tag("slow")
  @Property(tries = 1500, seed = "8")
  void withNoLossNobodyIsDistrusted(@ForAll long seed) {
    Random random = new Random(seed);
    String text = scenario(random, random.nextInt(50) == 0 ? "" : "without advert-signature");
    RunResult run = Run.play(Fixtures.scenario(text));
    boolean lossFree = Fixtures.figure(run, "drop-rate").signum() == 0;
    Statistics.label("loss-free")
        .collect(lossFree)
        .coverage(runs -> runs.check(true).count(count -> count >= 1000));
    assertThat(run.violations()).as(text).doesNotContainKey("soundness");
    if (lossFree) {
      assertThat(run.distrust()).as(text).isEmpty();
    }
  }

  @Property(tries = 150, seed = "32")
  void norIsAnybodyInThePublishedVariant(@ForAll long seed) {
    String text = scenario(new Random(seed), "without advert-signature; variant published");
    assertThat(Run.play(Fixtures.scenario(text)).violations())
        .as(text)
        .doesNotContainKey("soundness");
  }

  @Test
  void withoutSlackMostSuchRunsAccuseSomebody() {
    Random random = new Random(8);
    assertThat(
            IntStream.range(0, 20)
                .mapToObj(
                    i ->
                        Run.play(
                            Fixtures.scenario(scenario(random, "without advert-signature, slack"))))
                .filter(run -> run.violations().containsKey("soundness")))
        .hasSizeGreaterThan(10);
  }

  private static ConservationNode monitor(String name) {
    return new ConservationNode(
        new NodeId(name),
        RULES,
        new KeyDirectory(1).keyringOf(name),
        (observer, accused, by) -> {});
  }

  @Test
  void countingAllocatesNothing() {
    ConservationNode monitor = monitor("A");
    NodeId peer = new NodeId("B");
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = 0;
    for (int i = -1; i < 100_000; i++) {
      before = i == 0 ? threads.getCurrentThreadAllocatedBytes() : before;
      monitor.received(peer, 500, false, false);
      monitor.sent(peer, 500, false, false);
    }
    // One object for each packet would be megabytes. The rest is the JVM linking its calls.
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(50_000);
  }

  @Test
  void memoryDoesNotGrowWithTheNodesThatHaveComeAndGone() {
    ConservationNode observer = monitor("A");
    LongSummaryStatistics early = new LongSummaryStatistics();
    for (int i = 1; i <= 5000; i++) {
      NodeId id = new NodeId("visitor" + i);
      ConservationNode visitor = monitor(id.text());
      visitor.received(new NodeId("beyond" + i), 500, false, false);
      visitor.link(new NodeId("A"), true, 100L * i);
      observer.link(id, true, 100L * i);
      observer.hear(visitor.advertise(100L * i), 100L * i);
      assertThat(observer.distrust()).containsKey(id);
      observer.link(id, false, 100L * i);
      observer.advertise(100L * i + 1);
      if (i <= 20) {
        early.accept(observer.entries());
      }
      assertThat(observer.entries()).isLessThanOrEqualTo(early.getMax());
    }
  }
}
