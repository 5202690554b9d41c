package hopcheck.tla;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.result.NoVerdict;
import hopcheck.text.Output;
import hopcheck.text.Words;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Explores states for a distributed search. It connects to a {@link WorkerCoordinator}, and starts
 * a child process for each run of TLC that is announced there.
 */
public final class Worker {
  private static final Duration RETRY = Duration.ofMillis(200);
  private static final Duration GREETING_TIME = Duration.ofSeconds(10);
  private static final Pattern RUN = Pattern.compile(WorkerCoordinator.GREETING + "(\\d{1,5})");

  private final InetSocketAddress coordinator;
  private final TlcOptions options;

  /** The options' time limit says how long to wait for the coordinator to start listening. */
  public Worker(InetSocketAddress coordinator, TlcOptions options) {
    this.coordinator = coordinator;
    this.options = options;
  }

  /** Works until the coordinator closes the connection. */
  public void work() {
    try (Socket socket = connect();
        BufferedReader runs =
            new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8))) {
      socket.setSoTimeout((int) GREETING_TIME.toMillis());
      String line = Objects.requireNonNullElse(runs.readLine(), "");
      socket.setSoTimeout(0);
      socket.setKeepAlive(true);
      while (line != null) {
        Matcher run = RUN.matcher(line);
        if (!run.matches()) {
          throw new IOException("it is no 'hopcheck check --serve'");
        }
        try (TlcProcess child = new TlcProcess()) {
          if (!run.group(1).equals("0")) {
            join(child, socket.getLocalAddress(), run.group(1));
          }
          line = runs.readLine();
        }
      }
    } catch (IOException e) {
      throw new NoVerdict(
          "cannot work for " + WorkerCoordinator.format(coordinator) + ": " + Output.reason(e));
    }
  }

  private void join(TlcProcess child, InetAddress own, String port) throws IOException {
    BufferedReader output =
        child.start(
            Map.of(),
            Map.of(TlcMain.ROLE, "worker", "java.rmi.server.hostname", own.getHostAddress()),
            List.of(
                coordinator.getAddress().getHostAddress(),
                port,
                Integer.toString(options.threads())),
            options);
    options.note(
        "exploring for "
            + WorkerCoordinator.format(coordinator)
            + " with "
            + Words.count(options.threads(), "thread"));
    TlcMain.inBackground(() -> relayFaults(output));
  }

  private void relayFaults(BufferedReader output) {
    try {
      output
          .lines()
          .filter(line -> line.matches("(Exception in|Terminating due).*"))
          .map(line -> "TLC left this run: " + line.replaceFirst(".*(Exception|Error): ", ""))
          .forEach(options::note);
    } catch (UncheckedIOException e) {
      // The run is over.
    }
  }

  private Socket connect() throws IOException {
    long start = System.nanoTime();
    for (boolean first = true; ; first = false) {
      try {
        return new Socket(coordinator.getAddress(), coordinator.getPort());
      } catch (ConnectException e) {
        if (System.nanoTime() - start > options.timeLimit().toNanos()) {
          throw e;
        } else if (first) {
          options.note(
              "waiting for 'hopcheck check --serve' at " + WorkerCoordinator.format(coordinator));
        }
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
  }
}
