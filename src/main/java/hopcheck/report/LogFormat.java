package hopcheck.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.network.NodeId;
import hopcheck.result.LogEntry;
import hopcheck.text.Dimension;
import hopcheck.text.Place;
import java.math.BigDecimal;
import java.util.TreeMap;

/** An event of a run's log as one line, for a person or for a program. */
public final class LogFormat {
  private LogFormat() {}

  public static String text(LogEntry entry) {
    String time = entry.time().map(now -> Dimension.TIME.print(Dimension.seconds(now))).orElse("");
    return (time.isEmpty() ? "" : "%-9s ".formatted(time)) + Place.printable(entry.text());
  }

  public static ObjectNode json(LogEntry entry) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("event", entry.event());
    json.put("time", entry.time().map(now -> Json.plain(Dimension.seconds(now))).orElse(null));
    json.put("node", entry.node().map(NodeId::text).orElse(null)).put("text", entry.text());
    new TreeMap<>(entry.details())
        .forEach(
            (key, value) ->
                json.putPOJO(key, value instanceof BigDecimal number ? Json.plain(number) : value));
    return json;
  }
}
