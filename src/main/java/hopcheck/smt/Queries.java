package hopcheck.smt;

import static hopcheck.formula.Formula.exists;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.harness.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * The queries that a packet can name. A query is one route discovery: a source, a target and a
 * number. The list has those of the timeline, and then perhaps one that the adversaries make up,
 * between any two names. In the formula, a query is its index in this list.
 */
final class Queries {
  /**
   * One query.
   *
   * @param place its index in the list
   * @param number its number among its source's queries, from 1
   * @param event its place on the timeline, or -1 if it is made up
   */
  record QueryTerms(int place, Formula source, Formula target, int number, int event) {
    boolean isAsked() {
      return event >= 0;
    }
  }

  private final List<QueryTerms> all = new ArrayList<>();
  private final LinkFormula links;
  private final Sort sort;

  Queries(List<Step.Event> events, boolean madeUp, Names names, LinkFormula links) {
    this.links = links;
    for (int n = 0; n < events.size(); n++) {
      if (events.get(n) instanceof Step.Discover discovery) {
        Formula source = names.of(discovery.source());
        int earlier = (int) all.stream().filter(q -> q.source().is(source) == Formula.TRUE).count();
        all.add(new QueryTerms(all.size(), source, names.of(discovery.target()), earlier + 1, n));
      }
    }
    if (madeUp) {
      Formula source = names.sort().unknown("made-up.source");
      Formula target = names.sort().unknown("made-up.target");
      all.add(new QueryTerms(all.size(), source, target, all.size() + 1, -1));
    }
    sort = Sort.upTo(all.size() - 1L);
  }

  List<QueryTerms> all() {
    return all;
  }

  List<QueryTerms> asked() {
    return all.stream().filter(QueryTerms::isAsked).toList();
  }

  Formula of(QueryTerms query) {
    return sort.of(query.place());
  }

  /** A term for any one of these queries. Adds the fact that it is one of them. */
  Formula among(List<QueryTerms> some, String name, List<Formula> facts) {
    Formula query = some.size() == 1 ? of(some.get(0)) : sort.unknown(name + ".query");
    facts.add(exists(some, q -> query.is(of(q))));
    return query;
  }

  /** Applies a function to whichever query a term stands for. */
  Formula select(Formula query, Function<QueryTerms, Formula> term) {
    return Formula.select(
        all.subList(0, all.size() - 1),
        q -> query.is(of(q)),
        term,
        term.apply(all.get(all.size() - 1)));
  }

  Formula source(Formula query) {
    return select(query, QueryTerms::source);
  }

  Formula target(Formula query) {
    return select(query, QueryTerms::target);
  }

  /** By some moment, the query's source has asked for the same target again. */
  Formula isReplaced(Formula query, Time moment) {
    return exists(
        asked(),
        later ->
            Formula.and(
                query.below(of(later)),
                later.source().is(source(query)),
                later.target().is(target(query)),
                links.timeOf(later.event()).below(moment)));
  }
}
