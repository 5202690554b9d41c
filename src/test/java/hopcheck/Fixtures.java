package hopcheck;

import hopcheck.harness.Protocol;
import hopcheck.harness.RoutingDeployment;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Packet;
import hopcheck.result.RunResult;
import hopcheck.scenario.Overrides;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.sim.Run;
import hopcheck.text.Source;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** What the tests share. */
public final class Fixtures {
  /** Whether to take the cases that are too slow for every build. */
  public static final boolean EXHAUSTIVE = Boolean.getBoolean("hopcheck.exhaustive");

  private Fixtures() {}

  static boolean isThorough() {
    return EXHAUSTIVE || Boolean.getBoolean("hopcheck.thorough");
  }

  public static ScenarioFile file(String text, Path folder, Overrides overrides) {
    return ScenarioFile.read(
        new Source("test.hop", text), folder, overrides, Protocol.registered());
  }

  public static Scenario scenario(String text) {
    return file(text, Path.of(""), Overrides.NONE).scenario();
  }

  public static Scenario scenario(Path file) {
    return file(Source.read(file).text(), file.getParent(), Overrides.NONE).scenario();
  }

  /** The project's own files under a folder, in order. */
  public static List<Path> files(String folder, String extension) throws IOException {
    try (Stream<Path> tree = Files.walk(Path.of(folder))) {
      return tree.filter(file -> file.toString().endsWith(extension)).sorted().toList();
    }
  }

  /** A discovery from S to T. */
  public static Scenario srpQos(String network, String settings, String rest) {
    return discovery("srp-qos", network, settings, rest);
  }

  public static Scenario discovery(String protocol, String network, String settings, String rest) {
    return scenario(
        "network { %s }\nprotocol %s { %s }\ndiscover S -> T\n%s"
            .formatted(network, protocol, settings, rest));
  }

  public static RunResult run(String network, String settings, String rest) {
    return Run.play(srpQos(network, settings, rest));
  }

  /** The packet of a node's first effect, which must be a transmission. */
  public static <P> P sent(List<Effect<P>> effects) {
    return ((Effect.Transmit<P>) effects.get(0)).packet();
  }

  /** The scenario's deployment, for a test that knows the type of its packets. */
  @SuppressWarnings("unchecked")
  public static <P extends Packet> RoutingDeployment<P> routing(Scenario scenario) {
    return (RoutingDeployment<P>) scenario.deploy();
  }

  /** Each route as "S A T = 20". */
  public static List<String> routes(RunResult run) {
    return run.routes().stream()
        .map(
            r ->
                r.path().stream().map(NodeId::text).collect(Collectors.joining(" "))
                    + " = "
                    + r.metric().toPlainString())
        .toList();
  }

  /** Each rejection as "A rrep prefix". */
  public static List<String> rejections(RunResult run) {
    return run.rejections().stream()
        .map(r -> r.node() + " " + r.kind().name() + " " + r.check())
        .toList();
  }

  public static BigDecimal figure(RunResult run, String name) {
    return run.figures().entrySet().stream()
        .filter(e -> e.getKey().name().equals(name))
        .findFirst()
        .orElseThrow()
        .getValue();
  }

  /** A file of the corpus. Skips the test if there is none. */
  public static Path corpus(String name) {
    String folder = System.getProperty("hopcheck.corpus", "");
    Assumptions.assumeFalse(folder.isEmpty(), "hopcheck.corpus is not set");
    return Path.of(folder, name).toAbsolutePath();
  }

  /** The text with a few characters cut, doubled or replaced. */
  public static String mutated(String text, Random random) {
    StringBuilder result = new StringBuilder(text);
    String signs = "{}[]<>\"\\;,#$-=&/\n 0e9.x\u00e9";
    for (int i = random.nextInt(3); i >= 0; i--) {
      int at = random.nextInt(result.length());
      int end = Math.min(result.length(), at + 1 + random.nextInt(8));
      switch (random.nextInt(3)) {
        case 0 -> result.delete(at, end);
        case 1 -> result.insert(random.nextInt(result.length()), result.substring(at, end));
        default -> result.setCharAt(at, signs.charAt(random.nextInt(signs.length())));
      }
    }
    return result.toString();
  }
}
