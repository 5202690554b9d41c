package hopcheck.network;

import org.jspecify.annotations.Nullable;

/** A node's identity. Ids are compared as text. */
public record NodeId(String text) implements Comparable<NodeId> {
  @Override
  public int compareTo(NodeId other) {
    return text.compareTo(other.text);
  }

  // Every packet's hop looks ids up, and a record's own two methods made that a third of its time.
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
