package hopcheck.plugin;

import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Guard;
import hopcheck.node.PacketKind;
import hopcheck.node.SourceRouteNode;
import hopcheck.protocol.srp.Message;
import java.util.List;

/**
 * A variant of plain SRP: the same packets, with a node and a TLA+ module of your own. hopcheck
 * supplies the adversary, the properties and every command.
 *
 * <p>Name the class in META-INF/services/hopcheck.plugin.Plugin, and put its jar in
 * HOPCHECK_CLASSPATH. examples/plugin is a whole project.
 */
public interface Plugin {
  /** The word after 'protocol' in a scenario. */
  String name();

  /** The node's checks, which a scenario can switch off. Those of {@link Guard} are not listed. */
  List<Enum<?>> checks();

  /**
   * Whether the authenticator in a packet of this kind is its originator's signature on {@link
   * Message#covered}. If not, it is an HMAC of those bytes under the key that the two ends share.
   * This decides which authenticators an adversary can make.
   */
  boolean isSigned(PacketKind kind);

  /**
   * A correct node in its first state, which is to start each chain of checks from the one given.
   */
  SourceRouteNode<Message> node(NodeId self, Checks checks, Keyring keys);

  /**
   * The name of the TLA+ module that stands in for spec/Srp.tla. NAME.tla is a resource at the root
   * of the jar.
   */
  String module();
}
