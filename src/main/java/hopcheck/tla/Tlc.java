package hopcheck.tla;

import hopcheck.result.NoVerdict;
import hopcheck.result.Progress;
import hopcheck.result.Reason;
import hopcheck.text.Output;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Runs TLC, the TLA+ model checker, in a child process with a time limit. */
final class Tlc {
  /** Takes TLC's output as it comes. */
  interface Listener {
    /** Receives a value that a TLA+ module printed. */
    void printed(String value);

    /** Receives a state of a counterexample, numbered from 1, with the text of each variable. */
    default void state(int number, Map<String, String> variables) {}

    /** Receives the number of distinct states that TLC has found so far. */
    default void counted(long states) {}

    /** Receives the folder of this run's checkpoints, which the listener must delete. */
    default void savesTo(Path folder) {}

    /** Whether TLC can be stopped, because the listener has all that it needs. */
    default boolean hasEnough() {
      return false;
    }

    /** Describes the progress so far. Another thread calls this. */
    String progress();
  }

  /**
   * How a run of TLC ended.
   *
   * @param states the number of distinct states, if TLC explored them all
   * @param steps the transitions taken, to new states or to known ones
   * @param collision TLC's estimate of the chance that two states had the same fingerprint
   * @param cutShort why the search is incomplete, if it is
   */
  public record Ending(
      OptionalLong states, long steps, double collision, Optional<Reason> cutShort) {}

  private static final Duration LAST_CHECKPOINT = Duration.ofMinutes(10);

  private final TlcOptions options;
  private final Listener listener;
  private final TlcOutput output;
  private final List<String> arguments =
      new ArrayList<>(
          List.of("-tool", "-deadlock", "-checkpoint", "0", "-fp", "0", "-fpmem", "0.02"));
  private final Map<String, String> properties = new HashMap<>();
  private final ScheduledExecutorService timers = Executors.newSingleThreadScheduledExecutor();
  private volatile boolean timedOut;

  private Tlc(TlcOptions options, Listener listener) {
    this.options = options;
    this.listener = listener;
    this.output = new TlcOutput(listener, options);
  }

  /** Checks module MCRun, which the files must hold with its configuration. */
  static Ending run(
      Map<String, String> files, List<String> flags, TlcOptions options, Listener listener) {
    Tlc tlc = new Tlc(options, listener);
    tlc.arguments.addAll(flags);
    try {
      return options.checkpoints().isPresent()
          ? tlc.resume(files, options.checkpoints().get().folder())
          : tlc.run(files, options.threads());
    } catch (IOException e) {
      throw new NoVerdict("cannot run TLC: " + Output.reason(e));
    } finally {
      tlc.timers.shutdownNow();
      options.coordinator().ifPresent(coordinator -> coordinator.announce(0));
    }
  }

  private Ending resume(Map<String, String> files, Path folder) throws IOException {
    try (Checkpoint checkpoint = new Checkpoint(folder, files, options)) {
      options.note(
          checkpoint.resumes()
              ? "resuming from the checkpoint in " + folder
              : "starting afresh, as " + folder + " has no checkpoint of this search");
      checkpoint.modelOutput().forEach(output::take);
      arguments.addAll(checkpoint.flags());
      properties.put(TlcMain.JOURNAL, checkpoint.journal().toString());
      listener.savesTo(checkpoint.folder());
      return run(files, checkpoint.threads());
    }
  }

  private Ending run(Map<String, String> files, int threads) throws IOException {
    if (options.coordinator().isPresent()) {
      properties.put(TlcMain.ROLE, "server");
      properties.put("java.rmi.server.hostname", options.coordinator().get().host());
      properties.put("tlc2.tool.distributed.TLCServer.report", "1000");
    } else {
      arguments.addAll(List.of("-workers", Integer.toString(threads)));
    }
    arguments.add("MCRun");
    try (TlcProcess process = new TlcProcess()) {
      BufferedReader lines = process.start(files, properties, arguments, options);
      schedule(process);
      int saved = 0;
      for (String line;
          !listener.hasEnough() && !output.isFinished() && (line = lines.readLine()) != null; ) {
        // Killing TLC can cut its last line short.
        if (!process.isStopped()) {
          output.take(line);
        }
        if (timedOut && output.checkpoints() > saved) {
          process.stop();
        }
        saved = output.checkpoints();
      }
      Ending ending = output.ending(timedOut);
      if (ending.cutShort().isPresent() && !timedOut && !listener.hasEnough()) {
        process.blameFullFolder();
      }
      return ending;
    }
  }

  private void schedule(TlcProcess process) {
    long start = System.nanoTime();
    every(Progress.INTERVAL, () -> reportProgress(start));
    options.checkpoints().ifPresent(saved -> every(saved.interval(), process::checkpoint));
    after(
        options.timeLimit(),
        () -> {
          timedOut = true;
          if (options.checkpoints().isPresent()) {
            process.checkpoint();
            after(LAST_CHECKPOINT, process::stop);
          } else {
            process.stop();
          }
        });
  }

  private void reportProgress(long startNanos) {
    long seconds = Duration.ofNanos(System.nanoTime() - startNanos).toSeconds();
    options.progress().accept("TLC: " + listener.progress() + " after " + seconds + " s");
  }

  private void every(Duration interval, Runnable action) {
    var unused =
        timers.scheduleAtFixedRate(
            action, interval.toNanos(), interval.toNanos(), TimeUnit.NANOSECONDS);
  }

  private void after(Duration delay, Runnable action) {
    var unused = timers.schedule(action, delay.toNanos(), TimeUnit.NANOSECONDS);
  }
}
