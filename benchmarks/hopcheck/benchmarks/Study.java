package hopcheck.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * AODV among 50 nodes that never pause, in 1500 by 300 m, with ten flows. Both simulators read the
 * same movement file. ns-2 also simulates 802.11, and here writes no trace of packets.
 */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
public class Study extends Timed {
  private static final int NODES = 50;
  private static final int FLOWS = 10;
  private static final int SECONDS = 900;

  private Path folder;

  @Setup
  public void write() throws IOException {
    folder = Files.createTempDirectory("hopcheck-study");
    Files.writeString(folder.resolve("movement"), randomWaypoint());
    StringBuilder scenario =
        new StringBuilder(
            "network from \"movement\" with range 250m { capacity 2Mbps; queue 50 }\nprotocol aodv { repair on }\nexpect delivery-ratio > 80%\n");
    for (int flow = 0; flow < FLOWS; flow++) {
      scenario.append(
          "send %s -> %s rate 16kbps size 512B for %ss\n"
              .formatted(2 * flow, 2 * flow + 1, SECONDS));
    }
    Files.writeString(folder.resolve("study.hop"), scenario);
  }

  @TearDown
  public void delete() throws IOException {
    for (String name : List.of("movement", "study.hop", "")) {
      Files.delete(folder.resolve(name));
    }
  }

  @Benchmark
  public void simulator() throws IOException, InterruptedException {
    Processes.execute(
        folder, 0, Path.of("hopcheck").toAbsolutePath().toString(), "run", "study.hop");
  }

  @Benchmark
  public void peerNs2() throws IOException, InterruptedException {
    String script = Path.of("benchmarks/ns-2/aodv.tcl").toAbsolutePath().toString();
    List<String> command =
        new ArrayList<>(
            List.of("ns", script, "movement", "" + SECONDS, "16000", "512", "/dev/null"));
    for (int end = 0; end < 2 * FLOWS; end++) {
      command.add("" + end);
    }
    Processes.execute(folder, 0, command.toArray(String[]::new));
  }

  private static String randomWaypoint() {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder text = new StringBuilder();
    for (int node = 0; node < NODES; node++) {
      double x = random.nextDouble(1, 1500);
      double y = random.nextDouble(1, 300);
      text.append(
          String.format(
              Locale.ROOT, "$node_(%d) set X_ %f\n$node_(%d) set Y_ %f\n", node, x, node, y));
      for (double time = 0; time < SECONDS; ) {
        double toX = random.nextDouble(1, 1500);
        double toY = random.nextDouble(1, 300);
        double speed = random.nextDouble(1, 20);
        text.append(
            String.format(
                Locale.ROOT,
                "$ns_ at %f \"$node_(%d) setdest %f %f %f\"\n",
                time,
                node,
                toX,
                toY,
                speed));
        time += Math.hypot(toX - x, toY - y) / speed;
        x = toX;
        y = toY;
      }
    }
    return text.toString();
  }
}
