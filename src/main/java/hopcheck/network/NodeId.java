package hopcheck.network;

/** A node's identity. Ids are compared as text. */
public record NodeId(String text) implements Comparable<NodeId> {
  @Override
  public int compareTo(NodeId other) {
    return text.compareTo(other.text);
  }

  @Override
  public String toString() {
    return text;
  }
}
