package hopcheck.trace;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import hopcheck.text.BadValue;
import hopcheck.text.Output;
import hopcheck.text.Words;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Writes a trace in the Informal Trace Format. docs/traces.md gives the variables. */
public final class ItfWriter {
  static final int VERSION = 3;

  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  /** Every state of the format is whole, so a file grows with the nodes times the steps. */
  private static final long MOST_NODE_STATES = 2_000_000;

  private ItfWriter() {}

  public static void write(Trace trace, Scenario scenario, Path file) {
    Trace.State first = trace.states().get(0);
    if ((long) first.changed().size() * trace.states().size() > MOST_NODE_STATES) {
      throw new BadValue(
          "a trace of %s on %s is too large to write"
              .formatted(
                  Words.count(trace.steps().size(), "step"),
                  Words.count(first.changed().size(), "node")),
          "trace a smaller network");
    }
    Output.write(file, out -> write(trace.withPackets(TraceFields.of(scenario)::withFlags), out));
  }

  private static void write(Trace trace, Writer out) throws IOException {
    ItfType shared = new ItfType();
    ItfType ofNode = new ItfType();
    for (Trace.State state : trace.states()) {
      shared.include(state.shared());
      state.changed().values().forEach(ofNode::include);
    }
    Map<String, SortedMap<NodeId, Value>> tables = new TreeMap<>();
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
                              tables.computeIfAbsent(name, n -> new TreeMap<>()).put(node, part)));
      ObjectNode variables = (ObjectNode) json(shared.padded(state.shared()));
      tables.forEach((name, rows) -> variables.set(name, json(new Value.Table(rows))));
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
    } else if (value instanceof Value.Table table) {
      ArrayNode rows = object.putArray("#map");
      table.rows().forEach((node, row) -> rows.addArray().add(node.text()).add(json(row)));
      return object;
    }
    ArrayNode items =
        JSON.arrayNode().addAll(value.elements().stream().map(ItfWriter::json).toList());
    return value instanceof Value.SetOf ? object.set("#set", items) : items;
  }
}
