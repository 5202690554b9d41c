package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.module.MetricTable;
import hopcheck.module.Setup;
import hopcheck.module.Surroundings;
import hopcheck.module.Type;
import hopcheck.module.Val;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The network as a module sees it (Linked, Metric and so on) in a bounded search. The names may be
 * unknowns, and in a family so are the links.
 *
 * @param choices the module's setup for each choice of attributes that a link has
 */
record OpenNetwork(Runs runs, List<Setup> choices) implements Surroundings {
  @Override
  public Val setting() {
    return choices.get(0).setting();
  }

  @Override
  public Formula on(String check) {
    return choices.get(0).on(check);
  }

  @Override
  public Formula linked(Val from, Val to) {
    return runs.isLink(name(from), name(to), runs.links::linked);
  }

  @Override
  public Val metric(Val from, Val to) {
    Formula phantom = runs.links.metrics.isEmpty() ? phantom() : runs.links.lowest;
    return integer(
        Formula.select(
            List.copyOf(arcs()),
            arc -> runs.names.areEndsOf(arc, name(from), name(to)),
            arc ->
                runs.links.byChoice(
                    arc,
                    i ->
                        runs.links.metrics.getOrDefault(
                            arc, Sort.INTEGER.of(choices.get(i).metrics().actual(arc))),
                    phantom),
            phantom));
  }

  @Override
  public Val measuringError(Val at, Val other) {
    MetricTable metrics = choices.get(0).metrics();
    List<Arc> ends =
        arcs().stream().flatMap(arc -> Stream.of(arc, arc.reversed())).distinct().toList();
    Formula usual = Sort.INTEGER.of(metrics.errors().getMin());
    return integer(
        Formula.select(
            ends.stream().filter(end -> metrics.errorAt(end) != usual.constant).toList(),
            end -> runs.names.areEndsOf(end, name(at), name(other)),
            end -> Sort.INTEGER.of(metrics.errorAt(end)),
            usual));
  }

  /** The metric of a link that does not exist: the lowest of those that do. */
  private Formula phantom() {
    List<Integer> lowestFirst =
        IntStream.range(0, choices.size())
            .boxed()
            .sorted(Comparator.comparing(i -> choices.get(i).metrics().lowest()))
            .toList();
    Formula highest =
        Sort.INTEGER.of(choices.get(lowestFirst.get(choices.size() - 1)).metrics().lowest());
    return Formula.select(
        lowestFirst.subList(0, choices.size() - 1),
        choice ->
            exists(arcs(), arc -> runs.links.byChoice(arc, i -> Formula.of(i == choice), FALSE)),
        choice -> Sort.INTEGER.of(choices.get(choice).metrics().lowest()),
        highest);
  }

  @Override
  public Val distance(Val from, Val to) {
    Set<NodeId> nodes = runs.instance.network().nodes();
    Map<NodeId, Formula> reached = new HashMap<>();
    nodes.forEach(v -> reached.put(v, name(from).is(runs.names.of(v))));
    List<Formula> within = new ArrayList<>(List.of(name(from).is(name(to))));
    while (within.size() < nodes.size()) {
      Map<NodeId, Formula> nearer = Map.copyOf(reached);
      arcs()
          .forEach(
              arc ->
                  reached.merge(
                      arc.to(),
                      and(nearer.getOrDefault(arc.from(), FALSE), runs.links.linked(arc)),
                      Formula::or));
      within.add(
          exists(nodes, v -> and(name(to).is(runs.names.of(v)), reached.getOrDefault(v, FALSE))));
    }
    return integer(
        Formula.select(
            IntStream.range(0, within.size()).boxed().toList(),
            within::get,
            hops -> Sort.INTEGER.of(hops),
            Sort.INTEGER.of(nodes.size())));
  }

  private Set<Arc> arcs() {
    return runs.instance.network().arcs().keySet();
  }

  private Formula name(Val name) {
    return runs.names.symbols.name(name);
  }

  private static Val integer(Formula formula) {
    return formula.isConstant()
        ? Val.of(formula.constant)
        : new Val.Unknown(Type.Base.INT, formula);
  }
}
