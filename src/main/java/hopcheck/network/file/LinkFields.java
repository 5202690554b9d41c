package hopcheck.network.file;

import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds a link's attributes under the names that files give them. */
final class LinkFields {
  private static final List<String> DELIVERY_RATIOS = List.of("source_tq", "target_tq");
  private static final String ZOO_SPEED = "linkspeed";

  /** Every field name under which a file can give a number for a link. */
  static final List<String> NUMERIC =
      Stream.concat(
              Arrays.stream(Attribute.values())
                  .flatMap(a -> Stream.concat(names(a).stream(), looseNames(a).stream())),
              DELIVERY_RATIOS.stream())
          .toList();

  private final Consumer<String> notes;

  LinkFields(Consumer<String> notes) {
    this.notes = notes;
  }

  /** The field names for an attribute. A bad value under one of these makes the file invalid. */
  private static List<String> names(Attribute attribute) {
    return switch (attribute) {
      case METRIC -> List.of("metric", "cost", "weight");
      case CAPACITY -> List.of("capacity", "linkspeedraw");
      case DISTANCE -> List.of("distance", "dist");
      case RELIABILITY, DELAY, LOSS, QUEUE, SCAN, PENALTY -> List.of(Words.of(attribute));
    };
  }

  /**
   * More field names for an attribute, which other tools also fill with words such as "high". A bad
   * value under one of these is skipped with a note.
   */
  private static List<String> looseNames(Attribute attribute) {
    return switch (attribute) {
      case CAPACITY -> List.of("bandwidth", ZOO_SPEED);
      case DELAY -> List.of("latency");
      case LOSS -> List.of("packet_loss", "packetloss", "loss_rate");
      default -> List.of();
    };
  }

  /** In a drawing, a bare number beside a link is its cost, unless the link states one. */
  static Element withLabelAsMetric(Element link, GraphSink graph) {
    if (link.firstOf(names(Attribute.METRIC)).isEmpty()
        && link.peek("label").matches("\\d++(?:\\.\\d++)?|\\.\\d++")) {
      graph.note("took the numbers in the links' labels as metrics");
      link.put("metric", link.get("label").orElseThrow());
    }
    return link;
  }

  Attributes read(Element link) {
    Attributes attributes = Attributes.NONE;
    for (Attribute attribute : Attribute.values()) {
      Optional<BigDecimal> value =
          link.firstOf(names(attribute))
              .flatMap(link::get)
              .map(text -> Units.parse(attribute.dimension(), text))
              .or(
                  () ->
                      link.firstOf(looseNames(attribute))
                          .flatMap(name -> loose(link, name, attribute)))
              .or(
                  () ->
                      attribute == Attribute.RELIABILITY ? deliveryRatio(link) : Optional.empty());
      attributes = value.isPresent() ? attributes.with(attribute, value.get()) : attributes;
    }
    if (link.firstOf(List.of("linkspeedraw")).isPresent()) {
      // The Topology Zoo repeats the speed in these two fields, so mark them as read.
      link.get(ZOO_SPEED);
      link.get("linkspeedunits");
    }
    return attributes;
  }

  private Optional<BigDecimal> loose(Element link, String name, Attribute attribute) {
    String text =
        link.get(name).orElseThrow()
            + (name.equals(ZOO_SPEED) ? link.get("linkspeedunits").orElse("") : "");
    try {
      BigDecimal value = attribute.validate(Units.parse(attribute.dimension(), text));
      if (attribute != Attribute.LOSS && text.matches(".*[0-9]")) {
        notes.accept(
            "took '%s' with no unit to be in %s"
                .formatted(name, attribute == Attribute.DELAY ? "seconds" : "bit/s"));
      }
      return Optional.of(value);
    } catch (BadValue e) {
      notes.accept(
          "did not read '%s' where its value cannot be a link's %s"
              .formatted(name, Words.of(attribute)));
      return Optional.empty();
    }
  }

  private static Optional<BigDecimal> deliveryRatio(Element link) {
    return DELIVERY_RATIOS.stream()
        .flatMap(direction -> link.get(direction).stream())
        .map(Dimension.FRACTION::parse)
        .reduce(BigDecimal::multiply);
  }
}
