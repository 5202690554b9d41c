package hopcheck.harness;

import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Guard;
import hopcheck.node.Packet;
import hopcheck.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A frame that has failed a check at a node, for {@link Schema#explain}.
 *
 * @param state the node's state as the model has it. Empty if the node is an adversary
 */
public record Rejection<P extends Packet>(
    String check, Frame<P> frame, NodeId node, Optional<Value.Fields> state) {
  /** The entries for the frame's query in one variable of the node's state. */
  public List<Value> copies(String variable) {
    return state.stream()
        .flatMap(fields -> fields.get(variable).elements().stream())
        .filter(copy -> copy.query().equals(frame.packet().query()))
        .toList();
  }

  /** Describes a list of neighbours in those entries, as in "its ForwardList is A, B". */
  public String listOf(String variable, String field, String noun, Network network) {
    String members =
        copies(variable).stream()
            .flatMap(copy -> copy.get(field).nodes().stream())
            .distinct()
            .map(network::format)
            .collect(Collectors.joining(", "));
    return state.isEmpty() ? "" : "its " + noun + " is " + (members.isEmpty() ? "empty" : members);
  }

  /** Explains the one rejection that all protocols share, a stale query. Otherwise empty. */
  public String explainGuard() {
    return check.equals(Words.of(Guard.STALE_QUERY))
        ? "the reply is for query "
            + frame.packet().query().number()
            + ", which it is not waiting for"
        : "";
  }
}
