package hopcheck.term;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The terms that someone has heard, and what follows from them: operator CanMake of module Terms.
 */
public final class Knowledge {
  private final Predicate<String> holdsKeyOf;
  private final List<Term> heard = new ArrayList<>();

  /** The terms that have been heard, or found to be derivable. */
  private final Set<Term> known = new HashSet<>();

  /** For the root of each hash chain, the fewest steps at which it has been heard. */
  private final Map<Term, Long> chains = new HashMap<>();

  public Knowledge(Predicate<String> holdsKeyOf) {
    this.holdsKeyOf = holdsKeyOf;
  }

  /** Adds a term that has been heard. It gives nothing away of the terms inside it. */
  public void learn(Term term) {
    if (known.add(term)) {
      heard.add(term);
    }
    if (term.kind() == Term.Kind.HASHED) {
      chains.merge(term.root(), term.steps(), Math::min);
    }
  }

  /** The terms heard, oldest first, without those that had been derived before they were heard. */
  public List<Term> heard() {
    return heard;
  }

  public boolean canMake(Term term) {
    boolean derivable =
        known.contains(term)
            || (term.kind() == Term.Kind.HASHED
                && chains.getOrDefault(term.root(), Long.MAX_VALUE) <= term.steps())
            || (hasKeyFor(term) && Term.in(term.body()).stream().allMatch(this::canMake));
    if (derivable) {
      known.add(term);
    }
    return derivable;
  }

  public boolean hasKeyFor(Term term) {
    return term.keys().isEmpty() || term.keys().stream().anyMatch(holdsKeyOf);
  }
}
