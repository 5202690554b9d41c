package hopcheck.smt;

import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Value;
import java.util.ArrayList;
import java.util.List;

/** The set Name, numbered: the nodes, and then a name that no node has. */
final class Names {
  private final List<NodeId> names;
  private final Sort sort;

  Names(Network network) {
    names = new ArrayList<>(network.nodes());
    names.add(network.stranger());
    sort = Sort.upTo(names.size() - 1L);
  }

  Sort sort() {
    return sort;
  }

  Term of(NodeId node) {
    return sort.of(names.contains(node) ? names.indexOf(node) : names.size() - 1);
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
