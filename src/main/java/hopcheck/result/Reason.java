package hopcheck.result;

import hopcheck.scenario.Scenario;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.time.Duration;
import java.util.List;

/** Why a search has no verdict, or why an engine has not searched. */
public sealed interface Reason {
  /** The reason for the user, as a clause with no full stop. */
  String text();

  /** Whether a smaller search, or more time or memory, could still give a verdict. */
  default boolean isExhaustion() {
    return this instanceof OutOfTime || this instanceof OutOfMemory;
  }

  /** Adds advice on how to make the search smaller, if that could help. */
  default Reason advising(List<String> advice) {
    return isExhaustion() ? new Advised(this, advice) : this;
  }

  /** An engine has reached its time limit. It is resumable if it has saved a checkpoint. */
  record OutOfTime(String engine, Duration limit, boolean resumable) implements Reason {
    @Override
    public String text() {
      return "%s ran out of time after %s%s"
          .formatted(
              engine,
              Dimension.TIME.print(Dimension.seconds(limit)),
              resumable ? ". The same command resumes from its checkpoint" : "");
    }
  }

  record OutOfMemory(String engine) implements Reason {
    @Override
    public String text() {
      return engine + " ran out of memory";
    }
  }

  /** TLC has stopped with states left and with no error, as it does at a violation. */
  record EndedEarly(String lastOutput) implements Reason {
    @Override
    public String text() {
      return "TLC ended early: " + lastOutput;
    }
  }

  /** No run accepts a route. */
  record Vacuous() implements Reason {
    @Override
    public String text() {
      return "no route can ever be accepted, so the properties would hold only for want of a route to judge";
    }
  }

  /** The scenario is valid, but it is too large for a model or has something that a model lacks. */
  record BeyondModel(String text) implements Reason {}

  /** The scenario or an option leaves an engine out. */
  record LeftOut(String text) implements Reason {}

  /** Two of the Java, TLC and the solver contradict each other. */
  record Disagreement(String parties, String how) implements Reason {
    public static Disagreement ofEngines(String how) {
      return new Disagreement("the engines", how);
    }

    public static Disagreement withJava(String violated, String why) {
      return new Disagreement(
          "the model and the Java", "TLC violates %s, but %s".formatted(violated, why));
    }

    @Override
    public String text() {
      return parties + " disagree. " + how;
    }
  }

  /** An engine or a run has broken down. */
  record Failed(String text) implements Reason {}

  /** A search of 'ablate' has no verdict. */
  record Without(String check, Reason cause) implements Reason {
    @Override
    public String text() {
      return "without " + check + ", " + cause.text();
    }
  }

  /** A reason, followed by sentences on what to do about it. */
  record Advised(Reason cause, List<String> advice) implements Reason {
    @Override
    public String text() {
      return cause.text() + ". " + String.join(". ", advice);
    }
  }

  /** A scenario has more cases than one search takes on. */
  static Reason tooManyCases() {
    return new BeyondModel(
        "this scenario has more than %s. Name the adversaries' nodes, or use 'fuzz'"
            .formatted(Words.count(Scenario.MOST_CASES, "case")));
  }
}
