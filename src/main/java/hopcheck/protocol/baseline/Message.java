package hopcheck.protocol.baseline;

import hopcheck.crypto.Bytes;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.Trails;
import hopcheck.node.Wire;

/**
 * A request or a reply. A field that its scheme lacks is empty.
 *
 * @param sequence the originator's sequence number
 * @param count the hops so far
 */
public record Message(
    PacketKind kind,
    Query query,
    int sequence,
    Bytes topHash,
    Bytes signature,
    int count,
    Bytes hash,
    Bytes relaySignature,
    Trails trails)
    implements Packet {
  public NodeId originator() {
    return query.originator(kind);
  }

  /** What the originator signs: all that stays the same on the way. */
  byte[] signed() {
    return fixedPart().toArray();
  }

  /** What a relay signs. */
  byte[] countersigned() {
    return fixedPart().fixed(signature).toArray();
  }

  @Override
  public byte[] encode() {
    return fixedPart().fixed(signature).int32(count).fixed(hash).fixed(relaySignature).toArray();
  }

  public Message with(Trails changed) {
    return new Message(
        kind, query, sequence, topHash, signature, count, hash, relaySignature, changed);
  }

  Message withSignature(Bytes changed) {
    return new Message(
        kind, query, sequence, topHash, changed, count, hash, relaySignature, trails);
  }

  public Message withRelaySignature(Bytes changed) {
    return new Message(kind, query, sequence, topHash, signature, count, hash, changed, trails);
  }

  private Wire fixedPart() {
    return new Wire(kind, query).int32(sequence).fixed(topHash);
  }
}
