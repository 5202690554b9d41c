package hopcheck.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Whole commands through the launcher, beside the least that each could cost. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 1)
@Measurement(iterations = 8, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class Processes extends Timed {
  private static final String SCENARIO = "examples/two-faced-relay.hop";
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final Path HOME = Path.of("").toAbsolutePath();
  private static final Path KEPT = HOME.resolve("target/benchmarks/kept");

  /** How TLC exits when an invariant is violated. */
  private static final int VIOLATION = 12;

  /** The model that `check` gives TLC. */
  @State(Scope.Thread)
  public static class Kept {
    @Setup
    public void keep() throws IOException, InterruptedException {
      execute(HOME, 0, "./hopcheck", "check", SCENARIO, "--keep", KEPT.toString());
    }
  }

  @Benchmark
  public void run() throws IOException, InterruptedException {
    execute(HOME, 0, "./hopcheck", "run", SCENARIO);
  }

  @Benchmark
  public void javaVersion() throws IOException, InterruptedException {
    execute(HOME, 0, JAVA, "-version");
  }

  @Benchmark
  public void check() throws IOException, InterruptedException {
    execute(HOME, 0, "./hopcheck", "check", SCENARIO, "--runs", "0", "--engine", "tlc");
  }

  /** With the options that are fastest for it here, and a home that has no wish for statistics. */
  @Benchmark
  public void tlcAlone(Kept model) throws IOException, InterruptedException {
    execute(
        KEPT,
        VIOLATION,
        JAVA,
        "-XX:+UseParallelGC",
        "-XX:TieredStopAtLevel=1",
        "-Duser.home=" + KEPT,
        "-cp",
        HOME.resolve("target/hopcheck.jar").toString(),
        "tlc2.TLC",
        "-cleanup",
        "-metadir",
        "states",
        "MC");
  }

  static void execute(Path folder, int expected, String... command)
      throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    int code = builder.start().waitFor();
    if (code != expected) {
      throw new IllegalStateException(String.join(" ", command) + " exits with " + code);
    }
  }
}
