package hopcheck.scenario;

import hopcheck.network.Attributes;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.Function;

/** Prints a network as a 'network' statement. When that is read back, labels have become ids. */
final class NetworkPrinter {
  private NetworkPrinter() {}

  static String statement(Network network) {
    Function<NodeId, String> name = node -> Printer.word(network.name(node));
    List<String> lines = new ArrayList<>();
    Set<NodeId> isolated = new TreeSet<>(network.nodes());
    for (Network.Link link : network.links()) {
      String ends =
          name.apply(link.arc().from())
              + (link.twoWay() ? " -- " : " -> ")
              + name.apply(link.arc().to());
      StringJoiner line = new StringJoiner("  ").add(ends);
      attributes(link.attributes()).forEach(line::add);
      lines.add(line.toString());
      isolated.remove(link.arc().from());
      isolated.remove(link.arc().to());
    }
    for (NodeId node : network.nodes()) {
      Optional<String> scan = network.scan(node).map(p -> " scan " + Dimension.FRACTION.print(p));
      if (scan.isPresent() || isolated.contains(node)) {
        lines.add(name.apply(node) + scan.orElse(""));
      }
    }
    return "network" + Printer.tall(lines);
  }

  static List<String> attributes(Attributes attributes) {
    return attributes.stated().entrySet().stream()
        .map(e -> Words.of(e.getKey()) + " " + e.getKey().dimension().print(e.getValue()))
        .toList();
  }
}
