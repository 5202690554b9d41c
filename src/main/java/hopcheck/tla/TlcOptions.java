package hopcheck.tla;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/**
 * How to run TLC.
 *
 * @param timeout stating one also lifts the limit on a network's size
 * @param workers by default one for a small model, so that its attack is always the same
 * @param jar another tla2tools.jar than the one inside
 * @param progress takes a line now and then during a long run
 */
public record TlcOptions(
    Optional<Duration> timeout,
    OptionalInt workers,
    Optional<Path> jar,
    Consumer<String> progress) {
  public static final TlcOptions DEFAULT =
      new TlcOptions(Optional.empty(), OptionalInt.empty(), Optional.empty(), line -> {});

  private static final Duration DEFAULT_TIMEOUT = Duration.ofMinutes(5);

  Duration timeLimit() {
    return timeout.orElse(DEFAULT_TIMEOUT);
  }

  TlcOptions withDefaultWorkers(int count) {
    return new TlcOptions(timeout, OptionalInt.of(workers.orElse(count)), jar, progress);
  }
}
