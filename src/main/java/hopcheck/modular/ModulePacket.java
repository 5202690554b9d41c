package hopcheck.modular;

import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.term.TermBytes;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A packet of a protocol that a module defines.
 *
 * @param fields each value as plain Java, with the kind and the query among them
 */
record ModulePacket(PacketKind kind, SortedMap<String, Object> fields, TermBytes bytes)
    implements Packet {
  ModulePacket {
    fields = Collections.unmodifiableSortedMap(fields);
  }

  static Map<String, Object> fieldsOf(Query query) {
    return Map.of("source", query.source(), "target", query.target(), "query", query.number());
  }

  Object get(String field) {
    return Objects.requireNonNull(fields.get(field));
  }

  ModulePacket with(Map<String, Object> changes) {
    SortedMap<String, Object> changed = new TreeMap<>(fields);
    changed.putAll(changes);
    return new ModulePacket(kind, changed, bytes);
  }

  @Override
  public Query query() {
    return new Query((NodeId) get("source"), (NodeId) get("target"), (Long) get("query"));
  }

  /** The values in the order of their fields' names, each with its type and its length. */
  @Override
  public byte[] encode() {
    return bytes.encode(List.copyOf(fields.values()));
  }
}
