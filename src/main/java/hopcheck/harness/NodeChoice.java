package hopcheck.harness;

import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a setting that names some nodes, or a share of them all. */
public final class NodeChoice {
  /** The most nodes that a network may have for a search to try every choice of nodes. */
  private static final int MOST_VARIED = 8;

  private NodeChoice() {}

  public static boolean canVary(Network network) {
    return network.nodes().size() <= MOST_VARIED;
  }

  /** Whether the setting's nodes are drawn at random from the seed, as for "30%". */
  public static boolean isDrawn(String text, Network network) {
    int size = read(text, network, 0).size();
    return isShare(text, network) && size > 0 && size < network.nodes().size();
  }

  /**
   * If a setting gives a share of the nodes, one variation for each set of nodes of that size. On a
   * large network, or for named nodes, just the given settings.
   */
  public static Stream<Settings> variations(
      Settings settings, Setting<String> setting, Network network) {
    String text = settings.get(setting);
    if (!canVary(network) || !isDrawn(text, network)) {
      return Stream.of(settings);
    }
    int share = read(text, network, 0).size();
    return choices(network, size -> size == share).map(choice -> settings.with(setting, choice));
  }

  /** Each set of nodes whose size passes the test, written as the value of a setting. */
  public static Stream<String> choices(Network network, IntPredicate sizes) {
    List<NodeId> nodes = List.copyOf(network.nodes());
    return IntStream.range(0, 1 << nodes.size())
        .filter(chosen -> sizes.test(Integer.bitCount(chosen)))
        .mapToObj(
            chosen ->
                chosen == 0
                    ? "0%"
                    : IntStream.range(0, nodes.size())
                        .filter(i -> (chosen >> i & 1) == 1)
                        .mapToObj(i -> nodes.get(i).text())
                        .collect(Collectors.joining(" ")));
  }

  public static Set<NodeId> read(String text, Network network, long seed) {
    if (isShare(text, network)) {
      return share(Dimension.share(text).doubleValue(), network, seed);
    }
    Set<NodeId> nodes = new HashSet<>();
    List<String> words = List.of(text.split("(?<=[ ,])(?![ ,])", -1));
    for (int from = 0, to; from < words.size(); from = to) {
      // Names may contain spaces and are no longer quoted, so take the longest run of words that
      // names a node.
      for (to = words.size(); to > from + 1 && !network.knows(name(words, from, to)); ) {
        to--;
      }
      nodes.add(network.find(name(words, from, to)));
    }
    return nodes;
  }

  private static boolean isShare(String text, Network network) {
    return text.matches("[\\d.]+%") && !network.nodes().contains(new NodeId(text));
  }

  private static String name(List<String> words, int from, int to) {
    return String.join("", words.subList(from, to)).replaceFirst("[ ,]+$", "");
  }

  /** Draws a share of the nodes. For one seed, a larger share includes every smaller one. */
  private static Set<NodeId> share(double share, Network network, long seed) {
    if (share == 0) {
      return Set.of();
    }
    List<NodeId> nodes = new ArrayList<>(network.nodes());
    int size = (int) Math.round(share * nodes.size());
    if (size == 0) {
      throw new BadValue(
          "this share of " + Words.count(nodes.size(), "node") + " is nobody",
          "raise it, or name the nodes");
    }
    Collections.shuffle(nodes, new Random(seed));
    return new HashSet<>(nodes.subList(0, size));
  }
}
