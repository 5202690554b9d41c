package hopcheck.harness;

import hopcheck.network.Network;
import java.util.List;
import java.util.Optional;

/**
 * A protocol that finds no routes, but monitors the data traffic of a routing protocol. A timed run
 * needs both protocols. A step-by-step run, and so a search, uses the monitor alone.
 */
public interface DataMonitor extends Protocol {
  @Override
  MonitorDeployment deploy(Settings settings, Network network, long seed);

  /** The properties of this protocol that a timed run can judge. */
  List<String> auditedProperties();

  /** Refuses with a {@code BadValue} an edit that a script could not make. */
  void validate(Edit edit, Network network);

  @Override
  default Optional<Protocol> routing() {
    return Optional.empty();
  }

  @Override
  default Optional<DataMonitor> dataMonitor() {
    return Optional.of(this);
  }

  @Override
  default boolean keepsTables() {
    return true;
  }
}
