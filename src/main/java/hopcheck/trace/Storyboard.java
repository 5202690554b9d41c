package hopcheck.trace;

import hopcheck.harness.Edit;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The contents of a run's sequence diagram.
 *
 * @param leftOut how many steps of a long run have no panel
 * @param whole whether the run was replayed to its end. If not, more are left out
 */
public record Storyboard(List<Panel> panels, int leftOut, boolean whole) {
  /**
   * One sentence of the story.
   *
   * @param plain whether the diagram may fold it away, as it does a correct node's relaying
   */
  public record Panel(
      int number,
      Optional<Duration> time,
      String sentence,
      Optional<NodeId> actor,
      Move move,
      List<Mark> marks,
      boolean plain) {}

  /**
   * What a packet does in one step.
   *
   * @param from the node whose packet the actor handles
   * @param to the nodes that are sent a packet by radio
   * @param way the links that the packet has crossed to get here, and those that it is sent over
   * @param fields the fields of the packet that is sent, or else of the one handled
   */
  public record Move(
      String packet,
      Optional<NodeId> from,
      List<NodeId> to,
      Optional<Arc> tunnel,
      List<Arc> way,
      List<ShownField> fields) {
    public static final Move NONE =
        new Move("", Optional.empty(), List.of(), Optional.empty(), List.of(), List.of());
  }

  /**
   * One field of a packet. If an adversary has edited it, this also has what a correct node would
   * have sent.
   */
  public record ShownField(Edit value, boolean edited, Optional<Edit> honest) {}

  /**
   * A rejection or a violation at this step, with the name of the check or the property.
   *
   * @param detail the values that the check compared, or why the property is violated
   */
  public record Mark(Kind kind, String name, String detail) {}

  /**
   * The kinds of mark. The last two are for a check that would have rejected the packet, but is
   * switched off or exists only in the hardened variant.
   */
  public enum Kind {
    REJECTED,
    VIOLATED,
    SWITCHED_OFF,
    HARDENED
  }
}
