package hopcheck.result;

import java.time.Duration;

/** How often a long search or computation reports its progress. */
public final class Progress {
  /** The time between two reports. Tests shorten it through the system property. */
  public static final Duration INTERVAL =
      Duration.ofMillis(Long.getLong("hopcheck.progressMillis", 10_000));

  private Progress() {}
}
