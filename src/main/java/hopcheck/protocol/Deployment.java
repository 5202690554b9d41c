package hopcheck.protocol;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** A protocol on one network, with its settings and keys. */
public interface Deployment {
  /** A correct node, in its first state. */
  Node node(NodeId id);

  /** The protocol's side of an adversary, which knows nothing yet. */
  Attacker attacker(NodeId id);

  /**
   * Compares what a source accepted with the truth.
   *
   * @param wasUp whether a link was up at some time since the discovery began
   */
  Route judge(Packet accepted, Predicate<Arc> wasUp);

  /** Orders route metrics, the best first. */
  Comparator<BigDecimal> preference();

  /** The packet as the model has it. */
  Value.Fields describe(Packet packet);

  /** The edits that make any packet of its kind into the one described. */
  List<Edit> spell(Value.Fields description);

  /** The packet's content for a story, with whatever is false in it. */
  String tell(Packet packet);

  /** The model, for adversaries that make up to this many edits. */
  Model model(int edits);

  /** What the user should know about how the network was taken. */
  List<String> notes();
}
