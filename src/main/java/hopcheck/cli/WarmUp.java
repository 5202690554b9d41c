package hopcheck.cli;

import hopcheck.scenario.ScenarioFile;
import hopcheck.text.Source;
import java.nio.file.Path;
import java.security.Security;
import java.util.concurrent.CompletableFuture;

/**
 * A small run is nearly all start-up. So while picocli reads the command line, a second thread sets
 * up the scenario parser and the JDK's cryptography.
 */
final class WarmUp {
  private static volatile CompletableFuture<Boolean> parserReady =
      CompletableFuture.completedFuture(false);

  private WarmUp() {}

  static void start() {
    parserReady = new CompletableFuture<>();
    Thread thread = new Thread(WarmUp::run, "warm-up");
    thread.setDaemon(true);
    // Whatever fails here fails again in the command, which knows how to report it.
    thread.setUncaughtExceptionHandler((failed, fault) -> parserReady.complete(false));
    thread.start();
  }

  /** Two threads that initialise the same classes can deadlock, so a command waits for this. */
  static void await() {
    parserReady.join();
  }

  private static void run() {
    ScenarioFile.network(new Source("", "network { S -- T }"), Path.of(""));
    parserReady.complete(true);
    // From here on it touches only the JDK's classes.
    Security.getProviders("Mac.HmacSHA256");
    var unused = "%d".formatted(0);
  }
}
