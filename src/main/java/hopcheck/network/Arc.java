package hopcheck.network;

/** One direction of a link. */
public record Arc(NodeId from, NodeId to) implements Comparable<Arc> {
  public Arc reversed() {
    return new Arc(to, from);
  }

  @Override
  public int compareTo(Arc other) {
    int order = from.compareTo(other.from);
    return order != 0 ? order : to.compareTo(other.to);
  }
}
