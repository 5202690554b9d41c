package hopcheck.protocol;

import hopcheck.game.Table;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

/**
 * Watches one run for the properties that no single route shows. Each answer says why, for each
 * property violated.
 */
public interface PropertyMonitor {
  PropertyMonitor NONE = new PropertyMonitor() {};

  /** A correct node has sent this. */
  default Map<String, String> transmitted(Frame frame) {
    return Map.of();
  }

  default void accepted(Packet packet, History history) {}

  /** The state of a correct node may have changed. */
  default Map<String, String> moved() {
    return Map.of();
  }

  /** The policies that sources end with, in a protocol that accepts no single routes. */
  default List<Table> policies() {
    return List.of();
  }

  default Map<String, BigDecimal> figures() {
    return Map.of();
  }

  /** Nothing more will happen. */
  default Map<String, String> settled() {
    return Map.of();
  }
}
