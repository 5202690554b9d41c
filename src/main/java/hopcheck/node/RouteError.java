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

  /** Keeps its signature from passing for one on an advertisement. */
  private static final int TAG = 2;

  /** The reasons to reject one. */
  public enum Check {
    /** It must come from the node's next hop on that route. */
    SUCCESSOR,
    SIGNATURE
  }

  /** The bytes that the signature covers, which are all the others. */
  public byte[] covered() {
    Wire wire = new Wire(ends.from()).int32(TAG).int32(sequence);
    wire.name(ends.to());
    wire.name(signer);
    return wire.toArray();
  }

  /** Its size on the air, in bytes. */
  public int size() {
    return covered().length + signature.length();
  }
}
