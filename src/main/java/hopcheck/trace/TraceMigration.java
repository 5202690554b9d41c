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

/** Opens the traces of versions 1 and 2, and compares them with the model as far as they go. */
final class TraceMigration {
  private static final Value TABLES = Value.of(Route.TABLES);

  private TraceMigration() {}

  /** Before version 3, hopcheck wrote no state of a baseline's nodes. */
  static boolean lacksNodes(JsonNode trace) {
    return trace.at("/#meta/source").asText().equals("hopcheck")
        && trace.at("/#meta/version").asInt(1) < 3
        && trace.path("vars").size() == ItfReader.SHARED.size();
  }

  /**
   * Rewrites the states of a file in today's form.
   *
   * @param examples a packet of each kind, as it is today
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
    // Version 1 judged a reply by the one path that its sender named, and so could see false loops.
    if (namedPaths) {
      states.findParents("broken").forEach(state -> ((ObjectNode) state).remove("broken"));
    }
  }

  /** Such a packet had paths, and no flags for a hash or a relay's signature that is not valid. */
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
   * The model's trace without what the file may be too old to have: route-tables, and the nodes.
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
