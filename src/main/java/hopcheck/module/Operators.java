package hopcheck.module;

import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.module.Val.Member;
import hopcheck.module.Val.Truth;
import hopcheck.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * The operators that need the values of all their arguments, by their names in SANY: those of TLA+
 * and its standard modules, and the constants of module Protocol.
 */
final class Operators {
  static final Map<String, BiFunction<Values, List<Val>, Val>> BY_NAME = new HashMap<>();

  private interface Unary {
    Object apply(Values values, Val x);
  }

  private interface Binary {
    Object apply(Values values, Val x, Val y);
  }

  static {
    constant("TRUE", Val.of(true));
    constant("FALSE", Val.of(false));
    constant("BOOLEAN", Sets.of(List.of(Val.of(false), Val.of(true))));
    unary("\\lnot", (v, x) -> not(x.truth()));
    binary("\\equiv", (v, x, y) -> x.truth().is(y.truth()));
    binary("=", Values::equal);
    binary("/=", (v, x, y) -> not(v.equal(x, y)));

    binary("+", (v, x, y) -> Integers.plus(x, y));
    binary("-", (v, x, y) -> Integers.minus(x, y));
    unary("-.", (v, x) -> Integers.minus(Integers.of(0), x));
    binary("*", (v, x, y) -> Integers.times(x, y));
    binary("\\div", Operators::quotient);
    binary("%", (v, x, y) -> Integers.minus(x, Integers.times(quotient(v, x, y), y)));
    binary("<", (v, x, y) -> Integers.below(x, y));
    binary(">", (v, x, y) -> Integers.below(y, x));
    binary("\\leq", (v, x, y) -> not(Integers.below(y, x)));
    binary("\\geq", (v, x, y) -> not(Integers.below(x, y)));
    binary("..", (v, x, y) -> new Val.Interval(typed(x, Type.INT), typed(y, Type.INT)));
    constant("Nat", new Val.Interval(Integers.of(0), Integers.of(Long.MAX_VALUE)));

    binary("\\in", (v, x, y) -> Sets.contains(v, y, x));
    binary("\\notin", (v, x, y) -> not(Sets.contains(v, y, x)));
    binary("\\subseteq", (v, x, y) -> Sets.includes(v, y, x));
    binary("\\union", (v, x, y) -> Sets.union(v, Sets.of(List.of(x, y)).members()));
    binary(
        "\\intersect", (v, x, y) -> Sets.filter(v, x, one -> new Truth(Sets.contains(v, y, one))));
    binary("\\", (v, x, y) -> Sets.filter(v, x, one -> new Truth(not(Sets.contains(v, y, one)))));
    unary("UNION", (v, x) -> Sets.union(v, Sets.members(x)));
    unary("Cardinality", Sets::cardinality);
    BY_NAME.put("$CartesianProd", (v, sets) -> product(sets));

    unary("Len", (v, x) -> Sequences.length(x.sequence()));
    unary("Head", (v, x) -> Sequences.get(v, x.sequence(), Integers.of(1)));
    unary("Tail", (v, x) -> Sequences.tail(v, x.sequence()));
    binary(
        "Append",
        (v, x, y) -> Sequences.concatenate(v, x.sequence(), new Val.Sequence(List.of(y))));
    binary("\\o", (v, x, y) -> Sequences.concatenate(v, x.sequence(), y.sequence()));
    BY_NAME.put("SubSeq", (v, x) -> Sequences.between(v, x.get(0).sequence(), x.get(1), x.get(2)));

    binary("IndexOf", (v, x, y) -> Sequences.indexOf(v, x.sequence(), y));
    binary("$FcnApply", Operators::application);
    binary("$RcdSelect", (v, x, y) -> x.record().get(y.string()));
    unary("DOMAIN", (v, x) -> domain(x));

    constant("Name", new Val.Domain(Type.NAME));
    constant("Int", new Val.Domain(Type.INT));
    constant("Term", new Val.Domain(Type.TERM));
    unary("Seq", (v, x) -> sequencesOf(x));
    BY_NAME.put("Setting", (v, none) -> v.surroundings.setting());
    unary("On", (v, x) -> v.surroundings.on(x.string()));
    binary("Linked", (v, x, y) -> v.surroundings.linked(typed(x, Type.NAME), typed(y, Type.NAME)));
    binary("Metric", (v, x, y) -> v.surroundings.metric(typed(x, Type.NAME), typed(y, Type.NAME)));
    binary(
        "MeasuringError",
        (v, x, y) -> v.surroundings.measuringError(typed(x, Type.NAME), typed(y, Type.NAME)));
    binary(
        "Distance", (v, x, y) -> v.surroundings.distance(typed(x, Type.NAME), typed(y, Type.NAME)));
    for (Term.Kind kind :
        List.of(Term.Kind.MAC, Term.Kind.SIGN, Term.Kind.SECRET, Term.Kind.HASH)) {
      BY_NAME.put(kind.operator, (v, x) -> TermOperators.sealed(v, kind, x));
    }
    binary("Hashed", TermOperators::hashed);
    binary(
        "LeadsToHash",
        (v, x, y) -> TermOperators.leadsTo(v, typed(x, Type.TERM), typed(y, Type.TERM)));
    constant("NoTerm", Val.of(Term.FORGED));
  }

  private Operators() {}

  private static void constant(String name, Val value) {
    BY_NAME.put(name, (values, none) -> value);
  }

  private static void unary(String name, Unary operator) {
    BY_NAME.put(name, (values, x) -> value(operator.apply(values, x.get(0))));
  }

  private static void binary(String name, Binary operator) {
    BY_NAME.put(name, (values, x) -> value(operator.apply(values, x.get(0), x.get(1))));
  }

  private static Val value(Object result) {
    return result instanceof Formula truth ? new Truth(truth) : (Val) result;
  }

  private static Val typed(Val value, Type type) {
    if (!value.isA(type)) {
      throw ModuleError.expected(
          type.equals(Type.INT) ? "an integer" : type.equals(Type.NAME) ? "a name" : "a term",
          value);
    }
    return value;
  }

  private static Val quotient(Values values, Val number, Val divisor) {
    if (Integers.isOpen(typed(divisor, Type.INT))) {
      throw new ModuleError(
          "this divides by a number that a packet or a fact chooses",
          "a divisor is a constant, a setting or a length");
    }
    values.require(
        Integers.below(Integers.of(0), divisor),
        "this divides by a number that is not above 0",
        "");
    return values.oneOf(
        Integers.values(divisor).tailSet(1L).stream()
            .map(
                by ->
                    new Member<>(
                        Integers.equal(divisor, Integers.of(by)), Integers.quotient(number, by)))
            .toList());
  }

  private static Val product(List<Val> sets) {
    List<Member<Val>> tuples = Sets.of(List.of(new Val.Sequence(List.of()))).members();
    for (Val set : sets) {
      List<Member<Val>> longer = new ArrayList<>();
      for (Member<Val> tuple : tuples) {
        for (Member<Val> last : Sets.under(tuple.when(), Sets.members(set))) {
          List<Val> items = new ArrayList<>(tuple.value().sequence().items());
          items.add(last.value());
          longer.add(new Member<>(last.when(), new Val.Sequence(items)));
        }
      }
      tuples = longer;
    }
    return new Val.Members(tuples);
  }

  private static Val application(Values values, Val applied, Val argument) {
    if (applied instanceof Val.Fields record) {
      return record.get(argument.string());
    } else if (!(applied instanceof Val.Function)) {
      return Sequences.get(values, applied.sequence(), argument);
    }
    Val.Function function = (Val.Function) applied;
    List<Formula> matches =
        function.domain().stream()
            .map(key -> Formula.and(key.when(), values.equal(key.value(), argument)))
            .toList();
    values.require(
        Formula.exists(matches, match -> match), "this applies a function outside its domain", "");
    List<Member<Val>> cases = new ArrayList<>();
    for (int i = 0; i < matches.size(); i++) {
      Formula match = matches.get(i);
      values
          .under(match, function.results().get(i))
          .ifPresent(result -> cases.add(new Member<>(match, result)));
    }
    return values.oneOf(cases);
  }

  private static Val domain(Val applied) {
    if (applied instanceof Val.Fields record) {
      return Val.of(record.fields().keySet());
    }
    return applied instanceof Val.Function function
        ? new Val.Members(function.domain())
        : new Val.Interval(Integers.of(1), Sequences.length(applied.sequence()));
  }

  private static Val sequencesOf(Val items) {
    if (items instanceof Val.Domain domain && !domain.type().sequence()) {
      return new Val.Domain(new Type(domain.type().base(), true));
    }
    throw new ModuleError("this is no type", "a type is Name, Int, Term or a Seq of one of those");
  }
}
