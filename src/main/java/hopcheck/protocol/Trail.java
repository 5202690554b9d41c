package hopcheck.protocol;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that a distance-vector reply has crossed. No packet has this on the wire and no check
 * reads it: it is the truth that the properties are judged by.
 */
public record Trail(NodeId last, @Nullable Trail earlier) {
  /** The properties of the DV-SRP paper's section IV. */
  public enum Property {
    LOOP_FREEDOM,
    FRESHNESS,
    LENGTH
  }

  public static Trail from(NodeId first) {
    return new Trail(first, null);
  }

  public Trail then(NodeId next) {
    return new Trail(next, this);
  }

  /** From the reply's maker on. */
  public List<NodeId> nodes() {
    Deque<NodeId> nodes = new ArrayDeque<>();
    for (Trail rest = this; rest != null; rest = rest.earlier) {
      nodes.addFirst(rest.last);
    }
    return List.copyOf(nodes);
  }

  /** The one that a 'path' edit names, if it is among those possible, and otherwise the last. */
  public static Trail choose(List<Trail> possible, List<NodeId> named) {
    return possible.stream()
        .filter(trail -> trail.nodes().equals(named))
        .findFirst()
        .orElse(possible.get(possible.size() - 1));
  }

  /**
   * Judges a reply that has crossed this trail to the source.
   *
   * @param hops what the source believes
   * @param fresh whether the destination made the reply after the source asked
   */
  public Route judge(Query query, int hops, boolean fresh, Network network, History history) {
    List<NodeId> path = new ArrayList<>(then(query.source()).nodes());
    Collections.reverse(path);
    int crossed = path.size() - 1;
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
