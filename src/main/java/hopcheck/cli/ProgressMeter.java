package hopcheck.cli;

import hopcheck.sweep.Sweep;
import hopcheck.text.Words;
import java.io.PrintWriter;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows progress as a bar on a terminal, and elsewhere as a line every ten seconds. */
final class ProgressMeter implements Sweep.ProgressListener, AutoCloseable {
  private static final Duration BETWEEN_LINES = Duration.ofSeconds(10);
  private static final int WIDTH = 78;

  private final String task;
  private final PrintWriter err;
  private @Nullable ProgressBar bar;
  private long lastLine = System.nanoTime();

  ProgressMeter(String task, PrintWriter err) {
    this.task = task;
    this.err = err;
  }

  @Override
  public void at(int done, int all) {
    if (bar == null && Terminal.isPresent() && all > 0) {
      bar =
          ProgressBar.builder()
              .setTaskName(task)
              .setInitialMax(all)
              .setStyle(ProgressBarStyle.ASCII)
              .setConsumer(
                  new DelegatingProgressBarConsumer(line -> err.printf("\r%s", line), WIDTH))
              .build();
    }
    if (bar != null) {
      bar.stepTo(done);
    } else {
      printLineIfDue(done, all);
    }
  }

  void printLineIfDue(int done, int all) {
    if (System.nanoTime() - lastLine > BETWEEN_LINES.toNanos()) {
      lastLine = System.nanoTime();
      err.println(task + ": " + done + " of " + Words.count(all, "run"));
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      err.println();
    }
  }
}
