package hopcheck.protocol.baseline;

import hopcheck.crypto.Bytes;
import hopcheck.network.NodeId;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import hopcheck.protocol.Trails;
import hopcheck.protocol.Wire;

/**
 * A request or a reply. A field that its scheme lacks is empty.
 *
 * @param sequence the originator's sequence number
 * @param count the hops so far
 */
record Message(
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
  NodeId originator() {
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

  Message with(Trails changed) {
    return new Message(
        kind, query, sequence, topHash, signature, count, hash, relaySignature, changed);
  }

  Message withSignature(Bytes changed) {
    return new Message(
        kind, query, sequence, topHash, changed, count, hash, relaySignature, trails);
  }

  Message withRelaySignature(Bytes changed) {
    return new Message(kind, query, sequence, topHash, signature, count, hash, changed, trails);
  }

  private Wire fixedPart() {
    return new Wire(kind, query).int32(sequence).fixed(topHash);
  }
}
