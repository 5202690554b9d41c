package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.harness.Optimality;
import hopcheck.harness.Route;
import hopcheck.module.Integers;
import hopcheck.module.Type;
import hopcheck.module.Val;
import hopcheck.module.Val.Fields;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The properties that are about more than one accepted route, as conditions under which a run
 * violates them.
 */
record WholeRun(Runs runs) {
  Map<String, Formula> violations() {
    Map<String, Formula> violations = new LinkedHashMap<>();
    List<String> judged =
        runs.instance.scenario().protocol().properties(runs.instance.scenario().settings());
    if (judged.contains(Route.TABLES)) {
      violations.put(
          Route.TABLES,
          exists(
              runs.steps.entries,
              entry ->
                  and(
                      entry.when(),
                      entry.turn().time().is(runs.end),
                      not(isReal(entry.turn().node(), entry.value())))));
    }
    if (judged.contains(Optimality.NAME)) {
      violations.put(Optimality.NAME, runs.route().route().map(this::isNotOptimal).orElse(FALSE));
    }
    if (judged.contains(Route.SINGLE_BROADCAST)) {
      violations.put(
          Route.SINGLE_BROADCAST,
          exists(
              runs.transmissions,
              frame ->
                  runs.isCorrect(frame.node) && frame.isBroadcast()
                      ? and(frame.time.is(runs.end), isRepeated(frame))
                      : FALSE));
    }
    return violations;
  }

  /**
   * Operator IsReal: the table entry's next hop leads to its destination, within its hop count. An
   * entry for an adversary or a nonexistent node passes too.
   */
  private Formula isReal(NodeId v, Fields entry) {
    Network network = runs.instance.network();
    Formula to = runs.symbols.name(entry.get("to"));
    Optional<Formula> hops = Optional.ofNullable(entry.fields().get("hops")).map(Integers::formula);
    Map<Arc, Formula> up = new HashMap<>();
    Function<Arc, Formula> wasUp = arc -> up.computeIfAbsent(arc, link -> runs.wasUp(link, entry));
    Map<NodeId, Formula> reached = new TreeMap<>();
    network
        .neighbours(v)
        .forEach(
            u ->
                reached.put(
                    u,
                    and(
                        runs.names.is(runs.symbols.name(entry.get("next")), u),
                        wasUp.apply(new Arc(v, u)))));
    List<Formula> within = new ArrayList<>();
    Map<NodeId, Formula> nearer = Map.of();
    for (int length = 1; length < network.nodes().size() && !reached.equals(nearer); length++) {
      long needed = length;
      within.add(
          and(
              hops.map(most -> not(most.below(needed))).orElse(TRUE),
              exists(
                  reached.entrySet(),
                  end -> and(runs.names.is(to, end.getKey()), end.getValue()))));
      nearer = new TreeMap<>(reached);
      nearer.forEach(
          (u, there) ->
              network.neighbours(u).stream()
                  .filter(w -> !w.equals(v))
                  .forEach(
                      w -> reached.merge(w, and(there, wasUp.apply(new Arc(u, w))), Formula::or)));
    }
    return or(not(runs.names.isNode(to)), runs.isAdversary(to), exists(within, one -> one));
  }

  /**
   * Operator Optimality is violated: once nothing is left to happen, the route that its source
   * believes to be the best is not a real path, or another path costs less.
   */
  private Formula isNotOptimal(Fields route) {
    Val believed = runs.evaluation.believedCost(route);
    Formula best =
        forAll(
            runs.steps.routes,
            other ->
                and(other.when(), runs.haveOneQuery(other.value(), route))
                    .implies(
                        not(
                            Integers.below(
                                runs.evaluation.believedCost(other.value()), believed))));
    Val other =
        runs.symbols.unknown(
            "better", new Type(Type.Base.NAME, true), runs.instance.network().nodes().size());
    Formula better =
        and(
            runs.route().isPath(other),
            Integers.below(
                runs.evaluation.pathCost(other), runs.evaluation.pathCost(route.get("path"))));
    return and(
        runs.steps.timers.settles,
        runs.route().accepted(),
        best,
        or(not(runs.route().isPath(route.get("path"))), better));
  }

  private Formula isRepeated(FrameSlot frame) {
    return and(
        frame.happens,
        exists(
            runs.sentBy(frame.node, frame.kind),
            earlier ->
                and(
                    earlier.happensBefore(frame.time),
                    runs.haveOneQuery(earlier.packet, frame.packet))));
  }
}
