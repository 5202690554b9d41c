package hopcheck.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.scenario.Figure;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Packet-hops a second beside ns-2, whose start is a hundredth of its time. Read the hops rows. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@Fork(
    value = 1,
    jvmArgs = {"-Xmx32m", "-Xms32m", "-XX:+UseSerialGC"})
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 8, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class Packets extends Timed {
  private static final String SECONDS = "2000";
  private static final String QUEUE = "100";
  private static final String RATE = "9000000";

  /** JMH reports it as a rate. */
  @State(Scope.Thread)
  @AuxCounters
  public static class Moved {
    public long hops;

    @Setup(Level.Iteration)
    public void clear() {
      hops = 0;
    }
  }

  @Param({"constant", "tcp-sack"})
  public String flow = "";

  private Scenario scenario;

  @Setup
  public void read() {
    scenario =
        Scenarios.read(
            """
            network { S -- A -- T capacity 10Mbps delay 20ms queue %s }
            protocol shortest-path
            send S -> T as %s for %ss %s
            """
                .formatted(
                    QUEUE, flow, SECONDS, flow.equals("constant") ? "rate " + RATE + "bps" : ""));
  }

  @Benchmark
  public void simulator(Moved moved) {
    moved.hops +=
        Objects.requireNonNull(Run.play(scenario).figures().get(Figure.PACKET_HOPS)).longValue();
  }

  @Benchmark
  public void peerNs2(Moved moved) throws IOException {
    Process ns =
        new ProcessBuilder("ns", "benchmarks/ns-2/line.tcl", flow, SECONDS, QUEUE, RATE)
            .redirectErrorStream(true)
            .start();
    moved.hops +=
        Long.parseLong(new String(ns.getInputStream().readAllBytes(), UTF_8).split(" ", 2)[0]);
  }
}
