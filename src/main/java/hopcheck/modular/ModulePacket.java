package hopcheck.modular;

import hopcheck.module.Val;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.Trails;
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
 * @param trails the paths that it could have come by. They are for judging routes, and are not sent
 * @param route the route that a source accepted on receiving it. Empty while the packet is in
 *     transit
 */
record ModulePacket(
    PacketKind kind,
    SortedMap<String, Object> fields,
    TermBytes bytes,
    Trails trails,
    Map<String, Object> route)
    implements Packet {
  ModulePacket {
    fields = Collections.unmodifiableSortedMap(fields);
  }

  static Map<String, Object> fieldsOf(Query query) {
    return Map.of("source", query.source(), "target", query.target(), "query", query.number());
  }

  static Query queryOf(Map<String, Object> record) {
    return new Query(
        (NodeId) Objects.requireNonNull(record.get("source")),
        (NodeId) Objects.requireNonNull(record.get("target")),
        (Long) Objects.requireNonNull(record.get("query")));
  }

  Object get(String field) {
    return Objects.requireNonNull(fields.get(field));
  }

  Val.Fields value() {
    return Val.of(fields).record();
  }

  ModulePacket with(Map<String, Object> changes) {
    SortedMap<String, Object> changed = new TreeMap<>(fields);
    changed.putAll(changes);
    return new ModulePacket(kind, changed, bytes, trails, route);
  }

  ModulePacket with(Trails changed) {
    return new ModulePacket(kind, fields, bytes, changed, route);
  }

  ModulePacket giving(Map<String, Object> accepted) {
    return new ModulePacket(kind, fields, bytes, trails, accepted);
  }

  @Override
  public Query query() {
    return queryOf(route.isEmpty() ? fields : route);
  }

  /** The values in the order of their fields' names, each with its type and its length. */
  @Override
  public byte[] encode() {
    return bytes.encode(List.copyOf(fields.values()));
  }
}
