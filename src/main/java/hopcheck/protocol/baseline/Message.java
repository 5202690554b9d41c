package hopcheck.protocol.baseline;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Sha256;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.Trails;
import hopcheck.node.Wire;
import hopcheck.node.WireReader;
import java.util.Optional;

/**
 * A request or a reply. A field that its scheme lacks is empty.
 *
 * @param count the hops so far
 */
public record Message(
    Scheme scheme,
    Header header,
    Bytes topHash,
    Bytes signature,
    int count,
    Bytes hash,
    Bytes relaySignature,
    Trails trails)
    implements Packet {

  /**
   * What the originator says.
   *
   * @param sequence the originator's sequence number
   * @param wanted in an AODV request, the destination's sequence number that the reply should have
   */
  public record Header(PacketKind kind, Query query, int sequence, int wanted) {
    /**
     * The header as it is on the air. A reply of AODV or S-AODV does not say which request it
     * answers, so its query's number is kept only for reporting a run.
     */
    public Header asSentBy(Scheme scheme) {
      return scheme.counts() && !kind.broadcast()
          ? new Header(kind, new Query(query.source(), query.target(), 0), sequence, 0)
          : this;
    }
  }

  @Override
  public PacketKind kind() {
    return header.kind();
  }

  @Override
  public Query query() {
    return header.query();
  }

  public int sequence() {
    return header.sequence();
  }

  public int wanted() {
    return header.wanted();
  }

  public NodeId originator() {
    return query().originator(kind());
  }

  /** What the originator signs: all that is on the air, but for the count and the hash. */
  byte[] signed() {
    return fixedPart().toArray();
  }

  /** The bytes that a relay signs. */
  byte[] countersigned() {
    return fixedPart().fixed(signature).toArray();
  }

  @Override
  public byte[] encode() {
    return fixedPart().fixed(signature).int32(count).fixed(hash).fixed(relaySignature).toArray();
  }

  /**
   * Reads a packet that a neighbour has sent. In ARAN only a relayed one has a second signature.
   */
  public static Optional<Message> decode(
      byte[] bytes, NodeId sender, Scheme scheme, int signatureBytes) {
    int hash = scheme.has(Scheme.Check.HASH_CHAIN) ? Sha256.DIGEST_BYTES : 0;
    int signature = scheme.has(Scheme.Check.SIGNATURE) ? signatureBytes : 0;
    return WireReader.read(
        bytes,
        in -> {
          PacketKind kind = in.kind();
          Header header =
              new Header(
                  kind,
                  in.query(),
                  in.int32(),
                  scheme.counts() && kind.broadcast() ? in.int32() : 0);
          return new Message(
              scheme,
              header,
              in.fixed(hash),
              in.fixed(signature),
              in.int32(),
              in.fixed(hash),
              in.fixed(scheme.has(Scheme.Check.RELAY_SIGNATURE) && in.hasMore() ? signature : 0),
              Trails.from(sender));
        });
  }

  public Message with(Trails changed) {
    return new Message(scheme, header, topHash, signature, count, hash, relaySignature, changed);
  }

  Message wanting(int changed) {
    Header raised = new Header(kind(), query(), sequence(), changed);
    return new Message(scheme, raised, topHash, signature, count, hash, relaySignature, trails);
  }

  Message withSignature(Bytes changed) {
    return new Message(scheme, header, topHash, changed, count, hash, relaySignature, trails);
  }

  public Message withRelaySignature(Bytes changed) {
    return new Message(scheme, header, topHash, signature, count, hash, changed, trails);
  }

  private Wire fixedPart() {
    Wire wire = new Wire(kind(), header.asSentBy(scheme).query()).int32(sequence());
    return (scheme.counts() && isRequest() ? wire.int32(wanted()) : wire).fixed(topHash);
  }
}
