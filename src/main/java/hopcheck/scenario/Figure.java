package hopcheck.scenario;

import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Vocabulary;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.List;
import java.util.stream.Stream;

/** A named number that a run measures. */
public record Figure(String name, Dimension dimension) {
  public static final Figure BYTES_SENT = new Figure("bytes-sent", Dimension.SIZE);
  public static final Figure ROUTES = new Figure("routes", Dimension.NUMBER);
  public static final Figure ROUTE_METRIC = new Figure("route-metric", Dimension.ANY);
  public static final Figure SETUP_TIME = new Figure("setup-time", Dimension.TIME);

  public static Figure sent(PacketKind kind) {
    return new Figure(kind.name() + "-sent", Dimension.NUMBER);
  }

  static Figure named(String word, Vocabulary vocabulary) {
    List<Figure> all =
        Stream.concat(
                vocabulary.packets().stream().map(Figure::sent),
                Stream.of(BYTES_SENT, ROUTES, ROUTE_METRIC, SETUP_TIME))
            .toList();
    List<String> names = all.stream().map(Figure::name).toList();
    return all.get(names.indexOf(Words.choose("figure", word, names)));
  }
}
