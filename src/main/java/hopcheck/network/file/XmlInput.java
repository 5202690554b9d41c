package hopcheck.network.file;

import hopcheck.text.BadInput;
import hopcheck.text.Place;
import hopcheck.text.Source;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Walks through the tags of an XML file. It never loads a DTD or an external entity. */
final class XmlInput {
  private final Source source;
  private final XMLStreamReader xml;
  private final Deque<String> path = new ArrayDeque<>();

  XmlInput(Source source) {
    this.source = source;
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Lift the limits of newer JDKs, 100 levels and 100,000 escapes. This class limits the depth
    // itself, and with no DTD no entity can expand.
    factory.setProperty("jdk.xml.maxElementDepth", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    // XML allows no blank space before its declaration, but editors leave some.
    String text = source.text().replaceFirst("\\A(\\s+)(<\\?xml[^>]*>)", "$2$1");
    try {
      xml = factory.createXMLStreamReader(new StringReader(text));
    } catch (XMLStreamException e) {
      throw invalid(source, e);
    }
  }

  /**
   * Moves to the next tag that opens or closes an element. Returns false at the end of the file.
   */
  boolean next() {
    while (advance()) {
      if (xml.isStartElement() || xml.isEndElement()) {
        return true;
      }
    }
    return false;
  }

  boolean opens() {
    return xml.isStartElement();
  }

  String tag() {
    return xml.getLocalName();
  }

  /** The tag of the element that encloses this one. */
  String parent() {
    return path.stream().skip(opens() ? 1 : 0).findFirst().orElse("");
  }

  /** The value of an attribute, or "" for none. */
  String attribute(String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  /** The element that opens here, with all its attributes as fields. */
  Element element() {
    Element element = new Element(place());
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      element.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
    }
    return element;
  }

  /** Reads to the end of the element that opens here, and returns its own text. */
  String text() {
    return text(() -> {});
  }

  /** As {@link #text()}, but calls the action at the start tag of each element inside. */
  String text(Runnable onChild) {
    StringBuilder text = new StringBuilder();
    for (int own = path.size(); path.size() >= own && advance(); ) {
      if (path.size() == own && xml.isCharacters()) {
        text.append(xml.getText());
      } else if (opens()) {
        onChild.run();
      }
    }
    return text.toString();
  }

  Place place() {
    return place(source, xml.getLocation());
  }

  private boolean advance() {
    try {
      if (!xml.hasNext()) {
        return false;
      }
      xml.next();
    } catch (XMLStreamException e) {
      throw invalid(source, e);
    }
    if (xml.isStartElement()) {
      path.push(tag());
    } else if (xml.isEndElement()) {
      path.pop();
    }
    if (path.size() > Source.DEEPEST) {
      throw place().error("elements are nested more than " + Source.DEEPEST + " deep", "");
    }
    return true;
  }

  private static BadInput invalid(Source source, XMLStreamException fault) {
    String reason = String.valueOf(fault.getMessage()).replaceFirst("(?s).*Message: ", "");
    return place(source, fault.getLocation()).syntaxError("not valid XML: " + reason);
  }

  private static Place place(Source source, @Nullable Location location) {
    return location == null
        ? source.at(1, 1)
        : source.at(location.getLineNumber(), location.getColumnNumber());
  }
}
