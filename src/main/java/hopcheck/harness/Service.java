package hopcheck.harness;

import java.time.Duration;

/**
 * How a correct node serves its queue of waiting replies. This only chooses among orders of
 * delivery that a model allows anyway, so the simulator applies it and no model needs to.
 *
 * @param time how long the node takes over one reply
 */
public record Service(Duration time, Order order) {
  static final Service AT_ONCE = new Service(Duration.ZERO, Order.ARRIVAL);

  /** The order in which a node serves its neighbours' waiting replies. */
  public enum Order {
    ROUND_ROBIN,
    ARRIVAL
  }
}
