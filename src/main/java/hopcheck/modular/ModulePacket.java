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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A packet of a protocol that a module defines.
 *
 * @param fields each value as plain Java, with the kind and the query among them
 * @param way the nodes that had passed it on before its sender, the latest first. It is no part of
 *     the packet, and gives a route that lists no nodes its path
 */
record ModulePacket(
    PacketKind kind, SortedMap<String, Object> fields, TermBytes bytes, List<NodeId> way)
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
    return new ModulePacket(kind, changed, bytes, way);
  }

  /**
   * This packet, as the one that a node sends upon another. A packet of a new kind starts a new
   * way.
   */
  ModulePacket after(NodeId sender, ModulePacket received) {
    return kind.equals(received.kind)
        ? new ModulePacket(kind, fields, bytes, received.wayFrom(sender))
        : this;
  }

  List<NodeId> wayFrom(NodeId sender) {
    return Stream.concat(Stream.of(sender), way.stream()).toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ModulePacket packet && fields.equals(packet.fields);
  }

  @Override
  public int hashCode() {
    return fields.hashCode();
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
