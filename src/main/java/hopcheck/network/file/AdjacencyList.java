package hopcheck.network.file;

import hopcheck.text.Source;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads a list with one line for each node: its name, and then the names of its neighbours. */
final class AdjacencyList {
  private static final Pattern GAP = Pattern.compile(":?[\\s,]++|:$");

  private AdjacencyList() {}

  /**
   * Whether a file is an adjacency list. The line "0 1 3" could also be a link with a metric. So
   * each neighbour must have a line of its own, and either some node lists none, or every link is
   * listed from both ends. A file that is too long to check must have the comment that networkx
   * writes.
   */
  static boolean looksLike(Source source) {
    String start = Lines.start(source);
    Map<String, List<String>> listed = new HashMap<>();
    for (String line : start.lines().map(String::strip).filter(Lines::isData).toList()) {
      List<String> names = List.of(GAP.split(line, 0));
      if (names.isEmpty() || listed.put(names.get(0), names.subList(1, names.size())) != null) {
        return false;
      }
    }
    if (start.length() < source.text().length()) {
      return start.contains("\n# GMT ");
    }
    return listed.values().stream().allMatch(listed.keySet()::containsAll)
        && listed.values().stream().anyMatch(neighbours -> !neighbours.isEmpty())
        && (listed.containsValue(List.of()) || (listed.size() > 3 && isMutual(listed)));
  }

  private static boolean isMutual(Map<String, List<String>> listed) {
    return listed.entrySet().stream()
        .allMatch(
            node ->
                node.getValue().stream()
                    .allMatch(
                        other -> listed.getOrDefault(other, List.of()).contains(node.getKey())));
  }

  static void read(Source source, GraphSink graph) {
    graph.note("took each line as a node and its neighbours");
    Lines.forEach(
        source,
        (line, place) -> {
          String[] names = GAP.split(line, -1);
          graph.node(new Element(place).put("id", names[0]));
          Arrays.stream(names, 1, names.length)
              .filter(name -> !name.isEmpty())
              .forEach(
                  name ->
                      graph.link(new Element(place).put("source", names[0]).put("target", name)));
        });
  }
}
