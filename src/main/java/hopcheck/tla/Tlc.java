package hopcheck.tla;

import hopcheck.sim.NoVerdict;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Output;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs TLC to a time limit, and sorts its -tool output into what a listener needs. */
final class Tlc {
  /** Takes TLC's output as it comes. */
  interface Listener {
    /** A value that a module printed. */
    void printed(String value);

    /** A state of a counterexample, numbered from 1, with the text of each variable. */
    default void state(int number, Map<String, String> variables) {}

    default boolean hasEnough() {
      return false;
    }

    /** How far things are. Another thread calls this. */
    String progress();
  }

  /** How a run ended. Only a complete one has explored every state. */
  record Ending(OptionalLong states, Optional<String> cutShort) {}

  private static final int PROGRESS_SECONDS = 10;
  private static final int STATE = 2217;
  private static final int STATISTICS = 2199;
  private static final int FINISHED = 2186;
  private static final int ERROR_SEVERITY = 1;
  private static final Set<Integer> VIOLATION_NOTICES = Set.of(2110, 2121);
  private static final Pattern START = Pattern.compile("@!@!@STARTMSG (\\d+):(\\d+) @!@!@");
  private static final Pattern VARIABLE =
      Pattern.compile("(?sm)^/\\\\ (\\w+) = (.*?)(?=^/\\\\ |\\z)");
  private static final Pattern TOTALS =
      Pattern.compile("(\\d+) distinct states found, (\\d+) states left");

  private final Listener listener;
  private final Deque<String> lastLines = new ArrayDeque<>();
  private Optional<String> error = Optional.empty();
  private OptionalLong exhausted = OptionalLong.empty();
  private boolean finished;
  private int code;
  private int severity;
  private @Nullable StringBuilder message;

  private Tlc(Listener listener) {
    this.listener = listener;
  }

  /** Checks module MCRun, which the files must hold with its configuration. */
  static Ending run(
      Map<String, String> files, List<String> flags, TlcOptions options, Listener listener) {
    List<String> arguments =
        new ArrayList<>(
            List.of("-tool", "-deadlock", "-checkpoint", "0", "-fp", "0", "-fpmem", "0.02"));
    int workers = options.workers().orElse(Runtime.getRuntime().availableProcessors());
    arguments.addAll(List.of("-workers", Integer.toString(workers)));
    arguments.addAll(flags);
    arguments.add("MCRun");
    Tlc tlc = new Tlc(listener);
    AtomicBoolean timedOut = new AtomicBoolean();
    ScheduledExecutorService timers = Executors.newSingleThreadScheduledExecutor();
    try (TlcProcess process = new TlcProcess()) {
      BufferedReader output = process.start(files, arguments, options.jar());
      long start = System.nanoTime();
      Runnable report =
          () ->
              options
                  .progress()
                  .accept(
                      "TLC: %s after %s s"
                          .formatted(
                              listener.progress(),
                              Duration.ofNanos(System.nanoTime() - start).toSeconds()));
      Runnable giveUp =
          () -> {
            timedOut.set(true);
            process.stop();
          };
      var unusedReports =
          timers.scheduleAtFixedRate(report, PROGRESS_SECONDS, PROGRESS_SECONDS, TimeUnit.SECONDS);
      var unusedLimit =
          timers.schedule(giveUp, options.timeLimit().toNanos(), TimeUnit.NANOSECONDS);
      for (String line; !listener.hasEnough() && (line = output.readLine()) != null; ) {
        // Killing TLC can cut its last line short.
        if (!timedOut.get()) {
          tlc.take(line);
        }
      }
    } catch (IOException e) {
      throw new NoVerdict("cannot run TLC: " + Output.reason(e));
    } finally {
      timers.shutdownNow();
    }
    return tlc.ending(timedOut.get() ? Optional.of(options.timeLimit()) : Optional.empty());
  }

  private Ending ending(Optional<Duration> timedOut) {
    if (error.isPresent() && error.get().contains("Overflow when computing")) {
      throw new BadValue(TlaText.TOO_LARGE, TlaText.TOO_LARGE_HINT);
    }
    if (error.isEmpty() && finished && exhausted.isPresent()) {
      return new Ending(exhausted, Optional.empty());
    }
    String lastWords = String.join(" ", lastLines);
    String reason =
        error
            .map(text -> "TLC failed: " + text)
            .or(
                () ->
                    timedOut.map(
                        limit ->
                            "TLC ran out of time after "
                                + Dimension.TIME.print(Dimension.seconds(limit))))
            .orElse(
                lastWords.contains("OutOfMemory")
                    ? "TLC ran out of memory"
                    : "TLC ended early: " + lastWords);
    return new Ending(OptionalLong.empty(), Optional.of(reason));
  }

  private void take(String line) {
    Matcher start = START.matcher(line);
    if (line.startsWith("\"<<") && line.endsWith(">>\"")) {
      listener.printed(line.substring(1, line.length() - 1).replace("\\\"", "\""));
    } else if (start.matches()) {
      code = Integer.parseInt(start.group(1));
      severity = Integer.parseInt(start.group(2));
      message = new StringBuilder();
    } else if (message != null && line.startsWith("@!@!@ENDMSG")) {
      handle(message.toString().strip());
      message = null;
    } else if (message != null) {
      message.append(line).append('\n');
    } else if (!line.isBlank() && !line.matches("(Parsing file|Semantic processing|Linting) .*")) {
      lastLines.add(line.strip());
      if (lastLines.size() > 10) {
        lastLines.remove();
      }
    }
  }

  private void handle(String text) {
    Matcher totals = TOTALS.matcher(text.replaceAll("(?<=\\d),(?=\\d)", ""));
    if (code == STATE && error.isEmpty()) {
      listener.state(
          Integer.parseInt(text.substring(0, text.indexOf(':'))),
          VARIABLE
              .matcher(text)
              .results()
              .collect(Collectors.toMap(v -> v.group(1), v -> v.group(2))));
    } else if (code == STATISTICS && totals.find() && totals.group(2).equals("0")) {
      exhausted = OptionalLong.of(Long.parseLong(totals.group(1)));
    } else if (code == FINISHED) {
      finished = true;
    } else if (severity == ERROR_SEVERITY && !VIOLATION_NOTICES.contains(code) && error.isEmpty()) {
      error =
          Optional.of((text + " " + String.join(" ", lastLines)).replaceAll("\\s+", " ").strip());
    }
  }
}
