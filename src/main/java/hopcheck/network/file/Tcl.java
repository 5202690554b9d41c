package hopcheck.network.file;

import hopcheck.text.BadValue;
import hopcheck.text.Place;
import hopcheck.text.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits a Tcl script into commands, and each command into words. It runs nothing, but fills in the
 * variables that were set to a plain value.
 */
final class Tcl {
  private static final Pattern TOKEN =
      Pattern.compile(
          """
          (?<end> [;\\n] | \\z ) | (?: [\\h\\f] | \\\\\\n )++ | \\# [^\\n]*+
          | ["\u201C] (?<quoted> [^"\u201D]*+ ) ["\u201D]
          | \\[ list (?<listed> [^\\[\\]]*+ ) ]
          | \\{ (?<braced> (?: [^{}]++ | \\{ [^{}]*+ } )*+ ) }
          | (?<bare> (?: \\$\\{ [^{}]*+ } | \\[ [^\\]\\n]*+ ] | (?!\\\\\\n) [^\\h\\v;"{\\[\\#] )++ )
          """,
          Pattern.COMMENTS);
  private static final Pattern VARIABLE = Pattern.compile("\\$(\\w++(?:\\(\\w++\\))?)");

  private final Map<String, String> variables = new HashMap<>();

  private Tcl() {}

  /** Visits each command but 'set'. A {@link BadValue} from the action gets the command's place. */
  static void forEach(Source source, BiConsumer<List<String>, Place> action) {
    new Tcl().split(source.text(), source.at(1, 1), action);
  }

  /** Visits each command of a script that is part of the command at this place. */
  static void forEach(String script, Place place, BiConsumer<List<String>, Place> action) {
    new Tcl().split(script, place, action);
  }

  private void split(String script, Place start, BiConsumer<List<String>, Place> action) {
    Matcher token = TOKEN.matcher(script);
    List<String> words = new ArrayList<>();
    Place place = start;
    int line = start.line();
    try {
      for (int at = 0; at < script.length() || !words.isEmpty(); at = token.end()) {
        place = words.isEmpty() ? start.source().at(line, 1) : place;
        if (!token.region(at, script.length()).lookingAt()) {
          throw new BadValue("a quote, brace or bracket in this command is never closed");
        } else if (token.group("end") != null && !words.isEmpty()) {
          run(List.copyOf(words), place, action);
          words.clear();
        } else if (token.group("braced") != null) {
          words.add(token.group("braced"));
        }
        for (String kind : List.of("quoted", "listed", "bare")) {
          if (token.group(kind) != null) {
            words.add(substitute(token.group(kind)));
          }
        }
        line += (int) token.group().chars().filter(c -> c == '\n').count();
      }
    } catch (BadValue e) {
      throw e.at(place);
    }
  }

  private void run(List<String> words, Place place, BiConsumer<List<String>, Place> action) {
    if (words.size() != 3 || !words.get(0).equals("set")) {
      action.accept(words, place);
    } else if (words.get(2).matches("[-+.\\w]{1,40}")) {
      variables.put(words.get(1), words.get(2));
    } else {
      variables.remove(words.get(1));
    }
  }

  private String substitute(String word) {
    String known =
        variables.isEmpty()
            ? word
            : VARIABLE.matcher(word).replaceAll(use -> variables.getOrDefault(use.group(1), "$0"));
    return known.replace("\\$", "$");
  }
}
