package hopcheck.sim;

import hopcheck.protocol.AdversaryMoves;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Packet;
import hopcheck.protocol.Position;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Tells whether an attack needs the default reading of independence. A strictly independent twin of
 * the adversary hears the same frames in the same order, and tries to make each that it sent.
 */
final class StrictReplay {
  private record Handled(Frame frame, boolean sent) {}

  private final List<Handled> history = new ArrayList<>();

  void hear(Frame frame) {
    history.add(new Handled(frame, false));
  }

  void send(Frame frame) {
    history.add(new Handled(frame, true));
  }

  /** The work is done only now, as most runs have no violation to ask about. */
  boolean keepsUp(Deployment deployment, Position position, boolean spoofs) {
    AdversaryMoves twin = deployment.attacker(position);
    Set<Frame> passed = new HashSet<>();
    for (Handled handled : history) {
      Frame frame = handled.frame();
      if (!handled.sent()) {
        if (twin.screen(frame).isEmpty() && passed.add(frame)) {
          twin.learn(frame);
        }
      } else if (!frame.sender().equals(position.self())) {
        if (passed.stream().noneMatch(frame::hasSameBytes)
            && !(spoofs && canMake(twin, frame, deployment))) {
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

  private static boolean canMake(AdversaryMoves twin, Frame frame, Deployment deployment) {
    List<Edit> edits = deployment.toEdits(deployment.describe(frame));
    Packet made = twin.edit(twin.forge(frame.packet().kind(), frame.packet().query()), edits);
    Frame sent =
        frame.with(frame.to().map(to -> twin.address(made, frame.sender(), to)).orElse(made));
    return deployment.toEdits(deployment.describe(sent)).equals(edits);
  }
}
