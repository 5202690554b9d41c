package hopcheck.smt;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The bounded search must give SRP's and SRP-QoS's modules the verdicts of their hand-made models,
 * and no proof may contradict it.
 */
class ModuleAgainstModelTest {
  /** A module's metrics are integers. Scaling them leaves room for lies below epsilon. */
  private static final BigDecimal SCALE = BigDecimal.valueOf(100);

  private static final Pattern QUANTITY = Pattern.compile("\\b(metric|epsilon|error) ([\\d.]+)");

  /** A product of metrics is outside a module's integers, and no search covers every network. */
  static Stream<Path> claims() throws IOException {
    List<Path> files = new ArrayList<>(Fixtures.files("model-checking/srp", ".hop"));
    files.addAll(Fixtures.files("model-checking/srp-qos", ".hop"));
    return files.stream().filter(file -> !file.toString().matches(".*(product|every-network).*"));
  }

  @Thorough
  @ParameterizedTest
  @MethodSource("claims")
  void onEachClaim(Path claim) {
    assertSameVerdicts(Fixtures.scenario(claim));
  }

  static IntStream seeds() {
    return IntStream.range(0, Fixtures.EXHAUSTIVE ? 300 : 20);
  }

  @Thorough
  @ParameterizedTest
  @MethodSource("seeds")
  void onARandomScenario(int seed) {
    assertSameVerdicts(drawn(new Random(new Random(seed).nextLong())));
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
                any(random, "", "", "", "at 1s link S -- " + line.get(1) + " down")));
  }

  private static String any(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static void assertSameVerdicts(Scenario scenario) {
    String text = asModule(scenario);
    Set<String> cleared = new HashSet<>(cleared(Fixtures.scenario(text)));
    // The hand-made model also has every node err low, and then high.
    for (String sign : text.contains("error") ? List.of("-", "") : List.<String>of()) {
      cleared.retainAll(
          cleared(Fixtures.scenario(text.replaceFirst("error (\\d+)", "$0; bias " + sign + "$1"))));
    }
    assertThat(cleared)
        .as("a proof must not clear what has an attack:%n%s", text)
        .containsAll(ProofTest.proved(scenario, judged(scenario)));
    // A module's lists have room for one more name, which a request that is only overheard may
    // need.
    if (!cleared.equals(cleared(scenario))) {
      assertThat(cleared)
          .as(text)
          .isEqualTo(cleared(scenario, OptionalInt.of(scenario.network().nodes().size() + 2)));
    }
  }

  /** The scenario with its protocol as a module, and without its scripts and expectations. */
  private static String asModule(Scenario scenario) {
    String name = scenario.vocabulary().name();
    String text =
        new Printer(scenario)
            .print(Path.of(""))
            .replaceAll(
                "(?ms)^  on [^\\n]*\\{$.*?^  }$|^steps \\{$.*?^}$|^(  on|expect) [^\\n]*", "")
            .replaceAll("(?m)^(  \\w+ (--|->) \\w+)(?!.*metric)\\b", "$1 metric 1")
            .replace(
                "protocol " + name,
                "protocol from \"spec/protocols/%s.tla\""
                    .formatted(name.equals("srp") ? "Srp" : "SrpQos"));
    return QUANTITY
        .matcher(text)
        .replaceAll(
            found ->
                found.group(1)
                    + " "
                    + new BigDecimal(found.group(2)).multiply(SCALE).toBigIntegerExact());
  }

  private static Set<String> cleared(Scenario scenario) {
    return cleared(scenario, OptionalInt.empty());
  }

  private static Set<String> cleared(Scenario scenario, OptionalInt maxHops) {
    Set<String> cleared = new HashSet<>(judged(scenario));
    try (Deadline deadline = ModelsTest.patient()) {
      for (Instance instance : Instances.of(scenario, new SolverOptions(maxHops, false)).toList()) {
        try (InstanceSearch search =
            new InstanceSearch(
                scenario.adversaries().size() > 1 ? instance.withMadeUpQuery() : instance,
                deadline)) {
          cleared.removeIf(
              property -> search.attack(property).map(run -> run.attackOn(property)).isPresent());
        }
      }
    }
    return cleared.stream().map(name -> name.replace('_', '-')).collect(Collectors.toSet());
  }

  private static List<String> judged(Scenario scenario) {
    return scenario.protocol().properties(scenario.settings());
  }
}
