package hopcheck.harness.conservation;

import hopcheck.harness.Pretence;
import hopcheck.harness.Unaccounted;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.conservation.Parameters;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The figures of a timed run of flow conservation, from what the adversaries really did. */
final class AuditFigures {
  static final String ESTIMATE = "loss-estimate";
  static final String TOLERANCE = "tolerance";
  static final String DETECTION_TIME = "detection-time";
  static final String DISTRUST = "distrust";
  static final String RANK = "dropper-rank";

  private final Network network;
  private final Parameters parameters;
  private final Map<NodeId, GroundTruth> truth;
  private final Map<NodeId, Set<Pretence>> pretences;

  /** For each adversary that has been caught, the nanoseconds from its first drop until then. */
  private final Map<NodeId, Long> delays = new HashMap<>();

  AuditFigures(
      Network network,
      Parameters parameters,
      Map<NodeId, GroundTruth> truth,
      Map<NodeId, Set<Pretence>> pretences) {
    this.network = network;
    this.parameters = parameters;
    this.truth = truth;
    this.pretences = pretences;
  }

  void caught(NodeId dropper, long delay) {
    delays.putIfAbsent(dropper, delay);
  }

  Map<String, BigDecimal> of(Map<NodeId, Long> distrust, List<Unaccounted> ranking) {
    Map<String, BigDecimal> figures = new HashMap<>();
    figures.put(
        DISTRUST, BigDecimal.valueOf(distrust.values().stream().mapToLong(level -> level).sum()));
    truth.entrySet().stream()
        .mapToLong(e -> e.getValue().tolerance(e.getKey(), parameters))
        .max()
        .ifPresent(bytes -> figures.put(TOLERANCE, BigDecimal.valueOf(bytes)));
    delays.values().stream()
        .max(Long::compare)
        .filter(
            longest ->
                delays.size() == truth.values().stream().filter(its -> its.firstDrop >= 0).count())
        .ifPresent(
            nanos -> figures.put(DETECTION_TIME, Dimension.seconds(Duration.ofNanos(nanos))));
    long entrusted = truth.values().stream().mapToLong(GroundTruth::entrusted).sum();
    if (entrusted > 0) {
      long discrepancy =
          truth.entrySet().stream()
              .mapToLong(
                  e -> e.getValue().discrepancy(pretences.getOrDefault(e.getKey(), Set.of())))
              .sum();
      figures.put(ESTIMATE, Dimension.rounded((double) discrepancy / (double) entrusted));
    }
    truth.entrySet().stream()
        .filter(e -> !parameters.published() && e.getValue().firstDrop >= 0)
        .mapToLong(dropper -> rank(dropper.getKey(), ranking))
        .max()
        .ifPresent(rank -> figures.put(RANK, BigDecimal.valueOf(rank)));
    return figures;
  }

  /** One more than the number of correct nodes that look at least as bad as the dropper. */
  private long rank(NodeId dropper, List<Unaccounted> ranking) {
    Map<NodeId, Double> shares = new HashMap<>();
    ranking.forEach(node -> shares.put(node.node(), node.share()));
    double its = shares.getOrDefault(dropper, 0.0);
    return 1
        + network.nodes().stream()
            .filter(node -> !truth.containsKey(node) && shares.getOrDefault(node, 0.0) >= its)
            .count();
  }
}
