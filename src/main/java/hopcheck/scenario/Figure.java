package hopcheck.scenario;

import hopcheck.harness.Cost;
import hopcheck.harness.Protocol;
import hopcheck.harness.Vocabulary;
import hopcheck.node.PacketKind;
import hopcheck.node.RouteError;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;

/** A named number that a run measures. */
public record Figure(String name, Dimension dimension) {
  public static final Figure BYTES_SENT = new Figure("bytes-sent", Dimension.SIZE);
  public static final Figure ROUTES = new Figure("routes", Dimension.NUMBER);
  public static final Figure ROUTE_METRIC = new Figure("route-metric", Dimension.ANY);
  public static final Figure SETUP_TIME = new Figure("setup-time", Dimension.TIME);

  public static final Figure SENT = new Figure("sent", Dimension.NUMBER);
  public static final Figure DELIVERED = new Figure("delivered", Dimension.NUMBER);

  public static final Figure DROP_RATE = new Figure("drop-rate", Dimension.FRACTION);
  public static final Figure INTERCEPTED = new Figure("intercepted", Dimension.FRACTION);
  public static final Figure OVERHEARD = new Figure("overheard", Dimension.FRACTION);
  public static final Figure MEAN_DELAY = new Figure("mean-delay", Dimension.TIME);
  public static final Figure GOODPUT = new Figure("goodput", Dimension.RATE);
  public static final Figure PACKET_HOPS = new Figure("packet-hops", Dimension.NUMBER);

  public static final Figure DELIVERY_RATIO = new Figure("delivery-ratio", Dimension.FRACTION);
  public static final Figure OVERHEAD = new Figure("overhead", Dimension.NUMBER);
  public static final Figure DISCOVERIES_FAILED =
      new Figure("discoveries-failed", Dimension.NUMBER);

  /** Why a data packet is dropped. */
  public enum Drop {
    QUEUE,
    LOSS,
    LINK_DOWN,
    NO_ROUTE,
    HOP_LIMIT,
    ADVERSARY
  }

  public static Figure of(Drop reason) {
    return new Figure("dropped-" + Words.of(reason), Dimension.NUMBER);
  }

  public static Figure of(Cost cost) {
    return new Figure(Words.of(cost), Dimension.NUMBER);
  }

  /** The figures that add up during a run. */
  public static List<Figure> counts(Vocabulary vocabulary) {
    List<Figure> counts = new ArrayList<>();
    vocabulary.packets().forEach(kind -> counts.add(sent(kind)));
    counts.add(BYTES_SENT);
    Arrays.stream(Cost.values()).map(Figure::of).forEach(counts::add);

    return counts;
  }

  public static Figure sent(PacketKind kind) {
    return new Figure(Words.lower(kind.name()) + "-sent", Dimension.NUMBER);
  }

  /** Every figure that a run of this protocol can have. */
  public static List<Figure> all(Protocol protocol) {
    List<Figure> all = new ArrayList<>(counts(protocol.vocabulary()));
    all.addAll(List.of(ROUTES, ROUTE_METRIC, SETUP_TIME));
    new TreeMap<>(protocol.figures())
        .forEach((name, dimension) -> all.add(new Figure(name, dimension)));
    all.addAll(List.of(SENT, DELIVERED));
    Arrays.stream(Drop.values()).map(Figure::of).forEach(all::add);
    all.addAll(List.of(DROP_RATE, INTERCEPTED, OVERHEARD, MEAN_DELAY, GOODPUT, PACKET_HOPS));
    all.addAll(List.of(DELIVERY_RATIO, OVERHEAD));
    if (!protocol.keepsTables()) {
      all.addAll(List.of(DISCOVERIES_FAILED, sent(RouteError.KIND)));
    }
    return all;
  }

  public static Figure named(String word, Protocol protocol) {
    List<Figure> all = all(protocol);
    List<String> names = all.stream().map(Figure::name).toList();
    return all.get(names.indexOf(Words.choose("figure", word, names)));
  }
}
