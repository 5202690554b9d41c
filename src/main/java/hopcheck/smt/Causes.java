package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Constructor;
import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.formula.Sort;
import hopcheck.harness.Route;
import hopcheck.module.Evaluation;
import hopcheck.module.Integers;
import hopcheck.module.Outline;
import hopcheck.module.Setup;
import hopcheck.module.Symbols;
import hopcheck.module.Type;
import hopcheck.module.Val;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The formula of a proof: a run's last step, and some of the steps that must have come before it.
 * Each step raises questions about its causes, and {@link #answer} adds an earlier step to answer
 * one.
 *
 * <ul>
 *   <li>If no adversary could have forged its packet, which step of the sender sent that?
 *   <li>If the packet has a term under a key that no adversary holds, which step was the first to
 *       send that term? No adversary was, as it could only have heard the term.
 *   <li>If the step relies on a fact, which step of the same node left that?
 * </ul>
 *
 * <p>In a real run each question has an answer. So every real run satisfies the formula, whichever
 * questions have been answered, and a goal that it rules out is ruled out for all runs.
 */
final class Causes {
  /** What a question asks about, in the order in which they are worth answering. */
  enum Topic {
    TERM,
    SENDER,
    FACT
  }

  /**
   * A question about what caused a step. Its answer is an earlier step.
   *
   * @param arises the condition under which a real run has an answer
   * @param node the node that took the earlier step, if it is known
   * @param answer the condition that a step is the answer
   */
  private record Question(
      Topic topic,
      PastStep asker,
      Formula arises,
      Optional<Formula> node,
      Function<PastStep, Formula> answer) {}

  /** How many chains of senders are added whole: the request's and the reply's. */
  private static final int WHOLE_CHAINS = 2;

  final PastStep last;
  final AnyNetwork network;
  private final Scenario scenario;
  private final Setup protocol;
  private final int room;
  private final boolean timed;
  private final Consumer<Formula> facts;
  private final Symbols symbols;
  private final Evaluation evaluation;

  /**
   * The latest query between the accepted route's source and target, which was asked at {@code
   * began}. Used only where times matter.
   */
  private final Fields latest;

  private final Formula began = Sort.INTEGER.unknown("began");

  /**
   * For each link of the route, a flag that implies it was down from {@code began} to the last
   * step.
   */
  private final Map<List<Formula>, Formula> stayedDown = new LinkedHashMap<>();

  private final Formula unanswered = Sort.BOOLEAN.unknown("unanswered");
  private final List<PastStep> steps = new ArrayList<>();
  private final List<Question> open = new ArrayList<>();
  private int longChains;

  /** Passes each constraint to {@code facts}. A list holds at most {@code room} items. */
  Causes(
      Scenario scenario,
      Setup protocol,
      AnyNetwork.LinkAssumptions shape,
      int room,
      Consumer<Formula> facts) {
    this.scenario = scenario;
    this.protocol = protocol;
    this.room = room;
    this.facts = facts;
    this.network = new AnyNetwork(scenario, protocol, shape, facts);
    this.symbols = network.symbols;
    this.evaluation = new Evaluation(protocol.module(), symbols, network);
    Formula node = Sort.INTEGER.unknown("node");
    this.latest = Outline.anyQuery(symbols, "latest");
    Formula byItsSource = symbols.name(latest.get("source")).is(node);
    this.timed = !shape.steady() || protocol.outline().tracesReplies();
    Val anyMemory =
        new Val.Open(() -> Outline.anyMemory(protocol.module(), symbols, room, 1).members());
    this.last =
        add(
            node,
            !timed
                ? List.of()
                : evaluation.start(anyMemory, latest).facts().stream()
                    .map(fact -> new Member<>(and(byItsSource, fact.when()), fact.value()))
                    .toList());
  }

  int size() {
    return steps.size();
  }

  /** For each property that a proof can judge, the condition that the last step violates it. */
  Map<String, Formula> violations() {
    AcceptedRoute route = route();
    if (!protocol.outline().tracesReplies()) {
      return route.violations(scenario);
    }
    Map<String, Formula> violations = route.violations();
    Formula forgeable =
        last.does(
            form ->
                form.packet()
                    .map(
                        reply ->
                            evaluation.isForgeable(
                                new Val.Unknown(Type.Base.NAME, last.sender), reply))
                    .orElse(FALSE));
    violations.put(Route.FRESHNESS, and(route.accepted(), or(unanswered, forgeable)));
    return violations;
  }

  /**
   * If {@code unanswered} holds, this is not a step in which the target, after the query, sent the
   * reply that the accepted one stems from.
   */
  private Formula isNoAnswer(PastStep step, PastStep accepting) {
    Formula answers =
        step.sends(
            (form, send) ->
                and(
                    Formula.of(send.to().isPresent()),
                    symbols.name(send.packet().get("target")).is(step.node),
                    exists(
                        accepting.forms,
                        its ->
                            its.packet()
                                .map(
                                    reply ->
                                        and(
                                            its.chosen(),
                                            evaluation.stemsFrom(reply, send.packet())))
                                .orElse(FALSE))));
    return not(and(unanswered, began.atMost(step.time), answers));
  }

  private AcceptedRoute route() {
    List<Member<Fields>> routes = new ArrayList<>();
    for (PastStep.Form form : last.forms) {
      form.reaction()
          .routes()
          .forEach(
              one ->
                  routes.add(
                      new Member<>(
                          and(form.chosen(), not(form.reaction().undefined()), one.when()),
                          one.value())));
    }
    Optional<Fields> route =
        routes.isEmpty() ? Optional.empty() : Optional.of(evaluation.oneOf(routes).record());
    Formula asked =
        route
            .map(
                fields ->
                    exists(
                        scenario.pairs(),
                        ends ->
                            and(
                                symbols.name(fields.get("source")).is(network.name(ends.from())),
                                symbols.name(fields.get("target")).is(network.name(ends.to())))))
            .orElse(FALSE);
    Formula isLatest =
        route.filter(fields -> timed).map(fields -> hasEndsOf(latest, fields)).orElse(TRUE);
    return new AcceptedRoute(
        evaluation,
        symbols,
        scenario.vocabulary(),
        route,
        and(exists(routes, Member::when), asked, isLatest),
        network::linked,
        this::wasUp,
        protocol.metrics().unit());
  }

  private Formula hasEndsOf(Fields query, Fields other) {
    return and(
        evaluation.equal(query.get("source"), other.get("source")),
        evaluation.equal(query.get("target"), other.get("target")));
  }

  private Formula wasUp(Formula from, Formula to) {
    if (network.shape.steady()) {
      return network.linked(from, to);
    }
    Formula down = Sort.BOOLEAN.unknown("down");
    stayedDown.put(List.of(from, to), down);
    steps.forEach(this::noteDownLinks);
    return not(down);
  }

  /**
   * A link that has stayed down was down when this step's packet was sent, if that was after the
   * query.
   */
  private void noteDownLinks(PastStep step) {
    stayedDown.forEach(
        (link, down) ->
            facts.accept(
                and(down, step.receives(), began.atMost(step.sentAt))
                    .implies(not(network.isUp(link.get(0), link.get(1), step.sentAt)))));
  }

  /**
   * The module leaves the last step undefined, or has it send a term that only another's key can
   * make.
   */
  Formula isUndefined() {
    Formula forges =
        last.sends(
            (form, send) ->
                exists(
                    Derivations.termsIn(send.packet(), symbols),
                    held ->
                        and(
                            held.when(),
                            held.term().isMadeBy(Constructor.SEAL),
                            not(symbols.hasKeyFor(held.term(), last.node::is)),
                            not(last.hasReceived(form, held.term())))));
    return or(forges, exists(last.forms, form -> and(form.chosen(), form.reaction().undefined())));
  }

  /**
   * Adds steps for the questions of a topic that the solution leaves unanswered. False if there are
   * none.
   */
  boolean answer(Topic topic, Solution solution) {
    List<PastStep> taken =
        steps.stream()
            .filter(step -> solution.satisfies(exists(step.forms, PastStep.Form::chosen)))
            .toList();
    List<Question> live =
        open.stream()
            .filter(question -> question.topic() == topic && solution.satisfies(question.arises()))
            .filter(
                question ->
                    topic == Topic.SENDER
                        || taken.stream()
                            .noneMatch(
                                step ->
                                    !step.equals(question.asker())
                                        && solution.satisfies(question.answer().apply(step))))
            // One new step may answer many questions about terms or facts.
            .limit(topic == Topic.SENDER ? Long.MAX_VALUE : 1)
            .toList();

    for (Question question : live) {
      PastStep step = answer(question);
      // A packet is often relayed once for each item of its list. Adding the whole chain of senders
      // at once saves that many calls of the solver.
      int hops = topic == Topic.SENDER && longChains++ < WHOLE_CHAINS ? room : 1;
      for (int hop = 1; hop < hops; hop++) {
        PastStep asker = step;
        step =
            answer(
                open.stream()
                    .filter(next -> next.topic() == topic && next.asker().equals(asker))
                    .findFirst()
                    .orElseThrow());
      }
    }
    return !live.isEmpty();
  }

  private PastStep answer(Question question) {
    open.remove(question);
    PastStep step = add(question.node().orElseGet(() -> Sort.INTEGER.unknown("node")), List.of());
    facts.accept(question.arises().implies(question.answer().apply(step)));
    facts.accept(exists(step.forms, PastStep.Form::chosen).implies(question.arises()));
    return step;
  }

  private PastStep add(Formula node, List<Member<Fields>> known) {
    PastStep step = new PastStep(node, protocol, evaluation, symbols, room, known);
    steps.add(step);
    Formula forged = network.mayBeForged(step.sender, node, step.sentAt);
    // A source numbers its queries in the order in which it asks them. Every step here is before
    // the last.
    Formula asksLatest =
        and(
            step.starts(),
            symbols.name(latest.get("source")).is(node),
            not(Integers.below(step.query.get("query"), latest.get("query"))));
    facts.accept(timed(() -> asksLatest.implies(began.atMost(step.time))));
    facts.accept(timed(() -> step.sentAt.atMost(step.time)));
    noteDownLinks(step);
    facts.accept(
        protocol.outline().tracesReplies() && steps.size() > 1
            ? isNoAnswer(step, steps.get(0))
            : TRUE);
    facts.accept(not(Formula.atLeast(2, step.forms, PastStep.Form::chosen)));
    facts.accept(
        exists(step.forms, PastStep.Form::chosen).implies(not(network.isAdversarys(node))));
    facts.accept(
        step.receives()
            .implies(
                or(
                    forged,
                    and(
                        not(network.isAdversarys(step.sender)),
                        network.mayReach(step.sender, node, step.sentAt)))));
    open.add(
        new Question(
            Topic.SENDER,
            step,
            and(step.receives(), not(forged)),
            Optional.of(step.sender),
            earlier ->
                and(
                    hasSent(earlier, step),
                    timed(
                        () ->
                            network.repeats()
                                ? earlier.time.atMost(step.sentAt)
                                : earlier.time.is(step.sentAt)))));
    step.forms.forEach(
        form ->
            form.packet()
                .ifPresent(
                    packet ->
                        Derivations.termsIn(packet, symbols)
                            .forEach(
                                held ->
                                    askWhoMade(
                                        step, and(form.chosen(), held.when()), held.term()))));
    for (Member<Fields> fact : step.recalled) {
      open.add(
          new Question(
              Topic.FACT,
              step,
              fact.when(),
              Optional.of(node),
              earlier ->
                  and(
                      earlier.node.is(node),
                      timed(() -> earlier.time.atMost(step.time)),
                      earlier.does(
                          form ->
                              exists(
                                  form.reaction().facts(),
                                  left ->
                                      and(
                                          left.when(),
                                          evaluation.equal(left.value(), fact.value())))))));
    }
    return step;
  }

  /** Times matter only where links change, or where a reply must be newer than its query. */
  private Formula timed(Supplier<Formula> condition) {
    return timed ? condition.get() : TRUE;
  }

  private Formula hasSent(PastStep earlier, PastStep later) {
    return earlier.sends(
        (form, send) ->
            and(
                send.to().map(to -> symbols.name(to).is(later.node)).orElse(TRUE),
                exists(
                    later.forms,
                    taken ->
                        and(
                            taken.chosen(),
                            taken
                                .packet()
                                .map(packet -> evaluation.equal(packet, send.packet()))
                                .orElse(FALSE)))));
  }

  private void askWhoMade(PastStep step, Formula received, Formula term) {
    Formula beyondThem =
        and(
            received,
            term.isMadeBy(Constructor.SEAL),
            not(symbols.hasKeyFor(term, network::isAdversarys)));
    Formula firstSent = Formula.call("firstSent", Sort.INTEGER, term);
    facts.accept(timed(() -> beyondThem.implies(firstSent.atMost(step.sentAt))));
    open.add(
        new Question(
            Topic.TERM,
            step,
            beyondThem,
            Optional.empty(),
            first ->
                first.sends(
                    (form, send) ->
                        and(
                            first.isIn(send.packet(), term),
                            not(first.hasReceived(form, term)),
                            timed(() -> first.time.is(firstSent))))));
  }
}
