package hopcheck.engine;

import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Edit;
import hopcheck.harness.Frame;
import hopcheck.harness.Position;
import hopcheck.harness.RoutingDeployment;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Tells whether an attack would also work under 'independence strict', where an adversary ignores
 * every frame that fails the protocol's checks. A strict twin of the adversary hears the same
 * frames in the same order, and tries to make each frame that the adversary sent.
 */
final class StrictReplay<P extends Packet> {
  private record Handled<P extends Packet>(Frame<P> frame, boolean sent) {}

  private final List<Handled<P>> history = new ArrayList<>();

  void hear(Frame<P> frame) {
    history.add(new Handled<>(frame, false));
  }

  void send(Frame<P> frame) {
    history.add(new Handled<>(frame, true));
  }

  /**
   * Whether the twin can send all the same frames. It is worked out only on request, as most runs
   * have no violation to ask about.
   */
  boolean keepsUp(RoutingDeployment<P> deployment, Position position, Predicate<NodeId> canSendAs) {
    AdversaryMoves<P> twin = deployment.adversary(position);
    Set<Frame<P>> passed = new HashSet<>();
    for (Handled<P> handled : history) {
      Frame<P> frame = handled.frame();
      if (!handled.sent()) {
        if (twin.screen(frame).isEmpty() && passed.add(frame)) {
          twin.learn(frame);
        }
      } else if (!frame.sender().equals(position.self())) {
        if (passed.stream().noneMatch(frame::hasSameBytes)
            && !(canSendAs.test(frame.sender()) && canMake(twin, frame, deployment))) {
          return false;
        }
      } else if (canMake(twin, frame, deployment)) {
        twin.sent(frame.packet());
      } else {
        return false;
      }
    }
    return true;
  }

  private boolean canMake(AdversaryMoves<P> twin, Frame<P> frame, RoutingDeployment<P> deployment) {
    List<Edit> edits = deployment.schema().toEdits(frame);
    P made = twin.edit(twin.forge(frame.kind(), frame.packet().query()), edits);
    Frame<P> sent =
        frame.with(frame.to().map(to -> twin.encrypt(made, frame.sender(), to)).orElse(made));
    return deployment.schema().toEdits(sent).equals(edits);
  }
}
