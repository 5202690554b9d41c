package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.harness.Route;
import hopcheck.module.Evaluation;
import hopcheck.module.Integers;
import hopcheck.module.Outline;
import hopcheck.module.Val;
import hopcheck.network.Arc;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The route whose acceptance ends a run of a module, and the properties that judge it. */
final class AcceptedRoute {
  private final Runs<?> runs;
  private final Evaluation evaluation;
  private final Queries queries;
  private final Outline outline;

  /** Missing if no step can accept a route. */
  private final Optional<Val.Fields> route;

  /** The run ends with this route, and its source has asked for one. */
  private final Formula accepted;

  /** Takes whether the run ends in an acceptance, and each route with whether it is that one. */
  AcceptedRoute(
      Runs<?> runs,
      Evaluation evaluation,
      Queries queries,
      Formula ends,
      List<Val.Member<Val.Fields>> routes,
      Outline outline) {
    this.runs = runs;
    this.evaluation = evaluation;
    this.queries = queries;
    this.outline = outline;
    this.route =
        routes.isEmpty() ? Optional.empty() : Optional.of(evaluation.oneOf(routes).record());
    this.accepted =
        route.isEmpty() ? FALSE : and(ends, exists(queries.asked(), this::isLatestAsked));
  }

  /** Operator AskedFor: the query is the latest, by the end of the run, with the route's ends. */
  private Formula isLatestAsked(Queries.Query query) {
    Formula now = runs.accepted().time;
    return and(
        name("source").is(query.source()),
        name("target").is(query.target()),
        runs.links.timeOf(query.event()).below(now),
        not(queries.isReplaced(queries.of(query), now)));
  }

  Formula name(String field) {
    return runs.names.symbols.name(route.orElseThrow().get(field));
  }

  private Sequence path() {
    Val.Sequence path = route.orElseThrow().get("path").sequence();
    return new Sequence(
        runs.names.sort(),
        path.present(),
        path.items().stream().map(runs.names.symbols::name).toList());
  }

  Formula has(String field, Object value) {
    return route
        .map(fields -> and(accepted, evaluation.equal(fields.get(field), Val.of(value))))
        .orElse(FALSE);
  }

  /**
   * A property that is undefined counts as violated, so it never holds: the Java reports the error.
   */
  Map<String, Formula> violations() {
    Map<String, Formula> broken = new LinkedHashMap<>();
    runs.instance.scenario().vocabulary().properties().forEach(name -> broken.put(name, FALSE));
    if (route.isEmpty()) {
      return broken;
    }
    if (outline.listsPath()) {
      Sequence path = path();
      Formula leads =
          and(path.has(0), path.get(0).is(name("source")), path.last().is(name("target")));
      broken.put(Route.LOOP_FREEDOM, not(path.isDistinct()));
      broken.put(Route.FRESHNESS, not(and(leads, forAllLinks(this::wasUp))));
    }
    Evaluation.Result<Map<String, Formula>> own = evaluation.properties(route.get());
    own.value()
        .forEach(
            (name, truth) ->
                broken.merge(Words.lower(name), or(own.undefined(), not(truth)), Formula::or));
    broken.replaceAll((name, violation) -> and(accepted, violation));
    return broken;
  }

  private Formula wasUp(Arc link) {
    return exists(
        queries.asked(),
        q ->
            and(
                isLatestAsked(q),
                runs.links.upBetween(link, runs.links.timeOf(q.event()), runs.accepted().time)));
  }

  private Formula forAllLinks(Function<Arc, Formula> condition) {
    Sequence path = path();
    return forAll(
        path.capacity() - 1,
        i -> path.has(i + 1).implies(runs.isLink(path.get(i), path.get(i + 1), condition)));
  }

  /** Operator JudgedRoutes, with one form for each length of the path. */
  List<JudgedRoute> forms() {
    List<JudgedRoute> forms = new ArrayList<>();
    if (route.isEmpty()) {
      return forms;
    }
    Sequence path = path();
    Formula exists = forAllLinks(runs.links::linked);
    Optional<Val> metric =
        Optional.ofNullable(
            route.get().fields().getOrDefault("metric", route.get().fields().get("hops")));
    Quotient actual = Quotient.of(Integers.formula(evaluation.trueMetric(route.get()).value()), 1);
    for (int hops = -1; hops < path.capacity(); hops++) {
      Quotient believed =
          metric.isPresent() ? Quotient.of(Integers.formula(metric.get()), 1) : Quotient.of(hops);
      forms.add(
          new JudgedRoute(
              and(accepted, path.endsAt(hops), exists),
              path::contains,
              hops,
              believed,
              Optional.of(actual)));
      forms.add(
          new JudgedRoute(
              and(accepted, path.endsAt(hops), not(exists)),
              path::contains,
              hops,
              believed,
              Optional.empty()));
    }
    return forms;
  }
}
