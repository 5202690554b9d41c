package hopcheck.engine;

import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Edit;
import hopcheck.harness.Frame;
import hopcheck.harness.Position;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Schema;
import hopcheck.harness.Step;
import hopcheck.harness.Transmission;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An adversary in one run: its powers, the moves that its protocol gives it, and the frames that it
 * knows.
 */
public final class AdversaryNode<P extends Packet> {
  private final Adversary declared;
  private final RoutingDeployment<P> deployment;
  private final Position position;
  private final AdversaryMoves<P> moves;
  private final RuleBook rules;
  private final Query firstQuery;
  private final boolean screens;
  private final List<Frame<P>> heard = new ArrayList<>();

  /**
   * How the adversary came to know a frame.
   *
   * @param place the frame's index among those heard
   * @param listener this adversary if it has heard the frame, or else a colluder
   */
  private record Hearing(int place, NodeId listener) {}

  private final Map<Frame<P>, Hearing> hearings = new HashMap<>();

  private final StrictReplay<P> strictReplay = new StrictReplay<>();

  AdversaryNode(
      Adversary declared, Scenario scenario, RoutingDeployment<P> deployment, EventLog log) {
    this.declared = declared;
    this.deployment = deployment;
    this.position = position(declared, scenario);
    this.moves = deployment.adversary(position);
    this.rules = new RuleBook(scenario, declared, log);
    this.screens = scenario.protocol().screens();
    Arc first = scenario.pairs().get(0);
    this.firstQuery = new Query(first.from(), first.to(), 1);
  }

  public NodeId id() {
    return declared.id();
  }

  /** What the scenario says about this adversary. */
  public Adversary declared() {
    return declared;
  }

  public AdversaryMoves<P> moves() {
    return moves;
  }

  public RuleBook rules() {
    return rules;
  }

  /** The extra identity of this adversary that a frame is addressed to, if any. */
  public Optional<NodeId> identityAddressed(Frame<P> frame) {
    return frame.to().filter(declared.identities()::contains);
  }

  public boolean colludes() {
    return declared.can(Adversary.Power.COLLUDE);
  }

  boolean spoofs() {
    return declared.can(Adversary.Power.SPOOF);
  }

  /** This adversary and its colluders. */
  public Set<NodeId> coalition() {
    return position.coalition();
  }

  /** The frames that this adversary has heard, the oldest first. */
  public List<Frame<P>> heard() {
    return heard;
  }

  /** How many frames this adversary had heard before it first heard this one. */
  public int heardBefore(Frame<P> frame) {
    Hearing hearing = hearings.get(frame);
    return hearing == null ? heard.size() : hearing.place();
  }

  /**
   * Whether the adversary may use a frame from this kind of sender only if the frame passes the
   * protocol's checks: TLA+ operator MustCheck.
   */
  boolean mustCheck(boolean senderIsCorrect) {
    return senderIsCorrect ? declared.strict() && screens : !colludes();
  }

  /** Learns a frame that the listener has heard. That is this adversary or one of its colluders. */
  void learn(Frame<P> frame, NodeId listener) {
    Hearing known = hearings.putIfAbsent(frame, new Hearing(heard.size(), listener));
    if (known == null) {
      heard.add(frame);
      moves.learn(frame);
    } else if (listener.equals(id())) {
      hearings.put(frame, new Hearing(known.place(), listener));
    }
    strictReplay.hear(frame);
  }

  /** Applies the protocol's checks to a frame. Returns the check that fails, if any. */
  Optional<String> screen(Frame<P> frame) {
    strictReplay.hear(frame);
    return moves.screen(frame);
  }

  void sent(Frame<P> frame) {
    strictReplay.send(frame);
    if (frame.sender().equals(id())) {
      moves.sent(frame.packet());
    }
  }

  /** Whether the adversary has sent a frame that 'independence strict' would have ruled out. */
  boolean hasUsedRejectedFrame() {
    return !colludes()
        && !declared.strict()
        && screens
        && !strictReplay.keepsUp(deployment, position, declared::canSendAs);
  }

  /**
   * Forges a packet for the query of the given frame, or else of the last frame heard, or else for
   * the scenario's first query.
   */
  public P forge(PacketKind kind, Optional<Frame<P>> atHand) {
    Optional<Frame<P>> example =
        atHand.or(
            () -> heard.isEmpty() ? Optional.empty() : Optional.of(heard.get(heard.size() - 1)));
    return moves.forge(kind, example.map(frame -> frame.packet().query()).orElse(firstQuery));
  }

  /**
   * Puts a packet in a frame, with the given name as its sender. Unless it is a broadcast, it goes
   * to the first node of the list, or to the next hop if the list is empty.
   */
  public Frame<P> frame(P draft, NodeId name, List<NodeId> to) {
    P packet = name.equals(id()) ? draft : moves.signAs(draft, name);
    if (packet.kind().broadcast()) {
      return Frame.broadcast(name, packet);
    }
    NodeId addressee = to.isEmpty() ? moves.nextHop(packet, name) : to.get(0);
    return new Frame<>(name, Optional.of(addressee), moves.encrypt(packet, name, addressee));
  }

  /**
   * The step that sends this frame. A broadcast goes to all in range unless it is aimed at some.
   */
  public Step.Send stepFor(Frame<P> frame, List<NodeId> aim) {
    return new Step.Send(
        id(),
        frame.kind(),
        Optional.of(frame.sender()).filter(sender -> !sender.equals(id())),
        frame.to().map(List::of).orElse(aim),
        deployment.schema().toEdits(frame));
  }

  /** What a story says about a frame that this adversary is about to send. */
  Transmission.Injection injection(Frame<P> frame, boolean aimed, Optional<NodeId> tunnelEnd) {
    // These search all frames heard, so they are lazy. They must be evaluated within this step.
    BooleanSupplier repeated =
        () -> !frame.sender().equals(id()) && heard.stream().anyMatch(frame::hasSameBytes);
    return new Transmission.Injection(
        aimed,
        tunnelEnd,
        repeated,
        () -> informant(frame.packet()),
        () -> repeated.getAsBoolean() ? deployment.schema().toEdits(frame) : nearestHonest(frame));
  }

  /** The colluder that this packet was learnt from, unless the adversary has heard it directly. */
  private Optional<NodeId> informant(P packet) {
    if (!colludes()) {
      return Optional.empty();
    }
    List<Frame<P>> alike = heardOf(packet.kind()).toList();
    List<Frame<P>> same = alike.stream().filter(f -> moves.passOn(f, id()).equals(packet)).toList();
    List<NodeId> sources =
        (same.isEmpty() ? alike : same).stream().map(hearings::get).map(Hearing::listener).toList();
    return sources.contains(id()) ? Optional.empty() : sources.stream().findFirst();
  }

  /**
   * Of the packets that a correct node could have passed on instead, the one that differs least.
   */
  private List<Edit> nearestHonest(Frame<P> frame) {
    Schema<P> schema = deployment.schema();
    List<Edit> own = schema.toEdits(frame);
    return heardOf(frame.kind())
        .map(
            other ->
                schema.toEdits(
                    frame(moves.passOn(other, id()), id(), frame.to().stream().toList())))
        .min(
            Comparator.comparingLong(
                other -> own.stream().filter(edit -> !other.contains(edit)).count()))
        .orElse(List.of());
  }

  Stream<Frame<P>> heardOf(PacketKind kind) {
    return heard.stream().filter(frame -> frame.kind().equals(kind));
  }

  private static Position position(Adversary adversary, Scenario scenario) {
    Set<NodeId> coalition =
        adversary.can(Adversary.Power.COLLUDE)
            ? scenario.adversaries().stream()
                .filter(other -> other.can(Adversary.Power.COLLUDE))
                .map(Adversary::id)
                .collect(Collectors.toSet())
            : Set.of(adversary.id());
    Set<NodeId> contacts = new HashSet<>(coalition);
    contacts.remove(adversary.id());
    contacts.addAll(scenario.network().neighbours(adversary.id()));
    Set<NodeId> identities = new HashSet<>();
    for (Adversary other : scenario.adversaries()) {
      identities.addAll(coalition.contains(other.id()) ? other.identities() : List.of());
      contacts.addAll(contacts.contains(other.id()) ? other.identities() : List.of());
    }
    return new Position(adversary.id(), coalition, identities, contacts);
  }
}
