package hopcheck.smt;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.search.Trials;
import hopcheck.sim.Attack;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * On random scenarios, neither a proof nor the bounded search may clear what the other, or a random
 * run, attacks.
 */
class RandomScenariosTest {
  static IntStream seeds() {
    return IntStream.range(0, Fixtures.EXHAUSTIVE ? 300 : 20);
  }

  @Thorough
  @ParameterizedTest
  @MethodSource("seeds")
  void onARandomScenario(int seed) {
    Scenario scenario = drawn(new Random(new Random(seed).nextLong()));
    String text = new Printer(scenario).print(Path.of(""));
    Set<String> cleared = new HashSet<>(scenario.properties());
    try (Deadline deadline = ModelsTest.patient()) {
      for (Instance instance : Instances.of(scenario, SolverOptions.DEFAULT).toList()) {
        try (InstanceSearch search = new InstanceSearch(instance, deadline)) {
          cleared.removeIf(property -> search.attack(property).isPresent());
        }
      }
    }
    assertThat(cleared).as(text).containsAll(ProofTest.proved(scenario, scenario.properties()));
    Trials trials = Trials.play(scenario, scenario.properties(), 300, attack -> {});
    for (Attack attack : trials.attacks()) {
      assertThat(ProofTest.proved(scenario, List.copyOf(attack.violations().keySet())))
          .as(text)
          .isEmpty();
      assertThat(cleared).as(text).doesNotContainAnyElementsOf(attack.violations().keySet());
    }
  }

  private static Scenario drawn(Random random) {
    List<String> line =
        List.of(any(random, "S M T", "S A M T", "S M A T", "S M N T", "S A T M").split(" ", -1));
    List<String> links = new ArrayList<>();
    for (int i = 0; i < line.size(); i++) {
      for (int j = i + 1; j < line.size(); j++) {
        if (j == i + 1 || random.nextInt(5) == 0) {
          String arrow = j > i + 1 && random.nextInt(3) == 0 ? "->" : "--";
          links.add(
              "%s %s %s metric %d"
                  .formatted(line.get(i), arrow, line.get(j), 10 * random.nextInt(1, 5)));
        }
      }
    }
    String protocol = any(random, "srp", "srp-qos", "srp-qos");
    List<String> settings = new ArrayList<>();
    if (protocol.equals("srp-qos")) {
      settings.add(any(random, "variant published", "variant hardened"));
      settings.add(any(random, "aggregate add", "aggregate add", "aggregate max", "aggregate min"));
    }
    if (random.nextBoolean()) {
      List<String> checks = Fixtures.discovery(protocol, "S -- T", "", "").vocabulary().checks();
      settings.add("without " + checks.get(random.nextInt(checks.size())));
    }
    boolean two = line.contains("N");
    return Fixtures.discovery(
        protocol,
        String.join("; ", links),
        String.join("; ", settings),
        "adversary %s { requests %d; replies 1; %s }\n%s"
            .formatted(
                two ? "M, N" : "M",
                two ? 1 : random.nextInt(1, 3),
                any(
                    random,
                    "",
                    "",
                    "independence strict",
                    "can aim",
                    "can repeat",
                    "can spoof",
                    two ? "can collude" : ""),
                any(
                    random,
                    "",
                    "",
                    "",
                    "at 1s link S -- " + line.get(1) + " down",
                    "at 1s link T -- "
                        + line.get(line.indexOf("T") - 1)
                        + " down; at 2s discover S -> T")));
  }

  private static String any(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
