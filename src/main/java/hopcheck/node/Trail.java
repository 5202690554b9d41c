package hopcheck.node;

import hopcheck.network.NodeId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A path, built one node at a time. Longer paths point to it, so adding a node copies nothing. */
public record Trail(NodeId last, @Nullable Trail earlier) {
  public static Trail from(NodeId first) {
    return new Trail(first, null);
  }

  public Trail then(NodeId next) {
    return new Trail(next, this);
  }

  public NodeId first() {
    Trail start = this;
    while (start.earlier != null) {
      start = start.earlier;
    }
    return start.last;
  }

  /** The nodes of the path, from its start. */
  public List<NodeId> nodes() {
    Deque<NodeId> nodes = new ArrayDeque<>();
    for (Trail rest = this; rest != null; rest = rest.earlier) {
      nodes.addFirst(rest.last);
    }
    return List.copyOf(nodes);
  }
}
