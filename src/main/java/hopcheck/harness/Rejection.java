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
 * @param state the node's state as the model has it. Empty if an adversary has screened the frame
 */
public record Rejection<P extends Packet>(
    String check, Frame<P> frame, NodeId node, Optional<Value.Fields> state) {
  /** The copies of the frame's query that the node keeps in this variable. */
  public List<Value> copies(String variable) {
    return state.stream()
        .flatMap(fields -> fields.get(variable).elements().stream())
        .filter(copy -> copy.query().equals(frame.packet().query()))
        .toList();
  }

  /** The words for a list of neighbours that those copies have, as in "its ForwardList is A, B". */
  public String listOf(String variable, String field, String noun, Network network) {
    String members =
        copies(variable).stream()
            .flatMap(copy -> copy.get(field).nodes().stream())
            .distinct()
            .map(network::format)
            .collect(Collectors.joining(", "));
    return state.isEmpty() ? "" : "its " + noun + " is " + (members.isEmpty() ? "empty" : members);
  }

  /** What can be said of a check without knowing the protocol. It may be nothing. */
  public String explainGuard() {
    return check.equals(Words.of(Guard.STALE_QUERY))
        ? "the reply is for query "
            + frame.packet().query().number()
            + ", which it is not waiting for"
        : "";
  }
}
