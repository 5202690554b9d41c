package hopcheck.scenario;

import hopcheck.harness.Edit;
import hopcheck.harness.Pretence;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** One part of an adversary's script. */
public record Rule(Trigger trigger, List<Action> actions) {
  /** When a rule fires. */
  public sealed interface Trigger {}

  public record AtTime(Duration time) implements Trigger {}

  /** Fires on a kind of packet, from a given time on. */
  public record OnPacket(Copies copies, PacketKind kind, Optional<NodeId> from, Duration after)
      implements Trigger {
    /** Whether a packet has this kind, sender and time. Which copy it is, the caller must test. */
    public boolean admits(PacketKind packet, NodeId sender, long nanos) {
      return kind.equals(packet)
          && from.map(sender::equals).orElse(true)
          && nanos >= after.toNanos();
    }

    /** Whether this fires for everything that the other does. */
    boolean covers(OnPacket other) {
      return kind.equals(other.kind)
          && (copies == other.copies || (copies == Copies.EVERY && other.copies != Copies.OWN))
          && (from.isEmpty() || from.equals(other.from))
          && after.compareTo(other.after) <= 0;
    }
  }

  /**
   * Which packets of a kind: those that a correct node would take up, all, other nodes', or its
   * own.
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

  /**
   * Sends a packet.
   *
   * @param as the node in whose name it is sent, if that is not the adversary
   * @param to the addressee, whom a broadcast is aimed at, or the far ends of a tunnel
   */
  public record Send(
      Verb verb, PacketKind kind, Optional<NodeId> as, List<NodeId> to, List<Edit> edits)
      implements Action {}

  /** Where the packet to send comes from. */
  public enum Verb {
    RELAY,
    FORGE,
    REPLAY,
    REPEAT,
    TUNNEL
  }
}
