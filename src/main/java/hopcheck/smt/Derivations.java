package hopcheck.smt;

import static hopcheck.formula.Constructor.CHAIN;
import static hopcheck.formula.Constructor.NOISE;
import static hopcheck.formula.Constructor.PAIR;
import static hopcheck.formula.Constructor.SEAL;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Constructor;
import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.module.Symbols;
import hopcheck.module.Type;
import hopcheck.module.Val;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Operator CanMake of module Terms: an adversary sends only terms that it can make.
 *
 * <p>Terms nest without bound, so the formula starts with the condition for the outermost term
 * alone. If a solution has an adversary put a term that it lacks inside one of its own, the same
 * condition is added for that place, and the solver tries again. So no run is ever left out.
 */
final class Derivations {
  /** A term in a packet, which is there under a condition. */
  record Held(Formula when, Formula term) {}

  /** One argument of a term, by its constructor and its index. */
  private record Part(Constructor of, int place) {}

  private final Runs runs;
  private final Map<FrameSlot, List<Held>> heard = new HashMap<>();

  Derivations(Runs runs) {
    this.runs = runs;
  }

  List<Held> termsIn(Val value) {
    return termsIn(value, runs.names.symbols);
  }

  static List<Held> termsIn(Val value, Symbols symbols) {
    List<Held> terms = new ArrayList<>();
    if (value instanceof Val.Fields record) {
      record.fields().values().forEach(field -> terms.addAll(termsIn(field, symbols)));
    } else if (value instanceof Val.Sequence list) {
      for (int i = 0; i < list.items().size(); i++) {
        Formula present = list.has(i);
        termsIn(list.items().get(i), symbols)
            .forEach(item -> terms.add(new Held(present, item.term())));
      }
    } else if (value.isA(Type.TERM)) {
      terms.add(new Held(TRUE, symbols.term(value)));
    }
    return terms;
  }

  /** The condition for the outermost terms of an adversary's frame. */
  Formula canMake(FrameSlot own) {
    return forAll(
        termsIn(own.packet),
        held -> held.when().implies(and(isTerm(held.term()), isWithinReach(own, held.term()))));
  }

  private static Formula isTerm(Formula term) {
    return or(term.isMadeBy(NOISE), term.isMadeBy(SEAL), term.isMadeBy(CHAIN));
  }

  /** The adversary can make a term, provided that it can make those inside it. */
  private Formula isWithinReach(FrameSlot own, Formula term) {
    Formula root = term.part(CHAIN, 0);
    return and(
        term.isMadeBy(SEAL)
            .implies(
                or(
                    runs.names.symbols.hasKeyFor(term, owner -> runs.holdsKeyOf(own.node, owner)),
                    isKnown(own, term, SEAL))),
        term.isMadeBy(CHAIN)
            .implies(
                and(
                    not(term.part(CHAIN, 1).below(1)),
                    or(root.isMadeBy(SEAL), root.isMadeBy(NOISE)))));
  }

  /**
   * The adversary has heard this MAC, signature, secret or hash, or this hash chain at the same or
   * an earlier step. So it need not make the terms inside.
   */
  private Formula isKnown(FrameSlot own, Formula term, Constructor maker) {
    Function<Formula, Formula> gives =
        maker == SEAL
            ? term::is
            : link ->
                and(
                    link.isMadeBy(CHAIN),
                    link.part(CHAIN, 0).is(term.part(CHAIN, 0)),
                    link.part(CHAIN, 1).atMost(term.part(CHAIN, 1)));
    return exists(
        heard.computeIfAbsent(own, this::heardBefore),
        held -> and(held.when(), gives.apply(held.term())));
  }

  private List<Held> heardBefore(FrameSlot own) {
    List<Held> terms = new ArrayList<>();
    for (FrameSlot frame : runs.transmissions) {
      // Skip a colluder's frame: it holds only terms that the coalition could make already.
      Formula known =
          runs.coalition(own.node).contains(frame.node)
              ? Formula.FALSE
              : runs.heard(own.node, frame, own.time);
      if (known != Formula.FALSE) {
        termsIn(runs.opened(own.node, frame))
            .forEach(held -> terms.add(new Held(and(known, held.when()), held.term())));
      }
    }
    terms.removeIf(held -> held.when() == Formula.FALSE);
    return terms;
  }

  /**
   * The conditions that this solution breaks. Each is stated for every term of every adversary's
   * frame, or the solver would try the same trick in the next field.
   *
   * @param makes whether an adversary makes a frame, and does not just repeat one
   */
  List<Formula> refinements(Solution solution, Map<FrameSlot, Formula> makes) {
    Set<List<Part>> places = new LinkedHashSet<>();
    makes.forEach(
        (own, made) ->
            termsIn(own.packet).stream()
                .filter(held -> solution.satisfies(and(made, held.when())))
                .forEach(
                    held ->
                        findGaps(
                            own,
                            held.term(),
                            solution.structureOf(held.term()),
                            List.of(),
                            solution,
                            new HashSet<>(),
                            places)));
    List<Formula> refinements = new ArrayList<>();
    for (List<Part> place : places) {
      makes.forEach(
          (own, made) ->
              termsIn(own.packet)
                  .forEach(
                      held ->
                          refinements.add(
                              and(made, held.when()).implies(canMakeAt(own, held.term(), place)))));
    }
    return refinements;
  }

  private void findGaps(
      FrameSlot own,
      Formula term,
      Formula value,
      List<Part> place,
      Solution solution,
      Set<Formula> seen,
      Set<List<Part>> gaps) {
    Constructor maker = Constructor.valueOf(value.name);
    if (!seen.add(value)) {
      return;
    } else if (maker == SEAL || maker == CHAIN) {
      if (!solution.satisfies(isWithinReach(own, value))) {
        gaps.add(place);
        return;
      } else if (solution.satisfies(isKnown(own, value, maker))) {
        return;
      }
    }
    for (int i = 0; i < value.operands.size(); i++) {
      if (value.operands.get(i).sort.isTerm()) {
        List<Part> deeper = Stream.concat(place.stream(), Stream.of(new Part(maker, i))).toList();
        findGaps(own, term.part(maker, i), value.operands.get(i), deeper, solution, seen, gaps);
      }
    }
  }

  /**
   * The adversary can make the subterm at this place, or has heard a term that encloses it and so
   * does not need to.
   */
  private Formula canMakeAt(FrameSlot own, Formula outermost, List<Part> place) {
    Formula needed = TRUE;
    Formula term = outermost;
    for (Part part : place) {
      needed =
          and(
              needed,
              term.isMadeBy(part.of()),
              part.of() == PAIR ? TRUE : not(isKnown(own, term, part.of())));
      term = term.part(part.of(), part.place());
    }
    return needed.implies(isWithinReach(own, term));
  }
}
