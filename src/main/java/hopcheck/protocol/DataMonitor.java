package hopcheck.protocol;

import hopcheck.network.Network;
import java.util.List;

/**
 * A protocol that routes nothing, and watches the data of one that does. Against the clock it runs
 * {@link ProtocolPair} that protocol. Its steps, and so its searches, need no other.
 */
public interface DataMonitor extends Protocol {
  /** For one run against the clock. */
  Audit audit(Settings settings, Network network, long seed, Audit.Cast cast);

  /** For one run by steps. */
  Machine machine(Settings settings, Network network, Machine.Cast cast);

  /** Those of its properties that a run against the clock can judge. */
  List<String> auditedProperties();

  /** Refuses with a {@code BadValue} an edit that a script could not make. */
  void rehearse(Edit edit, Network network);
}
