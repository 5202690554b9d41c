package hopcheck.harness;

import hopcheck.network.Network;
import java.util.List;
import java.util.Optional;

/**
 * A protocol that finds no routes, and watches the data of one that does. A run against the clock
 * needs both. A run by steps, and so a search, takes this protocol alone.
 */
public interface DataMonitor extends Protocol {
  @Override
  MonitorDeployment deploy(Settings settings, Network network, long seed);

  /** Those of its properties that a run against the clock can judge. */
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
