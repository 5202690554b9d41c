package hopcheck.tla;

import hopcheck.result.Reason;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tlc2.output.EC;

/**
 * Parses the output of TLC's -tool mode, passes results to a listener, and notes how the run ended.
 */
final class TlcOutput {
  private static final int ERROR_SEVERITY = 1;
  private static final Set<Integer> VIOLATION_NOTICES =
      Set.of(EC.TLC_INVARIANT_VIOLATED_BEHAVIOR, EC.TLC_BEHAVIOR_UP_TO_THIS_POINT);
  private static final Pattern START = Pattern.compile("@!@!@STARTMSG (\\d+):(\\d+) @!@!@");
  private static final Pattern VARIABLE =
      Pattern.compile("(?sm)^/\\\\ (\\w+) = (.*?)(?=^/\\\\ |\\z)");
  private static final Pattern TOTALS =
      Pattern.compile(
          "(\\d+) states generated[^,]*, (\\d+) distinct states found[^,]*, (\\d+) states left");
  private static final Pattern ESTIMATE = Pattern.compile("val = (\\d[\\d.]*(?:E-?\\d+)?)");

  private final Tlc.Listener listener;
  private final TlcOptions options;
  private final Deque<String> lastLines = new ArrayDeque<>();
  private Optional<String> error = Optional.empty();
  private OptionalLong exhausted = OptionalLong.empty();
  private long steps;
  private double collision;
  private boolean succeeded;
  private boolean finished;
  private int checkpoints;
  private int code;
  private int severity;
  private @Nullable StringBuilder message;

  TlcOutput(Tlc.Listener listener, TlcOptions options) {
    this.listener = listener;
    this.options = options;
  }

  boolean isFinished() {
    return finished;
  }

  int checkpoints() {
    return checkpoints;
  }

  /**
   * Says how the run ended. An empty queue alone does not make a search in rounds complete, as it
   * may have stopped at a violation.
   */
  Tlc.Ending ending(boolean timedOut) {
    if (error.isPresent() && error.get().contains("Overflow when computing")) {
      throw TlaText.tooLarge();
    }
    if (error.isEmpty()
        && finished
        && exhausted.isPresent()
        && (succeeded || !options.inRounds())) {
      return new Tlc.Ending(
          exhausted,
          steps,
          new BigDecimal(collision).round(new MathContext(2)).doubleValue(),
          Optional.empty());
    }
    return new Tlc.Ending(OptionalLong.empty(), 0, 0, Optional.of(whyIncomplete(timedOut)));
  }

  private Reason whyIncomplete(boolean timedOut) {
    if (error.isPresent()) {
      return new Reason.Failed("TLC failed: " + error.get());
    } else if (timedOut) {
      return new Reason.OutOfTime("TLC", options.timeLimit(), checkpoints > 0);
    }
    String lastOutput = String.join(" ", lastLines);
    return lastOutput.contains(OutOfMemoryError.class.getSimpleName())
        ? new Reason.OutOfMemory("TLC")
        : new Reason.EndedEarly(lastOutput);
  }

  void take(String line) {
    Matcher start = START.matcher(line);
    if (TlcMain.isModelOutput(line)) {
      listener.printed(line.substring(1, line.length() - 1).replace("\\\"", "\""));
    } else if (line.startsWith(TlcCluster.SERVING)) {
      int port = Integer.parseInt(line.substring(TlcCluster.SERVING.length()));
      options.coordinator().orElseThrow().announce(port);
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
    switch (code) {
      case EC.TLC_STATE_PRINT2 -> {
        if (error.isEmpty()) {
          listener.state(
              Integer.parseInt(text.substring(0, text.indexOf(':'))),
              VARIABLE
                  .matcher(text)
                  .results()
                  .collect(Collectors.toMap(v -> v.group(1), v -> v.group(2))));
        }
      }
      case EC.TLC_STATS, EC.TLC_PROGRESS_STATS -> count(text);
      case EC.TLC_SUCCESS -> {
        succeeded = true;
        ESTIMATE
            .matcher(text)
            .results()
            .forEach(found -> collision = Math.max(collision, Double.parseDouble(found.group(1))));
      }
      case EC.TLC_FINISHED -> finished = true;
      case EC.TLC_CHECKPOINT_END -> checkpoints++;
      case EC.TLC_DISTRIBUTED_WORKER_LOST ->
          options.note("lost a worker's thread. Others will take over its states");
      default -> {
        if (severity == ERROR_SEVERITY && !VIOLATION_NOTICES.contains(code) && error.isEmpty()) {
          error =
              Optional.of(
                  (text + " " + String.join(" ", lastLines)).replaceAll("\\s+", " ").strip());
        }
      }
    }
  }

  private void count(String text) {
    Matcher totals = TOTALS.matcher(text.replaceAll("(?<=\\d),(?=\\d)", ""));
    if (totals.find()) {
      long states = Long.parseLong(totals.group(2));
      listener.counted(states);
      if (code == EC.TLC_STATS && totals.group(3).equals("0")) {
        exhausted = OptionalLong.of(states);
        steps = Long.parseLong(totals.group(1));
        // After a violation TLC prints no estimate of collisions, so compute its optimistic one.
        double repeats = (double) (steps - states);
        collision = Math.max(collision, states * repeats / 0x1p64);
      }
    }
  }
}
