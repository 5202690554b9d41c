package hopcheck.smt;

import static hopcheck.smt.Term.and;
import static hopcheck.smt.Term.forAll;
import static hopcheck.smt.Term.not;

import hopcheck.smt.SourceRoute.Packet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * What {@link Induction} tries to prove of SRP and SRP-QoS. Correct nodes write the truth into a
 * request from the last adversary on, and check a reply from the first adversary back. With one
 * adversary, that covers every link of a route.
 */
record RouteConjectures(SourceRoute model) {
  /** A path has no duplicates, no authenticator is sent before it is made, and links exist. */
  List<Function<Transmission<Packet>, Term>> aboutLinks() {
    Lookup linked = lookup("linked", (from, to) -> model.isLink(from, to, model.links::linked));
    return List.of(
        frame -> isRequestOrAnswer(frame).implies(model.path(frame).isDistinct()),
        model::hasEarlierMac,
        frame -> afterLastAdversary(frame, i -> linked.at(model.path(frame), i)),
        frame -> beforeFirstAdversary(frame, i -> linked.at(model.path(frame), i)));
  }

  /** Those about links, and that each link has a metric that is off by less than the error. */
  List<Function<Transmission<Packet>, Term>> aboutMetrics(Metrics metrics, long error) {
    Lookup actual = lookup("actual", (from, to) -> metrics.of(from, to, "actual"));
    Term bound = Sort.INTEGER.of(error);
    BiFunction<Transmission<Packet>, Integer, Term> accurate =
        (frame, i) ->
            and(
                frame.packet.metrics().has(i),
                frame.packet.metrics().get(i).isWithin(bound, actual.at(model.path(frame), i)));
    List<Function<Transmission<Packet>, Term>> conjectures = new ArrayList<>(aboutLinks());
    conjectures.add(
        frame ->
            isRequestOrAnswer(frame)
                .implies(frame.packet.metrics().prepend(bound).isAsLongAs(model.path(frame))));
    conjectures.add(frame -> afterLastAdversary(frame, i -> accurate.apply(frame, i)));
    conjectures.add(frame -> beforeFirstAdversary(frame, i -> accurate.apply(frame, i)));
    return conjectures;
  }

  /** A term about two names, under a name of its own. */
  private interface Lookup {
    Term at(Sequence path, int link);
  }

  /**
   * With a function symbol in its place, the solver sees at once that equal names give equal
   * values. It is defined for each link, and for each link of the accepted route.
   */
  private Lookup lookup(String name, BinaryOperator<Term> definition) {
    Sequence route = model.route(model.accepted().packet);
    Sort sort = definition.apply(route.get(0), route.get(1)).sort;
    BiConsumer<Term, Term> define =
        (from, to) ->
            model.definitions.add(Term.call(name, sort, from, to).is(definition.apply(from, to)));
    model
        .instance
        .network()
        .arcs()
        .keySet()
        .forEach(arc -> define.accept(model.names.of(arc.from()), model.names.of(arc.to())));
    route.indices().stream().skip(1).forEach(i -> define.accept(route.get(i - 1), route.get(i)));
    return (path, link) -> Term.call(name, sort, path.get(link), path.get(link + 1));
  }

  /** The frame is a correct node's request or answer, for a query that a source has asked. */
  private Term isRequestOrAnswer(Transmission<Packet> frame) {
    return frame.isRequest()
        ? isFromCorrectNode(frame)
        : and(isFromCorrectNode(frame), model.answers(frame));
  }

  private Term isFromCorrectNode(Transmission<Packet> frame) {
    return and(Term.of(model.isCorrect(frame.node)), model.queries.isAsked(frame.packet.query()));
  }

  /** In a request or an answer, each link that correct nodes alone have carried on. */
  private Term afterLastAdversary(Transmission<Packet> frame, IntFunction<Term> link) {
    Sequence path = model.path(frame);
    Sequence nodes = frame.packet.nodes();
    return isRequestOrAnswer(frame)
        .implies(
            forAll(
                path.capacity() - 1,
                i -> {
                  Term clean =
                      forAll(
                          nodes.indices().subList(Math.min(i, nodes.capacity()), nodes.capacity()),
                          j -> not(and(nodes.has(j), model.isAdversary(nodes.get(j)))));
                  return and(path.has(i + 1), clean).implies(link.apply(i));
                }));
  }

  /**
   * In a reply that a correct node passes on, each link from that node up to the first adversary.
   */
  private Term beforeFirstAdversary(Transmission<Packet> frame, IntFunction<Term> link) {
    Sequence upstream = model.upstream(frame.packet);
    return and(isFromCorrectNode(frame), not(isRequestOrAnswer(frame)))
        .implies(
            forAll(
                upstream.capacity(),
                i -> {
                  Term clean = forAll(i + 1, j -> not(model.isAdversary(upstream.get(j))));
                  return and(
                          upstream.has(i),
                          model.isAmongFirst(i + 1, frame.node, frame.packet),
                          clean)
                      .implies(link.apply(i));
                }));
  }
}
