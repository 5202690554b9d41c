package hopcheck.sim.traffic;

import hopcheck.engine.EventLog;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Figure.Drop;
import hopcheck.text.Words;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes what happens to data packets to the run's log. */
record DataLog(EventLog log) {
  void sent(NodeId node, NodeId next, DataPacket packet) {
    if (log.isOn()) {
      add(node, "send", "sends data to " + log.name(next), packet, Map.of("to", next.text()));
    }
  }

  void received(NodeId node, NodeId from, DataPacket packet) {
    if (log.isOn()) {
      add(
          node,
          "receive",
          "receives data from " + log.name(from),
          packet,
          Map.of("sender", from.text()));
    }
  }

  void waits(NodeId node, DataPacket packet) {
    if (log.isOn()) {
      add(node, "wait", "has no route, and puts data in its send buffer", packet, Map.of());
    }
  }

  /** Logs a drop, naming the reason by its figure, such as dropped-queue. */
  void dropped(NodeId node, Drop reason, DataPacket packet) {
    if (log.isOn()) {
      String figure = Figure.of(reason).name();
      add(node, "drop", "drops data, which counts as " + figure, packet, Map.of("figure", figure));
    }
  }

  private void add(
      NodeId node, String event, String words, DataPacket packet, Map<String, String> more) {
    Arc ends = packet.lane.pair().ends();
    Map<String, Object> details = new TreeMap<>(more);
    details.put("packet", PacketKind.DATA.name());
    details.put("bytes", packet.size);
    details.put(
        "fields",
        new TreeMap<>(
            Map.of("source", List.of(ends.from().text()), "target", List.of(ends.to().text()))));
    log.add(node, event, words + log.inBrackets(ends, Words.count(packet.size, "byte")), details);
  }
}
