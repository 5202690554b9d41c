package hopcheck.trace;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.harness.PacketPaths;
import hopcheck.harness.Route;
import hopcheck.harness.Value;
import hopcheck.harness.Vocabulary;
import hopcheck.scenario.ScenarioMigration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads trace files of format versions 1 and 2, and limits comparisons to what they contain. */
final class TraceMigration {
  private static final Value TABLES = Value.of(Route.TABLES);

  private TraceMigration() {}

  /** Whether the file has no node states, as with AODV, S-AODV and ARAN in versions 1 and 2. */
  static boolean lacksNodes(JsonNode trace) {
    return trace.at("/#meta/source").asText().equals("hopcheck")
        && trace.at("/#meta/version").asInt(1) < 3
        && trace.path("vars").size() == ItfReader.SHARED.size();
  }

  /**
   * Rewrites the states of a file in the current format.
   *
   * @param examples a packet of each kind, in the current format
   */
  static void upgrade(JsonNode trace, Vocabulary protocol, List<Value.Fields> examples) {
    JsonNode states = trace.path("states");
    boolean namedPaths = false;
    for (JsonNode json : states.findValues("packet")) {
      if (json instanceof ObjectNode packet && ScenarioMigration.hadPath(protocol)) {
        namedPaths |= packet.remove(ScenarioMigration.PATH) != null;
        if (lacksNodes(trace)) {
          upgradeBaseline(packet, examples.get(0));
        }
      }
    }
    // A version 1 file judges a reply by the one path that its sender names, so it may list false
    // loops. Drop its verdicts.
    if (namedPaths) {
      states.findParents("broken").forEach(state -> ((ObjectNode) state).remove("broken"));
    }
  }

  /** Removes an old baseline packet's paths, and adds the flags that it lacks, as false. */
  private static void upgradeBaseline(ObjectNode packet, Value.Fields example) {
    packet.remove(PacketPaths.FIELD);
    example
        .fields()
        .forEach(
            (name, value) -> {
              if (value.equals(Value.of(false)) && !packet.has(name)) {
                packet.put(name, false);
              }
            });
  }

  /**
   * The model's trace, without what the file lacks and may be too old to have: violations of
   * route-tables, and the states of nodes.
   */
  static Trace asFarAs(Trace file, Trace model) {
    boolean judgesTables =
        file.states().stream()
            .map(Trace.State::shared)
            .anyMatch(
                shared -> shared.has("broken") && shared.get("broken").elements().contains(TABLES));
    boolean hasNodes = !file.states().get(0).changed().isEmpty();
    List<Trace.State> states = new ArrayList<>();
    for (Trace.State state : model.states()) {
      Set<Value> broken = new HashSet<>(state.shared().get("broken").elements());
      broken.removeIf(name -> !judgesTables && name.equals(TABLES));
      states.add(
          new Trace.State(
              state.shared().with("broken", new Value.SetOf(broken)),
              hasNodes ? state.changed() : Map.of()));
    }
    return new Trace(states);
  }
}
