package hopcheck.scenario;

import hopcheck.harness.Edit;
import hopcheck.harness.Pretence;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.RouteError;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;

/** One part of an adversary's script. */
public record Rule(Trigger trigger, List<Action> actions) {
  /** In an expression, the name that the packet at hand was sent in. */
  public static final String SENDER = "sender";

  /** In an expression, how many packets, with this one, have matched all but the condition. */
  public static final String NTH = "nth";

  /** When a rule fires. */
  public sealed interface Trigger {}

  /** Fires once, at a time. */
  public record AtTime(Duration time) implements Trigger {}

  /**
   * Fires on a kind of packet, from one time on and before another, if the condition is true of the
   * packet.
   */
  public record OnPacket(
      Copies copies,
      PacketKind kind,
      Optional<NodeId> from,
      Duration after,
      Optional<Duration> until,
      Optional<Expression> where)
      implements Trigger {
    /** Whether a packet has this kind, sender and time. Which copy it is, the caller must test. */
    public boolean admits(PacketKind packet, NodeId sender, long nanos) {
      return kind.equals(packet)
          && (from.isEmpty() || from.get().equals(sender))
          && nanos >= after.toNanos()
          && (until.isEmpty() || nanos < until.get().toNanos());
    }

    /** Whether this fires for everything that the other does. */
    boolean covers(OnPacket other) {
      boolean lastsAsLong =
          until.isEmpty() || other.until.filter(end -> end.compareTo(until.get()) <= 0).isPresent();
      return kind.equals(other.kind)
          && where.isEmpty()
          && (copies == other.copies || (copies == Copies.EVERY && other.copies != Copies.OWN))
          && (from.isEmpty() || from.equals(other.from))
          && after.compareTo(other.after) <= 0
          && lastsAsLong;
    }
  }

  /**
   * Which packets of its kind a rule fires on: those that a correct node would process or reject,
   * all, those addressed to other nodes, or those that the adversary itself starts.
   */
  public enum Copies {
    TAKEN_UP,
    EVERY,
    OVERHEARD,
    OWN
  }

  public boolean isFor(PacketKind kind) {
    return trigger instanceof OnPacket on && on.kind().equals(kind);
  }

  /** What a rule does. */
  public sealed interface Action {}

  public record Delay(Duration time) implements Action {}

  public record Drop(BigDecimal share, Pretence pretence) implements Action {
    boolean isCertain() {
      return share.compareTo(BigDecimal.ONE) == 0;
    }
  }

  /** Stores the packet at hand under a name, for a later 'replay'. */
  public record Keep(String name) implements Action {}

  /**
   * Sends a packet.
   *
   * @param kept the name of the stored packet that is replayed
   * @param as the node or identity in whose name it is sent, if that is not the adversary
   * @param to the addressee, whom a broadcast is aimed at, or the far ends of a tunnel
   */
  public record Send(
      Verb verb,
      PacketKind kind,
      Optional<String> kept,
      Optional<NodeId> as,
      List<NodeId> to,
      List<Change> changes)
      implements Action {
    /** Whether this is sent in place of the packet at hand. A route error is sent beside it. */
    public boolean replacesPacket() {
      return !kind.equals(RouteError.KIND);
    }

    /** Relays the packet at hand as it is. */
    public static Send relay(PacketKind kind, Optional<NodeId> as, List<NodeId> to) {
      return new Send(Verb.RELAY, kind, Optional.empty(), as, to, List.of());
    }
  }

  /**
   * An edit in a rule.
   *
   * @param computed the expressions that give some of the edit's values, by their places among
   *     those
   */
  public record Change(Edit edit, SortedMap<Integer, Expression> computed) {
    public Change(Edit edit) {
      this(edit, Collections.emptySortedMap());
    }
  }

  /** Where the packet to send comes from. */
  public enum Verb {
    RELAY,
    FORGE,
    REPLAY,
    REPEAT,
    TUNNEL
  }
}
