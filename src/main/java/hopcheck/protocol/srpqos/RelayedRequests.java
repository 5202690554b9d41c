package hopcheck.protocol.srpqos;

import hopcheck.network.NodeId;
import hopcheck.protocol.Query;
import hopcheck.protocol.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Variable relayed[v]: the requests that a node sent or answered, each with its ForwardList. */
final class RelayedRequests {
  /** A request as this node passed it on, and the neighbour that it came from. */
  record Copy(Claim claim, NodeId from, Set<NodeId> forwardList) {}

  private final Map<Query, List<Copy>> copies = new HashMap<>();

  List<Copy> of(Query query) {
    return copies.getOrDefault(query, List.of());
  }

  List<Copy> from(NodeId sender, Query query) {
    List<Copy> copies = of(query);
    return copies.isEmpty()
        ? copies
        : copies.stream().filter(copy -> copy.from().equals(sender)).toList();
  }

  void add(Claim claim, NodeId from) {
    copies
        .computeIfAbsent(claim.query(), query -> new ArrayList<>(1))
        .add(new Copy(claim, from, new HashSet<>()));
  }

  long size() {
    return copies.values().stream().mapToLong(List::size).sum();
  }

  void forget(NodeId source, NodeId target) {
    copies.keySet().removeIf(q -> q.source().equals(source) && q.target().equals(target));
  }

  /**
   * Operator Overhearing: puts the sender on the ForwardList of each copy that its request extends.
   *
   * @return whether any list grew
   */
  boolean overhear(NodeId sender, Claim request, Checks checks) {
    boolean grew = false;
    for (Copy copy : of(request.query())) {
      if (checks.extendsCopy(sender, request, copy.claim())) {
        grew |= copy.forwardList().add(sender);
      }
    }
    return grew;
  }

  Value describe() {
    return Value.set(
        copies.values().stream().flatMap(List::stream).toList(),
        copy ->
            copy.claim()
                .describe()
                .with("from", Value.of(copy.from()))
                .with("forwardList", Value.set(copy.forwardList(), Value::of)));
  }
}
