package hopcheck.network.file;

import hopcheck.text.Words;
import java.util.Optional;

/** Receives nodes and links as a reader finds them, so that no reader holds a whole parsed file. */
interface GraphSink {
  void node(Element node);

  void link(Element link);

  /**
   * Sets the direction of the links that have no "directed" value of their own. Call it only if the
   * file says.
   */
  default void directed(boolean directed) {}

  /** Tells the user something about how the file was interpreted. */
  default void note(String note) {}

  /** Says that the format cannot declare nodes, so undeclared link ends deserve no note. */
  default void implicitNodes() {}

  /** Says that a link may name its ends by their indices in the list of nodes. */
  default void endsMayBePlaces() {}

  /** True if a word means one-way, false if it means two-way, and empty if it is unknown. */
  static Optional<Boolean> isOneWay(String word) {
    return switch (Words.lower(word).replaceAll("[ _-]", "")) {
      case "true", "1", "yes", "y", "directed", "oneway", "unidirectional" -> Optional.of(true);
      case "false", "0", "no", "n", "undirected", "mutual", "twoway", "bidirectional" ->
          Optional.of(false);
      default -> Optional.empty();
    };
  }
}
