package hopcheck.term;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * A cryptographic value, known by how it was made: module Terms. Cryptography is ideal, so two
 * terms are equal only if they are made alike. Equal terms are one object, which keeps comparisons
 * quick where each signature covers all those before it.
 *
 * <p>A body is a Long, a String, a Term or a List of those. A node's name is a String in it.
 */
public final class Term {
  /** How a term is made. The first four apply a key or a hash function to a body. */
  public enum Kind {
    MAC("Mac"),
    SIGN("Sign"),
    SECRET("Secret"),
    HASH("Hash"),
    HASHED("Hashed"),
    NOISE("Noise");

    /** The name of the operator in module Terms that makes such a term. */
    public final String operator;

    Kind(String operator) {
      this.operator = operator;
    }
  }

  /** The most steps along a hash chain. Each is computed, so a packet must not ask for billions. */
  public static final int LONGEST_CHAIN = 100_000;

  private record Recipe(Kind kind, List<String> keys, Object body, long number) {}

  private static final Map<Recipe, WeakReference<Term>> MADE = new WeakHashMap<>();

  /** What stands in for a term that an adversary cannot make. */
  public static final Term FORGED = noise(0);

  private final Recipe recipe;

  private Term(Recipe recipe) {
    this.recipe = recipe;
  }

  /** A MAC, a signature, a secret or a hash, under the key of these owners. */
  public static Term of(Kind kind, Collection<String> owners, Object body) {
    return made(new Recipe(kind, owners.stream().distinct().sorted().toList(), body, 0));
  }

  /** Bytes that mean nothing. Each serial number gives other bytes. */
  public static Term noise(long serial) {
    return made(new Recipe(Kind.NOISE, List.of(), List.of(), serial));
  }

  /** This term after so many steps along a hash chain. */
  public Term hashed(long steps) {
    return steps == 0 ? this : made(new Recipe(Kind.HASHED, List.of(), root(), steps() + steps));
  }

  private static synchronized Term made(Recipe recipe) {
    WeakReference<Term> earlier = MADE.get(recipe);
    Term term = earlier == null ? null : earlier.get();
    if (term == null) {
      term = new Term(recipe);
      MADE.remove(recipe);
      MADE.put(recipe, new WeakReference<>(term));
    }
    return term;
  }

  public Kind kind() {
    return recipe.kind();
  }

  /** The nodes that hold its key, sorted. Empty for a term that needs no key, such as a hash. */
  public List<String> keys() {
    return recipe.keys();
  }

  public Object body() {
    return recipe.body();
  }

  /** The serial number of noise. */
  public long serial() {
    return recipe.number();
  }

  /** The term that a hash chain starts from. Any other term is its own root. */
  public Term root() {
    return kind() == Kind.HASHED ? (Term) body() : this;
  }

  public long steps() {
    return kind() == Kind.HASHED ? recipe.number() : 0;
  }

  /** The terms in a body or in a packet's values, without those inside them. */
  public static List<Term> in(Object value) {
    List<Term> terms = new ArrayList<>();
    if (value instanceof Term term) {
      terms.add(term);
    } else if (value instanceof Collection<?> items) {
      items.forEach(item -> terms.addAll(in(item)));
    }
    return terms;
  }

  @Override
  public String toString() {
    return TermText.write(this);
  }
}
