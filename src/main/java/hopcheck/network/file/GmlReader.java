package hopcheck.network.file;

import hopcheck.network.grammar.GmlLexer;
import hopcheck.text.BadInput;
import hopcheck.text.Place;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Token;

/** Reads a network in the Graph Modelling Language (GML). */
final class GmlReader {
  private static final Pattern GRAPH =
      Pattern.compile("(?iU)(?<![^\\s\\]\"])graph(?:\\s|#.*+)*+\\[");
  private static final Pattern ENTITY =
      Pattern.compile("&(?:#(\\d{1,7})|#[xX](\\p{XDigit}{1,6})|(\\w+));");
  private static final Map<String, String> NAMED_ENTITIES =
      Map.of("amp", "&", "quot", "\"", "apos", "'", "lt", "<", "gt", ">");

  private final Source source;
  private final GraphSink graph;
  private final GmlLexer lexer;
  private int graphs;

  private GmlReader(Source source, GraphSink graph) {
    this.source = source;
    this.graph = graph;
    this.lexer = new GmlLexer(CharStreams.fromString(source.text()));
  }

  static boolean looksLike(Source source) {
    return GRAPH.matcher(source.text()).find();
  }

  static void read(Source source, GraphSink graph) {
    new GmlReader(source, graph).entries(new Element(source.at(1, 1)), 0, false);
  }

  /** Reads to the end of a list, and puts its plain values into the element. */
  private void entries(Element list, int depth, boolean ofGraph) {
    int last = depth == 0 ? Token.EOF : GmlLexer.CLOSE;
    for (Token key = lexer.nextToken(); key.getType() != last; key = lexer.nextToken()) {
      Token value = key.getType() == GmlLexer.ATOM ? lexer.nextToken() : key;
      if (key.getType() != GmlLexer.ATOM) {
        throw unexpected(key);
      } else if (value.getType() == GmlLexer.OPEN) {
        nested(key, depth + 1, ofGraph);
        list.skip(key.getText());
      } else if (value.getType() == GmlLexer.ATOM || value.getType() == GmlLexer.STRING) {
        list.put(key.getText(), text(value));
      } else {
        throw unexpected(value);
      }
    }
  }

  private void nested(Token key, int depth, boolean inGraph) {
    String name = Words.lower(key.getText());
    boolean isGraph = depth == 1 && name.equals("graph");
    if (depth > Source.DEEPEST) {
      throw place(key).error("lists are nested more than " + Source.DEEPEST + " deep", "");
    } else if (isGraph && ++graphs > 1) {
      throw place(key).error("a second graph", "keep one in each file");
    }
    Element element = new Element(place(key));
    entries(element, depth, isGraph);
    if (isGraph) {
      element.get("directed").flatMap(GraphSink::isOneWay).ifPresent(graph::directed);
    } else if (inGraph && name.equals("node")) {
      graph.node(element);
    } else if (inGraph && name.equals("edge")) {
      graph.link(element);
    }
  }

  private BadInput unexpected(Token token) {
    String fault =
        switch (token.getType()) {
          case Token.EOF -> "the file ends too soon";
          case GmlLexer.STRAY -> "this string is never closed";
          default -> "expected a key and its value here";
        };
    return place(token).error("not valid GML: " + fault, "");
  }

  private static String text(Token value) {
    String text = value.getText();
    text = value.getType() == GmlLexer.STRING ? text.substring(1, text.length() - 1) : text;
    return text.contains("&") ? ENTITY.matcher(text).replaceAll(GmlReader::character) : text;
  }

  private static String character(MatchResult entity) {
    if (entity.group(3) != null) {
      return Matcher.quoteReplacement(NAMED_ENTITIES.getOrDefault(entity.group(3), entity.group()));
    }
    int code =
        entity.group(1) != null
            ? Integer.parseInt(entity.group(1))
            : Integer.parseInt(entity.group(2), 16);
    return Matcher.quoteReplacement(
        Character.isValidCodePoint(code) ? Character.toString(code) : entity.group());
  }

  private Place place(Token token) {
    return source.at(token.getLine(), token.getCharPositionInLine() + 1);
  }
}
