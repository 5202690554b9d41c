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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The network and its timeline in the formula: which links exist, and when they are up. */
final class Links {
  private final Instance instance;
  private final Network network;

  /** For each link, the number of its choice of attributes, from 1. It is 0 if there is no link. */
  private final Map<Arc, Formula> choices = new TreeMap<>();

  /** Operator DownAfter: at index n, the links that are down after n events of the timeline. */
  private final List<Set<Arc>> downAfter = new ArrayList<>();

  private final List<Set<Arc>> lossy;
  private final List<Formula> eventTimes = new ArrayList<>();

  Links(Instance instance) {
    this.instance = instance;
    this.network = instance.network();
    this.lossy = instance.choices().stream().map(choice -> choice.lossy(false)).toList();
    Sort sort = Sort.upTo(instance.choices().size());
    for (Arc arc : network.arcs().keySet()) {
      Formula unknown =
          choices.getOrDefault(arc.reversed(), sort.unknown("link." + arc.from() + "." + arc.to()));
      choices.put(arc, instance.family() ? unknown : sort.of(1));
    }
    Set<Arc> down = new HashSet<>(instance.scenario().initiallyDown());
    downAfter.add(Set.copyOf(down));
    for (Step.Event event : instance.scenario().events()) {
      if (event instanceof Step.LinkChange change) {
        change.arcs(network).forEach(change.up() ? down::remove : down::add);
      }
      downAfter.add(Set.copyOf(down));
      eventTimes.add(Sort.INTEGER.unknown("event" + eventTimes.size() + ".time"));
    }
  }

  /** The events happen in order, and a family's networks are connected. */
  Formula facts() {
    return and(
        forAll(eventTimes.size() - 1, n -> timeOf(n).below(timeOf(n + 1))),
        forAll(choices.values(), choice -> choice.atMost(instance.choices().size())),
        instance.family() ? isConnected() : TRUE);
  }

  Formula timeOf(int event) {
    return eventTimes.get(event);
  }

  /** Operator Linked: the link exists. */
  Formula linked(Arc arc) {
    return not(choiceOf(arc).is(0));
  }

  /** Picks a term by the link's choice of attributes, counted from 0, or by its absence. */
  Formula byChoice(Arc arc, IntFunction<Formula> term, Formula unlinked) {
    List<Integer> all = IntStream.range(0, instance.choices().size()).boxed().toList();
    return Formula.select(all, i -> choiceOf(arc).is(i + 1L), term::apply, unlinked);
  }

  Formula isLossy(Arc arc) {
    return byChoice(arc, i -> Formula.of(lossy.get(i).contains(arc)), FALSE);
  }

  /** Operator UpBetween: the link exists, and is up at some time between two moments. */
  Formula upBetween(Arc arc, Formula first, Formula last) {
    List<Formula> intervals = new ArrayList<>();
    Formula begun = TRUE;
    for (int n = 0; n < downAfter.size(); n++) {
      if (downAfter.get(n).contains(arc)) {
        begun = n < eventTimes.size() ? timeOf(n).below(last) : FALSE;
      } else if (n == eventTimes.size()) {
        intervals.add(begun);
      } else if (downAfter.get(n + 1).contains(arc)) {
        intervals.add(and(begun, first.below(timeOf(n))));
      }
    }
    return and(linked(arc), exists(intervals, interval -> interval));
  }

  /** The links that exist in a solution, each with its choice of attributes, counted from 0. */
  Map<Arc, Integer> read(Solution solution) {
    Map<Arc, Integer> present = new TreeMap<>();
    choices.forEach((arc, choice) -> present.put(arc, (int) solution.valueOf(choice) - 1));
    present.values().removeIf(choice -> choice < 0);
    return present;
  }

  /** The network has exactly these links, in the form that {@link #read} returns. */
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
