package hopcheck.smt;

import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Proves which of a protocol's conjectures are true of every frame, by induction on time: if they
 * hold of all earlier frames, they must hold of this one. Conjectures that fail a step are dropped,
 * and the rest are lemmas. Each step is a small question about one node, whereas a search for an
 * attack would have to follow every path through the network.
 */
final class Induction<P extends Discovery.Packet<P>> implements AutoCloseable {
  private final Discovery<P> formula;
  private final Z3 z3;
  private final List<Function<Transmission<P>, Formula>> candidates = new ArrayList<>();

  Induction(Discovery<P> formula, Deadline deadline) {
    this.z3 = new Z3(deadline, Z3.Arithmetic.LINEAR);
    this.formula = formula;
    for (Function<Transmission<P>, Formula> conjecture : formula.conjectures()) {
      Map<Transmission<P>, Formula> claims = new HashMap<>();
      candidates.add(frame -> claims.computeIfAbsent(frame, conjecture));
    }
  }

  /** The properties that follow from the lemmas. Other properties may hold too. */
  Set<String> cleared(Map<String, Formula> violations) {
    Transmission<P> accepted = formula.accepted();
    Formula answers =
        forAll(
            formula.transmissions,
            f ->
                formula.answers(f) == Formula.FALSE ? Formula.TRUE : f.happens.implies(holdFor(f)));
    Formula isAccepted =
        Formula.exists(
            accepted.causes, cause -> and(follows(cause), accepted.packet.is(cause.packet())));
    Set<String> cleared = new LinkedHashSet<>();
    violations.forEach(
        (property, violation) -> {
          if (z3.solveAlone(violation).isEmpty()
              || z3.solveAlone(and(answers, isAccepted, violation)).isEmpty()) {
            cleared.add(property);
            z3.add(not(violation));
          }
        });
    return cleared;
  }

  /** The lemmas, as one fact about all frames. */
  Formula fact() {
    return and(
        forAll(formula.definitions, definition -> definition),
        forAll(formula.transmissions, frame -> frame.happens.implies(holdFor(frame))));
  }

  @Override
  public void close() {
    z3.close();
  }

  /** Drops conjectures until those that are left pass every step. */
  void prove() {
    formula.definitions.forEach(z3::add);
    int before;
    do {
      // A step may have rested on a conjecture dropped later, so all steps are taken again.
      before = candidates.size();
      formula.transmissions.forEach(this::step);
    } while (candidates.size() < before);
  }

  private void step(Transmission<P> frame) {
    if (frame.isDiscovery()) {
      dropWhatFails(frame, Formula.TRUE);
    } else if (formula.isCorrect(frame.node)) {
      for (Transmission.Cause<P> cause : frame.causes) {
        // The sent packet is written in terms of the received one, so most of the step simplifies
        // away. An answer must also equal its unknowns, since conjectures refer to all answers.
        Formula isThatAnswer = formula.answers(frame).implies(frame.packet.is(cause.packet()));
        dropWhatFails(new Transmission<>(frame, cause.packet()), and(follows(cause), isThatAnswer));
      }
    } else {
      // Whatever an adversary has heard was sent earlier.
      Formula earlier =
          forAll(
              formula.transmissions,
              f ->
                  formula
                      .heard(frame.node, f, frame.time)
                      .implies(and(f.happensBefore(frame.time), holdFor(f))));
      dropWhatFails(frame, and(frame.happens, formula.actions.maySend(frame), earlier));
    }
  }

  private Formula follows(Transmission.Cause<P> cause) {
    return and(cause.condition(), cause.reception().isPossible(), holdFor(cause.reception().frame));
  }

  private void dropWhatFails(Transmission<P> frame, Formula hypothesis) {
    Optional<Solution> counterexample = z3.solveAlone(and(hypothesis, not(holdFor(frame))));
    counterexample.ifPresent(
        solution -> candidates.removeIf(claim -> !solution.satisfies(claim.apply(frame))));
  }

  private Formula holdFor(Transmission<P> frame) {
    return forAll(candidates, claim -> claim.apply(frame));
  }
}
