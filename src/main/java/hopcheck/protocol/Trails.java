package hopcheck.protocol;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The paths by which a distance-vector packet could have come, each from its maker on. There is one
 * until an adversary sends the packet, since it may have heard the same bytes more than once. No
 * packet has these on the wire, no check reads them and no script can choose among them.
 */
public record Trails(List<Trail> all) {
  /** The packet's field in the model and in traces. */
  public static final String FIELD = "paths";

  /** The edit that named one path in the first release. It is still read, and does nothing. */
  public static final String OLD_EDIT = "path";

  /** Colluders that pass a reply round and round would double its paths with each turn. */
  private static final int MOST = 256;

  /** The properties of the DV-SRP paper's section IV. */
  public enum Property {
    LOOP_FREEDOM,
    FRESHNESS,
    LENGTH
  }

  /**
   * The paths of a frame that an adversary has heard, and whether the frame was sent to it for the
   * route at hand.
   */
  public record Heard(Trails trails, boolean addressed) {}

  public static Trails from(NodeId maker) {
    return new Trails(List.of(Trail.from(maker)));
  }

  public Trails then(NodeId next) {
    return new Trails(
        all.size() == 1
            ? List.of(all.get(0).then(next))
            : all.stream().map(trail -> trail.then(next)).toList());
  }

  /**
   * Operator Onward. To overhear a reply that it has passed on already makes no loop: only a node
   * that sends the reply back to the adversary does.
   */
  public static List<Trail> onward(NodeId adversary, List<Heard> heard) {
    return heard.stream()
        .sorted(Comparator.comparing(frame -> !frame.addressed()))
        .flatMap(
            frame ->
                frame.trails().all.stream()
                    .filter(trail -> frame.addressed() || !trail.nodes().contains(adversary)))
        .map(trail -> trail.then(adversary))
        .toList();
  }

  /** Operator Paths. With no way to have heard the packet, the adversary has made it. */
  public static Trails of(NodeId adversary, List<Trail> onward, boolean couldMake) {
    Stream<Trail> made =
        Stream.of(Trail.from(adversary)).filter(own -> couldMake || onward.isEmpty());
    return new Trails(Stream.concat(onward.stream(), made).distinct().limit(MOST).toList());
  }

  /** Of a frame that a repeater has heard, once or more, and sends again bit for bit. */
  public static Trails repeated(NodeId repeater, List<Trails> originals) {
    return of(
        repeater,
        originals.stream().flatMap(trails -> trails.then(repeater).all.stream()).toList(),
        false);
  }

  /** The one for a story to tell: for choice, one with as many nodes as the packet has counted. */
  public List<NodeId> likeliest(int nodes) {
    return preferring(all.stream().map(Trail::nodes).toList(), path -> path.size() == nodes).get(0);
  }

  public boolean couldBeginAt(NodeId maker) {
    return all.stream().anyMatch(trail -> trail.nodes().get(0).equals(maker));
  }

  public Value describe() {
    return Value.set(all, trail -> Value.sequence(trail.nodes(), Value::of));
  }

  /**
   * Operator Routes: judges a reply that has reached the source, by its most innocent path. One
   * path must answer for every property, so a reply that fits none with both is never cleared.
   *
   * @param hops what the source believes, in a protocol that counts
   * @param fresh whether the destination made the reply after the source asked
   * @param preferred the properties that the path is to keep if any can, the weightiest first
   */
  public Route judge(
      Query query,
      OptionalInt hops,
      boolean fresh,
      List<Property> preferred,
      Network network,
      History history) {
    List<Route> routes =
        all.stream().map(trail -> judge(trail, query, hops, fresh, network, history)).toList();
    for (Property property : preferred) {
      routes = preferring(routes, keeps(property));
    }
    return routes.get(0);
  }

  private static Predicate<Route> keeps(Property property) {
    return route -> !route.violations().containsKey(Words.of(property));
  }

  private static <T> List<T> preferring(List<T> all, Predicate<T> good) {
    return all.stream().anyMatch(good) ? all.stream().filter(good).toList() : all;
  }

  private static Route judge(
      Trail trail,
      Query query,
      OptionalInt believed,
      boolean fresh,
      Network network,
      History history) {
    List<NodeId> path = new ArrayList<>(trail.then(query.source()).nodes());
    Collections.reverse(path);
    int crossed = path.size() - 1;
    int hops = believed.orElse(crossed);
    Optional<String> gap = gap(query, path, network, history);
    Map<String, String> violations = new LinkedHashMap<>();
    loop(path, history.correct())
        .ifPresent(
            loop ->
                violations.put(
                    Words.of(Property.LOOP_FREEDOM),
                    "the route has the loop " + network.path(loop)));
    if (!fresh) {
      violations.put(
          Words.of(Property.FRESHNESS),
          network.name(query.target()) + " made no such reply after it was asked for");
    }
    if (gap.isPresent() || hops != crossed) {
      violations.put(
          Words.of(Property.LENGTH),
          "the route is believed to have "
              + Words.count(hops, "hop")
              + ", and "
              + gap.orElse("the reply crossed " + Words.count(crossed, "link")));
    }
    return new Route(
        path,
        hops,
        BigDecimal.valueOf(hops),
        gap.isPresent() ? Optional.empty() : Optional.of(BigDecimal.valueOf(crossed)),
        violations);
  }

  private static Optional<String> gap(
      Query query, List<NodeId> path, Network network, History history) {
    NodeId maker = path.get(path.size() - 1);
    if (!maker.equals(query.target())) {
      return Optional.of("the reply began at " + network.name(maker));
    }
    return IntStream.range(1, path.size())
        .filter(i -> !history.wasUp().test(new Arc(path.get(i), path.get(i - 1))))
        .mapToObj(i -> "there was no link " + network.path(path.subList(i - 1, i + 1)))
        .findFirst();
  }

  private static Optional<List<NodeId>> loop(List<NodeId> path, Predicate<NodeId> correct) {
    return IntStream.range(0, path.size())
        .mapToObj(i -> path.subList(i, path.lastIndexOf(path.get(i)) + 1))
        .filter(part -> part.size() > 1 && part.stream().anyMatch(correct))
        .findFirst();
  }
}
