package hopcheck.network;

import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Place;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A network read from a file, with notes on what was tidied. */
public record NetworkFile(Network network, List<String> notes) {
  private static final List<String> DELIVERY_RATIOS = List.of("source_tq", "target_tq");

  /** Every field name under which a file can give a number for a link. */
  static final List<String> NUMERIC_FIELDS =
      Stream.concat(
              Arrays.stream(Attribute.values()).flatMap(a -> Stream.of(fields(a))),
              DELIVERY_RATIOS.stream())
          .toList();

  /**
   * Reads a file in any format, which it detects from the content. The defaults fill in the
   * attributes that a link leaves out.
   */
  public static NetworkFile read(Source source, Attributes defaults) {
    Consumer<GraphSink> reader = reader(source);
    if (source.text().length() > SizeCheck.SAFE_LENGTH) {
      SizeCheck sizeCheck = new SizeCheck();
      reader.accept(sizeCheck);
      sizeCheck.finish();
    }
    Collector found = new Collector();
    reader.accept(found);
    Network network = found.build(defaults);
    if (network.nodes().isEmpty()) {
      throw source.at(1, 1).error("this file has no nodes and no links", "");
    }
    return new NetworkFile(
        network,
        Stream.of(source.notes(), found.notes, found.builder.notes())
            .flatMap(List::stream)
            .toList());
  }

  private static Consumer<GraphSink> reader(Source source) {
    int first = source.text().chars().filter(c -> !Character.isWhitespace(c)).findFirst().orElse(0);
    Place start = source.at(1, 1);
    if (first == '<') {
      return graph -> GraphMlReader.read(source, graph);
    } else if (first == '{') {
      return graph -> NodeLinkReader.read(source, graph);
    } else if (MovementFile.looksLike(source)) {
      throw start.error(
          "this is a movement file, whose links depend on a radio range",
          "in a scenario, write: network from \"FILE\" with range 250m");
    }
    Optional<LinkList> list = LinkList.withHeader(source);
    if (list.map(LinkList::hasHeaderInComment).orElse(true) && GmlReader.looksLike(source)) {
      return graph -> GmlReader.read(source, graph);
    }
    LinkList links =
        list.or(() -> LinkList.withoutHeader(source).filter(bare -> first != '[')).orElse(null);
    if (links == null) {
      throw start.error(
          first == 0 ? "this file is empty" : "this is no network that hopcheck knows",
          "it reads GML, GraphML, node-link JSON, NetJSON, meshviewer JSON, and CSV or TSV with the columns source and target");
    }
    return links::read;
  }

  private static String[] fields(Attribute attribute) {
    return switch (attribute) {
      case METRIC -> new String[] {"metric", "cost", "weight"};
      case CAPACITY -> new String[] {"capacity", "linkspeedraw"};
      case DISTANCE -> new String[] {"distance", "dist"};
      case RELIABILITY, DELAY, LOSS, QUEUE, SCAN, PENALTY -> new String[] {Words.of(attribute)};
    };
  }

  /**
   * Collects what a reader finds. Links are built only at the end, because the file may give their
   * direction and their ends' coordinates after them.
   */
  private static final class Collector implements GraphSink {
    private record Link(Arc arc, Optional<Boolean> directed, Attributes attributes) {}

    private final NetworkBuilder builder = new NetworkBuilder();
    private final List<Link> links = new ArrayList<>();
    private final Map<NodeId, Point> points = new HashMap<>();
    private final List<String> notes = new ArrayList<>();
    private boolean inDegrees = true;
    private boolean directed;
    private boolean implicitNodes;

    @Override
    public void node(Element node) {

      NodeId id = node.nodeId();
      builder.node(id, node.get("label", "name", "hostname").orElse(""));
      try {
        node.get("scan").ifPresent(share -> builder.scan(id, Attribute.SCAN.parse(share)));
      } catch (BadValue e) {
        throw e.at(node.place());
      }
      Optional<Double> north = node.get("latitude", "lat").map(Collector::number);
      Optional<Double> east = node.get("longitude", "lon", "lng").map(Collector::number);
      if (north.isPresent() && east.isPresent()) {
        inDegrees &= Math.abs(north.get()) <= 90 && Math.abs(east.get()) <= 360;
        if (Math.abs(north.get()) + Math.abs(east.get()) < 1e100) {
          points.putIfAbsent(id, new Point(east.get(), north.get(), true));
        }
      }
    }

    @Override
    public void link(Element link) {

      try {
        links.add(
            new Link(link.ends(), link.get("directed").map(GraphSink::isTrue), attributes(link)));
      } catch (BadValue e) {
        throw e.at(link.place());
      }
    }

    @Override
    public void directed(boolean all) {
      directed = all;
    }

    @Override
    public void implicitNodes() {
      implicitNodes = true;
    }

    @Override
    public void note(String note) {
      notes.add(note);
    }

    /**
     * Builds the network. If one coordinate is out of range for degrees, none is taken as degrees.
     */
    Network build(Attributes defaults) {
      points.replaceAll((id, point) -> new Point(point.x(), point.y(), inDegrees));
      for (Link link : links) {
        if (implicitNodes) {
          builder.mention(link.arc().from());
          builder.mention(link.arc().to());
        }
        Attributes attributes = link.attributes();
        Point from = points.get(link.arc().from());
        Point to = points.get(link.arc().to());
        if (inDegrees
            && from != null
            && to != null
            && attributes.get(Attribute.DISTANCE).isEmpty()) {
          attributes = attributes.with(Attribute.DISTANCE, from.kilometresTo(to));
        }
        builder.link(
            link.arc(), !link.directed().orElse(directed), attributes.filledFrom(defaults));
      }
      builder.place(id -> Optional.ofNullable(points.get(id)));
      return builder.build();
    }

    private static Attributes attributes(Element link) {
      Attributes attributes = Attributes.NONE;
      for (Attribute attribute : Attribute.values()) {
        Optional<BigDecimal> value =
            link.get(fields(attribute)).map(attribute.dimension()::parseWithDefaultUnit);
        if (attribute == Attribute.RELIABILITY && value.isEmpty()) {
          value =
              DELIVERY_RATIOS.stream()
                  .flatMap(direction -> link.get(direction).stream())
                  .map(Dimension.FRACTION::parse)
                  .reduce(BigDecimal::multiply);
        }
        attributes = value.isPresent() ? attributes.with(attribute, value.get()) : attributes;
      }
      return attributes;
    }

    private static double number(String text) {
      try {
        return Double.parseDouble(text);
      } catch (NumberFormatException e) {
        return Double.NaN;
      }
    }
  }
}
