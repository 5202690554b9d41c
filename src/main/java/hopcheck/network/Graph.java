package hopcheck.network;

import java.util.List;

/** What a file reader finds. A link's own "directed" value overrides the graph's. */
record Graph(List<Element> nodes, List<Element> links, boolean directed) {
  static boolean isTrue(String value) {
    return value.equalsIgnoreCase("true") || value.equals("1");
  }
}
