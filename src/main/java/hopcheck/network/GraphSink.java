package hopcheck.network;

import hopcheck.text.Words;
import java.util.List;

/** Receives nodes and links as a reader finds them, so that no reader holds a whole parsed file. */
interface GraphSink {
  void node(Element node);

  void link(Element link);

  /** Sets the direction of the links that have no "directed" value of their own. */
  default void directed(boolean directed) {}

  /** Tells the user something about how the file was interpreted. */
  default void note(String note) {}

  static boolean isTrue(String value) {
    return List.of("true", "1", "yes", "directed").contains(Words.lower(value));
  }

  /** Says that the format cannot declare nodes, so undeclared link ends deserve no note. */
  default void implicitNodes() {}
}
