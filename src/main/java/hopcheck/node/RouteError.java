package hopcheck.node;

import hopcheck.crypto.Bytes;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;

/**
 * Tells a source that its data cannot be forwarded. None of the papers has this packet, so all
 * protocols share one, which goes back the way that the data came.
 *
 * @param ends the source and the target of that data
 * @param sequence in AODV, the target's sequence number
 * @param signer the node whose signature this claims to have
 */
public record RouteError(Arc ends, int sequence, NodeId signer, Bytes signature) {
  public static final PacketKind KIND = new PacketKind("rerr", "route error", "", false);

  /**
   * The first byte that is signed. It keeps a route error's signature from passing for an
   * advertisement's.
   */
  private static final int TAG = 2;

  /** The checks by which a node rejects a route error. */
  public enum Check {
    /** The error must come from the node's next hop on that route. */
    SUCCESSOR,
    SIGNATURE
  }

  /** The bytes that the signature covers: the whole error but the signature. */
  public byte[] covered() {
    Wire wire = new Wire(ends.from()).int32(TAG).int32(sequence);
    wire.name(ends.to());
    wire.name(signer);
    return wire.toArray();
  }

  /** The error's size on the air, in bytes. */
  public int size() {
    return covered().length + signature.length();
  }
}
