package hopcheck.trace;

import com.fasterxml.jackson.databind.JsonNode;
import hopcheck.engine.Systems;
import hopcheck.harness.TransitionSystem;
import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.JsonInput;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Reads a trace in the Informal Trace Format, and checks that TLC can be given its steps. */
public final class ItfReader {
  static final List<String> SHARED = List.of("step", "outcome", "broken");
  private final Scenario scenario;
  private final Set<String> nodeVariables;
  private final TraceFields fields;

  /** For each action, a step of the right shape. */
  private final Map<String, Value> shapes = new TreeMap<>();

  private final Map<NodeId, Value> current = new HashMap<>();

  private ItfReader(Scenario scenario, boolean stateless) {
    this.scenario = scenario;
    this.fields = TraceFields.of(scenario);
    TransitionSystem system = Systems.start(scenario, scenario.deploy());
    NodeId correct = scenario.pairs().get(0).from();
    nodeVariables = stateless ? Set.of() : system.execution().state(correct).fields().keySet();
    shapes.put("init", Value.action("init"));
    for (Value.Fields step : system.exampleSteps()) {
      if (step.has("frame")) {
        Value.Fields frame = step.record("frame");

        shapes.put(
            "send " + frame.get("packet").get("kind"),
            step.with(
                "frame", frame.with("packet", fields.withEveryField(frame.record("packet")))));
      } else {
        shapes.put(step.get("action").toString(), step);
      }
    }
  }

  public static Trace read(Source source, Scenario scenario) {
    JsonInput json = new JsonInput(source);
    JsonNode states = json.root().path("states");
    if (!states.isArray() || states.size() < 2) {
      throw source
          .at(1, 1)
          .error("this trace is empty", "'states' must list the first state and at least one step");
    }
    JsonNode version = json.root().path("#meta").path("version");
    boolean ours = json.root().path("#meta").path("source").asText().equals("hopcheck");
    if (ours && version.asInt(1) > ItfWriter.VERSION) {
      throw source
          .at(1, 1)
          .error("this trace is of version " + version, "it needs a later hopcheck");
    }
    ItfReader reader = new ItfReader(scenario.searched(), TraceMigration.lacksNodes(json.root()));
    TraceMigration.upgrade(json.root(), scenario.vocabulary(), reader.fields.examples());
    List<Trace.State> read = new ArrayList<>();
    for (JsonNode state : states) {
      try {
        read.add(reader.state(state));
      } catch (BadValue e) {
        throw e.at(json.place(state));
      }
    }
    return new Trace(read);
  }

  private Trace.State state(JsonNode json) {
    Map<String, Value> shared = new HashMap<>();
    Map<NodeId, Map<String, Value>> nodes = new HashMap<>();
    for (Map.Entry<String, JsonNode> variable : json.properties()) {
      String name = variable.getKey();
      if (SHARED.contains(name)) {
        shared.put(name, value(variable.getValue()));
      } else if (nodeVariables.contains(name)) {
        for (JsonNode row : variable.getValue().path("#map")) {
          Value earlier =
              nodes
                  .computeIfAbsent(node(value(row.path(0))), n -> new HashMap<>())
                  .put(name, value(row.path(1)));
          if (earlier != null) {
            throw new BadValue("'" + name + "' has two rows for node " + row.path(0));
          }
        }
      } else if (!name.startsWith("#")) {
        throw Words.unknown(
            "variable", name, Stream.concat(SHARED.stream(), nodeVariables.stream()).toList());
      }
    }
    for (String name :
        Stream.concat(Stream.of("step", "outcome"), nodeVariables.stream()).toList()) {
      if (!json.has(name)) {
        throw new BadValue("this state has no '" + name + "'");
      }
    }
    shared.replaceAll(
        (name, value) ->
            name.equals("step") ? step(value) : name.equals("outcome") ? outcome(value) : value);
    return new Trace.State(Value.fields(shared), changes(nodes));
  }

  /** The nodes whose state has changed. A node that is left out counts as having an empty state. */
  private Map<NodeId, Value> changes(Map<NodeId, Map<String, Value>> nodes) {
    current.keySet().forEach(node -> nodes.putIfAbsent(node, Map.of()));
    Map<NodeId, Value> changed = new HashMap<>();
    nodes.forEach(
        (node, fields) -> {
          Value state = Value.fields(fields);
          if (!state.equals(current.put(node, state))) {
            changed.put(node, state);
          }
        });
    return changed;
  }

  private Value step(Value padded) {
    String action = padded.get("action").toString();
    Value.Fields step =
        shaped(
            "step", padded, action.equals("send") ? sending(padded.get("frame")) : shape(action));
    if (step.has("node")) {
      node(step.get("node"));
    }
    return step;
  }

  private Value outcome(Value padded) {
    var unused = padded.get("verdict");
    return ((Value.Fields) padded)
        .with(
            "sent",
            Value.set(
                padded.get("sent").elements(),
                frame -> shaped("outcome.sent", frame, sending(frame).get("frame"))));
  }

  private Value sending(Value frame) {
    return shape("send " + frame.get("packet").get("kind"));
  }

  private Value shape(String action) {
    return Optional.ofNullable(shapes.get(action))
        .orElseThrow(() -> Words.unknown("action", action, shapes.keySet()));
  }

  private Value.Fields shaped(String path, Value padded, Value shape) {
    Value.Fields value = ItfType.trimmed((Value.Fields) padded, (Value.Fields) shape);
    checkShape(path, value, shape);
    return value;
  }

  private void checkShape(String path, Value value, Value shape) {
    if (!value.getClass().equals(shape.getClass())) {
      throw new BadValue(path + " has the wrong type: " + value, "docs/traces.md gives the types");
    } else if (value instanceof Value.Fields record && shape instanceof Value.Fields wanted) {
      Set<String> needed = new TreeSet<>(wanted.fields().keySet());
      if (path.endsWith(".packet")) {
        needed.removeAll(fields.optional());
        fields.credentials().forEach(c -> needed.add(record.has(c.flag()) ? c.flag() : c.field()));
      }
      if (!record.fields().keySet().containsAll(needed)
          || !wanted.fields().keySet().containsAll(record.fields().keySet())) {
        throw new BadValue(path + " must have the fields " + Words.list(needed, "and"));
      }
      record
          .fields()
          .forEach((name, field) -> checkShape(path + "." + name, field, shape.get(name)));
    } else if (value instanceof Value.Sequence || value instanceof Value.SetOf) {
      shape.elements().stream()
          .findFirst()
          .ifPresent(first -> value.elements().forEach(item -> checkShape(path, item, first)));
    }
  }

  private NodeId node(Value id) {
    if (!(id instanceof Value.Text) || !scenario.network().nodes().contains(id.node())) {
      throw new BadValue(
          "the scenario has no node with the id '" + id + "'", "ids are JSON strings");
    }
    return id.node();
  }

  private static Value value(JsonNode json) {
    if (json.isTextual()) {
      return Value.of(json.textValue());
    } else if (json.isBoolean()) {
      return Value.of(json.booleanValue());
    } else if (json.isNumber() || json.has("#bigint")) {
      return Value.of(
          Dimension.whole(
              (json.isNumber() ? json : json.get("#bigint")).asText(),
              -Long.MAX_VALUE,
              Long.MAX_VALUE));
    } else if (json.isArray()) {
      List<JsonNode> items = new ArrayList<>();
      json.forEach(items::add);
      return Value.sequence(items, ItfReader::value);
    } else if (json.path("#tup").isArray()) {
      return value(json.get("#tup"));
    } else if (json.path("#set").isArray()) {
      return Value.set(value(json.get("#set")).elements(), member -> member);
    } else if (!json.isObject()) {
      throw new BadValue("a value is null or missing");
    }
    Map<String, Value> fields = new HashMap<>();
    json.properties().forEach(field -> fields.put(field.getKey(), value(field.getValue())));
    return Value.fields(fields);
  }
}
