package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.SourceRoute;
import hopcheck.node.Trail;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Judges the property "optimality" for one run: no path is better than the route that a source ends
 * up believing to be its best. A path counts if each of its links was up at some moment between the
 * start of the discovery and that route's acceptance.
 */
public final class Optimality {
  public static final String NAME = "optimality";

  /** Computes and compares the true metrics of paths. */
  public interface Scale {
    /** The value of the empty path. */
    BigDecimal start();

    BigDecimal extend(BigDecimal path, Arc link);

    /** Orders values, the best first. */
    Comparator<BigDecimal> order();

    String print(BigDecimal value);

    /** The path's true value, unless it has a loop or a link that does not exist. */
    default Optional<BigDecimal> valueOf(List<NodeId> path, Network network) {
      BigDecimal value = start();
      for (int i = 1; i < path.size(); i++) {
        Arc link = new Arc(path.get(i - 1), path.get(i));
        if (!network.has(link)) {
          return Optional.empty();
        }
        value = extend(value, link);
      }
      return new HashSet<>(path).size() == path.size() ? Optional.of(value) : Optional.empty();
    }
  }

  private record Choice(BigDecimal believed, Optional<String> fault) {}

  private record PartialPath(BigDecimal value, Trail trail) {}

  /**
   * The precision of comparisons. Products are rounded at each link, so equal ones can differ in
   * later digits.
   */
  private static final MathContext COMPARED = new MathContext(28);

  private final Network network;
  private final Scale scale;
  private final SortedMap<Integer, Choice> choices = new TreeMap<>();

  public Optimality(Network network, Scale scale) {
    this.network = network;
    this.scale = scale;
  }

  /**
   * Notes an accepted route. Of two that seem equally good, the source may take either, so the
   * faulty one counts.
   */
  public void accepted(List<NodeId> route, BigDecimal believed, History<?> history) {
    Choice known = choices.get(history.discovery());
    int order = known == null ? -1 : scale.order().compare(believed, known.believed());
    if (known == null || order < 0 || (order == 0 && known.fault().isEmpty())) {
      choices.put(history.discovery(), new Choice(believed, fault(route, history.wasUp())));
    }
  }

  public Map<String, String> verdict() {
    return choices.values().stream()
        .flatMap(choice -> choice.fault().stream())
        .findFirst()
        .map(why -> Map.of(NAME, why))
        .orElse(Map.of());
  }

  public Optional<BigDecimal> bestValue(Arc ends, Predicate<Arc> wasUp) {
    return best(ends.from(), ends.to(), wasUp).map(PartialPath::value);
  }

  private Optional<String> fault(List<NodeId> route, Predicate<Arc> wasUp) {
    Optional<BigDecimal> actual = scale.valueOf(route, network);
    if (actual.isEmpty()) {
      return Optional.of(network.path(route) + " is no path of this network");
    } else if (!SourceRoute.links(route).stream().allMatch(wasUp)) {
      return Optional.of(
          network.path(route) + " has a link that was down throughout the discovery");
    }
    return best(route.get(0), route.get(route.size() - 1), wasUp)
        .filter(
            best ->
                scale.order().compare(best.value().round(COMPARED), actual.get().round(COMPARED))
                    < 0)
        .map(
            best ->
                "the route %s is worth %s, and %s is worth %s"
                    .formatted(
                        network.path(route),
                        scale.print(actual.get()),
                        network.path(best.trail().nodes()),
                        scale.print(best.value())));
  }

  /** Dijkstra's algorithm. */
  private Optional<PartialPath> best(NodeId source, NodeId target, Predicate<Arc> wasUp) {
    Set<NodeId> done = new HashSet<>();
    Queue<PartialPath> open =
        new PriorityQueue<>(Comparator.comparing(PartialPath::value, scale.order()));
    open.add(new PartialPath(scale.start(), Trail.from(source)));
    for (PartialPath label = open.poll(); label != null; label = open.poll()) {
      NodeId node = label.trail().last();
      if (node.equals(target)) {
        return Optional.of(label);
      } else if (done.add(node)) {
        for (NodeId next : network.neighbours(node)) {
          Arc link = new Arc(node, next);
          if (!done.contains(next) && wasUp.test(link)) {
            open.add(new PartialPath(scale.extend(label.value(), link), label.trail().then(next)));
          }
        }
      }
    }
    return Optional.empty();
  }
}
