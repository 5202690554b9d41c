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
 * The run that the data is part of.
 *
 * @param routers for each node, the correct node that it is or, for an adversary, would be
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

  /** Takes what route errors add to a run's figures. */
  public interface Counts {
    void sent(PacketKind kind, Arc ends, int bytes);

    void reject(NodeId node, PacketKind kind, String check);
  }
}
