package hopcheck.trace;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import hopcheck.text.BadValue;
import hopcheck.text.Output;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Writes a trace in the Informal Trace Format. docs/traces.md gives the variables. */
public final class ItfWriter {
  static final int VERSION = 3;

  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  /** The largest file. Each ITF state lists every node, so size grows with nodes times steps. */
  private static final long MOST_BYTES = 256L << 20;

  private ItfWriter() {}

  /**
   * Returns a check for each state of a growing trace, which refuses the trace as soon as its file
   * would be too large.
   */
  public static Consumer<Trace.State> limit() {
    Map<NodeId, Integer> sizes = new HashMap<>();
    long[] latestAndAll = new long[2];
    return state -> {
      state
          .changed()
          .forEach(
              (node, value) -> {
                int size = json(value).toString().length();
                latestAndAll[0] += size - Objects.requireNonNullElse(sizes.put(node, size), 0);
              });
      latestAndAll[1] += latestAndAll[0];
      if (latestAndAll[1] > MOST_BYTES) {
        throw new BadValue(
            "this trace would be larger than 256 MB, as each state has every node's",
            "trace a smaller network, or fewer discoveries");
      }
    };
  }

  public static void write(Trace trace, Scenario scenario, Path file) {
    trace.states().forEach(limit());
    Output.write(file, out -> write(trace.withPackets(TraceFields.of(scenario)::withFlags), out));
  }

  private static void write(Trace trace, Writer out) throws IOException {
    ItfType shared = new ItfType();
    ItfType ofNode = new ItfType();
    for (Trace.State state : trace.states()) {
      shared.include(state.shared());
      state.changed().values().forEach(ofNode::include);
    }
    // A row stays the same for many states, so it is turned into text once.
    Map<String, SortedMap<NodeId, String>> tables = new TreeMap<>();
    for (int index = 0; index < trace.states().size(); index++) {
      Trace.State state = trace.states().get(index);
      state
          .changed()
          .forEach(
              (node, value) ->
                  ((Value.Fields) ofNode.padded(value))
                      .fields()
                      .forEach(
                          (name, part) ->
                              tables
                                  .computeIfAbsent(name, n -> new TreeMap<>())
                                  .put(
                                      node,
                                      JSON.arrayNode()
                                          .add(node.text())
                                          .add(json(part))
                                          .toString())));
      ObjectNode variables = (ObjectNode) json(shared.padded(state.shared()));
      tables.forEach(
          (name, rows) ->
              variables
                  .putObject(name)
                  .putRawValue("#map", new RawValue("[" + String.join(",", rows.values()) + "]")));
      if (index == 0) {
        ObjectNode meta =
            JSON.objectNode()
                .put("format", "ITF")
                .put("source", "hopcheck")
                // The Rust reader, itf, takes only a string in a field that it does not know.
                .put("version", Integer.toString(VERSION));
        ObjectNode types = meta.putObject("varTypes");
        state
            .shared()
            .fields()
            .keySet()
            .forEach(name -> types.put(name, shared.field(name).toString()));
        tables.keySet().forEach(name -> types.put(name, "Str -> " + ofNode.field(name)));
        ArrayNode names = JSON.arrayNode();
        variables.fieldNames().forEachRemaining(names::add);
        out.write("{\"#meta\":" + meta + ",\n\"vars\":" + names + ",\n\"states\":[\n");
      }
      ObjectNode line = JSON.objectNode();
      line.putObject("#meta").put("index", index);
      out.write((index == 0 ? "" : ",\n") + line.setAll(variables));
    }
    out.write("\n]}\n");
  }

  private static JsonNode json(Value value) {
    ObjectNode object = JSON.objectNode();
    if (value instanceof Value.Int) {
      return object.put("#bigint", value.toString());
    } else if (value instanceof Value.Bool truth) {
      return JSON.booleanNode(truth.value());
    } else if (value instanceof Value.Text text) {
      return JSON.textNode(text.value());
    } else if (value instanceof Value.Fields record) {
      record.fields().forEach((name, field) -> object.set(name, json(field)));
      return object;
    } else if (value instanceof Value.ByNode table) {
      ArrayNode rows = object.putArray("#map");
      table.rows().forEach((node, row) -> rows.addArray().add(node.text()).add(json(row)));
      return object;
    }
    ArrayNode items =
        JSON.arrayNode().addAll(value.elements().stream().map(ItfWriter::json).toList());
    return value instanceof Value.SetOf ? object.set("#set", items) : items;
  }
}
