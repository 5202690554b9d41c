package hopcheck.sim;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.scenario.Figure;
import hopcheck.sim.traffic.Traffic;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

class ConservationOfPacketsTest {
  private static final List<String> PROTOCOLS =
      List.of(
          "gtsr",
          "gtsr { forwarding source }",
          "gtsr { game online }",
          "ecmp",
          "srp-qos",
          "dv-srp",
          "aodv",
          "aodv { repair on }",
          "dv-srp { repair on }");
  private static final List<String> FLOWS =
      List.of("rate 3Mbps", "as random rate 1Mbps", "as tcp-sack", "as tcp-pr");

  /** What is in flight is found in the queues and on the links, so nothing here is a difference. */
  @Property(tries = 200, seed = "7")
  void everyPacketIsDeliveredDroppedForAReasonOrInFlight(@ForAll long seed) {
    Simulator<?> simulator = Simulator.of(Fixtures.scenario(scenario(new Random(seed))));
    Traffic traffic = simulator.traffic();
    Set<String> seen = new HashSet<>();
    Runnable audit =
        () -> {
          Map<String, Long> fates = new HashMap<>(Map.of("in flight", traffic.inFlight()));
          traffic.figures().forEach((figure, count) -> fates.put(figure.name(), count.longValue()));
          long sent = fates.get("sent");
          fates.keySet().removeIf(name -> !name.matches("in flight|delivered|dropped-.*"));
          assertThat(fates.values().stream().mapToLong(count -> count).sum()).isEqualTo(sent);
          fates.keySet().stream().filter(fate -> fates.get(fate) > 0).forEach(seen::add);
        };
    for (long time = 0; time < 3_000_000_000L; time += 70_000_001) {
      simulator.events().after(time, audit);
    }
    simulator.run();
    audit.run();
    assertThat(traffic.inFlight()).isZero();
    Stream.concat(
            Stream.of("in flight", "delivered"),
            Arrays.stream(Figure.Drop.values()).map(reason -> Figure.of(reason).name()))
        .forEach(
            fate ->
                Statistics.label(fate)
                    .collect(seen.contains(fate))
                    .coverage(cases -> cases.check(true).count(count -> count > 0)));
  }

  private static String scenario(Random random) {
    return """
        seed %s
        network grid of 2 by 3 nodes { capacity 500kbps or 2Mbps; delay 1ms to 9ms; queue 1 to 20; loss 0 or 1%% }
        protocol %s
        adversary 1 { on data { delay 30ms; drop 10%% } }
        send 0 -> 5 %s for 2s
        at 300ms send 3 -> 5 %s size 200B for 2s
        at %sms link 4 -- 5 down
        at %sms link 2 -- 5 down
        at 2s link 4 -- 5 up
        """
        .formatted(
            random.nextInt(1000),
            PROTOCOLS.get(random.nextInt(PROTOCOLS.size())),
            FLOWS.get(random.nextInt(FLOWS.size())),
            FLOWS.get(random.nextInt(FLOWS.size())),
            random.nextInt(100, 1900),
            random.nextInt(100, 2500));
  }
}
