package hopcheck.benchmarks.suite;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Has JMH time a figure's subject and its peers in alternation, and keeps JMH's results. */
final class Stopwatch {
  enum Pace {
    FULL,
    QUICK,
    ONCE
  }

  // Rounds are few where one side's turn takes seconds. A short turn of the other side would then
  // catch only a moment of the machine's drift.
  private static final int FEW_ROUNDS = 8;
  private static final TimeValue LONG_TURN = TimeValue.seconds(1);

  static {
    // JMH refuses to run twice at once, but these forks take turns.
    System.setProperty("jmh.ignoreLock", "true");
  }

  private final Pace pace;
  private final ObjectMapper mapper = new ObjectMapper();
  private final ArrayNode json = mapper.createArrayNode();
  private final Map<Trial.Figure, Measurement> measured = new HashMap<>();
  private final Set<String> methods = new HashSet<>();

  Stopwatch(Pace pace) {
    this.pace = pace;
  }

  Measurement measure(Trial.Figure figure) {
    return measured.computeIfAbsent(figure, this::take);
  }

  Set<String> methods() {
    return methods;
  }

  /** Every result so far, in JMH's own format. */
  JsonNode json() {
    return json;
  }

  private Measurement take(Trial.Figure figure) {
    System.err.println(figure.name());
    figure.trials().forEach(trial -> methods.add(trial.method()));
    try {
      ByteArrayOutputStream text = new ByteArrayOutputStream();
      ResultFormatFactory.getInstance(
              ResultFormatType.JSON, new PrintStream(text, true, StandardCharsets.UTF_8))
          .writeOut(pace == Pace.ONCE ? once(figure) : inTurns(figure));
      ArrayNode results = (ArrayNode) mapper.readTree(text.toByteArray());
      json.addAll(results);
      return Measurement.of(results.valueStream().toList());
    } catch (IOException | RunnerException | ExecutionException | InterruptedException e) {
      throw new IllegalStateException(figure.name() + " failed", e);
    }
  }

  private static List<RunResult> once(Trial.Figure figure) throws RunnerException {
    List<RunResult> results = new ArrayList<>();
    for (Trial trial : figure.trials()) {
      ChainedOptionsBuilder options =
          options(trial).forks(0).warmupIterations(0).measurementIterations(1);
      results.add(
          new Runner(options.measurementTime(TimeValue.milliseconds(1)).build()).runSingle());
    }
    return results;
  }

  private List<RunResult> inTurns(Trial.Figure figure)
      throws IOException, ExecutionException, InterruptedException {
    int rounds = pace == Pace.QUICK ? Math.max(3, figure.rounds() / 4) : figure.rounds();
    List<FutureTask<RunResult>> forks = new ArrayList<>();
    try (ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      for (Trial trial : figure.trials()) {
        ChainedOptionsBuilder options =
            options(trial)
                .measurementIterations(rounds)
                .addProfiler(Turns.class)
                .jvmArgsAppend(
                    "-D" + Turns.PORT + "=" + server.getLocalPort(),
                    Measurement.FIGURE + figure.name());
        if (pace == Pace.QUICK) {
          options.warmupIterations(1);
        } else if (rounds <= FEW_ROUNDS) {
          options.measurementTime(LONG_TURN);
        }
        FutureTask<RunResult> fork = new FutureTask<>(new Runner(options.build())::runSingle);
        forks.add(fork);
        new Thread(fork).start();
      }
      Turns.deal(server, forks.size(), rounds, () -> forks.stream().anyMatch(FutureTask::isDone));
    }
    List<RunResult> results = new ArrayList<>();
    for (FutureTask<RunResult> fork : forks) {
      results.add(fork.get());
    }
    return results;
  }

  private static ChainedOptionsBuilder options(Trial trial) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("\\." + Pattern.quote(trial.method()) + "$")
            .timeUnit(TimeUnit.NANOSECONDS)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    trial.parameters().forEach(options::param);
    return options;
  }
}
