package hopcheck.harness.conservation;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.conservation.Parameters;
import hopcheck.text.BadValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** How much each link can buffer and carry in a timed run, in bytes and nanoseconds. */
final class Allowances implements BiFunction<NodeId, NodeId, Parameters.Allowance> {
  private final Network network;

  private final int largestPacket;
  private final boolean slack;

  /** For each node, the longest that an advertisement takes between it and a neighbour. */
  private final Map<NodeId, Long> latencies = new HashMap<>();

  Allowances(Network network, Detours detours, int largestPacket, boolean slack) {
    this.network = network;
    this.largestPacket = largestPacket;
    this.slack = slack;
    Arc unbounded = network.values(Attribute.CAPACITY).get(Optional.empty());
    if (unbounded != null) {
      throw new BadValue(
          "flow-conservation needs each link's capacity, and "
              + network.format(unbounded)
              + " has none",
          "as in: S -- A -- T capacity 1Mbps");
    }
    network
        .arcs()
        .forEach(
            (arc, link) ->
                List.of(arc.from(), arc.to())
                    .forEach(
                        end ->
                            latencies.merge(
                                end,
                                Math.max(link.latencyNanos(), detours.latency(arc)),
                                Math::max)));
  }

  long longestDrain() {
    return network.arcs().keySet().stream()
        .mapToLong(arc -> apply(arc.from(), arc.to()).drain())
        .max()
        .orElse(0);
  }

  long latency() {
    return latencies.values().stream().mapToLong(nanos -> nanos).max().orElse(0);
  }

  /**
   * A link's allowance. Its slack, the bytes by which two honest ends may disagree, is a full
   * queue, a full wire, what arrives while an advertisement travels, and a packet at each end of
   * the interval.
   */
  @Override
  public Parameters.Allowance apply(NodeId one, NodeId other) {
    List<Attributes> directions =
        Stream.of(new Arc(one, other), new Arc(other, one))
            .flatMap(arc -> network.attributes(arc).stream())
            .toList();
    if (directions.isEmpty()) {
      return new Parameters.Allowance(0, 0, 0, Parameters.Allowance.Kind.ABSENT);
    }
    double rate = largest(directions, Attribute.CAPACITY) / Byte.SIZE / 1e9;
    long latency = Math.max(latencies.getOrDefault(one, 0L), latencies.getOrDefault(other, 0L));
    double queued = (Math.max(1, largest(directions, Attribute.QUEUE)) + 2) * largestPacket;
    double room = queued + 2 * rate * (double) latency;
    double slowest =
        directions.stream()
                .mapToDouble(link -> largest(List.of(link), Attribute.CAPACITY))
                .min()
                .orElseThrow()
            / Byte.SIZE
            / 1e9;
    return new Parameters.Allowance(
        rate,
        slack ? (long) Math.min(1e15, Math.ceil(room)) : 0,
        (long) Math.min(1e17, Math.ceil(queued / slowest) + 2.0 * latency),
        directions.size() == 2
            ? Parameters.Allowance.Kind.TWO_WAY
            : network.has(new Arc(one, other))
                ? Parameters.Allowance.Kind.OUTBOUND
                : Parameters.Allowance.Kind.INBOUND);
  }

  private static double largest(List<Attributes> directions, Attribute attribute) {
    return directions.stream()
        .mapToDouble(link -> link.get(attribute).orElseThrow().doubleValue())
        .max()
        .orElseThrow();
  }
}
