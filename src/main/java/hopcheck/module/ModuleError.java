package hopcheck.module;

import org.jspecify.annotations.Nullable;
import tla2sany.st.Location;

/**
 * An error in a module. The evaluator adds its location: the innermost expression in the user's
 * files that led to it. It has no stack trace, as the evaluator catches many.
 */
public final class ModuleError extends RuntimeException {
  final String hint;

  /**
   * Whether it depends on the values at hand, as a read past the end of a sequence does. Any other
   * fault is one of the module's text, even on a branch that no packet takes.
   */
  final boolean undefined;

  transient @Nullable Location location;

  private ModuleError(String message, String hint, boolean undefined) {
    super(message, null, false, false);
    this.hint = hint;
    this.undefined = undefined;
  }

  public ModuleError(String message, String hint) {
    this(message, hint, false);
  }

  static ModuleError undefined(String message, String hint) {
    return new ModuleError(message, hint, true);
  }

  static ModuleError expected(String wanted, Val found) {
    return new ModuleError(
        "expected " + wanted + ", found " + found.noun(),
        found.isA(Type.Base.TERM)
            ? "a node cannot look inside a term. It can make the term that it expects, and compare the two"
            : "");
  }

  public boolean dependsOnValues() {
    return undefined;
  }

  /** Sets the error's place in the module, unless it has one already. */
  ModuleError at(@Nullable Location place) {
    location = location == null ? place : location;
    return this;
  }
}
