package hopcheck.smt;

import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Numbers the names that a packet can hold: first the nodes, then one name that no node has. */
final class Names {
  private final List<NodeId> names;
  private final Sort sort;
  private final Map<NodeId, Term> numbers = new HashMap<>();

  Names(Network network) {
    names = new ArrayList<>(network.nodes());
    names.add(network.stranger());
    sort = Sort.upTo(names.size() - 1L);
    names.forEach(name -> numbers.put(name, sort.of(numbers.size())));
  }

  Sort sort() {
    return sort;
  }

  Term of(NodeId node) {
    return numbers.getOrDefault(node, sort.of(names.size() - 1L));
  }

  /** The number of a name, if a packet can hold that very name. */
  Optional<Term> find(NodeId node) {
    return Optional.ofNullable(numbers.get(node));
  }

  /** Two names are the ends of an arc, in its direction. */
  Term areEndsOf(Arc arc, Term from, Term to) {
    return Term.and(from.is(of(arc.from())), to.is(of(arc.to())));
  }

  Term isName(Term number) {
    return number.below(names.size());
  }

  Term isNode(Term name) {
    return name.below(names.size() - 1L);
  }

  NodeId read(Term name, Solution solution) {
    return names.get((int) solution.valueOf(name));
  }

  Value describe(Term name, Solution solution) {
    return Value.of(read(name, solution));
  }
}
