package hopcheck.protocol.delay;

import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Frame;
import hopcheck.protocol.History;
import hopcheck.protocol.Optimality;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PropertyMonitor;
import hopcheck.protocol.Query;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The two promises of section 4.1: the best route, at one broadcast for each node. */
final class DelayMonitor implements PropertyMonitor {
  static final String SINGLE_BROADCAST = "single-broadcast";

  private final Network network;
  private final Optimality optimality;
  private final Map<Query, Set<NodeId>> broadcasters = new HashMap<>();

  DelayMonitor(Network network, Weights weights) {
    this.network = network;
    this.optimality = new Optimality(network, weights);
  }

  @Override
  public Map<String, String> transmitted(Frame frame) {
    boolean again =
        frame.to().isEmpty()
            && !broadcasters
                .computeIfAbsent(frame.packet().query(), query -> new HashSet<>())
                .add(frame.sender());
    return again
        ? Map.of(
            SINGLE_BROADCAST, network.path(List.of(frame.sender())) + " broadcasts a request twice")
        : Map.of();
  }

  @Override
  public void accepted(Packet packet, History history) {
    Message rrep = (Message) packet;
    optimality.accepted(rrep.route(), rrep.metric().orElse(BigDecimal.ZERO), history);
  }

  @Override
  public Map<String, String> settled() {
    return optimality.verdict();
  }
}
