package hopcheck.smt;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import hopcheck.text.BadInput;
import hopcheck.trace.TraceReplayer;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Breaks a module's formula in one kind of fact at a time. A kind is one statement that adds facts,
 * so a new one is tested without being listed here.
 *
 * <p>The solver is asked for random runs, and the Java judges them. Without a kind of fact, there
 * must be a run that the Java plays differently. With a kind made stricter, a run that the Java has
 * played must be gone.
 */
class BrokenFormulaTest {
  private static final int QUESTIONS = 300;
  private static final String SRP = "protocol from \"spec/protocols/Srp.tla\"";

  /** A route is accepted here only if M wrongly remembers B as on its ForwardList. */
  private static final String NO_ROUTE =
      SRP
          + " { without successor }; network { S -- M; M -> A; A -- B -- T; B -> M }; adversary M { independence strict; requests 1; replies 1 }";

  private static final List<String> SCENARIOS =
      List.of(
          SRP + "; network { A -- S -- T }",
          SRP
              + "; network { S -- A -- T; S -- M -- A }; adversary M { can aim; requests 1; replies 1 }",
          SRP
              + "; network { S -- M -- T }; adversary M { independence strict }; at 1s discover S -> T; at 2s discover S -> T",
          SRP
              + " { without successor, forward-list }; network { S -- A -- T; T -> M; M -> S }; adversary M { independence strict; requests 0; replies 1 }",
          "protocol from \"src/test/resources/Unguarded.tla\"; network { M -- S -- T }; adversary M",
          NO_ROUTE);

  /**
   * These add no knowledge about runs. They put interchangeable frames in order, keep two steps
   * from happening at once, number the queries, and leave out a frame that nobody hears. So only a
   * stricter one can do harm.
   */
  private static final List<String> ONLY_TIDY = List.of("addFrames", "addAll", "among", "transmit");

  private enum Answer {
    NO_RUN,
    PLAYED_ALIKE,
    PLAYED_DIFFERENTLY
  }

  /** Facts that note the statement that adds them, which is their kind. */
  @SuppressWarnings("serial")
  private static final class Facts extends ArrayList<Formula> {
    final Set<String> kinds = new TreeSet<>();
    private final String broken;
    private final UnaryOperator<Formula> damage;

    Facts(String broken, UnaryOperator<Formula> damage) {
      this.broken = broken;
      this.damage = damage;
    }

    @Override
    public boolean add(Formula fact) {
      StackTraceElement caller =
          Stream.of(new Throwable().getStackTrace())
              .filter(frame -> !frame.getClassName().equals(Facts.class.getName()))
              .findFirst()
              .orElseThrow();
      return add(caller.getMethodName() + ":" + caller.getLineNumber(), fact);
    }

    boolean add(String kind, Formula fact) {
      if (fact != Formula.TRUE) {
        kinds.add(kind);
      }
      return super.add(kind.equals(broken) ? damage.apply(fact) : fact);
    }
  }

  @Thorough
  @Test
  void eachBreakIsCaught() {
    Facts whole = new Facts("", fact -> fact);
    Map<String, List<Answer>> real = new HashMap<>();
    for (String scenario : SCENARIOS) {
      real.put(scenario, answers(scenario, whole));
      assertThat(real.get(scenario))
          .contains(scenario.equals(NO_ROUTE) ? Answer.NO_RUN : Answer.PLAYED_ALIKE)
          .doesNotContain(Answer.PLAYED_DIFFERENTLY);
    }
    assertThat(whole.kinds).hasSizeGreaterThan(12);
    List<String> missed = new ArrayList<>();
    for (String kind : whole.kinds) {
      if (ONLY_TIDY.stream().noneMatch(kind::startsWith)
          && SCENARIOS.stream()
              .noneMatch(
                  one ->
                      answers(one, new Facts(kind, fact -> Formula.TRUE))
                          .contains(Answer.PLAYED_DIFFERENTLY))) {
        missed.add("without " + kind);
      }
      if (SCENARIOS.stream()
          .noneMatch(
              one ->
                  losesARun(
                      real.get(one), answers(one, new Facts(kind, BrokenFormulaTest::stricter))))) {
        missed.add("stricter " + kind);
      }
    }
    assertThat(missed).isEmpty();
  }

  private static boolean losesARun(List<Answer> real, List<Answer> broken) {
    return IntStream.range(0, real.size())
        .anyMatch(i -> real.get(i) == Answer.PLAYED_ALIKE && broken.get(i) == Answer.NO_RUN);
  }

  /** Keeps one way to meet a fact. For "if this happens, then that", it never happens. */
  private static Formula stricter(Formula fact) {
    return switch (fact.operator) {
      case AND -> Formula.forAll(fact.operands, BrokenFormulaTest::stricter);
      case OR -> fact.operands.get(0);
      default -> fact == Formula.TRUE ? fact : Formula.not(fact);
    };
  }

  /** The answers to a scenario's questions, which are the same whatever is broken. */
  private static List<Answer> answers(String text, Facts facts) {
    Scenario scenario = Fixtures.scenario("discover S -> T; " + text);
    Runs runs = Instances.of(scenario, SolverOptions.DEFAULT).findFirst().orElseThrow().model();
    facts.clear();
    runs.facts.forEach(fact -> facts.add("links", fact));
    try {
      Field field = Radio.class.getDeclaredField("facts");
      field.setAccessible(true);
      field.set(runs, facts);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Radio has no field for its facts", e);
    }
    runs.build();
    Random random = new Random(29);
    try (Deadline deadline = ModelsTest.patient();
        Problem problem = new Problem(runs, deadline)) {
      return Stream.generate(() -> answer(problem, question(runs, random)))
          .limit(QUESTIONS)
          .toList();
    }
  }

  /**
   * A run ends after two random events in order, and a frame is sent, a frame arrives or a node
   * sends, or else not.
   */
  private static Formula question(Runs runs, Random random) {
    List<Map.Entry<Formula, Time>> events = new ArrayList<>();
    runs.transmissions.forEach(frame -> events.add(Map.entry(frame.happens, frame.time)));
    runs.nodes()
        .forEach(v -> runs.receptionsAt(v).forEach(r -> events.add(Map.entry(r.happens, r.time))));
    Map.Entry<Formula, Time> first = events.get(random.nextInt(events.size()));
    Map.Entry<Formula, Time> second = events.get(random.nextInt(events.size()));
    List<Formula> choices = new ArrayList<>();
    runs.transmissions.forEach(frame -> choices.add(frame.happens));
    runs.nodes().forEach(v -> runs.receptionsAt(v).forEach(r -> choices.add(r.arrives)));
    NodeId node = runs.nodes().get(random.nextInt(runs.nodes().size()));
    Formula chosen =
        random.nextBoolean()
            ? choices.get(random.nextInt(choices.size()))
            : Formula.exists(runs.sentBy(node), frame -> frame.happens);
    return Formula.and(
        runs.instance.scenario().vocabulary().name().equals("Unguarded.tla")
            ? runs.isUndefined()
            : runs.isFor(runs.instance.scenario().pairs().get(0)),
        first.getKey(),
        second.getKey(),
        first.getValue().below(second.getValue()),
        second.getValue().atMost(runs.end),
        random.nextBoolean() ? chosen : Formula.not(chosen));
  }

  private static Answer answer(Problem problem, Formula question) {
    Runs runs = problem.formula;
    Scenario scenario = runs.instance.scenario();
    Optional<Solution> found = problem.solve(List.of(question), Z3.ANY_EFFORT);
    if (found.isEmpty()) {
      return Answer.NO_RUN;
    }
    Solution solution = found.get();
    Behaviour behaviour;
    try {
      behaviour = new Behaviour(runs, solution, scenario);
    } catch (IndexOutOfBoundsException noSuchName) {
      return Answer.PLAYED_DIFFERENTLY;
    }
    if (behaviour.hasTies()) {
      problem.add(behaviour.noTies());
      return answer(problem, question);
    }
    boolean undefined = solution.satisfies(runs.isUndefined());
    TraceReplayer java;
    try {
      java = TraceReplayer.follow(scenario, scenario.deploy(), behaviour.steps());
    } catch (BadInput error) {
      return undefined ? Answer.PLAYED_ALIKE : Answer.PLAYED_DIFFERENTLY;
    }
    long sent =
        runs.transmissions.stream()
            .filter(
                frame ->
                    solution.satisfies(Formula.and(frame.happens, frame.time.atMost(runs.end))))
            .count();
    boolean alike =
        !undefined
            && java.stuck().isEmpty()
            && !java.accepted().isEmpty()
            && java.trace().states().stream()
                    .filter(
                        state -> !state.shared().get("outcome").get("sent").elements().isEmpty())
                    .count()
                == sent;
    return alike ? Answer.PLAYED_ALIKE : Answer.PLAYED_DIFFERENTLY;
  }
}
