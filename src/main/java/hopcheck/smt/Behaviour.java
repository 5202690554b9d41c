package hopcheck.smt;

import hopcheck.engine.ModelSteps;
import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Reads a solution as a behaviour of the TLA+ model: a list of steps in the order of time. */
final class Behaviour<P> {
  private record Event(Formula happens, Formula time, List<Value> steps) {}

  private final Runs<P> formula;
  private final Solution solution;
  private final List<Event> events = new ArrayList<>();

  /** Takes the scenario on the network that the solution has chosen. */
  Behaviour(Runs<P> formula, Solution solution, Scenario chosen) {
    this.formula = formula;
    this.solution = solution;
    for (int n = 0; n < chosen.events().size(); n++) {
      Value step = ModelSteps.event(chosen.events().get(n), chosen.network());
      events.add(new Event(Formula.TRUE, formula.links.timeOf(n), List.of(step)));
    }
    for (Transmission<P> frame : formula.transmissions) {
      if (!formula.isCorrect(frame.node) && solution.satisfies(frame.happens)) {
        events.add(new Event(frame.happens, frame.time, List.of(send(frame))));
      }
    }
    for (NodeId v : formula.nodes()) {
      formula.receptionsAt(v).stream()
          .filter(reception -> solution.satisfies(reception.happens))
          .forEach(
              reception ->
                  events.add(new Event(reception.happens, reception.time, take(reception))));
    }
    events.sort(Comparator.comparingLong(this::timeOf));
  }

  /** The steps up to the moment when the source accepts the route. */
  List<Value> steps() {
    long end = solution.valueOf(formula.accepted().time);
    return events.stream()
        .filter(event -> timeOf(event) <= end)
        .flatMap(event -> event.steps().stream())
        .toList();
  }

  boolean hasTies() {
    return events.stream().map(this::timeOf).distinct().count() < events.size();
  }

  /**
   * No two of these events happen at the same time. That is true of every run, but stating it for
   * all events beforehand would slow the solver down.
   */
  Formula noTies() {
    return Formula.forAll(
        events.size(),
        i ->
            Formula.forAll(
                i,
                j -> {
                  Event a = events.get(i);
                  Event b = events.get(j);
                  return Formula.and(a.happens(), b.happens())
                      .implies(Formula.or(a.time().below(b.time()), b.time().below(a.time())));
                }));
  }

  /** The same frames are sent and received as in this solution. */
Formula hasSameEvents() {
  List<Formula> all = new ArrayList<>();
  formula.transmissions.forEach(frame -> all.add(frame.happens));
  formula.nodes().forEach(v -> formula.receptionsAt(v).forEach(r -> all.add(r.happens)));
  return Formula.forAll(all, happens -> happens.is(Formula.of(solution.satisfies(happens))));
}

private long timeOf(Event event) {
    return solution.valueOf(event.time());
  }

  /** The steps of a reception: first the loss of each frame that it skips in the queue. */
  private List<Value> take(Reception<P> reception) {
    List<Value> steps = new ArrayList<>(List.of(delivery("receive", reception)));
    long sent = solution.valueOf(reception.frame.time);
    List<Reception<P>> ahead =
        formula.receptionsAt(reception.node).stream()
            .filter(r -> r.frame.node.equals(reception.frame.node) && solution.satisfies(r.arrives))
            .filter(r -> solution.valueOf(r.frame.time) < sent)
            .sorted(Comparator.comparingLong(r -> -solution.valueOf(r.frame.time)))
            .toList();
    ahead.stream()
        .takeWhile(r -> !solution.satisfies(r.happens))
        .forEach(r -> steps.add(0, delivery("lose", r)));
    return steps;
  }

  private Value delivery(String action, Reception<P> reception) {
    return Value.fields(
        Map.of(
            "action", Value.of(action),
            "node", Value.of(reception.node),
            "from", Value.of(reception.frame.node)));
  }

  private Value send(Transmission<P> frame) {
    List<Formula> to = frame.isRequest() ? List.of() : List.of(frame.to);
    List<NodeId> audience =
        frame.audience.entrySet().stream()
            .filter(entry -> solution.satisfies(entry.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    Value described =
        Value.fields(
            Map.of(
                "sender", formula.names.describe(frame.sender, solution),
                "to", Value.set(to, name -> formula.names.describe(name, solution)),
                "packet", formula.describe(frame, solution)));
    return Value.fields(
        Map.of(
            "action", Value.of("send"),
            "node", Value.of(frame.node),
            "frame", described,
            "audience", Value.set(audience, Value::of)));
  }
}
