package hopcheck.network;

import org.jspecify.annotations.Nullable;

/** A node's identity. Ids are compared as text. */
public record NodeId(String text) implements Comparable<NodeId> {
  @Override
  public int compareTo(NodeId other) {
    return text.compareTo(other.text);
  }

  // Written out for speed: every hop of a packet looks ids up, and a record's default equals and
  // hashCode are slow.
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other || (other instanceof NodeId that && text.equals(that.text));
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
