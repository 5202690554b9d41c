package hopcheck.network.file;

import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The pairs of column headings that can name a link's two ends. */
final class Headings {
  /** Words for the two ends, which stand alone or with a noun, as in "to" and "to_node". */
  private static final String ROLES =
      "source/target source/destination source/dest from/to src/dst src/dest src/tgt source/sink"
          + " origin/destination tail/head sender/receiver tx/rx local/remote parent/child"
          + " left/right start/end";

  /** Marks for the two ends, which need a noun, as in "Site A" and "node1". */
  private static final String MARKS = "1/2 a/b a/z u/v i/j";

  private static final String NOUNS =
      "id node nodeid name vertex router switch host device site city as asn ip end endpoint";
  private static final String OTHERS =
      "u/v i/j v1/v2 x1/x2 node/neighbor node/neighbour router/neighbor router/neighbour";

  private static final List<List<String>> NUMBERED = withNouns(MARKS);
  private static final List<List<String>> USUAL =
      Stream.of(pairs(ROLES), withNouns(ROLES), NUMBERED, pairs(OTHERS))
          .flatMap(List::stream)
          .toList();

  private Headings() {}

  /** Returns the keys of the two headings that name the ends, if the headings leave no doubt. */
  static Optional<List<String>> usualEnds(List<String> headings) {
    Set<String> keys = headings.stream().map(Headings::key).collect(Collectors.toSet());
    // If there are also columns like "Site A" and "Site B", "From" and "To" may well hold dates.
    return USUAL.stream()
        .filter(keys::containsAll)
        .findFirst()
        .filter(
            ends ->
                !ends.get(0).matches("from|start")
                    || NUMBERED.stream().noneMatch(keys::containsAll));
  }

  /** Whether this pair, such as source and target, is always headings and never two node names. */
  static boolean areCertain(List<String> ends) {
    return ends.get(0).matches("(source|src|from|origin).*");
  }

  /** Normalises a heading: lower case, with no spaces or separators. R writes a dot for a space. */
  static String key(String heading) {
    return Words.lower(heading).replaceAll("[\\h_#.-]|^%", "");
  }

  private static List<List<String>> pairs(String text) {
    return Arrays.stream(text.split(" ", -1)).map(pair -> List.of(pair.split("/", -1))).toList();
  }

  private static List<List<String>> withNouns(String words) {
    List<List<String>> all = new ArrayList<>();
    for (List<String> pair : pairs(words)) {
      for (String noun : NOUNS.split(" ", -1)) {
        all.add(List.of(pair.get(0) + noun, pair.get(1) + noun));
        all.add(List.of(noun + pair.get(0), noun + pair.get(1)));
      }
    }
    return all;
  }
}
