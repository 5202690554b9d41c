package hopcheck.smt;

import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * What a search looks for.
 *
 * @param condition the goal as a condition on a formula's runs
 * @param confirm has the Java replay a run, and throws {@link NoVerdict} unless that meets the goal
 *     too
 */
record Goal(Function<Problem, Formula> condition, Consumer<FoundRun> confirm) {
  static Goal violating(String property) {
    return new Goal(
        problem -> problem.violation(property),
        run -> {
          var unused = run.attackOn(property);
        });
  }

  /** An accepted route that meets a condition. */
  static Goal route(Function<Problem, Formula> condition) {
    return new Goal(
        condition,
        run -> {
          var unused = run.route();
        });
  }

  /** A step that the module leaves undefined. The Java throws the error for the user. */
  static Goal undefinedStep() {
    return new Goal(problem -> problem.formula.isUndefined(), FoundRun::reportUndefinedStep);
  }

  /**
   * This goal, in a run where no correct node sends two frames of a kind. Most attacks need no
   * more, and such a run is far quicker to find.
   */
  Goal simple() {
    return new Goal(
        problem ->
            and(condition.apply(problem), problem.formula.sendsOnce(problem.formula::isCorrect)),
        confirm);
  }

  /**
   * This goal, in a run where the adversaries' packets are {@link PlainPackets#areWellTyped well
   * typed}, so that the Java can replay it.
   */
  Goal wellTyped() {
    return new Goal(
        problem -> and(condition.apply(problem), new PlainPackets(problem.formula).areWellTyped()),
        confirm);
  }

  /**
   * This goal, in a run where the request travels along a walk and the reply returns along it. On a
   * long route the solver needs this hint.
   */
  Goal along(List<NodeId> walk) {
    return new Goal(
        problem ->
            and(
                simple().condition.apply(problem),
                forAll(walk.size(), i -> follows(problem.formula, walk, i))),
        confirm);
  }

  private static Formula follows(Runs runs, List<NodeId> walk, int place) {
    NodeId v = walk.get(place);
    return forAll(
        runs.sentBy(v),
        frame ->
            frame.causes.isEmpty()
                    || runs.sentBy(v, frame.kind).indexOf(frame) > 0
                    || place == 0
                    || (place == walk.size() - 1 && frame.isBroadcast())
                ? TRUE
                : and(
                    frame.happens,
                    forAll(
                        frame.causes,
                        cause ->
                            cause
                                    .heard()
                                    .filter(
                                        heard ->
                                            walk.indexOf(heard.node)
                                                != place + (heard.isBroadcast() ? -1 : 1))
                                    .isPresent()
                                ? not(cause.chosen())
                                : TRUE)));
  }

  /**
   * This goal, with a family's interchangeable relays first transmitting in the order of their
   * names. This symmetry reduction loses no attack.
   */
  Goal upToRenaming() {
    return new Goal(
        problem -> {
          List<FrameSlot> firsts =
              problem.formula.instance.interchangeable().stream()
                  .flatMap(v -> problem.formula.sentBy(v).stream().limit(1))
                  .toList();
          return and(
              condition.apply(problem),
              forAll(
                  firsts.size() - 1,
                  i ->
                      firsts
                          .get(i + 1)
                          .happens
                          .implies(
                              and(
                                  firsts.get(i).happens,
                                  firsts.get(i).time.atMost(firsts.get(i + 1).time)))));
        },
        confirm);
  }
}
