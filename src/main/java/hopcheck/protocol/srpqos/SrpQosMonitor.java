package hopcheck.protocol.srpqos;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Route;
import hopcheck.protocol.SourceRoute;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The properties of section III, with the lemma's bounds. No node has this view of the truth. */
record SrpQosMonitor(Options options, Metrics metrics, Network network) {
  private static final String ACCURACY = "accuracy";
  private static final String LINK_ACCURACY = "link-accuracy";
  static final List<String> PROPERTIES =
      List.of(SourceRoute.LOOP_FREEDOM, SourceRoute.FRESHNESS, ACCURACY, LINK_ACCURACY);

  Route judge(Claim claim, Predicate<Arc> wasUp) {
    List<NodeId> path = claim.route();
    List<Arc> links = SourceRoute.links(path);
    boolean exists = links.stream().allMatch(network::has);
    List<Long> actual = links.stream().map(this::actual).toList();
    Map<String, String> violations = new LinkedHashMap<>(claim.faults(network, wasUp));
    if (exists) {
      inaccuracy(claim.metrics(), actual).ifPresent(why -> violations.put(ACCURACY, why));
      falseLink(claim.metrics(), links).ifPresent(why -> violations.put(LINK_ACCURACY, why));
    }
    Aggregate aggregate = options.aggregate();
    return new Route(
        path,
        links.size(),
        aggregate.valueOf(claim.metrics()),
        exists ? Optional.of(aggregate.valueOf(actual)) : Optional.empty(),
        violations);
  }

  /** A route with a link that does not exist has no true metric, so no accuracy judges it. */
  List<String> passedOver(List<List<NodeId>> routes, List<String> holding) {
    List<String> silent = Stream.of(ACCURACY, LINK_ACCURACY).filter(holding::contains).toList();
    return routes.stream()
        .filter(
            route -> !silent.isEmpty() && !SourceRoute.links(route).stream().allMatch(network::has))
        .map(network::path)
        .sorted()
        .limit(1)
        .map(
            route ->
                "%s is accepted and does not exist. That violates freshness, and is not judged by %s"
                    .formatted(route, Words.list(silent, "or")))
        .toList();
  }

  /** What is untrue in a packet's path and metrics, beyond the error of measuring. */
  List<String> falsehoods(List<NodeId> path, List<Long> claimed) {
    List<Arc> links = SourceRoute.links(path);
    List<String> falsehoods = new ArrayList<>();
    for (int i = 0; i < links.size(); i++) {
      Arc link = links.get(i);
      if (!network.has(link)) {
        falsehoods.add("there is no link " + name(link));
      } else if (claimed.size() == links.size()
          && Math.abs(claimed.get(i) - actual(link)) > options.error()) {
        falsehoods.add(name(link) + " is really " + options.aggregate().print(actual(link)));
      }
    }
    if (claimed.size() != links.size()) {
      falsehoods.add(mismatch(claimed, links));
    }
    return falsehoods;
  }

  private Optional<String> inaccuracy(List<Long> claimed, List<Long> actual) {
    Aggregate aggregate = options.aggregate();
    BigInteger k = BigInteger.valueOf(actual.size());
    BigInteger bound = linkBound(actual.size()).multiply(aggregate.isSum() ? k : BigInteger.ONE);
    return excess("the route", claimed, actual, bound);
  }

  private Optional<String> falseLink(List<Long> claimed, List<Arc> links) {
    if (claimed.size() != links.size()) {
      return Optional.of(mismatch(claimed, links));
    }
    return IntStream.range(0, links.size())
        .mapToObj(
            i ->
                excess(
                    name(links.get(i)),
                    List.of(claimed.get(i)),
                    List.of(actual(links.get(i))),
                    linkBound(links.size())))
        .flatMap(Optional::stream)
        .findFirst();
  }

  /** kε + δ*. For sums, the lemma's εk² + kδ* is k times this. */
  private BigInteger linkBound(int k) {
    return BigInteger.valueOf(options.epsilon())
        .multiply(BigInteger.valueOf(k))
        .add(BigInteger.valueOf(options.error()));
  }

  private Optional<String> excess(
      String what, List<Long> claimed, List<Long> actual, BigInteger bound) {
    Aggregate aggregate = options.aggregate();
    if (aggregate.of(claimed).subtract(aggregate.of(actual)).abs().compareTo(bound) < 0) {
      return Optional.empty();
    }
    return Optional.of(
        "%s is believed to be %s and is really %s; the error%s must be below %s"
            .formatted(
                what,
                Dimension.NUMBER.print(aggregate.valueOf(claimed)),
                Dimension.NUMBER.print(aggregate.valueOf(actual)),
                aggregate == Aggregate.PRODUCT ? " of its logarithm" : "",
                Aggregate.ADD.print(bound.longValueExact())));
  }

  private long actual(Arc link) {
    return metrics.of(link.from(), link.to()).actual();
  }

  private String name(Arc link) {
    return network.path(List.of(link.from(), link.to()));
  }

  private static String mismatch(List<Long> claimed, List<Arc> links) {
    return Words.count(claimed.size(), "metric") + " for " + Words.count(links.size(), "link");
  }
}
