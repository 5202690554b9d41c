package hopcheck.network;

import hopcheck.text.Place;
import hopcheck.text.Source;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Reads GraphML. Nested graphs are flattened, and DTDs and entities load nothing. */
final class GraphMlReader {
  private record Default(String kind, String name, String value) {}

  private final Source source;
  private final XMLStreamReader xml;
  private final Map<String, String> keyNames = new HashMap<>();
  private final List<Default> defaults = new ArrayList<>();
  private final Deque<Element> open = new ArrayDeque<>();
  private final GraphSink graph;
  private String keyKind = "";
  private String keyName = "";
  private int depth;
  private int graphs;

  private GraphMlReader(Source source, XMLStreamReader xml, GraphSink graph) {
    this.source = source;
    this.graph = graph;
    this.xml = xml;
  }

  static void read(Source source, GraphSink graph) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Newer JDKs stop at 100 levels or 100,000 escapes. The depth has its own limit here, and with
    // no DTD nothing expands.
    factory.setProperty("jdk.xml.maxElementDepth", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    try {
      // XML allows no blank space before its declaration, but editors leave some.
      String text = source.text().replaceFirst("\\A(\\s+)(<\\?xml[^>]*>)", "$2$1");
      new GraphMlReader(source, factory.createXMLStreamReader(new StringReader(text)), graph)
          .elements();
    } catch (XMLStreamException e) {
      String reason = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
      throw place(source, e.getLocation()).syntaxError("not valid XML: " + reason);
    }
  }

  private void elements() throws XMLStreamException {
    while (xml.hasNext()) {
      next();
      if (xml.isStartElement()) {
        start(xml.getLocalName());
      } else if (xml.isEndElement()) {
        end(xml.getLocalName());
      }
    }
  }

  private void next() throws XMLStreamException {
    xml.next();
    depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
    if (depth > Source.DEEPEST) {
      throw place(source, xml.getLocation())
          .error("elements are nested more than " + Source.DEEPEST + " deep", "");
    }
  }

  private void start(String tag) throws XMLStreamException {
    Place place = place(source, xml.getLocation());
    switch (tag) {
      case "key" -> {
        keyKind = attribute("for");
        keyName = attribute("attr.name").isEmpty() ? attribute("id") : attribute("attr.name");
        keyNames.put(attribute("id"), keyName);
      }
      case "default" -> defaults.add(new Default(keyKind, keyName, text()));
      case "graph" -> {
        if (open.isEmpty()) {
          if (++graphs > 1) {
            throw place.error("a second graph", "keep one in each file");
          }
          graph.directed(attribute("edgedefault").equals("directed"));
        }
      }
      case "node", "edge" -> {
        Element element = new Element(place);
        for (String name : List.of("id", "source", "target", "directed")) {
          element.put(name, attribute(name));
        }
        open.push(element);
      }
      case "data" -> {
        String name = keyNames.getOrDefault(attribute("key"), attribute("key"));
        String value = text();
        if (!open.isEmpty()) {
          open.getFirst().put(name, value);
        }
      }
      case "hyperedge" -> throw place.error("a hyperedge is not a link", "use edges");
      default -> {}
    }
  }

  private void end(String tag) {
    if (tag.equals("node") || tag.equals("edge")) {
      Element element = open.pop();
      defaults.stream()
          .filter(fallback -> List.of(tag, "all", "").contains(fallback.kind()))
          .forEach(fallback -> element.put(fallback.name(), fallback.value()));
      if (tag.equals("node")) {
        graph.node(element);
      } else {
        graph.link(element);
      }
    }
  }

  /** Reads the current element's own text. It skips child elements, which drawing tools add. */
  private String text() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int own = depth; depth >= own; ) {
      next();
      if (depth == own && xml.isCharacters()) {
        text.append(xml.getText());
      }
    }
    return text.toString();
  }

  private String attribute(String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  private static Place place(Source source, @Nullable Location location) {
    return location == null
        ? source.at(1, 1)
        : source.at(location.getLineNumber(), location.getColumnNumber());
  }
}
