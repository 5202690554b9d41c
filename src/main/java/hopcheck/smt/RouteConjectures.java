package hopcheck.smt;

import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.smt.SourceRoute.Packet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * The invariants that {@link Induction} tries to prove of SRP and SRP-QoS. In a request, the links
 * after the last adversary are true, because correct nodes wrote them. In a reply, the links before
 * the first adversary are true, because correct nodes checked them. With one adversary, that covers
 * every link of a route.
 */
record RouteConjectures(SourceRoute model) {
  /** A path has no duplicates, no authenticator is sent before it is made, and links exist. */
  List<Function<Transmission<Packet>, Formula>> aboutLinks() {
    Lookup linked = lookup("linked", (from, to) -> model.isLink(from, to, model.links::linked));
    return List.of(
        frame -> isRequestOrAnswer(frame).implies(model.path(frame).isDistinct()),
        model::hasEarlierMac,
        frame -> afterLastAdversary(frame, i -> linked.at(model.path(frame), i)),
        frame -> beforeFirstAdversary(frame, i -> linked.at(model.path(frame), i)));
  }

  /** The conjectures about links, and that each link has a metric within the error of the truth. */
  List<Function<Transmission<Packet>, Formula>> aboutMetrics(Metrics metrics, long error) {
    Lookup actual = lookup("actual", (from, to) -> metrics.of(from, to, "actual"));
    Formula bound = Sort.INTEGER.of(error);
    BiFunction<Transmission<Packet>, Integer, Formula> accurate =
        (frame, i) ->
            and(
                frame.packet.metrics().has(i),
                frame.packet.metrics().get(i).isWithin(bound, actual.at(model.path(frame), i)));
    List<Function<Transmission<Packet>, Formula>> conjectures = new ArrayList<>(aboutLinks());
    conjectures.add(
        frame ->
            isRequestOrAnswer(frame)
                .implies(frame.packet.metrics().prepend(bound).isAsLongAs(model.path(frame))));
    conjectures.add(frame -> afterLastAdversary(frame, i -> accurate.apply(frame, i)));
    conjectures.add(frame -> beforeFirstAdversary(frame, i -> accurate.apply(frame, i)));
    return conjectures;
  }

  /** A function of the two ends of a link, applied to the link at some place in a path. */
  private interface Lookup {
    Formula at(Sequence path, int link);
  }

  /**
   * Replaces a large term by a function symbol, so that the solver sees at once that equal names
   * give equal values. The symbol is defined on each link of the network and of the accepted route.
   */
  private Lookup lookup(String name, BinaryOperator<Formula> definition) {
    Sequence route = model.route(model.accepted().packet);
    Sort sort = definition.apply(route.get(0), route.get(1)).sort;
    BiConsumer<Formula, Formula> define =
        (from, to) ->
            model.definitions.add(
                Formula.call(name, sort, from, to).is(definition.apply(from, to)));
    model
        .instance
        .network()
        .arcs()
        .keySet()
        .forEach(arc -> define.accept(model.names.of(arc.from()), model.names.of(arc.to())));
    route.indices().stream().skip(1).forEach(i -> define.accept(route.get(i - 1), route.get(i)));
    return (path, link) -> Formula.call(name, sort, path.get(link), path.get(link + 1));
  }

  /** The frame is a correct node's request or answer, for a query that a source has asked. */
  private Formula isRequestOrAnswer(Transmission<Packet> frame) {
    return frame.isRequest()
        ? isFromCorrectNode(frame)
        : and(isFromCorrectNode(frame), model.answers(frame));
  }

  /** A correct node sends the frame, for a query that a source has asked. */
  private Formula isFromCorrectNode(Transmission<Packet> frame) {
    return and(
        Formula.of(model.isCorrect(frame.node)), model.queries.isAsked(frame.packet.query()));
  }

  /** In a request or an answer, a condition holds of each link after the last listed adversary. */
  private Formula afterLastAdversary(Transmission<Packet> frame, IntFunction<Formula> link) {
    Sequence path = model.path(frame);
    Sequence nodes = frame.packet.nodes();
    return isRequestOrAnswer(frame)
        .implies(
            forAll(
                path.capacity() - 1,
                i -> {
                  Formula clean =
                      forAll(
                          nodes.indices().subList(Math.min(i, nodes.capacity()), nodes.capacity()),
                          j -> not(and(nodes.has(j), model.isAdversary(nodes.get(j)))));
                  return and(path.has(i + 1), clean).implies(link.apply(i));
                }));
  }

  /** In a reply that a correct node relays, a condition holds from it up to the first adversary. */
  private Formula beforeFirstAdversary(Transmission<Packet> frame, IntFunction<Formula> link) {
    Sequence upstream = model.upstream(frame.packet);
    return and(isFromCorrectNode(frame), not(isRequestOrAnswer(frame)))
        .implies(
            forAll(
                upstream.capacity(),
                i -> {
                  Formula clean = forAll(i + 1, j -> not(model.isAdversary(upstream.get(j))));
                  return and(
                          upstream.has(i),
                          model.isAmongFirst(i + 1, frame.node, frame.packet),
                          clean)
                      .implies(link.apply(i));
                }));
  }
}
