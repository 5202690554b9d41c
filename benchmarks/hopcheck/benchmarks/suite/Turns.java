package hopcheck.benchmarks.suite;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.IterationType;

/**
 * Makes several JMH forks take turns, one measured iteration each. Each keeps a JVM of its own, and
 * still meets the machine in the same state as the others. JMH calls a profiler before every
 * iteration, so the fork's half is written as one.
 */
public final class Turns implements InternalProfiler {
  static final String PORT = "hopcheck.turns";

  private Socket umpire;

  /** Says that this fork is ready, which also ends its last turn, and waits for its next. */
  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    try {
      if (iteration.getType() == IterationType.MEASUREMENT) {
        if (umpire == null) {
          umpire = new Socket(InetAddress.getLoopbackAddress(), Integer.getInteger(PORT));
          umpire.setTcpNoDelay(true);
        }
        umpire.getOutputStream().write(0);
        if (umpire.getInputStream().read() < 0) {
          throw new IOException("another side of the comparison has failed");
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Collection<? extends Result<?>> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    return List.of();
  }

  @Override
  public String getDescription() {
    return "Takes turns with the other sides of a comparison";
  }

  /** The suite's half: waits until all the forks are warm, and then lets each run in turn. */
  static void deal(ServerSocket server, int forks, int rounds, BooleanSupplier oneHasFailed)
      throws IOException {
    List<Socket> players = new ArrayList<>();
    try {
      server.setSoTimeout(200);
      while (players.size() < forks) {
        try {
          players.add(server.accept());
        } catch (SocketTimeoutException e) {
          if (oneHasFailed.getAsBoolean()) {
            return;
          }
        }
      }
      for (Socket player : players) {
        player.setTcpNoDelay(true);
        player.getInputStream().read();
      }
      for (int round = 0; round < rounds; round++) {
        for (Socket player : players) {
          player.getOutputStream().write(0);
          player.getInputStream().read();
        }
      }
    } finally {
      for (Socket player : players) {
        player.close();
      }
      server.close();
    }
  }
}
