package hopcheck.harness;

import hopcheck.module.Setup;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Optional;

/** A protocol that has been set up on one network, with its settings and its keys. */
public interface Deployment {
  /** How a protocol depends on time. */
  enum Timing {
    /** Nodes set no timers. */
    NONE,
    /** Nodes set timers, which in a search can expire at any moment. */
    TIMERS,
    /** Nodes wait for exact times, so steps, traces and the model keep a clock. */
    CLOCK;

    /** Whether a run ends with a step that judges it, once no timer is left. */
    public boolean settles() {
      return this != NONE;
    }

    public boolean hasClock() {
      return this == CLOCK;
    }
  }

  /** The protocol's TLA+, if it has any. */
  Optional<Specification> specification();

  /** The module that its nodes evaluate, and that the solver reads, if it is given by one. */
  default Optional<Setup> module() {
    return Optional.empty();
  }

  /** The module from which properties can be proved, if the nodes follow one exactly. */
  default Optional<Provable> provable() {
    return module().map(Provable::of);
  }

  default Timing timing() {
    return Timing.NONE;
  }

  /** The authenticators and signatures in its packets, as far as the model has them as terms. */
  default List<Credential> credentials() {
    return List.of();
  }

  /** Warnings for properties that hold only because they do not apply to one of these routes. */
  default List<String> passedOver(List<List<NodeId>> routes, List<String> holding) {
    return List.of();
  }

  /** What the user should know about how the network was taken. */
  default List<String> notes() {
    return List.of();
  }
}
