package hopcheck.result;

import java.time.Duration;

/** What the reports of long searches and solves share. */
public final class Progress {
  /** The time between two reports. Tests shorten it by the property. */
  public static final Duration INTERVAL =
      Duration.ofMillis(Long.getLong("hopcheck.progressMillis", 10_000));

  private Progress() {}
}
