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
import hopcheck.harness.Provable;
import hopcheck.module.Evaluation;
import hopcheck.module.Symbols;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The formula of a proof: a run's last step, and some of the steps that must have come before it.
 * Each step leaves questions, and {@link #answer} adds the step that one of them asks for.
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
final class History {
  /** What a question asks about, in the order in which they are worth answering. */
  enum Topic {
    TERM,
    SENDER,
    FACT
  }

  /**
   * A question that some step leaves.
   *
   * @param arises the condition under which a real run has an answer
   * @param node the node whose step that is, if it is known
   * @param answer the condition that a step is the answer
   */
  private record Question(
      Topic topic,
      PastStep asker,
      Formula arises,
      Optional<Formula> node,
      Function<PastStep, Formula> answer) {}

  final PastStep last;
  final AnyNetwork network;
  private final Scenario scenario;
  private final Provable protocol;
  private final int room;
  private final Consumer<Formula> facts;
  private final Symbols symbols;
  private final Evaluation evaluation;
  private final List<PastStep> steps = new ArrayList<>();
  private final List<Question> open = new ArrayList<>();

  /** Each fact goes to the consumer. A list in a packet or a fact has room for so many items. */
  History(
      Scenario scenario,
      Provable protocol,
      AnyNetwork.Shape shape,
      int room,
      Consumer<Formula> facts) {
    this.scenario = scenario;
    this.protocol = protocol;
    this.room = room;
    this.facts = facts;
    this.network = new AnyNetwork(scenario, protocol, shape, facts);
    this.symbols = network.symbols;
    this.evaluation = new Evaluation(protocol.module(), symbols, network);
    this.last = add(Sort.INTEGER.unknown("node"));
  }

  int size() {
    return steps.size();
  }

  /** The route that the last step accepts. Freshness sees only links that are always up. */
  AcceptedRoute route() {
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
    boolean alwaysUp =
        scenario.initiallyDown().isEmpty()
            && scenario.events().size() == scenario.discoveries().size();
    return new AcceptedRoute(
        evaluation,
        symbols,
        scenario.vocabulary().properties(),
        route,
        and(exists(routes, Member::when), asked),
        network::linked,
        (from, to) -> alwaysUp ? network.linked(from, to) : FALSE,
        protocol.unit());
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

  /** Answers the questions of one topic that a solution has got round. False if there are none. */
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
    open.removeAll(live);
    for (Question question : live) {
      PastStep step = add(question.node().orElseGet(() -> Sort.INTEGER.unknown("node")));
      facts.accept(question.arises().implies(question.answer().apply(step)));
      facts.accept(exists(step.forms, PastStep.Form::chosen).implies(question.arises()));
    }
    return !live.isEmpty();
  }

  private PastStep add(Formula node) {
    PastStep step = new PastStep(node, protocol.module(), evaluation, symbols, room);
    steps.add(step);
    Formula forged = network.mayBeForged(step.sender, node);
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
                        network.mayReach(step.sender, node)))));
    open.add(
        new Question(
            Topic.SENDER,
            step,
            and(step.receives(), not(forged)),
            Optional.of(step.sender),
            earlier -> hasSent(earlier, step)));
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
    open.add(
        new Question(
            Topic.TERM,
            step,
            beyondThem,
            Optional.empty(),
            first ->
                first.sends(
                    (form, send) ->
                        and(first.isIn(send.packet(), term), not(first.hasReceived(form, term))))));
  }
}
