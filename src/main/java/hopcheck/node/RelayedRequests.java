package hopcheck.node;

import hopcheck.network.NodeId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The requests that a node of SRP or SRP-QoS has sent or answered (the models' "copy" facts).
 *
 * @param <C> the contents of a request
 */
public final class RelayedRequests<C extends SourceRoute> {
  /**
   * A request as this node passed it on.
   *
   * @param from the neighbour that it came from
   * @param forwardList the neighbours that have been overheard relaying this copy
   */
  public record Copy<C>(C claim, NodeId from, Set<NodeId> forwardList) {}

  private final Map<Query, List<Copy<C>>> copies = new HashMap<>();

  /** Operator CopiesOf. */
  public List<Copy<C>> of(Query query) {
    return copies.getOrDefault(query, List.of());
  }

  public Set<Copy<C>> all() {
    return copies.values().stream().flatMap(List::stream).collect(Collectors.toSet());
  }

  public void add(C claim, NodeId from) {
    copies
        .computeIfAbsent(claim.query(), query -> new ArrayList<>(1))
        .add(new Copy<>(claim, from, new HashSet<>()));
  }

  /** Forgets the earlier queries that have the same source and target as this one. */
  public void forgetEarlier(Query query) {
    copies.keySet().removeIf(other -> other.ends().equals(query.ends()));
  }

  /**
   * Puts the sender on the ForwardList of each copy that it has extended. Returns whether one grew.
   */
  public boolean overhear(NodeId sender, Query query, Predicate<C> isExtended) {
    boolean grew = false;
    for (Copy<C> copy : of(query)) {
      grew |= isExtended.test(copy.claim()) && copy.forwardList().add(sender);
    }
    return grew;
  }
}
