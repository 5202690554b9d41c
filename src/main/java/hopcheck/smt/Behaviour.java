package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.engine.ModelSteps;
import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.harness.Translation;
import hopcheck.harness.Value;
import hopcheck.module.Symbols;
import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a solution as a behaviour of the TLA+ model: a list of steps in the order of time. */
final class Behaviour {
  private record Event(Formula happens, Time time, List<Value> steps) {}

  private final Runs runs;
  private final Solution solution;
  private final Symbols.Reader reader;
  private final Translation translation;
  private final List<Event> events = new ArrayList<>();
  private final Comparator<Time> order;

  /** Reads a solution as steps of the scenario, on the network that the solution has chosen. */
  Behaviour(Runs runs, Solution solution, Scenario chosen) {
    this.runs = runs;
    this.solution = solution;
    this.reader = runs.symbols.reader(solution);
    this.translation = chosen.deploy().translation();
    Map<Formula, Long> values = new HashMap<>();
    this.order =
        Comparator.<Time>comparingLong(
                time -> values.computeIfAbsent(time.clock(), solution::valueOf))
            .thenComparingLong(time -> values.computeIfAbsent(time.rank(), solution::valueOf));
    for (int n = 0; n < chosen.events().size(); n++) {
      events.add(
          new Event(
              TRUE,
              runs.links.timeOf(n),
              List.of(ModelSteps.event(chosen.events().get(n), chosen.network()))));
    }
    runs.transmissions.stream()
        .filter(frame -> !runs.isCorrect(frame.node))
        .forEach(frame -> add(frame.happens, frame.time, () -> List.of(send(frame))));
    for (Reception r : receptions()) {
      add(r.happens, r.time, () -> take(r));
      add(
          runs.links.timed ? and(r.arrives, not(r.happens)) : FALSE,
          r.time,
          () -> List.of(delivery("lose", r)));
    }
    runs.steps
        .timers
        .wakes()
        .forEach(wake -> add(wake.happens(), wake.time(), () -> List.of(by("wake", wake.node()))));
    events.sort(Comparator.comparing(Event::time, order));
  }

  /** The steps up to the end of the run. */
  List<Value> steps() {
    boolean settles = solution.satisfies(runs.steps.timers.settles);
    List<Value> steps = new ArrayList<>();
    long now = 0;
    for (Event event :
        events.stream()
            .filter(one -> settles || order.compare(one.time(), runs.end) <= 0)
            .toList()) {
      long clock = solution.valueOf(event.time().clock());
      if (clock > now) {
        steps.add(Value.action("tick").with("time", Value.of(clock)));
      }
      now = clock;
      steps.addAll(event.steps());
    }
    return steps;
  }

  boolean hasTies() {
    return IntStream.range(1, events.size())
        .anyMatch(i -> order.compare(events.get(i - 1).time(), events.get(i).time()) == 0);
  }

  /**
   * No two of these events happen at the same time. That is true of every run, but stating it for
   * all events beforehand would slow the solver down.
   */
  Formula noTies() {
    return forAll(
        events.size(),
        i ->
            forAll(
                i,
                j -> {
                  Event a = events.get(i);
                  Event b = events.get(j);
                  return and(a.happens(), b.happens())
                      .implies(or(a.time().below(b.time()), b.time().below(a.time())));
                }));
  }

  /** The same frames are sent and received as in this solution. */
  Formula hasSameEvents() {
    return forAll(
        Stream.concat(
                runs.transmissions.stream().map(frame -> frame.happens),
                receptions().stream().map(r -> r.happens))
            .toList(),
        happens -> happens.is(Formula.of(solution.satisfies(happens))));
  }

  private List<Reception> receptions() {
    return runs.nodes().stream().flatMap(v -> runs.receptionsAt(v).stream()).toList();
  }

  private void add(Formula happens, Time time, Supplier<List<Value>> steps) {
    if (solution.satisfies(happens)) {
      events.add(new Event(happens, time, steps.get()));
    }
  }

  /**
   * The steps of a reception. With no clock, steps that lose the frames ahead of it in the queue
   * come first.
   */
  private List<Value> take(Reception reception) {
    List<Value> steps = new ArrayList<>(List.of(delivery("receive", reception)));
    runs.receptionsAt(reception.node).stream()
        .filter(
            r ->
                !runs.links.timed
                    && r.frame.node.equals(reception.frame.node)
                    && solution.satisfies(r.arrives)
                    && order.compare(r.frame.time, reception.frame.time) < 0)
        .sorted(Comparator.comparing(r -> r.frame.time, order.reversed()))
        .takeWhile(r -> !solution.satisfies(r.happens))
        .forEach(r -> steps.add(0, delivery("lose", r)));
    return steps;
  }

  private static Value delivery(String action, Reception reception) {
    return by(action, reception.node).with("from", Value.of(reception.frame.node));
  }

  private static Value.Fields by(String action, NodeId node) {
    return Value.action(action).with("node", Value.of(node));
  }

  private Value send(FrameSlot frame) {
    Function<Formula, Value> name = number -> Value.of(runs.names.read(number, solution));
    Value.Fields described =
        Value.fields(
            Map.of(
                "sender",
                name.apply(frame.sender),
                "to",
                Value.set(frame.isBroadcast() ? List.of() : List.of(frame.to), name),
                "packet",
                Value.ofPlain(reader.fields(frame.packet))));
    List<NodeId> audience =
        frame.audience.entrySet().stream()
            .filter(entry -> solution.satisfies(entry.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    return by("send", frame.node)
        .with("frame", translation.fromModule(described))
        .with("audience", Value.set(audience, Value::of));
  }
}
