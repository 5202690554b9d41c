package hopcheck.harness;

import hopcheck.term.Term;
import hopcheck.term.TermText;
import java.util.Set;
import java.util.function.Function;

/**
 * How the Java's description of a packet holds the terms that a module's model has.
 *
 * @param names the fields that hold a term, or a sequence of them
 */
public record TermFields(
    Set<String> names, Function<Value, Term> toTerm, Function<Term, Value> describe) {
  public static final TermFields NONE = spelt(Set.of());

  /** Each term is described by its text. */
  public static TermFields spelt(Set<String> names) {
    return new TermFields(
        names, text -> TermText.read(text.toString()), term -> Value.of(term.toString()));
  }
}
