package hopcheck.network.file;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Escapes node ids for GraphML, which allows few characters in them. Any other character is written
 * as its code, such as _x0020_ for a space, and the file declares a key that says so.
 */
public final class GraphMlIds {
  public static final String KEY = "escaped-ids";

  private static final Pattern UNSAFE =
      Pattern.compile(
          "[^A-Za-z0-9._:\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u0131-]|_(?=x\\p{XDigit}{4})");
  private static final Pattern CODE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private GraphMlIds() {}

  public static String escape(String id) {
    return UNSAFE
        .matcher(id)
        .replaceAll(
            found ->
                found.group().chars().mapToObj("_x%04X_"::formatted).collect(Collectors.joining()));
  }

  static String unescape(String id) {
    return CODE.matcher(id)
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
  }
}
