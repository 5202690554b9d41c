package hopcheck.smt;

import hopcheck.result.Progress;
import hopcheck.result.Reason;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The time limit of one search by the solver. It also reports progress at fixed intervals. */
public final class Deadline implements AutoCloseable {
  private static final long MILLIS_BETWEEN_REPORTS = Progress.INTERVAL.toMillis();

  /** Z3's own timeout may expire this much earlier than this deadline. */
  private static final Duration SLACK = Duration.ofMillis(20);

  /** The time is up. The message is meant for the user. */
  static final class Expired extends RuntimeException {
    final transient Reason reason;

    Expired(Reason reason) {
      super(reason.text());
      this.reason = reason;
    }
  }

  private final long start = System.nanoTime();
  private final Duration limit;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private volatile String task = "starting";

  public Deadline(Duration limit, Consumer<String> progress) {
    this.limit = limit;
    var unused =
        timer.scheduleAtFixedRate(
            () -> progress.accept("Z3: %s after %s s".formatted(task, elapsed().toSeconds())),
            MILLIS_BETWEEN_REPORTS,
            MILLIS_BETWEEN_REPORTS,
            TimeUnit.MILLISECONDS);
  }

  void begin(String next) {
    task = next;
  }

  int millisLeft() {
    requireTimeLeft();
    return (int) Math.min(Integer.MAX_VALUE, Math.max(1, limit.minus(elapsed()).toMillis()));
  }

  void requireTimeLeft() {
    if (elapsed().plus(SLACK).compareTo(limit) >= 0) {
      throw new Expired(new Reason.OutOfTime("the solver", limit, false));
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - start);
  }
}
