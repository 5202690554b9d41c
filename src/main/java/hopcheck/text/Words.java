package hopcheck.text;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Matches users' words to known ones, and puts words together for messages. */
public final class Words {
  private static final int MOST_LISTED = 16;

  private static final Pattern FINAL_Y = Pattern.compile("(?<![aeiou])y$");

  private Words() {}

  /** The language's word for an enum constant: LIST_LENGTHS is list-lengths. */
  public static String of(Enum<?> constant) {
    return lower(constant.name()).replace('_', '-');
  }

  public static List<String> of(Enum<?>[] constants) {
    return Arrays.stream(constants).map(Words::of).toList();
  }

  public static String lower(String word) {
    return word.toLowerCase(Locale.ROOT);
  }

  public static <E extends Enum<E>> E choose(String what, String word, E[] constants) {
    List<String> known = of(constants);
    return constants[known.indexOf(choose(what, word, known))];
  }

  /** Returns the word in lower case if it is known, and otherwise fails with a suggestion. */
  public static String choose(String what, String word, Collection<String> known) {
    if (!known.contains(lower(word))) {
      throw unknown(what, word, known);
    }
    return lower(word);
  }

  public static BadValue unknown(String what, String word, Collection<String> known) {
    // A name with a comma would read as two.
    List<String> shown =
        known.stream().map(one -> one.contains(",") ? '"' + one + '"' : one).toList();
    String all = known.isEmpty() || known.size() > MOST_LISTED ? "" : "use " + list(shown, "or");
    return new BadValue(
        "unknown %s '%s'".formatted(what, word), suggestion(word, known).orElse(all));
  }

  public static Optional<String> suggestion(String word, Collection<String> known) {
    int allowed = Math.max(1, Math.min(word.length() / 3 + word.length() / 5, 4));
    return known.stream()
        .filter(candidate -> Math.abs(candidate.length() - word.length()) <= allowed)
        .min(Comparator.comparingInt(candidate -> distance(lower(word), lower(candidate))))
        .filter(
            nearest ->
                distance(lower(word), lower(nearest)) <= Math.min(allowed, word.length() - 1))
        .map("did you mean '%s'?"::formatted);
  }

  /** Joins items, as in "a, b or c". */
  public static String list(Collection<String> items, String conjunction) {
    List<String> all = List.copyOf(items);
    int last = all.size() - 1;
    return last < 1
        ? String.join("", all)
        : String.join(", ", all.subList(0, last)) + " " + conjunction + " " + all.get(last);
  }

  /** Joins the first few items, as in "a, b and 3 more". */
  public static String some(List<String> items, int most) {
    return items.size() <= most
        ? list(items, "and")
        : String.join(", ", items.subList(0, most)) + " and " + (items.size() - most) + " more";
  }

  /** Formats a count with its noun, as in "1 link" and "1,200 replies". */
  public static String count(long number, String noun) {
    String digits =
        Math.abs(number) < 1000 ? Long.toString(number) : String.format(Locale.ROOT, "%,d", number);
    return digits + " " + (number == 1 ? noun : FINAL_Y.matcher(noun).replaceFirst("ie") + "s");
  }

  /** Edit distance, where swapping two neighbouring letters is one edit. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replaced = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replaced, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
