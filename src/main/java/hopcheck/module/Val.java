package hopcheck.module;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;

import hopcheck.formula.Formula;
import hopcheck.network.NodeId;
import hopcheck.term.Term;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tla2sany.st.Location;

/**
 * What an expression evaluates to. Any part of it may be unknown, and is then a {@link Formula}.
 * Formulas fold their constants, so known inputs give a known value, and one evaluator serves both
 * a running node and the solver.
 *
 * <p>Outside the evaluator a known value is plain Java: a Boolean, a Long, a String, a NodeId, a
 * Term, a List, a Set, or a Map from the names of fields.
 */
public sealed interface Val {
  record Truth(Formula formula) implements Val {}

  /** A Long, a String, a NodeId or a Term. */
  record Known(Object value) implements Val {}

  record Unknown(Type.Base type, Formula formula) implements Val {}

  /**
   * An integer with few possible values, such as a length. It needs no arithmetic in the solver.
   *
   * @param atLeast for each value that it may have, whether it is that or more
   */
  record Small(NavigableMap<Long, Formula> atLeast) implements Val {}

  /** A record. Its origin is where the user's module made it, for an error about its fields. */
  record Fields(SortedMap<String, Val> fields, @Nullable Location origin) implements Val {
    public Fields(Map<String, Val> fields) {
      this(new TreeMap<>(fields), null);
    }

    public Val get(String name) {
      Val value = fields.get(name);
      if (value == null) {
        throw new ModuleError(
            (fields.get("kind") instanceof Known kind ? "a " + kind.value() : "this record")
                + " has no field '"
                + name
                + "'",
            "it has " + String.join(", ", fields.keySet()));
      }
      return value;
    }

    /** The kind of a packet or a fact. */
    public String kind() {
      return get("kind") instanceof Known kind ? kind.value().toString() : "";
    }

    public Fields with(String name, Val value) {
      SortedMap<String, Val> changed = new TreeMap<>(fields);
      changed.put(name, value);
      return new Fields(changed, origin);
    }
  }

  /**
   * A sequence or a tuple. Its places count from 0 here.
   *
   * @param present for each place, whether the sequence is long enough to have it
   * @param items the item at each place, which means nothing past the end
   */
  record Sequence(List<Formula> present, List<Val> items) implements Val {
    public Sequence(List<Val> items) {
      this(Collections.nCopies(items.size(), TRUE), items);
    }

    public Formula has(int place) {
      return place < 0 ? TRUE : place < present.size() ? present.get(place) : FALSE;
    }

    public Formula hasLength(int length) {
      return Formula.and(has(length - 1), Formula.not(has(length)));
    }
  }

  /** A value that is there only under a condition. */
  record Member<V extends Val>(Formula when, V value) {}

  /** A finite set. Two members may be equal. */
  record Members(List<Member<Val>> members) implements Val {}

  /**
   * A set of any size, such as a node's memory in a proof. It cannot be listed. Each use gets new
   * unknowns (candidates), each of which stands for any one member or for none. So the solver can
   * always give a quantifier its true value, and sometimes a false one too: an over-approximation.
   */
  record Open(Supplier<List<Member<Val>>> candidates) implements Val {
    /**
     * Thrown when an expression needs all the members of an open set. The proof then gives up, but
     * the module is not at fault.
     */
    public static final class NotListable extends RuntimeException {}
  }

  /** The set low..high. */
  record Interval(Val low, Val high) implements Val {}

  /**
   * A function that is no sequence or record. Each result is worked out when it is first needed.
   */
  record Function(List<Member<Val>> domain, List<Supplier<Val>> results) implements Val {}

  /** One of two values that have no common form, such as two strings, or packets of two kinds. */
  record Either(Formula condition, Val first, Val second) implements Val {}

  /** The infinite set of a type's values. */
  record Domain(Type type) implements Val {}

  /** The value for a plain Java one. */
  static Val of(Object plain) {
    if (plain instanceof List<?> items) {
      return new Sequence(items.stream().map(Val::of).toList());
    } else if (plain instanceof Set<?> members) {
      return new Members(members.stream().map(m -> new Member<>(TRUE, of(m))).toList());
    } else if (plain instanceof Map<?, ?> record) {
      SortedMap<String, Val> fields = new TreeMap<>();
      record.forEach((name, value) -> fields.put(name.toString(), of(value)));
      return new Fields(fields, null);
    }
    return plain instanceof Boolean truth ? new Truth(Formula.of(truth)) : new Known(plain);
  }

  default boolean isA(Type.Base type) {
    if (this instanceof Known known) {
      return switch (type) {
        case INT -> known.value() instanceof Long;
        case NAME -> known.value() instanceof NodeId;
        case TERM -> known.value() instanceof Term;
      };
    }
    return this instanceof Unknown unknown
        ? unknown.type() == type
        : this instanceof Small && type == Type.Base.INT;
  }

  default boolean isA(Type type) {
    return type.sequence()
        ? this instanceof Sequence sequence
            && sequence.items().stream().allMatch(item -> item.isA(type.base()))
        : isA(type.base());
  }

  default boolean isString() {
    return this instanceof Known known && known.value() instanceof String;
  }

  /** Casts this value to one kind of value, or throws an error that says what was wanted. */
  default <V extends Val> V as(Class<V> form, String wanted) {
    if (!form.isInstance(this)) {
      throw ModuleError.expected(wanted, this);
    }
    return form.cast(this);
  }

  default Formula truth() {
    return as(Truth.class, "TRUE or FALSE").formula();
  }

  default Sequence sequence() {
    return as(Sequence.class, "a sequence");
  }

  default Fields record() {
    return as(Fields.class, "a record");
  }

  default String string() {
    if (!isString()) {
      throw ModuleError.expected("a string", this);
    }
    return (String) ((Known) this).value();
  }

  /** What an error message calls a value of this kind. */
  default String noun() {
    if (this instanceof Either either) {
      String first = either.first().noun();
      return first.equals(either.second().noun()) ? first : first + " or " + either.second().noun();
    } else if (this instanceof Sequence sequence) {
      return sequence.items().stream()
          .map(Val::noun)
          .distinct()
          .reduce((a, b) -> a + " and " + b)
          .map(items -> "a sequence with " + items)
          .orElse("a sequence");
    } else if (this instanceof Known || this instanceof Unknown || this instanceof Small) {
      return isA(Type.Base.INT)
          ? "an integer"
          : isA(Type.Base.NAME) ? "a name" : isString() ? "a string" : "a term";
    } else if (this instanceof Domain) {
      return "an infinite set";
    }
    return this instanceof Truth
        ? "a truth value"
        : this instanceof Fields ? "a record" : this instanceof Function ? "a function" : "a set";
  }
}
