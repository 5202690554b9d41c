package hopcheck.smt;

/** The solver has a run that the Java or the TLA+ does not. The message is meant for the user. */
final class Disagreement extends RuntimeException {
  Disagreement(String goal, String objection) {
    super("the engines disagree. The solver has a run for %s, but %s".formatted(goal, objection));
  }
}
