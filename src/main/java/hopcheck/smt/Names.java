package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.formula.Sort;
import hopcheck.module.Symbols;
import hopcheck.module.Type;
import hopcheck.module.Val;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Numbers the names that a packet can hold: first the nodes that take part, then the adversaries'
 * further identities, then the names that no node has.
 */
final class Names {
  private final List<NodeId> names;
  private final Sort sort;
  private final Map<NodeId, Formula> numbers = new HashMap<>();

  final Symbols symbols;
  private final int nodes;

  Names(Instance instance) {
    Scenario scenario = instance.scenario();
    Network network = scenario.network();
    names = new ArrayList<>(instance.family() ? network.nodes() : instance.active());
    nodes = names.size();
    scenario.adversaries().forEach(m -> names.addAll(m.identities()));
    for (int i = instance.madeUpNames(); i > 1; i--) {
      String name = network.stranger().text() + i;
      while (network.nodes().contains(new NodeId(name)) || names.contains(new NodeId(name))) {
        name += i;
      }
      names.add(new NodeId(name));
    }
    names.add(network.stranger());
    symbols = new Symbols(names);
    sort = Sort.upTo(names.size() - 1L);
    names.forEach(name -> numbers.put(name, sort.of(numbers.size())));
  }

  Sort sort() {
    return sort;
  }

  Formula of(NodeId node) {
    return numbers.getOrDefault(node, sort.of(names.size() - 1L));
  }

  /** The number that stands for a name in the formula. Empty if the formula lacks that name. */
  Optional<Formula> find(NodeId node) {
    return Optional.ofNullable(numbers.get(node));
  }

  /** The name is this node's. Always false for a node that the formula leaves out. */
  Formula is(Formula name, NodeId node) {
    return find(node).map(name::is).orElse(Formula.FALSE);
  }

  /** Two names are the ends of an arc, in its direction. */
  Formula areEndsOf(Arc arc, Formula from, Formula to) {
    return Formula.and(is(from, arc.from()), is(to, arc.to()));
  }

  Formula isName(Formula number) {
    return number.below(names.size());
  }

  Formula isNode(Formula name) {
    return name.below(nodes);
  }

  /** A name as a module's evaluator takes it. */
  Val value(Formula name) {
    return name.isConstant()
        ? Val.of(names.get((int) name.constant))
        : new Val.Unknown(Type.Base.NAME, name);
  }

  NodeId read(Formula name, Solution solution) {
    return names.get((int) solution.valueOf(name));
  }
}
