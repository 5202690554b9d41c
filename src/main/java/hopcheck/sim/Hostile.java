package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Attacker;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An adversary at work: its powers, its hands, and the frames that it knows. */
final class Hostile {
  private final Adversary adversary;
  private final Attacker attacker;
  private final Arc firstEnds;
  private final List<Frame> heard = new ArrayList<>();
  private final Map<Frame, NodeId> listeners = new HashMap<>();

  Hostile(Adversary adversary, Scenario scenario, Deployment deployment) {
    this.adversary = adversary;
    this.attacker = deployment.attacker(adversary.id());
    Step.Discover first =
        scenario.events().stream()
            .filter(Step.Discover.class::isInstance)
            .map(Step.Discover.class::cast)
            .findFirst()
            .orElseThrow();
    this.firstEnds = new Arc(first.source(), first.target());
  }

  NodeId id() {
    return adversary.id();
  }

  Adversary adversary() {
    return adversary;
  }

  Attacker attacker() {
    return attacker;
  }

  boolean colludes() {
    return adversary.can(Adversary.Power.COLLUDE);
  }

  /** Oldest first. */
  List<Frame> heard() {
    return heard;
  }

  /** The listener is this adversary, or the colluder that shares the frame with it. */
  void learn(Frame frame, NodeId listener) {
    if (!listeners.containsKey(frame)) {
      heard.add(frame);
      attacker.learn(frame.packet());
    }
    listeners.merge(frame, listener, (first, next) -> next.equals(id()) ? next : first);
  }

  /** Made up for the query of the packet at hand, or else for the last that it heard of. */
  Packet forge(PacketKind kind, Optional<Frame> atHand) {
    Optional<Frame> example = atHand.or(() -> heard.stream().reduce((earlier, later) -> later));
    return attacker.forge(kind, firstEnds, example.map(Frame::packet));
  }

  /** In its own name, and for the next hop unless it names another addressee. */
  Frame envelope(Packet packet, List<NodeId> to) {
    return packet.kind().broadcast()
        ? Frame.broadcast(id(), packet)
        : Frame.unicast(id(), to.isEmpty() ? attacker.nextHop(packet) : to.get(0), packet);
  }

  /** The colluder that it owes this packet to, if it has not heard the like for itself. */
  Optional<NodeId> informant(Packet packet) {
    if (!colludes()) {
      return Optional.empty();
    }
    List<Frame> alike =
        heard.stream().filter(f -> f.packet().kind().equals(packet.kind())).toList();
    List<Frame> same = alike.stream().filter(f -> attacker.passOn(f).equals(packet)).toList();
    List<NodeId> sources = (same.isEmpty() ? alike : same).stream().map(listeners::get).toList();
    return sources.contains(id()) ? Optional.empty() : sources.stream().findFirst();
  }
}
