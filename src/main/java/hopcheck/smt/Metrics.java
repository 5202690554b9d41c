package hopcheck.smt;

import static hopcheck.formula.Formula.and;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * The link metrics of SRP-QoS, and their aggregate along a route. As in module SrpQos, a metric is
 * an integer, called its level, and a product of metrics is a sum of logarithms.
 */
final class Metrics {
  /** A level is this many times the metric, or for a product its natural logarithm. */
  static final long UNIT = 1_000_000;

  private final Names names;
  private final Links links;
  private final List<Arc> arcs;
  private final Map<Long, List<Arc>> leaving;
  private final String aggregate;

  /** The table of every link's metrics, once for each choice of attributes. */
  private final List<Value> tables;

  /** The metric that nodes measure on a link that does not exist. */
  private final Formula phantom;

  Metrics(Instance instance, Names names, Links links) {
    this.names = names;
    this.links = links;
    this.arcs = List.copyOf(instance.network().arcs().keySet());
    this.leaving =
        arcs.stream().collect(Collectors.groupingBy(arc -> names.of(arc.from()).constant));
    List<Value.Fields> settings =
        instance.choices().stream()
            .map(choice -> Instance.specification(choice).settings())
            .toList();
    this.aggregate = settings.get(0).get("aggregate").toString();
    this.tables = settings.stream().map(setting -> setting.get("metrics")).toList();
    List<Long> lowest = settings.stream().map(setting -> setting.get("phantom").number()).toList();
    List<Long> rising = lowest.stream().sorted().toList();
    // A link that does not exist measures as the lowest of those that do.
    this.phantom =
        Formula.select(
            rising,
            level ->
                Formula.exists(
                    arcs,
                    arc ->
                        links.byChoice(
                            arc, i -> Formula.of(lowest.get(i).equals(level)), Formula.FALSE)),
            Sort.INTEGER::of,
            Sort.INTEGER.of(rising.get(rising.size() - 1)));
  }

  /** The metric of a link: its "actual" one, or as its "sender" or "receiver" measures it. */
  Formula of(Formula from, Formula to, String by) {
    // If the first name is a constant, only the arcs that leave it can match.
    List<Arc> possible = from.isConstant() ? leaving.getOrDefault(from.constant, List.of()) : arcs;
    return Formula.select(
        possible,
        arc -> names.areEndsOf(arc, from, to),
        arc -> links.byChoice(arc, i -> Sort.INTEGER.of(level(tables.get(i), arc, by)), phantom),
        phantom);
  }

  /** The metric of each link of a path. */
  Sequence along(Sequence path, String by) {
    List<Integer> places = path.indices().subList(1, path.capacity());
    return new Sequence(
        Sort.INTEGER,
        places.stream().map(path::has).toList(),
        places.stream().map(i -> of(path.get(i - 1), path.get(i), by)).toList());
  }

  boolean isSum() {
    return !aggregate.equals("max") && !aggregate.equals("min");
  }

  Formula aggregate(Sequence metrics) {
    Formula zero = Sort.INTEGER.of(0);
    Formula result = metrics.has(0).then(metrics.get(0), zero);
    for (int i = 1; i < metrics.capacity(); i++) {
      Formula next = metrics.get(i);
      Formula better = aggregate.equals("max") ? result.below(next) : next.below(result);
      result =
          isSum()
              ? result.plus(metrics.has(i).then(next, zero))
              : and(metrics.has(i), better).then(next, result);
    }
    return result;
  }

  /** Sets of levels that print as round numbers, the simplest first. False metrics prefer them. */
  List<Set<Long>> roundLevels() {
    List<Set<Long>> sets = new ArrayList<>(List.of(levels(DoubleStream.of(1))));
    if (aggregate.equals("product")) {

      sets.add(levels(DoubleStream.of(0.99, 0.9, 0.5, 0.1, 0.01, 0.001, 1e-6, 1e-9)));
      sets.add(levels(DoubleStream.of(2, 10, 100, 1e3, 1e6, 1e9, 1e12, 1e24, 1e-12, 1e-24)));
    } else {

      sets.add(levels(DoubleStream.of(2, 5, 10, 20, 50, 100)));
      sets.add(levels(DoubleStream.iterate(0, x -> x <= 200, x -> x + 1)));
      sets.add(levels(DoubleStream.iterate(1e3, x -> x <= 1e11, x -> x * 10)));
    }
    Set<Long> measured = new TreeSet<>();
    tables.forEach(table -> arcs.forEach(arc -> measured.add(level(table, arc, "receiver"))));
    sets.add(measured);
    return sets;
  }

  private Set<Long> levels(DoubleStream values) {
    Set<Long> levels = new TreeSet<>();
    values
        .map(value -> aggregate.equals("product") ? StrictMath.log(value) : value)
        .forEach(value -> levels.add(Math.round(value * UNIT)));
    return levels;
  }

  private static long level(Value table, Arc arc, String by) {
    return row(row(table, arc.from()), arc.to()).get(by).number();
  }

  private static Value row(Value table, NodeId node) {
    return Objects.requireNonNull(((Value.Table) table).rows().get(node));
  }
}
