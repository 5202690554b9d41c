package hopcheck.network.file;

import hopcheck.text.Place;
import hopcheck.text.Source;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a network of SNDlib, the Survivable Network Design library, in XML or in its native text.
 * It reads a link's pre-installed capacity, and skips its costs and optional modules.
 */
final class SndlibReader {
  private static final Pattern HEADER = Pattern.compile("(?m)^\\h*\\?SNDlib native format");
  private static final Pattern SECTION = Pattern.compile("([A-Z_]++)\\s*+\\((\\s*+\\))?");
  private static final Pattern NODE =
      Pattern.compile("([^\\s()]++)(?:\\s*+\\(\\s*+([^\\s()]++)\\s++([^\\s()]++)\\s*+\\))?");
  private static final Pattern LINK =
      Pattern.compile(
          "[^\\s(]++\\s*+\\(\\s*+([^\\s()]++)\\s++([^\\s()]++)\\s*+\\)\\s*+(\\S++)\\s++(\\S++)\\s++(\\S++)\\s++([^\\s(]++)\\s*+\\(([^)]*+)\\)");
  private static final List<String> COSTS =
      List.of("capacity cost", "routing cost", "setup cost", "modules");
  private static final Pattern NOTHING = Pattern.compile("[0.\\s]*");
  private static final String FORMAT = "SNDlib's native format";

  private final GraphSink graph;
  private String section = "";

  private SndlibReader(GraphSink graph) {
    this.graph = graph;
  }

  static boolean looksNative(Source source) {
    return HEADER.matcher(Lines.start(source)).find();
  }

  static void readNative(Source source, GraphSink graph) {
    SndlibReader reader = new SndlibReader(graph);
    Lines.forEach(
        source, (line, place) -> reader.line(line.replaceFirst("\\s#.*", "").strip(), place));
    if (reader.section.matches("NODES|LINKS")) {
      throw source.end().error("the file ends inside its " + reader.section, "");
    }
  }

  private void line(String line, Place place) {
    Matcher heading = SECTION.matcher(line);
    if (line.equals(")")) {
      section = "";
    } else if (section.equals("NODES")) {
      Matcher parts = Lines.match(NODE, line, place, FORMAT, "Gdansk ( 18.6 54.2 )");
      graph.node(
          new Element(place)
              .put("id", parts.group(1))
              .put(Coordinates.MAYBE_LONGITUDE, Objects.requireNonNullElse(parts.group(2), ""))
              .put(Coordinates.MAYBE_LATITUDE, Objects.requireNonNullElse(parts.group(3), ""))
              .put(Coordinates.GUESS, "a node's two numbers as its longitude and latitude"));
    } else if (section.equals("LINKS")) {
      graph.link(
          link(Lines.match(LINK, line, place, FORMAT, "L1 ( A B ) 0 0 0 0 ( 40 3290 )"), place));
    } else if (section.isEmpty() && heading.matches() && heading.group(2) == null) {
      section = heading.group(1);
    }
  }

  private Element link(Matcher parts, Place place) {
    Element link = new Element(place).put("source", parts.group(1)).put("target", parts.group(2));
    install(link, parts.group(3));
    for (int i = 0; i < COSTS.size(); i++) {
      if (!NOTHING.matcher(parts.group(4 + i)).matches()) {
        link.skip(COSTS.get(i));
      }
    }
    return link;
  }

  static void readXml(Source source, GraphSink graph) {
    new SndlibReader(graph).elements(source, new XmlInput(source));
  }

  private void elements(Source source, XmlInput xml) {
    Element element = new Element(xml.place());
    boolean onEarth = false;
    boolean isSndlib = false;
    while (xml.next()) {
      switch (xml.parent() + (xml.opens() ? " " : " /") + xml.tag()) {
        case "network networkStructure" -> isSndlib = true;
        case "networkStructure nodes" ->
            onEarth = xml.attribute("coordinatesType").equals("geographical");
        case "nodes node", "links link" -> element = xml.element();
        case "coordinates x" -> element.put(onEarth ? "longitude" : "x", xml.text());
        case "coordinates y" -> element.put(onEarth ? "latitude" : "y", xml.text());
        case "link source", "link target" -> element.put(xml.tag(), xml.text());
        case "preInstalledModule capacity" -> install(element, xml.text());
        case "link preInstalledModule" -> {}
        case "preInstalledModule cost" -> element.skip("cost");
        case "nodes /node", "links /link" -> {
          if (isSndlib && xml.tag().equals("node")) {
            graph.node(element);
          } else if (isSndlib) {
            graph.link(element);
          }
        }
        default -> {
          if (xml.opens() && xml.parent().equals("link")) {
            element.skip(xml.tag());
          }
        }
      }
    }
    if (!isSndlib) {
      throw Formats.refusal(
          source,
          "a <network> without SNDlib's <networkStructure>, such as MATSim's",
          "write one link in each row of a CSV file");
    }
  }

  /** A capacity of 0 means that the link is yet to be built, and not that it carries nothing. */
  private void install(Element link, String capacity) {
    if (!NOTHING.matcher(capacity).matches()) {
      link.put("capacity", capacity.strip() + "Mbps");
      graph.note("took the pre-installed capacities to be in Mbit/s");
    }
  }
}
