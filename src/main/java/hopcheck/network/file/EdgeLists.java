package hopcheck.network.file;

import hopcheck.text.Place;
import hopcheck.text.Source;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads two edge-list formats that are not plain tables: CAIDA's AS relationships, and networkx's
 * default.
 */
final class EdgeLists {
  /**
   * Two AS numbers, -1 for a provider and its customer or 0 for peers, and perhaps how that was
   * inferred.
   */
  private static final Pattern RELATIONSHIP =
      Pattern.compile("(\\d+)\\|(\\d+)\\|(?:-1|0)(?:\\|[\\w,]+)?");

  /** Two nodes and a Python dictionary. The nodes of a grid are pairs, such as (0, 1). */
  private static final Pattern WITH_DICTIONARY =
      Pattern.compile("(\\([^)]*+\\)|[^\\s,;]++)[\\s,;](\\([^)]*+\\)|[^\\s,;]++)[\\s,;]\\{(.*)}");

  private static final Pattern ENTRY =
      Pattern.compile(
          "['\"]([^'\"]*+)['\"]: *+(?:'([^']*+)'|\"([^\"]*+)\"|np\\.\\w++\\('?([^')]*+)'?\\)|([\\[({][^\\])}]*+.|[^,]*+))");

  private EdgeLists() {}

  static boolean looksLikeCaida(Source source) {
    return Lines.fit(source, RELATIONSHIP);
  }

  static void readCaida(Source source, GraphSink graph) {
    graph.implicitNodes();
    graph.directed(false);
    graph.note(
        "took this for CAIDA's AS relationships, and did not read who is provider, customer or peer");
    Lines.forEach(
        source,
        (line, place) ->
            graph.link(
                link(
                    Lines.match(RELATIONSHIP, line, place, "CAIDA's AS relationships", "1|2|-1"),
                    place)));
  }

  static boolean looksLikeNetworkx(Source source) {
    return Lines.fit(source, Pattern.compile(".*[\\s,;]\\{(?:['\"].*)?}"));
  }

  static void readNetworkx(Source source, GraphSink graph) {
    graph.implicitNodes();
    Lines.forEach(
        source,
        (line, place) -> {
          Matcher parts =
              Lines.match(
                  WITH_DICTIONARY,
                  line,
                  place,
                  "networkx's edge list",
                  "a b {'weight': 3}, with no space in a name");
          Element link = link(parts, place);
          ENTRY
              .matcher(parts.group(3))
              .results()
              .forEach(entry -> link.put(entry.group(1), value(entry)));
          graph.link(link);
        });
  }

  private static String value(MatchResult entry) {
    return IntStream.rangeClosed(2, entry.groupCount())
        .mapToObj(entry::group)
        .filter(text -> text != null && !text.matches("None|nan"))
        .findFirst()
        .orElse("");
  }

  private static Element link(Matcher ends, Place place) {
    return new Element(place).put("source", ends.group(1)).put("target", ends.group(2));
  }
}
