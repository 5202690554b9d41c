package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.formula.Sort;
import hopcheck.harness.Step;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The network and its timeline in the formula: which links exist, and when they are up. */
final class LinkFormula {
  /** Whether the model has a clock, so that frames have latencies and events have fixed times. */
  final boolean timed;

  private final Instance instance;
  private final Network network;

  /** For each link, the number of its choice of attributes, from 1. It is 0 if there is no link. */
  private final Map<Arc, Formula> choices = new TreeMap<>();

  /**
   * Each link's metric, if the solver chooses those. {@code lowest} is the least on a real link.
   */
  final Map<Arc, Formula> metrics = new TreeMap<>();

  final Formula lowest = Sort.INTEGER.unknown("lowest");

  /** Operator DownAfter: at index n, the links that are down after n events of the timeline. */
  private final List<Set<Arc>> downAfter = new ArrayList<>();

  private final List<Set<Arc>> lossy;
  private final List<Time> eventTimes = new ArrayList<>();

  LinkFormula(Instance instance) {
    this.instance = instance;
    this.timed = instance.scenario().deploy().timing().hasClock();
    this.network = instance.network();
    this.lossy = instance.choices().stream().map(choice -> choice.lossy(timed)).toList();
    Sort sort = Sort.upTo(instance.choices().size());
    for (Arc arc : network.arcs().keySet()) {
      Formula unknown =
          choices.getOrDefault(arc.reversed(), sort.unknown("link." + arc.from() + "." + arc.to()));
      choices.put(arc, instance.family() ? unknown : sort.of(1));
      if (instance.choice() == Instance.Choice.ANY_METRIC) {
        metrics.put(
            arc,
            metrics.getOrDefault(
                arc.reversed(), Sort.INTEGER.unknown("metric." + arc.from() + "." + arc.to())));
      }
    }
    Set<Arc> down = new HashSet<>(instance.scenario().initiallyDown());
    downAfter.add(Set.copyOf(down));
    for (Step.Event event : instance.scenario().events()) {
      if (event instanceof Step.LinkChange change) {
        change.arcs(network).forEach(change.up() ? down::remove : down::add);
      }
      downAfter.add(Set.copyOf(down));
      eventTimes.add(
          Time.at(
              "event" + eventTimes.size(),
              Sort.INTEGER.of(
                  timed
                      ? instance.scenario().timeline().get(eventTimes.size()).time().toNanos()
                      : 0)));
    }
  }

  /** The events happen in order, and a family's networks are connected. */
  Formula facts() {
    return and(
        forAll(eventTimes.size() - 1, n -> timeOf(n).below(timeOf(n + 1))),
        forAll(choices.values(), choice -> choice.atMost(instance.choices().size())),
        instance.family() ? isConnected() : TRUE,
        metrics.isEmpty()
            ? TRUE
            : and(
                not(lowest.below(1)),
                forAll(metrics.values(), lowest::atMost),
                exists(
                    metrics.entrySet(),
                    link -> and(linked(link.getKey()), link.getValue().atMost(lowest)))));
  }

  Time timeOf(int event) {
    return eventTimes.get(event);
  }

  /** Operator Linked: the link exists. */
  Formula linked(Arc arc) {
    return not(choiceOf(arc).is(0));
  }

  /**
   * Applies {@code term} to the index of the link's choice of attributes, counted from 0. Gives
   * {@code unlinked} if there is no link.
   */
  Formula byChoice(Arc arc, IntFunction<Formula> term, Formula unlinked) {
    List<Integer> all = IntStream.range(0, instance.choices().size()).boxed().toList();
    return Formula.select(all, i -> choiceOf(arc).is(i + 1L), term::apply, unlinked);
  }

  /** Operator Lossy. With no clock, a link that ever goes down can lose a frame at any time. */
  Formula isLossy(Arc arc, Time time) {
    return or(
        byChoice(arc, i -> Formula.of(lossy.get(i).contains(arc)), FALSE),
        timed ? not(upBetween(arc, time, time)) : FALSE);
  }

  Formula latency(Arc arc) {
    IntFunction<Formula> latency =
        i -> Sort.INTEGER.of(timed ? instance.choices().get(i).network().latencyNanos(arc) : 0);
    return byChoice(arc, latency, latency.apply(0));
  }

  /** A new unknown time. */
  Time anyTime(String name) {
    return Time.at(name, timed ? Sort.INTEGER.unknown(name + ".clock") : Sort.INTEGER.of(0));
  }

  /** Operator UpBetween: the link exists, and is up at some time between two moments. */
  Formula upBetween(Arc arc, Time first, Time last) {
    return upBetween(arc, first::below, last);
  }

  /** The link exists, and is up at some time before a moment. */
  Formula upUntil(Arc arc, Time last) {
    return upBetween(arc, event -> TRUE, last);
  }

  private Formula upBetween(Arc arc, Function<Time, Formula> beginsBefore, Time last) {
    List<Formula> intervals = new ArrayList<>();
    Formula begun = TRUE;
    for (int n = 0; n < downAfter.size(); n++) {
      if (downAfter.get(n).contains(arc)) {
        begun = n < eventTimes.size() ? timeOf(n).below(last) : FALSE;
      } else if (n == eventTimes.size()) {
        intervals.add(begun);
      } else if (downAfter.get(n + 1).contains(arc)) {
        intervals.add(and(begun, beginsBefore.apply(timeOf(n))));
      }
    }
    return and(linked(arc), exists(intervals, interval -> interval));
  }

  /** The network that a solution has chosen. The unit is the module's integer for a metric of 1. */
  Network read(Solution solution, long unit) {
    Map<Arc, Integer> present = new TreeMap<>();
    choices.forEach((arc, choice) -> present.put(arc, (int) solution.valueOf(choice) - 1));
    present.values().removeIf(choice -> choice < 0);
    Map<Arc, BigDecimal> chosen = new HashMap<>();
    metrics.forEach(
        (arc, metric) ->
            chosen.put(
                arc,
                BigDecimal.valueOf(solution.valueOf(metric)).divide(BigDecimal.valueOf(unit))));
    return instance.member(present, chosen);
  }

  /** The network has exactly these links, each with its choice of attributes, counted from 0. */
  Formula are(Map<Arc, Integer> present) {
    return forAll(choices.keySet(), arc -> choiceOf(arc).is(present.getOrDefault(arc, -1) + 1L));
  }

  private Formula choiceOf(Arc arc) {
    return choices.getOrDefault(arc, Sort.upTo(instance.choices().size()).of(0));
  }

  private Formula isConnected() {
    Map<NodeId, Formula> reached = Map.of(network.nodes().first(), TRUE);
    for (int hops = 1; hops < network.nodes().size(); hops++) {
      Map<NodeId, Formula> near = reached;
      reached = new HashMap<>();
      for (NodeId v : network.nodes()) {
        Formula byNeighbour =
            exists(network.nodes(), u -> and(near.getOrDefault(u, FALSE), linked(new Arc(u, v))));
        reached.put(v, or(near.getOrDefault(v, FALSE), byNeighbour));
      }
    }
    Map<NodeId, Formula> finallyReached = reached;
    return forAll(network.nodes(), v -> finallyReached.getOrDefault(v, FALSE));
  }
}
