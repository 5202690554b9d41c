package hopcheck.network.file;

import hopcheck.network.grammar.DotLexer;
import hopcheck.text.Place;
import hopcheck.text.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Token;

/** Reads Graphviz's DOT. Subgraphs are flattened, and ports are ignored. */
final class DotReader {
  /** What 'node [...]' and 'edge [...]' have set so far. A subgraph starts with a copy. */
  private record Defaults(Map<String, String> node, Map<String, String> edge) {}

  /** A node or an edge, to which later statements may add attributes. */
  private record Item(Place place, Map<String, String> attributes) {
    Element fill(Element element) {
      attributes.forEach(element::put);
      return element;
    }
  }

  private static final Pattern ESCAPE = Pattern.compile("(?s)\\\\([\"\\\\\n])");

  private final Source source;
  private final GraphSink graph;
  private final DotLexer lexer;
  private final Map<String, Item> nodes = new LinkedHashMap<>();
  private final Map<String, Set<String>> subgraphs = new HashMap<>();

  /** A strict graph has one edge at most for each pair of ends, however often that is written. */
  private final Map<List<String>, Item> strictEdges = new LinkedHashMap<>();

  /**
   * The subnets and clients that routers announce. OLSR and batman-adv draw them as nodes, but they
   * are left out unless they have a real link too.
   */
  private final Set<String> announced = new HashSet<>();

  private final Set<String> linked = new HashSet<>();

  private Token token;
  private boolean strict;
  private boolean directed;

  private DotReader(Source source, String text, GraphSink graph) {
    this.source = source;
    this.graph = graph;
    lexer = new DotLexer(CharStreams.fromString(text));
    token = lexer.nextToken();
  }

  static boolean looksLike(Source source) {
    return new DotReader(source, Lines.start(source), new SizeCheck()).heading();
  }

  static void read(Source source, GraphSink graph) {
    DotReader reader = new DotReader(source, source.text(), graph);
    reader.heading();
    reader.statements(new Defaults(new LinkedHashMap<>(), new LinkedHashMap<>()), 1);
    if (!reader.at(Token.EOF)) {
      throw reader.place().error("text after the end of the graph", "keep one graph in each file");
    }
    reader.strictEdges.forEach(reader::emit);
    reader.announced.removeAll(reader.linked);
    reader.nodes.keySet().removeAll(reader.announced);
    reader.nodes.forEach(
        (id, node) -> {
          // In a label, Graphviz replaces \N with the node's id and expands entities.
          node.attributes()
              .computeIfPresent(
                  "label", (name, label) -> label.replace("\\N", id).replace("&amp;", "&"));
          node.attributes().remove("label", id);
          graph.node(node.fill(new Element(node.place()).put("id", id)));
        });
  }

  private boolean heading() {
    strict = skip(DotLexer.STRICT);
    directed = skip(DotLexer.DIGRAPH);
    if (!directed && !skip(DotLexer.GRAPH)) {
      return false;
    } else if (atName()) {
      token = lexer.nextToken();
    }
    return skip(DotLexer.OPEN);
  }

  /** Reads up to a closing brace, and returns the nodes that were named on the way. */
  private Set<String> statements(Defaults defaults, int depth) {
    if (depth > Source.DEEPEST) {
      throw place().error("subgraphs are nested more than " + Source.DEEPEST + " deep", "");
    }
    Set<String> named = new LinkedHashSet<>();
    while (!skip(DotLexer.CLOSE)) {
      if (skip(DotLexer.NODE)) {
        defaults.node().putAll(attributes());
      } else if (skip(DotLexer.EDGE)) {
        defaults.edge().putAll(attributes());
      } else if (skip(DotLexer.GRAPH)) {
        attributes();
      } else if (!skip(DotLexer.SEMICOLON)) {
        named.addAll(chain(defaults, depth));
      }
    }
    return named;
  }

  /** Reads a statement of nodes, or of edges such as a -- b -- {c d}. */
  private List<String> chain(Defaults defaults, int depth) {
    Place place = place();
    boolean namesNodes = atName();
    List<Set<String>> groups = new ArrayList<>(List.of(group(defaults, depth)));
    while (skip(directed ? DotLexer.ARROW : DotLexer.LINE)) {
      groups.add(group(defaults, depth));
    }
    Map<String, String> own = attributes();
    if (groups.size() == 1 && namesNodes) {
      groups.get(0).forEach(id -> Objects.requireNonNull(nodes.get(id)).attributes().putAll(own));
    }
    for (int i = 1; i < groups.size(); i++) {
      // A strict graph may list each edge from both ends, so only half of the pairs count.
      SizeCheck.requireFewLinks(
          (int)
              Math.min(
                  Integer.MAX_VALUE,
                  (long) groups.get(i - 1).size() * groups.get(i).size() / (strict ? 2 : 1)));
      for (String from : groups.get(i - 1)) {
        for (String to : groups.get(i)) {
          Item edge = new Item(place, new LinkedHashMap<>(defaults.edge()));
          if (strict) {
            List<String> back = List.of(to, from);
            edge =
                Objects.requireNonNullElse(
                    strictEdges.putIfAbsent(
                        !directed && strictEdges.containsKey(back) ? back : List.of(from, to),
                        edge),
                    edge);
            SizeCheck.requireFewLinks(strictEdges.size());
          }
          edge.attributes().putAll(own);
          if (!strict) {
            emit(List.of(from, to), edge);
          }
        }
      }
    }
    return groups.stream().flatMap(Set::stream).toList();
  }

  /** Reads one end of an edge: a subgraph, or nodes with commas between them. */
  private Set<String> group(Defaults defaults, int depth) {
    if (skip(DotLexer.SUBGRAPH) || at(DotLexer.OPEN)) {
      Set<String> members =
          atName()
              ? subgraphs.computeIfAbsent(name(), name -> new LinkedHashSet<>())
              : new LinkedHashSet<>();
      if (skip(DotLexer.OPEN)) {
        members.addAll(
            statements(
                new Defaults(
                    new LinkedHashMap<>(defaults.node()), new LinkedHashMap<>(defaults.edge())),
                depth + 1));
      }
      return members;
    }
    Set<String> ids = new LinkedHashSet<>();
    do {
      Place place = place();
      String id = name();
      if (skip(DotLexer.EQUALS)) {
        // This is "name = value", an attribute of the graph and not a node.
        name();
        return Set.of();
      }
      while (skip(DotLexer.COLON)) {
        name();
      }
      nodes.computeIfAbsent(id, first -> new Item(place, new LinkedHashMap<>(defaults.node())));
      ids.add(id);
    } while (skip(DotLexer.COMMA));
    return ids;
  }

  private void emit(List<String> ends, Item edge) {
    Map<String, String> drawn = edge.attributes();
    String label = drawn.getOrDefault("label", "");
    if (label.matches("HNA|TT")) {
      graph.note("left out what routers announce under the label HNA or TT, which are no routers");
      announced.add(ends.get(1));
      linked.add(ends.get(0));
      return;
    }
    linked.addAll(ends);
    if (label.matches("INFINITE|INF")) {
      graph.note("left out the links whose cost is INFINITE");
      return;
    }
    String arrows = Objects.requireNonNullElse(drawn.remove("dir"), directed ? "forward" : "none");
    boolean atHead = !"none".equals(drawn.remove("arrowhead")) && !arrows.matches("back|none");
    boolean atTail = !"none".equals(drawn.remove("arrowtail")) && arrows.matches("back|both");
    int tail = atTail && !atHead ? 1 : 0;
    Element link =
        new Element(edge.place())
            .put("source", ends.get(tail))
            .put("target", ends.get(1 - tail))
            .put("directed", Boolean.toString(atHead != atTail));
    graph.link(LinkFields.withLabelAsMetric(edge.fill(link), graph));
  }

  private Map<String, String> attributes() {
    Map<String, String> attributes = new LinkedHashMap<>();
    while (skip(DotLexer.BEGIN)) {
      while (!skip(DotLexer.END)) {
        if (!skip(DotLexer.COMMA) && !skip(DotLexer.SEMICOLON)) {
          attributes.put(name(), skip(DotLexer.EQUALS) ? name() : "true");
        }
      }
    }
    return attributes;
  }

  private String name() {
    StringBuilder name = new StringBuilder();
    do {
      if (!atName()) {
        throw place().syntaxError("not valid DOT: " + fault());
      }
      String text = token.getText();
      name.append(
          at(DotLexer.STRING)
              ? ESCAPE
                  .matcher(text.substring(1, text.length() - 1))
                  .replaceAll(found -> Matcher.quoteReplacement(found.group(1).strip()))
              : at(DotLexer.HTML)
                  ? text.substring(1, text.length() - 1).replaceAll("<[^>]*+>", "")
                  : text);
      token = lexer.nextToken();
    } while (skip(DotLexer.PLUS));
    return name.toString();
  }

  private String fault() {
    return switch (token.getType()) {
      case Token.EOF -> "the file ends too soon";
      case DotLexer.LINE, DotLexer.ARROW ->
          "a graph joins two nodes with '--', and a digraph with '->'";
      default ->
          token.getText().equals("\"") ? "this string is never closed" : "expected a name here";
    };
  }

  private boolean atName() {
    return at(DotLexer.NAME) || at(DotLexer.RUN_ON) || at(DotLexer.STRING) || at(DotLexer.HTML);
  }

  private boolean at(int type) {
    return token.getType() == type;
  }

  private boolean skip(int type) {
    boolean found = at(type);
    token = found ? lexer.nextToken() : token;
    return found;
  }

  private Place place() {
    return source.at(token.getLine(), token.getCharPositionInLine() + 1);
  }
}
