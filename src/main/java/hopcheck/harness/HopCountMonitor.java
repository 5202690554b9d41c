package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.Query;
import hopcheck.node.SourceRoute;
import hopcheck.node.Trail;
import hopcheck.node.Trails;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Judges the routes of a protocol that counts hops, by the properties of the DV-SRP paper's section
 * IV. A reply lists no route, so it is judged by the paths that it could have come by.
 */
public abstract class HopCountMonitor<P extends Packet> implements PropertyMonitor<P> {

  private final Network network;
  private final List<String> preferred;

  /**
   * The list has the properties that the path chosen is to keep if any can, the weightiest first.
   *
   * @param preferred the properties by which to choose among a reply's possible paths, the most
   *     important first. Paths that satisfy a property are preferred
   */
  protected HopCountMonitor(Network network, List<String> preferred) {
    this.network = network;
    this.preferred = preferred;
  }

  protected abstract Trails trails(P reply);

  /** The number of hops that the source believes in, if the protocol gives it one. */
  protected abstract OptionalLong believedHops(P reply);

  /** Whether the accepted reply derives from {@code answer}, which the destination has sent. */
  protected abstract boolean stemsFrom(P reply, P answer);

  /**
   * Judges a reply by the possible path that is most favourable to the protocol, as TLA+ operator
   * MostInnocent does. The same path is used for every property, so a reply is never cleared by one
   * path for its length and by another for its loops.
   */
  @Override
  public Optional<Route> accepted(P reply, History<P> history) {
    List<Route> routes =
        trails(reply).all().stream().map(trail -> judge(trail, reply, history)).toList();
    for (String property : preferred) {
      List<Route> keeping =
          routes.stream().filter(route -> !route.violations().containsKey(property)).toList();
      routes = keeping.isEmpty() ? routes : keeping;
    }
    Route route = routes.get(0);
    if (believedHops(reply).isEmpty()) {
      route.violations().remove(Route.LENGTH);
    }
    return Optional.of(route);
  }

  private Route judge(Trail trail, P reply, History<P> history) {
    Query query = reply.query();
    List<NodeId> path = new ArrayList<>(trail.then(query.source()).nodes());
    Collections.reverse(path);
    int crossed = path.size() - 1;
    long hops = believedHops(reply).orElse(crossed);
    Optional<String> gap = gap(query, path, history.wasUp());
    Map<String, String> violations = new LinkedHashMap<>();
    loop(path, history.correct())
        .ifPresent(
            loop ->
                violations.put(Route.LOOP_FREEDOM, "the route has the loop " + network.path(loop)));
    if (history.sentByTarget().stream().noneMatch(answer -> stemsFrom(reply, answer))) {
      violations.put(
          Route.FRESHNESS,
          network.name(query.target()) + " made no such reply after it was asked for");
    }
    if (gap.isPresent() || hops != crossed) {
      violations.put(
          Route.LENGTH,
          "the route is believed to have %s, and %s"
              .formatted(
                  Words.count(hops, "hop"),
                  gap.orElse("the reply crossed " + Words.count(crossed, "link"))));
    }
    return new Route(
        path,
        hops,
        BigDecimal.valueOf(hops),
        gap.isPresent() ? Optional.empty() : Optional.of(BigDecimal.valueOf(crossed)),
        Route.unmeasured(path, link -> history.wasUp().test(link.reversed())),
        violations);
  }

  /** Why the reply cannot really have travelled this path from the destination, if it cannot. */
  private Optional<String> gap(Query query, List<NodeId> path, Predicate<Arc> wasUp) {
    NodeId maker = path.get(path.size() - 1);
    if (!maker.equals(query.target())) {
      return Optional.of("the reply began at " + network.name(maker));
    }
    return SourceRoute.links(path).stream()
        .filter(link -> !wasUp.test(link.reversed()))
        .map(link -> "there was no link " + network.format(link))
        .findFirst();
  }

  /** The first loop that includes a correct node. The paper allows loops among adversaries. */
  private static Optional<List<NodeId>> loop(List<NodeId> path, Predicate<NodeId> correct) {
    return IntStream.range(0, path.size())
        .mapToObj(i -> path.subList(i, path.lastIndexOf(path.get(i)) + 1))
        .filter(part -> part.size() > 1 && part.stream().anyMatch(correct))
        .findFirst();
  }
}
