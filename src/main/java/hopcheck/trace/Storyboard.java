package hopcheck.trace;

import hopcheck.harness.Edit;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Optional;

/**
 * A run as a sequence diagram has it.
 *
 * @param leftOut how many steps of a long run have no panel
 */
public record Storyboard(List<Panel> panels, int leftOut) {
  /**
   * One sentence of the story.
   *
   * @param from whose packet the actor takes up
   * @param to who is sent one
   * @param fields of the packet that is sent, or else of the one taken up
   */
  public record Panel(
      int number,
      String sentence,
      Optional<NodeId> actor,
      Optional<NodeId> from,
      List<NodeId> to,
      String packet,
      List<Field> fields,
      List<Mark> marks) {}

  /**
   * One field of a packet. If an adversary has edited it, this also has what a correct node would
   * have sent.
   */
  public record Field(Edit value, boolean edited, Optional<Edit> honest) {}

  /** What decides the run at this step, by the name of a check or a property. */
  public record Mark(Kind kind, String name) {}

  /**
   * What a mark says. The last two are for a check that would have rejected the packet, had it been
   * on.
   */
  public enum Kind {
    REJECTED,
    VIOLATED,
    SWITCHED_OFF,
    HARDENED
  }
}
