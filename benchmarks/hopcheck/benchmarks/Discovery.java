package hopcheck.benchmarks;

import hopcheck.result.RunResult;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** One whole delay-ordered discovery, judged for optimality, on networks of one density. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgs = {"-Xmx1g", "-Xms1g", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC"})
@Warmup(iterations = 3, time = 2)
@Measurement(iterations = 8, time = 1)
public class Discovery extends Timed {
  @Param({"grid", "random"})
  public String shape = "";

  @Param({"10000", "100000"})
  public int nodes;

  private Scenario scenario;

  /** A node of the random network has eight neighbours on average. */
  @Setup
  public void generate() {
    double side = Math.sqrt(nodes);
    String network =
        shape.equals("grid")
            ? "grid of %s by %s nodes"
                .formatted(nodes == 10_000 ? 100 : 250, nodes == 10_000 ? 100 : 400)
            : "random of %s nodes in %2$sm by %2$sm with range 160m"
                .formatted(nodes, Math.round(100 * side));
    String text =
        "network %s { metric 1 to 100; delay 0ms }; protocol delay-ordered; discover 0 -> %s"
            .formatted(network, nodes - 1);
    scenario = Scenarios.read(text);
    RunResult result = discover();
    if (result.routes().size() != 1 || !result.ok()) {
      throw new IllegalStateException("the discovery did not find the best route");
    }
  }

  @Benchmark
  public RunResult discover() {
    return Run.play(scenario);
  }
}
