package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.harness.Route;
import hopcheck.harness.Vocabulary;
import hopcheck.module.Evaluation;
import hopcheck.module.Integers;
import hopcheck.module.Symbols;
import hopcheck.module.Val;
import hopcheck.network.NodeId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;

/**
 * The route whose acceptance ends a run of a module, and the properties that judge it.
 *
 * @param route missing if no step can accept one
 * @param accepted the run ends with this route, and its source has asked for one
 * @param linked whether a link leads from one name to another
 * @param wasUp whether that link was up at some time during the route's discovery
 * @param unit the module's integer for a metric of 1
 */
record AcceptedRoute(
    Evaluation evaluation,
    Symbols symbols,
    Vocabulary vocabulary,
    Optional<Val.Fields> route,
    Formula accepted,
    BinaryOperator<Formula> linked,
    BinaryOperator<Formula> wasUp,
    long unit)
    implements EndOfRun {

  Formula lists(Formula name) {
    return route.map(fields -> path(fields).contains(name)).orElse(FALSE);
  }

  /** The route lists a link that does not exist. */
  Formula isUnreal() {
    return route
        .filter(fields -> fields.fields().containsKey("path"))
        .map(fields -> and(accepted, not(forAllLinks(path(fields), linked))))
        .orElse(FALSE);
  }

  Formula has(String field, Object value) {
    return route
        .map(fields -> and(accepted, evaluation.equal(fields.get(field), Val.of(value))))
        .orElse(FALSE);
  }

  /**
   * A property that the module leaves undefined counts as violated. The Java then replays the run
   * and reports the error.
   */
  @Override
  public Map<String, Formula> violations() {
    Map<String, Formula> broken = new LinkedHashMap<>();
    if (route.isEmpty()) {
      vocabulary.properties().forEach(name -> broken.put(name, FALSE));
      return broken;
    }
    if (route.get().fields().containsKey("path")) {
      FormulaList path = path(route.get());
      broken.put(Route.LOOP_FREEDOM, not(path.isDistinct()));
      broken.put(Route.FRESHNESS, not(isFresh(path)));
    }
    Evaluation.Result<Map<String, Formula>> own = evaluation.properties(route.get());
    own.value()
        .forEach(
            (name, truth) ->
                broken.merge(
                    vocabulary.spelling(name), or(own.undefined(), not(truth)), Formula::or));
    broken.replaceAll((name, violation) -> and(accepted, violation));
    return broken;
  }

  /**
   * Operator JudgedRoutes, with two cases for each path length: the route exists, or it does not.
   */
  @Override
  public List<JudgedRoute> judgedRoutes() {
    List<JudgedRoute> forms = new ArrayList<>();
    if (route.filter(fields -> fields.fields().containsKey("path")).isEmpty()) {
      return forms;
    }
    FormulaList path = path(shown());
    Formula exists = and(forAllLinks(path, linked), evaluation.hasTrueMetric(shown()));
    Optional<Val> metric =
        Optional.ofNullable(
            route.get().fields().getOrDefault("metric", route.get().fields().get("hops")));
    Quotient actual = Quotient.of(Integers.formula(evaluation.trueMetric(shown()).value()), unit);
    for (int hops = 0; hops < path.capacity(); hops++) {
      Quotient believed =
          metric.isPresent()
              ? Quotient.of(Integers.formula(metric.get()), unit)
              : Quotient.of(hops);
      Formula applies = and(accepted, path.endsAt(hops));
      forms.add(
          new JudgedRoute(
              and(applies, exists),
              path::contains,
              Quotient.of(hops),
              believed,
              Optional.of(actual)));
      forms.add(
          new JudgedRoute(
              and(applies, not(exists)),
              path::contains,
              Quotient.of(hops),
              believed,
              Optional.empty()));
    }
    return forms;
  }

  @Override
  public Formula isAcceptedRoute(List<NodeId> path) {
    return route.isEmpty()
        ? FALSE
        : and(accepted, evaluation.equal(shown().get("path"), Val.of(path)));
  }

  @Override
  public Formula acceptedEnd(boolean source) {
    return symbols.name(route.orElseThrow().get(source ? "source" : "target"));
  }

  @Override
  public Optional<Formula> find(NodeId name) {
    return symbols.find(name);
  }

  /** The route as a scenario sees it. An empty path stands for its two ends. */
  private Val.Fields shown() {
    Val.Fields given = route.orElseThrow();
    Formula listed = given.get("path").sequence().has(0);
    Map<String, Val> fields = new HashMap<>(given.fields());
    Val ends = new Val.Sequence(List.of(given.get("source"), given.get("target")));
    fields.put(
        "path",
        evaluation.oneOf(
            List.of(
                new Val.Member<>(listed, given.get("path")), new Val.Member<>(not(listed), ends))));
    return new Val.Fields(fields);
  }

  /**
   * A list of names leads from the route's source to its target with no loop, over links that were
   * up during the discovery.
   */
  Formula isPath(Val names) {
    return and(isFresh(sequence(names)), sequence(names).isDistinct());
  }

  private Formula isFresh(FormulaList path) {
    return and(
        path.has(0),
        path.get(0).is(acceptedEnd(true)),
        path.last().is(acceptedEnd(false)),
        forAllLinks(path, wasUp));
  }

  private FormulaList path(Val.Fields of) {
    return sequence(of.get("path"));
  }

  private FormulaList sequence(Val names) {
    Val.Sequence path = names.sequence();
    return new FormulaList(
        acceptedEnd(true).sort, path.present(), path.items().stream().map(symbols::name).toList());
  }

  private static Formula forAllLinks(FormulaList path, BinaryOperator<Formula> condition) {
    return forAll(
        path.capacity() - 1,
        i -> path.has(i + 1).implies(condition.apply(path.get(i), path.get(i + 1))));
  }
}
