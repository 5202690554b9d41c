package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Adversary.Power;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Module Radio: who hears a frame, in what order, and what adversaries know.
 *
 * <p>There are no states here. Each transmission and each reception has a time, and a node's state
 * at some moment is whatever has happened to it before then.
 */
class Radio {
  final Instance instance;
  final Names names;
  final LinkFormula links;
  final Map<NodeId, Adversary> adversaries = new TreeMap<>();
  final List<FrameSlot> transmissions = new ArrayList<>();

  /** What is true of every run. */
  final List<Formula> facts = new ArrayList<>();

  private final Map<NodeId, List<Reception>> receptions = new HashMap<>();

  Radio(Instance instance) {
    this.instance = instance;
    this.names = new Names(instance);
    this.links = new LinkFormula(instance);
    instance.scenario().adversaries().forEach(m -> adversaries.put(m.id(), m));
    facts.add(links.facts());
  }

  /** The nodes that take part, in order. */
  List<NodeId> nodes() {
    return instance.network().nodes().stream().filter(instance.active()::contains).toList();
  }

  Adversary adversary(NodeId m) {
    return Objects.requireNonNull(adversaries.get(m));
  }

  boolean isCorrect(NodeId v) {
    return !adversaries.containsKey(v);
  }

  boolean can(NodeId m, Power power) {
    return !isCorrect(m) && adversary(m).can(power);
  }

  /** Operator Coalition: m, and the adversaries with which it shares all that it hears. */
  List<NodeId> coalition(NodeId m) {
    return can(m, Power.COLLUDE)
        ? adversaries.keySet().stream().filter(n -> can(n, Power.COLLUDE)).toList()
        : List.of(m);
  }

  Formula isAdversary(Formula name) {
    return exists(adversaries.keySet(), m -> name.is(names.of(m)));
  }

  /**
   * Operator MustCheck: adversary m checks this sender's frames before it uses them. One that does
   * not collude checks those of other adversaries, and a strict one those of correct nodes.
   */
  Formula mustCheck(NodeId m, Formula sender) {
    return isAdversary(sender)
        .then(
            Formula.of(!can(m, Power.COLLUDE)),
            Formula.of(adversary(m).strict() && instance.scenario().protocol().screens()));
  }

  /** Operator Queues: a frame from u waits for a step in which adversary m hears it. */
  boolean queues(NodeId m, NodeId u) {
    return mustCheck(m, names.of(u)) == TRUE || (isCorrect(u) && can(m, Power.LAG));
  }

  /** Operator Screens: adversary m has to check the frames of some neighbour. */
  boolean screens(NodeId m) {
    return receptionsAt(m).stream().anyMatch(r -> mustCheck(m, r.frame.sender) != FALSE);
  }

  List<FrameSlot> sentBy(NodeId v) {
    return transmissions.stream().filter(frame -> frame.node.equals(v)).toList();
  }

  List<FrameSlot> sentBy(NodeId v, PacketKind kind) {
    return sentBy(v).stream().filter(frame -> frame.kind.equals(kind)).toList();
  }

  List<Reception> receptionsAt(NodeId v) {
    return receptions.computeIfAbsent(v, node -> new ArrayList<>());
  }

  /**
   * Action Transmit: adds a frame, and its receptions. Correct nodes queue the frames that are
   * meant for them. Adversaries overhear everything, and queue only what they must check first.
   */
  void transmit(FrameSlot frame) {
    NodeId u = frame.node;
    boolean aims = frame.isBroadcast() && can(u, Power.AIM);
    List<Formula> inRange = new ArrayList<>();
    for (NodeId v : instance.network().neighbours(u)) {
      Formula up = links.upBetween(new Arc(u, v), frame.time, frame.time);
      Formula reached = and(up, aims ? Sort.BOOLEAN.unknown(frame.name + ".aims." + v) : TRUE);
      inRange.add(up);
      frame.audience.put(v, reached);
      Formula queued =
          isCorrect(v)
              ? frame.isBroadcast() ? TRUE : frame.to.is(names.of(v))
              : Formula.of(queues(v, u));
      if (instance.active().contains(v) && queued != FALSE) {
        enqueue(
            new Reception(
                v,
                frame,
                and(frame.happens, reached, queued),
                frame.time.clock().plus(links.latency(new Arc(u, v)))));
      }
    }
    if (aims) {
      facts.add(exists(inRange, up -> up).implies(exists(frame.audience.values(), v -> v)));
    }
    transmissions.add(frame);
  }

  /** Variable heard: whether adversary m knows a frame at some moment. */
  Formula heard(NodeId m, FrameSlot frame, Time moment) {
    List<NodeId> coalition = coalition(m);
    if (coalition.size() > 1 && coalition.contains(frame.node)) {
      return frame.happensBefore(moment);
    }
    return exists(
        coalition,
        n ->
            queues(n, frame.node)
                ? exists(
                    receptionsAt(n),
                    r ->
                        r.frame == frame
                            ? and(r.happensBefore(moment), screens(n) ? r.kept : TRUE)
                            : FALSE)
                : and(frame.happensBefore(moment), frame.audience.getOrDefault(n, FALSE)));
  }

  /** A frame is received after it is sent, and after all that are ahead of it in its queue. */
  private void enqueue(Reception reception) {
    facts.add(reception.happens.implies(reception.isPossible()));
    for (Reception other : receptionsAt(reception.node)) {
      if (other.frame.node.equals(reception.frame.node)) {
        facts.add(inOrder(other, reception));
        facts.add(inOrder(reception, other));
      }
    }
    receptionsAt(reception.node).add(reception);
  }

  /** A link delivers frames in order. It can skip one only by losing it (action Lose). */
  private Formula inOrder(Reception first, Reception second) {
    Formula lost =
        and(
            not(first.happens),
            links.isLossy(new Arc(first.frame.node, first.node), first.time),
            links.timed ? first.time.below(second.time) : TRUE);
    return and(first.arrives, second.happens, first.frame.time.below(second.frame.time))
        .implies(or(first.happensBefore(second.time), lost));
  }
}
