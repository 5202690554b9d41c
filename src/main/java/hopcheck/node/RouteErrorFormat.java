package hopcheck.node;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.Optional;

/**
 * What a protocol's route errors are like, and how they are signed.
 *
 * @param keys empty if nobody signs
 * @param eachHopSigns whether a relay puts its own signature in place of the one that it received
 * @param numbered whether an error has the target's sequence number
 */
public record RouteErrorFormat(
    Optional<KeyDirectory> keys, boolean eachHopSigns, boolean numbered) {
  public static final RouteErrorFormat PLAIN = new RouteErrorFormat(Optional.empty(), true, false);

  /** Makes an error with one node's key. An adversary may send that in another's name. */
  public RouteError make(Arc ends, int sequence, NodeId maker) {
    byte[] covered = new RouteError(ends, sequence, maker, Bytes.NONE).covered();
    Bytes signature = keys.map(all -> all.keyringOf(maker.text()).sign(covered)).orElse(Bytes.NONE);
    return new RouteError(ends, sequence, maker, signature);
  }

  public RouteError relay(RouteError error, int sequence, NodeId self) {
    return eachHopSigns ? make(error.ends(), sequence, self) : error;
  }

  public boolean isSigned(RouteError error, NodeId sender, NodeId reader) {
    NodeId signer = eachHopSigns ? sender : error.signer();
    return keys.map(
            all ->
                all.keyringOf(reader.text())
                    .verifies(signer.text(), error.covered(), error.signature()))
        .orElse(true);
  }
}
