package hopcheck.module;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.module.Val.Either;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Known;
import hopcheck.module.Val.Member;
import hopcheck.module.Val.Sequence;
import hopcheck.network.NodeId;
import hopcheck.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The state of one evaluation. It compares values, merges the branches of an IF, and tracks when
 * the result is undefined.
 *
 * <p>An expression such as s[i] is undefined for some values. Where those are unknown, evaluation
 * goes on, and {@link #undefined} collects the condition. Where it is certain, a {@link
 * ModuleError} unwinds to the nearest branch whose condition is unknown, or else to the user.
 */
final class Values {
  final Symbols symbols;
  final Surroundings surroundings;
  final Evaluation.Cryptography cryptography;

  /**
   * The condition under which the evaluation so far is undefined, if the current branch is taken.
   */
  Formula undefined = FALSE;

  Values(Symbols symbols, Surroundings surroundings, Evaluation.Cryptography cryptography) {
    this.cryptography = cryptography;
    this.symbols = symbols;
    this.surroundings = surroundings;
  }

  void require(Formula defined, String message, String hint) {
    if (defined == FALSE) {
      throw ModuleError.undefined(message, hint);
    }
    undefined = or(undefined, not(defined));
  }

  /** Evaluates a branch. Empty if it is never taken, or is undefined whenever it is. */
  Optional<Val> under(Formula taken, Supplier<Val> branch) {
    if (taken.isConstant()) {
      return taken == TRUE ? Optional.of(branch.get()) : Optional.empty();
    }
    Formula outside = undefined;
    undefined = FALSE;
    try {
      return Optional.of(branch.get());
    } catch (ModuleError e) {
      undefined = TRUE;
      if (!e.undefined) {
        throw e;
      }
      return Optional.empty();
    } finally {
      undefined = or(outside, and(taken, undefined));
    }
  }

  /** The branch is taken and the condition, which is evaluated only on that branch, holds. */
  Formula holdsUnder(Formula taken, Supplier<Val> condition) {
    return under(taken, () -> new Val.Truth(condition.get().truth()))
        .map(truth -> and(taken, truth.truth()))
        .orElse(FALSE);
  }

  /** Does some work again without changing {@link #undefined}, which already accounts for it. */
  <T> T again(Supplier<T> work) {
    Formula outside = undefined;
    T result = work.get();
    undefined = outside;
    return result;
  }

  /** Evaluates IF THEN ELSE. */
  Val choose(Formula condition, Supplier<Val> first, Supplier<Val> second) {
    Optional<Val> one = under(condition, first);
    Optional<Val> other = under(not(condition), second);
    return one.isPresent() && other.isPresent()
        ? merge(condition, one.get(), other.get())
        : one.or(() -> other).orElseThrow(Values::neverDefined);
  }

  /** The value whose condition holds. One must, and at most one may. */
  Val oneOf(List<Member<Val>> cases) {
    if (cases.isEmpty()) {
      throw neverDefined();
    }
    Val result = cases.get(cases.size() - 1).value();
    for (int i = cases.size() - 2; i >= 0; i--) {
      result = merge(cases.get(i).when(), cases.get(i).value(), result);
    }
    return result;
  }

  private static ModuleError neverDefined() {
    return ModuleError.undefined("this has no value on any branch", "");
  }

  /**
   * A value that is computed at its first use. Every use adds its condition to {@link #undefined}.
   */
  Supplier<Val> lazily(Supplier<Val> work) {
    return new Supplier<>() {
      private @Nullable Val value;
      private Formula itsFault = FALSE;

      @Override
      public Val get() {
        Formula outside = undefined;
        if (value == null) {
          undefined = FALSE;
          value = work.get();
          itsFault = undefined;
        }
        undefined = or(outside, itsFault);
        return value;
      }
    };
  }

  /**
   * Applies an operation to both cases of each {@link Either} argument. The module may have tested
   * which case it is, so a type error in only one case makes that case undefined, and does not
   * refuse the module.
   */
  Val apply(List<Val> arguments, Function<List<Val>, Val> operation) {
    for (int i = 0; i < arguments.size(); i++) {
      if (arguments.get(i) instanceof Either either) {
        List<ModuleError> errors = new ArrayList<>();
        int place = i;
        Function<Val, Supplier<Val>> with =
            form ->
                () -> {
                  List<Val> narrowed = new ArrayList<>(arguments);
                  narrowed.set(place, form);
                  try {
                    return apply(narrowed, operation);
                  } catch (ModuleError e) {
                    errors.add(e);
                    throw errors.size() == 2 && !errors.get(0).undefined
                        ? e
                        : ModuleError.undefined("", "");
                  }
                };
        return choose(either.condition(), with.apply(either.first()), with.apply(either.second()));
      }
    }
    return operation.apply(arguments);
  }

  /** The value that is the first under a condition, and otherwise the second. */
  @SuppressWarnings("ReferenceEquality") // It is only a short cut, as equal values merge too.
  Val merge(Formula condition, Val first, Val second) {
    if (condition.isConstant()
        || first == second
        || (first instanceof Known && first.equals(second))) {
      return condition == FALSE ? second : first;
    } else if (first instanceof Val.Truth x && second instanceof Val.Truth y) {
      return new Val.Truth(condition.then(x.formula(), y.formula()));
    } else if (first.isA(Type.INT) && second.isA(Type.INT)) {
      return Integers.merge(condition, first, second);
    } else if (first.isA(Type.NAME) && second.isA(Type.NAME)) {
      return new Val.Unknown(
          Type.Base.NAME, condition.then(symbols.name(first), symbols.name(second)));
    } else if (first.isA(Type.TERM) && second.isA(Type.TERM)) {
      return new Val.Unknown(
          Type.Base.TERM, condition.then(symbols.term(first), symbols.term(second)));
    } else if (first instanceof Sequence x && second instanceof Sequence y) {
      return Sequences.merge(this, condition, x, y);
    } else if ((first instanceof Val.Open || second instanceof Val.Open)
        && Sets.isSet(first)
        && Sets.isSet(second)) {
      return Sets.union(
          this, List.of(new Member<>(condition, first), new Member<>(not(condition), second)));
    } else if (first instanceof Val.Members x && second instanceof Val.Members y) {
      return Sets.merge(this, condition, x, y);
    } else if (first instanceof Fields x && second instanceof Fields y && areAlike(x, y)) {
      SortedMap<String, Val> fields = new TreeMap<>(x.fields());
      fields.replaceAll((name, value) -> merge(condition, value, y.get(name)));
      return new Fields(fields, x.origin());
    }
    return new Either(condition, first, second);
  }

  /** Whether two records have the same fields and the same kind. */
  static boolean areAlike(Fields one, Fields other) {
    return one.fields().keySet().equals(other.fields().keySet())
        && (!(one.fields().get("kind") instanceof Known kind) || kind.equals(other.get("kind")));
  }

  Formula equal(Val left, Val right) {
    if (left instanceof Known x
        && right instanceof Known y
        && x.value().getClass() == y.value().getClass()) {
      return Formula.of(
          x.value() instanceof Term term
              ? cryptography.areSame(term, (Term) y.value())
              : x.equals(y));
    } else if (left instanceof Either || right instanceof Either) {
      return apply(List.of(left, right), both -> new Val.Truth(equal(both.get(0), both.get(1))))
          .truth();
    } else if (left instanceof Val.Truth x && right instanceof Val.Truth y) {
      return x.formula().is(y.formula());
    } else if (left.isA(Type.INT) && right.isA(Type.INT)) {
      return Integers.equal(left, right);
    } else if (left.isA(Type.NAME) && right.isA(Type.NAME)) {
      return symbols.name(left).is(symbols.name(right));
    } else if (left.isA(Type.TERM) && right.isA(Type.TERM)) {
      return symbols.term(left).is(symbols.term(right));
    } else if (left.isString() && right.isA(Type.NAME)) {
      return isSpelt(right, new NodeId(left.string()));
    } else if (right.isString() && left.isA(Type.NAME)) {
      return isSpelt(left, new NodeId(right.string()));
    } else if (left instanceof Sequence x && right instanceof Sequence y) {
      return Sequences.equal(this, x, y);
    } else if (left instanceof Fields x && right instanceof Fields y) {
      return equal(x, y);
    } else if (Sets.isSet(left) && Sets.isSet(right)) {
      return and(Sets.includes(this, left, right), Sets.includes(this, right, left));
    }
    throw new ModuleError(
        "this compares " + left.noun() + " with " + right.noun(),
        left instanceof Val.Function ? "compare two functions at each argument, with \\A" : "");
  }

  private Formula equal(Fields left, Fields right) {
    if (!left.fields().keySet().equals(right.fields().keySet())) {
      return FALSE;
    }
    // Compare the kinds first: a field of the same name may have another type in another kind.
    Formula same =
        left.fields().containsKey("kind") ? equal(left.get("kind"), right.get("kind")) : TRUE;
    return same == FALSE
        ? FALSE
        : Formula.forAll(left.fields().keySet(), name -> equal(left.get(name), right.get(name)));
  }

  /** Whether a name has this spelling, as a name in TLA+ is a string. */
  private Formula isSpelt(Val name, NodeId spelling) {
    return name instanceof Known known
        ? Formula.of(known.value().equals(spelling))
        : symbols.find(spelling).map(symbols.name(name)::is).orElse(FALSE);
  }
}
