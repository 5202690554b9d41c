package hopcheck.network;

import org.jspecify.annotations.Nullable;

/** One direction of a link. */
public record Arc(NodeId from, NodeId to) implements Comparable<Arc> {
  public Arc reversed() {
    return new Arc(to, from);
  }

  /** A record's default hash code would collide for most pairs of numbered nodes. */
  @Override
  public int hashCode() {
    return from.hashCode() * 0x9E3779B1 + to.hashCode();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Arc that && from.equals(that.from) && to.equals(that.to);
  }

  @Override
  public int compareTo(Arc other) {
    int order = from.compareTo(other.from);
    return order != 0 ? order : to.compareTo(other.to);
  }
}
