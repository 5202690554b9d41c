package hopcheck.sim.traffic;

import hopcheck.engine.EventQueue;
import hopcheck.engine.World;
import hopcheck.harness.DataPlaneListener;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Node;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Scenario;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * What the data plane needs from the simulation that it is part of.
 *
 * @param routers gives each node's protocol state; for an adversary, that of a correct node in its
 *     place
 * @param listener hears what becomes of each data packet
 * @param avoided whether the correct nodes refuse to use a node as a relay
 */
public record Stage(
    Scenario scenario,
    World<?> world,
    EventQueue events,
    Function<NodeId, Node<?>> routers,
    Supplier<DataPlaneListener> listener,
    Predicate<NodeId> avoided,
    Counts counts) {

  /** Counts sent and rejected route errors in the run's figures. */
  public interface Counts {
    void sent(PacketKind kind, Arc ends, int bytes);

    void reject(NodeId node, PacketKind kind, String check);
  }
}
