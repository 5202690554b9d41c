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
 * @param lobby where the workers are, if other processes explore the states
 * @param brief whether TLC is likely to end before the optimising compiler has paid for itself
 */
public record TlcOptions(
    Optional<Duration> timeout,
    OptionalInt workers,
    Optional<Path> jar,
    Consumer<String> progress,
    Optional<Lobby> lobby,
    Optional<Checkpoints> checkpoints,
    boolean brief) {
  public static final TlcOptions DEFAULT =
      new TlcOptions(Optional.empty(), OptionalInt.empty(), Optional.empty(), line -> {});
  private static final Duration DEFAULT_TIMEOUT = Duration.ofMinutes(5);

  /** Where a search saves its state and resumes from, and how often it saves. */
  public record Checkpoints(Path folder, Duration interval) {}

  public TlcOptions(
      Optional<Duration> timeout,
      OptionalInt workers,
      Optional<Path> jar,
      Consumer<String> progress) {
    this(timeout, workers, jar, progress, Optional.empty(), Optional.empty(), false);
  }

  public TlcOptions with(Optional<Lobby> where, Optional<Checkpoints> saved) {
    return new TlcOptions(timeout, workers, jar, progress, where, saved, brief);
  }

  /** Tells the user something while a search is running. */
  void note(String text) {
    progress.accept("note: " + text);
  }

  /** Fails at once if the jar that was named cannot serve workers, or be one. */
  public void requireDistributed() {
    jar.ifPresent(TlcProcess::requireDistributed);
  }

  /** A jar that is no TLC is bad input, even if no search turns out to be needed. */
  void requireTlc() {
    jar.ifPresent(TlcProcess::checked);
  }

  Duration timeLimit() {
    return timeout.orElse(DEFAULT_TIMEOUT);
  }

  int threads() {
    return workers.orElse(Runtime.getRuntime().availableProcessors());
  }

  /** Whether the search must do without TLC's registers. */
  boolean inRounds() {
    return lobby.isPresent() || checkpoints.isPresent();
  }

  TlcOptions withDefaultWorkers(int count) {
    return new TlcOptions(
        timeout, OptionalInt.of(workers.orElse(count)), jar, progress, lobby, checkpoints, brief);
  }

  /** For a run of seconds, unless the user has said that it is not. */
  TlcOptions briefIf(boolean small) {
    return new TlcOptions(
        timeout, workers, jar, progress, lobby, checkpoints, small && timeout.isEmpty());
  }
}
