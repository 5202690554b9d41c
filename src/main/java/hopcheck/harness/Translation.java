package hopcheck.harness;

import hopcheck.term.Term;
import hopcheck.term.TermText;

/**
 * Translates between the Java's description of a frame, which traces and scripts use, and the frame
 * of the protocol's module. In the module's, each term is given by its text.
 */
public interface Translation {
  /** For a protocol whose packets are described as its module declares them. */
  Translation NONE = new Translation() {};

  default Value.Fields toModule(Value.Fields frame) {
    return frame;
  }

  /**
   * Translates a frame of the module into the Java's form. It may carry the paths of module
   * ReplyPaths.
   */
  default Value.Fields fromModule(Value.Fields frame) {
    return frame.keeping(name -> !name.equals(PacketPaths.FIELD));
  }

  /** The Java's description of what the module's Observed says about a node. */
  default Value stateFromModule(Value state) {
    return state;
  }

  /** Whether the Java's packets can hold an integer below 0. */
  default boolean isSigned() {
    return true;
  }

  static Term term(Value text) {
    return TermText.read(text.toString());
  }
}
