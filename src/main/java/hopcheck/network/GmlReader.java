package hopcheck.network;

import hopcheck.network.grammar.GmlLexer;
import hopcheck.network.grammar.GmlParser;
import hopcheck.network.grammar.GmlParser.EntryContext;
import hopcheck.text.Place;
import hopcheck.text.Source;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/** Reads GML. */
final class GmlReader {
  private static final String FORMATS = "network files are GML, GraphML or node-link JSON";
  private static final int DEEPEST = 100;
  private static final Pattern ENTITY =
      Pattern.compile("&(?:#(\\d{1,7})|#[xX](\\p{XDigit}{1,6})|(\\w+));");
  private static final Map<String, String> NAMED_ENTITIES =
      Map.of("amp", "&", "quot", "\"", "apos", "'", "lt", "<", "gt", ">");

  private GmlReader() {}

  static Graph read(Source source) {
    List<EntryContext> graphs = named("graph", parse(source));
    if (graphs.size() != 1) {
      throw graphs.isEmpty()
          ? source.at(1, 1).error("found no 'graph [ ... ]'", FORMATS)
          : place(source, graphs.get(1).key).error("a second graph", "keep one in each file");
    }
    List<EntryContext> entries = graphs.get(0).entry();
    return new Graph(
        named("node", entries).stream().map(node -> element(source, node)).toList(),
        named("edge", entries).stream().map(edge -> element(source, edge)).toList(),
        element(source, graphs.get(0)).get("directed").map(Graph::isTrue).orElse(false));
  }

  private static List<EntryContext> parse(Source source) {
    CommonTokenStream tokens =
        new CommonTokenStream(new GmlLexer(CharStreams.fromString(source.text())));
    tokens.fill();
    int depth = 0;
    for (Token token : tokens.getTokens()) {
      depth += token.getType() == GmlLexer.OPEN ? 1 : token.getType() == GmlLexer.CLOSE ? -1 : 0;
      if (depth > DEEPEST) {
        throw place(source, token).error("lists are nested more than " + DEEPEST + " deep", "");
      }
    }
    GmlParser parser = new GmlParser(tokens);
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    try {
      return parser.file().entry();
    } catch (ParseCancellationException e) {
      Token token =
          e.getCause() instanceof RecognitionException cause
              ? cause.getOffendingToken()
              : parser.getCurrentToken();
      String fault =
          switch (token.getType()) {
            case Token.EOF -> "the file ends too soon";
            case GmlLexer.STRAY -> "this string is never closed";
            default -> "expected a key and its value here";
          };
      throw place(source, token).error("not valid GML: " + fault, FORMATS);
    }
  }

  private static List<EntryContext> named(String key, List<EntryContext> entries) {
    return entries.stream()
        .filter(entry -> entry.value == null && entry.key.getText().equalsIgnoreCase(key))
        .toList();
  }

  private static Element element(Source source, EntryContext list) {
    Element element = new Element(place(source, list.key));
    for (EntryContext entry : list.entry()) {
      if (entry.value != null) {
        String text = entry.value.getText().replace("\"", "");
        element.put(entry.key.getText(), ENTITY.matcher(text).replaceAll(GmlReader::character));
      }
    }
    return element;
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

  private static Place place(Source source, Token token) {
    return source.at(token.getLine(), token.getCharPositionInLine() + 1);
  }
}
