package hopcheck.tla;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/**
 * How to run TLC.
 *
 * @param timeout the time limit of one run. Stating one also lifts the limit on a network's size
 * @param workers TLC's threads. A small model has one by default, so that its attack is always the
 *     same
 * @param jar a tla2tools.jar to use instead of the bundled one
 * @param progress receives a line now and then during a long run
 * @param coordinator present if other processes explore the states
 * @param brief whether the run is likely too short to gain from the JVM's optimising compiler
 */
public record TlcOptions(
    Optional<Duration> timeout,
    OptionalInt workers,
    Optional<Path> jar,
    Consumer<String> progress,
    Optional<WorkerCoordinator> coordinator,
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

  public TlcOptions with(Optional<WorkerCoordinator> where, Optional<Checkpoints> saved) {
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

  /** Fails if the named jar does not hold TLC, even if no search turns out to be needed. */
  public void requireTlc() {
    jar.ifPresent(TlcProcess::checked);
  }

  public Duration timeLimit() {
    return timeout.orElse(DEFAULT_TIMEOUT);
  }

  int threads() {
    return workers.orElse(Runtime.getRuntime().availableProcessors());
  }

  /**
   * Whether the search must restart TLC after each attack that it finds. Otherwise it tracks
   * attacks in TLC's registers, which workers do not share and checkpoints do not save.
   */
  public boolean inRounds() {
    return coordinator.isPresent() || checkpoints.isPresent();
  }

  public TlcOptions withDefaultWorkers(int count) {
    return new TlcOptions(
        timeout,
        OptionalInt.of(workers.orElse(count)),
        jar,
        progress,
        coordinator,
        checkpoints,
        brief);
  }

  /** Marks the run as brief if the model is small, unless the user has set a time limit. */
  public TlcOptions briefIf(boolean small) {
    return new TlcOptions(
        timeout, workers, jar, progress, coordinator, checkpoints, small && timeout.isEmpty());
  }
}
