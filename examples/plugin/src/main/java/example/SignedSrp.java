package example;

import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.PacketKind;
import hopcheck.node.SourceRouteNode;
import hopcheck.plugin.Plugin;
import hopcheck.protocol.srp.Message;
import java.util.List;

/**
 * Plain SRP whose replies the destination signs and every relay verifies. In plain SRP only the
 * source can verify a reply, so one adversary can change it on the way and another change it back.
 */
public final class SignedSrp implements Plugin {
  /** The checks, in the order in which a node makes them. */
  enum Check {
    PRECURSOR,
    DUPLICATES,
    REQUEST_MAC,
    SUCCESSOR,
    FORWARD_LIST,
    REPLY_SIGNATURE
  }

  @Override
  public String name() {
    return "signed-srp";
  }

  @Override
  public List<Enum<?>> checks() {
    return List.of(Check.values());
  }

  @Override
  public boolean isSigned(PacketKind kind) {
    return kind.equals(PacketKind.REPLY);
  }

  @Override
  public SourceRouteNode<Message> node(NodeId self, Checks checks, Keyring keys) {
    return new SignedSrpNode(self, checks, keys);
  }

  @Override
  public String module() {
    return "SignedSrp";
  }
}
