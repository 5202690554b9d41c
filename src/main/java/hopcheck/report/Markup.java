package hopcheck.report;

import hopcheck.network.Arc;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;

/** Escapes users' text for XML, HTML and Graphviz's DOT. */
final class Markup {
  private Markup() {}

  /**
   * Escapes element content or a quoted attribute. Characters that XML forbids are shown by code.
   */
  static String xml(String text) {
    StringBuilder escaped = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      if ("&<>\"'\t\n\r".indexOf(c) >= 0) {
        escaped.append("&#").append(c).append(';');
      } else if (c < ' '
          || c == 0xFFFE
          || c == 0xFFFF
          || Character.getType(c) == Character.SURROGATE) {
        escaped.append("\\u").append(HexFormat.of().toHexDigits((char) c));
      } else {
        escaped.appendCodePoint(c);
      }
    }
    return escaped.toString();
  }

  static String xml(List<String> lines) {
    return lines.stream().map(Markup::xml).collect(Collectors.joining("\n"));
  }

  static String dotId(String text) {
    return '"'
        + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n").replace("\0", "\\0")
        + '"';
  }

  static String dotEdge(Arc link, boolean directed) {
    return dotId(link.from().text()) + (directed ? " -> " : " -- ") + dotId(link.to().text());
  }

  /** Quotes a label. Graphviz expands entities there, so an ampersand is escaped too. */
  static String dotLabel(String text) {
    return dotId(text.replace("&", "&amp;"));
  }
}
