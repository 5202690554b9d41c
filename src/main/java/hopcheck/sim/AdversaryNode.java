package hopcheck.sim;

import hopcheck.network.NodeId;
import hopcheck.protocol.AdversaryMoves;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Position;
import hopcheck.protocol.Query;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** An adversary at work: its powers, its hands, and the frames that it knows. */
final class AdversaryNode {

  private final Adversary adversary;
  private final AdversaryMoves attacker;
  private final Query firstQuery;
  private final Position position;
  private final List<Frame> heard = new ArrayList<>();
  private final Map<Frame, NodeId> listeners = new HashMap<>();
  private final StrictReplay twin = new StrictReplay();
  private boolean spoofed;

  AdversaryNode(Adversary adversary, Scenario scenario, Deployment deployment) {
    this.adversary = adversary;
    this.position = position(adversary, scenario);
    this.attacker = deployment.attacker(position);
    Step.Discover first =
        scenario.events().stream()
            .filter(Step.Discover.class::isInstance)
            .map(Step.Discover.class::cast)
            .findFirst()
            .orElseThrow();
    this.firstQuery = new Query(first.source(), first.target(), 1);
  }

  NodeId id() {
    return adversary.id();
  }

  Adversary adversary() {
    return adversary;
  }

  AdversaryMoves attacker() {
    return attacker;
  }

  boolean colludes() {
    return adversary.can(Adversary.Power.COLLUDE);
  }

  boolean spoofs() {
    return adversary.can(Adversary.Power.SPOOF);
  }

  boolean hasSpoofed() {
    return spoofed;
  }

  /** Itself and its colluders. */
  Set<NodeId> coalition() {
    return position.coalition();
  }

  /** Oldest first. */
  List<Frame> heard() {
    return heard;
  }

  /** The listener is this adversary, or the colluder that shares the frame with it. */
  void learn(Frame frame, NodeId listener) {
    if (!listeners.containsKey(frame)) {
      heard.add(frame);
      attacker.learn(frame);
    }
    twin.hear(frame);
    listeners.merge(frame, listener, (first, next) -> next.equals(id()) ? next : first);
  }

  /** The check, if any, by which it rejects a frame from a sender that it is wary of. */
  Optional<String> screen(Frame frame) {
    twin.hear(frame);
    return attacker.screen(frame);
  }

  void sent(Frame frame) {
    twin.send(frame);
    if (frame.sender().equals(id())) {
      attacker.sent(frame.packet());
    } else {
      spoofed |= spoofs();
    }
  }

  /** Whether it has sent something that it could not have made under 'independence strict'. */
  boolean hasUsedRejectedFrame(Deployment deployment) {
    return !colludes()
        && !adversary.strict()
        && deployment.screens()
        && !twin.keepsUp(deployment, position, spoofs());
  }

  /** Made up for the query of the packet at hand, or else for the last that it heard of. */
  Packet forge(PacketKind kind, Optional<Frame> atHand) {
    Optional<Frame> example = atHand.or(() -> heard.stream().reduce((earlier, later) -> later));
    return attacker.forge(kind, example.map(frame -> frame.packet().query()).orElse(firstQuery));
  }

  /** In the given name, and for the next hop unless it names another addressee. */
  Frame envelope(Packet packet, NodeId name, List<NodeId> to) {
    if (packet.kind().broadcast()) {
      return Frame.broadcast(name, packet);
    }
    NodeId addressee = to.isEmpty() ? attacker.nextHop(packet, name) : to.get(0);
    return Frame.unicast(name, addressee, attacker.address(packet, name, addressee));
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

  private static Position position(Adversary adversary, Scenario scenario) {
    Set<NodeId> coalition =
        scenario.adversaries().stream()
            .filter(
                other ->
                    other.equals(adversary)
                        || (adversary.can(Adversary.Power.COLLUDE)
                            && other.can(Adversary.Power.COLLUDE)))
            .map(Adversary::id)
            .collect(Collectors.toSet());
    Set<NodeId> contacts = new HashSet<>(coalition);
    contacts.remove(adversary.id());
    contacts.addAll(scenario.network().neighbours(adversary.id()));
    return new Position(adversary.id(), coalition, contacts);
  }
}
