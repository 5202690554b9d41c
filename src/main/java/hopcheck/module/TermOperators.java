package hopcheck.module;

import static hopcheck.formula.Constructor.CHAIN;

import hopcheck.formula.Formula;
import hopcheck.network.NodeId;
import hopcheck.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The operators that make terms. Known arguments give a known term, and any others a formula. */
final class TermOperators {
  private TermOperators() {}

  /** Mac, Sign, Secret or Hash. The last argument is the body, and those before it own the key. */
  static Val sealed(Values values, Term.Kind kind, List<Val> arguments) {
    List<Val> owners = arguments.subList(0, arguments.size() - 1);
    Val body = arguments.get(owners.size());
    List<String> keys = new ArrayList<>();
    for (Val owner : owners) {
      if (owner instanceof Val.Known known && known.value() instanceof NodeId name) {
        keys.add(name.text());
      }
    }
    Optional<Object> known = known(body);
    return known.isPresent() && keys.size() == owners.size()
        ? Val.of(values.cryptography.made(Term.of(kind, keys, known.get())))
        : new Val.Unknown(Type.Base.TERM, values.symbols.seal(kind, owners, body));
  }

  static Val hashed(Values values, Val start, Val steps) {
    if (!start.isA(Type.TERM)) {
      throw ModuleError.expected("a term", start);
    }
    values.require(
        Formula.not(Integers.below(steps, Integers.of(0))),
        "a hash chain cannot be followed backwards",
        "test that the count is at least 0 first");
    if (start instanceof Val.Known x
        && x.value() instanceof Term term
        && steps instanceof Val.Known n
        && n.value() instanceof Long count) {
      values.require(
          Formula.of(count <= Term.LONGEST_CHAIN - term.steps()),
          "a hash chain has at most " + Term.LONGEST_CHAIN + " steps",
          "test the count against a limit first");
      return Val.of(values.cryptography.made(term.hashed(count)));
    }
    Formula term = values.symbols.term(start);
    Formula further =
        CHAIN.of(term.sort, Symbols.root(term), Symbols.steps(term).plus(Integers.formula(steps)));
    return new Val.Unknown(
        Type.Base.TERM, Integers.equal(steps, Integers.of(0)).then(term, further));
  }

  static Formula leadsTo(Values values, Val from, Val to) {
    if (from instanceof Val.Known x
        && x.value() instanceof Term one
        && to instanceof Val.Known y
        && y.value() instanceof Term other) {
      return Formula.of(one.root().equals(other.root()) && one.steps() <= other.steps());
    }
    Formula one = values.symbols.term(from);
    Formula other = values.symbols.term(to);
    return Formula.and(
        Symbols.root(one).is(Symbols.root(other)), Symbols.steps(one).atMost(Symbols.steps(other)));
  }

  static ModuleError noBody(Val found) {
    return new ModuleError(
        "a term's body has " + found.noun(),
        "a body is a tuple of names, integers, strings, terms and sequences. List a record's fields, as in <<p.source, p.query>>");
  }

  private static Optional<Object> known(Val body) {
    if (body instanceof Val.Known known) {
      return Optional.of(known.value() instanceof NodeId name ? name.text() : known.value());
    } else if (body instanceof Val.Sequence sequence
        && sequence.has(sequence.items().size() - 1) == Formula.TRUE) {
      List<Object> items = new ArrayList<>();
      sequence.items().forEach(item -> known(item).ifPresent(items::add));
      return items.size() == sequence.items().size()
          ? Optional.of(List.copyOf(items))
          : Optional.empty();
    }
    return Optional.empty();
  }
}
