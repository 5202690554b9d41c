package hopcheck.harness;

import hopcheck.term.Term;
import hopcheck.term.TermText;

/**
 * Translates between two forms of a frame: the Java's description, which traces and scripts use,
 * and the frame of the protocol's TLA+ module. In the latter, each symbolic term (a MAC, signature
 * or hash) is given as text.
 */
public interface Translation {
  /** For a protocol whose packets are described as its module declares them. */
  Translation NONE = new Translation() {};

  default Value.Fields toModule(Value.Fields frame) {
    return frame;
  }

  /**
   * Translates a module's frame into the Java's form. The frame may carry the reply's paths, from
   * spec/ReplyPaths.tla.
   */
  default Value.Fields fromModule(Value.Fields frame) {
    return frame.keeping(name -> !name.equals(PacketPaths.FIELD));
  }

  /**
   * Translates a node's state, as the module's operator Observed gives it, into the Java's form.
   */
  default Value stateFromModule(Value state) {
    return state;
  }

  /** Whether the integers in the Java's packets may be negative. */
  default boolean hasNegativeIntegers() {
    return true;
  }

  static Term term(Value text) {
    return TermText.read(text.toString());
  }
}
