package hopcheck.protocol;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.text.BadValue;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** The triplet S, T, Q that identifies a discovery. */
public record Query(NodeId source, NodeId target, long number) {
  /** Far beyond the numbers that a scenario's own sources reach. */
  public static final int FIRST_MADE_UP = 1_000_000;

  /** The guard that refuses a reply to a query that a node does not know, or no longer. */
  public static final String STALE = "stale-query";

  public Arc ends() {
    return new Arc(source, target);
  }

  public Value.Fields describe() {
    return Value.fields(
        Map.of("source", Value.of(source), "target", Value.of(target), "query", Value.of(number)));
  }

  /** The edits that give a packet the query of the one described. */
  public static List<Edit> toEdits(Value packet) {
    return Stream.of("source", "target", "query")
        .map(field -> Edit.of(field, packet.get(field)))
        .toList();
  }

  /** Applies an edit of the source, the target or the number. */
  public Query edited(Edit edit) {
    return switch (edit.field()) {
      case "source" -> new Query(new NodeId(edit.value()), target, number);
      case "target" -> new Query(source, new NodeId(edit.value()), number);
      case "query" -> new Query(source, target, edit.number());
      default -> throw new BadValue("unknown field '" + edit.field() + "'");
    };
  }

  /** An edit to the query before or after this one. */
  public Edit randomEdit(RandomGenerator random) {
    return Edit.of("query", Math.max(1, number + (random.nextBoolean() ? 1 : -1)));
  }

  /** The end that makes packets of this kind. */
  public NodeId originator(PacketKind kind) {
    return kind.broadcast() ? source : target;
  }

  public NodeId otherEnd(NodeId end) {
    return end.equals(source) ? target : source;
  }

  /** How a story starts on a packet of this query. */
  public String tell() {
    return number == 1 ? "" : "query " + number + ", ";
  }
}
