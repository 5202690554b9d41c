package hopcheck.engine;

import hopcheck.harness.Edit;
import hopcheck.harness.Frame;
import hopcheck.harness.Transmission;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Query;
import hopcheck.result.LogEntry;
import hopcheck.scenario.Scenario;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes each event of a run to a listener, and stores none. It is off until it has a listener, and
 * callers ask {@link #isOn} before they put an event into words.
 */
public final class EventLog {
  private final Scenario scenario;
  private final Supplier<Optional<Duration>> clock;
  private @Nullable Consumer<LogEntry> listener;

  public EventLog(Scenario scenario, Supplier<Optional<Duration>> clock) {
    this.scenario = scenario;
    this.clock = clock;
  }

  public void turnOn(Consumer<LogEntry> newListener) {
    listener = newListener;
  }

  public boolean isOn() {
    return listener != null;
  }

  /** Logs what a node does. The words follow the node's name. */
  public void add(NodeId node, String event, String words, Map<String, ?> details) {
    add(Optional.of(node), event, name(node) + " " + words, details);
  }

  public void add(Optional<NodeId> node, String event, String text, Map<String, ?> details) {
    if (listener != null) {
      listener.accept(new LogEntry(clock.get(), node, event, text, details));
    }
  }

  /** Logs what a node does with a routing packet. The packet's fields follow the words. */
  public void add(
      NodeId node, String event, String words, Transmission<?> packet, Map<String, ?> more) {
    Frame<?> frame = packet.frame();
    Map<String, Object> details = new LinkedHashMap<>();
    details.put("packet", frame.kind().name());
    details.put("sender", frame.sender().text());
    frame.to().ifPresent(to -> details.put("to", to.text()));
    details.put("fields", byField(packet.toEdits()));
    details.putAll(new TreeMap<>(more));
    Query query = frame.packet().query();
    add(node, event, words + inBrackets(query.ends(), packet.format()), details);
  }

  public void addArrival(NodeId node, Transmission<?> packet) {
    add(
        node,
        "receive",
        (scenario.isFor(packet.frame(), node) ? "receives " : "overhears ")
            + nameOf(packet.frame()),
        packet,
        Map.of());
  }

  /**
   * Logs a node's rejection of a packet. Its state shows what it compared, and is empty if an
   * adversary has screened the packet.
   */
  public void addRejection(
      NodeId node, Transmission<?> packet, String check, Optional<Value.Fields> state) {
    String compared = packet.explain(check, node, state);
    add(
        node,
        "reject",
        "rejects "
            + nameOf(packet.frame())
            + " by "
            + check
            + (compared.isEmpty() ? "" : ": " + compared)
            + (state.isEmpty() ? ". As an independent adversary, it may not use the packet" : ""),
        packet,
        Map.of("check", check, "compared", compared));
  }

  /** A frame that has arrived, as in "rrep from M". */
  public String nameOf(Frame<?> frame) {
    return frame.kind().name() + " from " + name(frame.sender());
  }

  /** The end of a log line about a packet, as in " [S -> T: fields]". */
  public String inBrackets(Arc ends, String fields) {
    return " [" + name(ends.from()) + " -> " + name(ends.to()) + ": " + fields + "]";
  }

  public String name(NodeId node) {
    return scenario.network().format(node);
  }

  static Map<String, List<String>> byField(List<Edit> edits) {
    Map<String, List<String>> fields = new LinkedHashMap<>();
    edits.forEach(edit -> fields.put(edit.field(), edit.values()));
    return fields;
  }
}
