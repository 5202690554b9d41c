package hopcheck.network;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Enumerates small networks with two-way links. */
public final class ConnectedNetworks {
  private ConnectedNetworks() {}

  /** Every connected network on these nodes, the sparsest first. */
  public static List<Network> on(List<NodeId> nodes, Attributes attributes) {
    return IntStream.range(0, 1 << (nodes.size() * (nodes.size() - 1) / 2))
        .mapToObj(chosen -> build(nodes, attributes, pair -> (chosen >> pair & 1) == 1))
        .filter(network -> network.components() == 1)
        .sorted(Comparator.comparingInt(network -> network.arcs().size()))
        .toList();
  }

  public static Network complete(List<NodeId> nodes, Attributes attributes) {
    return build(nodes, attributes, pair -> true);
  }

  private static Network build(List<NodeId> nodes, Attributes attributes, IntPredicate linked) {
    NetworkBuilder builder = new NetworkBuilder();
    nodes.forEach(builder::mention);
    int pair = 0;
    for (int i = 0; i < nodes.size(); i++) {
      for (int j = i + 1; j < nodes.size(); j++) {
        if (linked.test(pair++)) {
          builder.link(new Arc(nodes.get(i), nodes.get(j)), true, attributes);
        }
      }
    }
    return builder.build();
  }
}
