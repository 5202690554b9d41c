package hopcheck.module;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import hopcheck.module.Val.Truth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tla2sany.semantic.AtNode;
import tla2sany.semantic.ExprOrOpArgNode;
import tla2sany.semantic.FormalParamNode;
import tla2sany.semantic.LetInNode;
import tla2sany.semantic.NumeralNode;
import tla2sany.semantic.OpApplNode;
import tla2sany.semantic.OpArgNode;
import tla2sany.semantic.OpDefNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.StringNode;
import tla2sany.semantic.SymbolNode;

/**
 * Evaluates SANY's syntax tree over known or unknown values. As in TLC, arguments and LET
 * definitions are evaluated only where they are used, and /\, \/ and => stop as soon as they can.
 * Unlike in TLC, a quantifier's body must be defined for every member, whatever their order.
 */
final class Evaluator {
  /**
   * The constructs that bind names or leave an argument unevaluated. {@link Operators} has the
   * rest.
   */
  static final Set<String> CONSTRUCTS =
      Set.of(
          "$IfThenElse",
          "$Case",
          "$Pair",
          "$Seq",
          "$ConjList",
          "\\land",
          "$DisjList",
          "\\lor",
          "=>",
          "$BoundedForall",
          "$BoundedExists",
          "$BoundedChoose",
          "$SubsetOf",
          "$SetOfAll",
          "$SetEnumerate",
          "$Tuple",
          "$RcdConstructor",
          "$SetOfRcds",
          "$Except",
          "$FcnConstructor",
          "$RecursiveFcnSpec",
          "$NonRecursiveFcnSpec",
          "SelectSeq");

  /** What a name stands for: an operator, which is a value if it takes no arguments. */
  private interface Meaning {
    Val apply(List<Meaning> arguments);

    default Val value() {
      return apply(List.of());
    }
  }

  /** The names that are bound, the innermost first. The @ of an EXCEPT is bound as AtNode.class. */
  private record Bindings(Object name, Meaning meaning, @Nullable Bindings outer) {
    static final Bindings EMPTY = new Bindings("", none -> Val.of(false), null);

    Bindings with(Object inner, Val value) {
      return new Bindings(inner, none -> value, this);
    }

    @Nullable Meaning find(Object wanted) {
      Bindings scope = this;
      while (scope != null && scope.name != wanted) {
        scope = scope.outer;
      }
      return scope == null ? null : scope.meaning;
    }
  }

  /** One way to bind a quantifier's names, and the condition that its sets have those values. */
  private record Binding(Formula when, Bindings scope) {}

  private final Values values;

  Evaluator(Values values) {
    this.values = values;
  }

  Val call(OpDefNode definition, List<Val> arguments) {
    return meaning(definition, Bindings.EMPTY)
        .apply(arguments.stream().<Meaning>map(value -> none -> value).toList());
  }

  private Val evaluate(SemanticNode node, Bindings scope) {
    try {
      if (node instanceof OpApplNode application) {
        return application(application, scope);
      } else if (node instanceof LetInNode let) {
        return evaluate(let.getBody(), defining(let.getLets(), scope));
      } else if (node instanceof NumeralNode number) {
        return Integers.of(number.val());
      }
      return node instanceof StringNode string
          ? Val.of(string.getRep().toString())
          : Objects.requireNonNull(scope.find(AtNode.class)).value();
    } catch (ModuleError e) {
      throw e.at(ModuleFiles.userLocation(node));
    } catch (ArithmeticException e) {
      throw ModuleError.undefined("this number is too large", "")
          .at(ModuleFiles.userLocation(node));
    }
  }

  /** The definitions of a LET see each other, as they may be recursive. */
  private Bindings defining(OpDefNode[] definitions, Bindings outer) {
    Bindings[] whole = {outer};
    for (OpDefNode definition : definitions) {
      Supplier<Val> once = values.lazily(() -> evaluate(definition.getBody(), whole[0]));
      Meaning meaning =
          definition.getArity() == 0
              ? none -> once.get()
              : arguments -> body(definition, whole[0], arguments);
      whole[0] = new Bindings(definition, meaning, whole[0]);
    }
    return whole[0];
  }

  private Val body(OpDefNode definition, Bindings outer, List<Meaning> arguments) {
    Bindings scope = outer;
    for (int i = 0; i < arguments.size(); i++) {
      scope = new Bindings(definition.getParams()[i], arguments.get(i), scope);
    }
    try {
      return evaluate(definition.getBody(), scope);
    } catch (StackOverflowError e) {
      throw new ModuleError(
          "this recursion does not end, or is too deep",
          "recur on the Tail of a sequence, or use FoldLeft");
    }
  }

  private Meaning meaning(SymbolNode name, Bindings scope) {
    Meaning bound = scope.find(name);
    if (bound != null) {
      return bound;
    } else if (!ModuleFiles.isBuiltIn(name)) {
      return arguments -> body((OpDefNode) name, scope, arguments);
    }
    var operator = Objects.requireNonNull(Operators.BY_NAME.get(name.getName().toString()));
    return arguments ->
        values.apply(
            arguments.stream().map(Meaning::value).toList(), all -> operator.apply(values, all));
  }

  private Meaning argument(ExprOrOpArgNode node, Bindings scope) {
    if (node instanceof OpArgNode operator) {
      return meaning(operator.getOp(), scope);
    }
    Supplier<Val> once = values.lazily(() -> evaluate(node, scope));
    return none -> once.get();
  }

  private Val application(OpApplNode node, Bindings scope) {
    SymbolNode operator = node.getOperator();
    String name = operator.getName().toString();
    ExprOrOpArgNode[] parts = node.getArgs();
    if (!CONSTRUCTS.contains(name) || !ModuleFiles.isBuiltIn(operator)) {
      return meaning(operator, scope)
          .apply(Arrays.stream(parts).map(part -> argument(part, scope)).toList());
    }
    return switch (name) {
      case "$IfThenElse" ->
          values.choose(
              evaluate(parts[0], scope).truth(),
              () -> evaluate(parts[1], scope),
              () -> evaluate(parts[2], scope));
      case "$Case" -> firstCase(parts, 0, scope);
      case "$ConjList", "\\land" -> new Truth(not(anyIs(false, parts, scope)));
      case "$DisjList", "\\lor" -> new Truth(anyIs(true, parts, scope));
      case "=>" ->
          new Truth(
              not(
                  values.holdsUnder(
                      evaluate(parts[0], scope).truth(), () -> test(false, parts[1], scope))));
      case "$BoundedForall" -> new Truth(not(someBindingMakes(false, node, scope)));
      case "$BoundedExists" -> new Truth(someBindingMakes(true, node, scope));
      case "$BoundedChoose" -> Sets.choose(values, Sets.candidates(filtered(node, scope)));
      case "$SubsetOf" -> filtered(node, scope);
      case "$SetOfAll" -> image(node, scope);
      case "$SetEnumerate" -> Sets.of(evaluateAll(parts, scope));
      case "$Tuple" -> new Val.Sequence(evaluateAll(parts, scope));
      case "$RcdConstructor", "$SetOfRcds" -> record(node, scope);
      case "$Except" -> except(node, scope);
      case "SelectSeq" -> selected(evaluate(parts[0], scope).sequence(), argument(parts[1], scope));
      default -> function(node, scope);
    };
  }

  private List<Val> evaluateAll(ExprOrOpArgNode[] nodes, Bindings scope) {
    return Arrays.stream(nodes).map(node -> evaluate(node, scope)).toList();
  }

  private static ExprOrOpArgNode[] pair(ExprOrOpArgNode node) {
    return ((OpApplNode) node).getArgs();
  }

  /** Whether a condition has the wanted truth value. */
  private Val test(boolean wanted, SemanticNode condition, Bindings scope) {
    Val value = evaluate(condition, scope);
    if (!(value instanceof Truth truth)) {
      throw ModuleError.expected("TRUE or FALSE", value).at(ModuleFiles.userLocation(condition));
    }
    return wanted ? truth : new Truth(not(truth.formula()));
  }

  private Formula anyIs(boolean wanted, ExprOrOpArgNode[] conditions, Bindings scope) {
    Formula decided = FALSE;
    for (ExprOrOpArgNode condition : conditions) {
      decided = or(decided, truthUnder(not(decided), wanted, condition, scope));
    }
    return decided;
  }

  private Formula truthUnder(
      Formula reached, boolean wanted, SemanticNode condition, Bindings scope) {
    return values
        .under(reached, () -> test(wanted, condition, scope))
        .map(Val::truth)
        .orElse(FALSE);
  }

  /** Evaluates a CASE. Of several arms whose conditions hold it takes the first, as TLC does. */
  private Val firstCase(ExprOrOpArgNode[] arms, int first, Bindings scope) {
    values.require(
        Formula.of(first < arms.length), "no arm of this CASE applies", "add an arm for OTHER");
    ExprOrOpArgNode[] arm = pair(arms[first]);
    return values.choose(
        arm[0] == null ? TRUE : test(true, arm[0], scope).truth(),
        () -> evaluate(arm[1], scope),
        () -> firstCase(arms, first + 1, scope));
  }

  private List<Binding> bindings(OpApplNode node, List<Val> sets, Bindings outer) {
    List<Binding> bindings = List.of(new Binding(TRUE, outer));
    for (int i = 0; i < node.getBdedQuantBounds().length; i++) {

      FormalParamNode[] names = node.getBdedQuantSymbolLists()[i];
      boolean tuple = node.isBdedQuantATuple()[i];
      for (int n = 0; n < (tuple ? 1 : names.length); n++) {
        List<Member<Val>> members = Sets.candidates(sets.get(i));
        List<Binding> longer = new ArrayList<>();
        for (Binding binding : bindings) {
          for (Member<Val> member : members) {
            Bindings scope =
                tuple
                    ? binding(node, i, member.value(), binding.scope())
                    : binding.scope().with(names[n], member.value());
            longer.add(new Binding(Formula.and(binding.when(), member.when()), scope));
          }
        }
        bindings = longer;
      }
    }
    return bindings;
  }

  /** Binds x in {@code x \in S}, or each name of a tuple there, to a member of S. */
  private Bindings binding(OpApplNode node, int set, Val member, Bindings outer) {
    FormalParamNode[] names = node.getBdedQuantSymbolLists()[set];
    Bindings scope = outer;
    for (int i = 0; i < names.length; i++) {
      scope =
          scope.with(
              names[i],
              node.isBdedQuantATuple()[set]
                  ? Sequences.get(values, member.sequence(), Integers.of(i + 1L))
                  : member);
    }
    return scope;
  }

  private Formula someBindingMakes(boolean wanted, OpApplNode node, Bindings scope) {
    return Formula.exists(
        bindings(node, evaluateAll(node.getBdedQuantBounds(), scope), scope),
        one -> values.holdsUnder(one.when(), () -> test(wanted, node.getArgs()[0], one.scope())));
  }

  private Val filtered(OpApplNode node, Bindings scope) {
    return Sets.filter(
        values,
        evaluate(node.getBdedQuantBounds()[0], scope),
        member -> test(true, node.getArgs()[0], binding(node, 0, member, scope)));
  }

  private Val image(OpApplNode node, Bindings scope) {
    List<Val> sets = evaluateAll(node.getBdedQuantBounds(), scope);
    return Sets.derived(
        values,
        sets,
        () -> {
          List<Member<Val>> members = new ArrayList<>();
          for (Binding one : bindings(node, sets, scope)) {
            values
                .under(one.when(), () -> evaluate(node.getArgs()[0], one.scope()))
                .ifPresent(value -> members.add(new Member<>(one.when(), value)));
          }
          return members;
        });
  }

  private Val record(OpApplNode node, Bindings scope) {
    SortedMap<String, Val> fields = new TreeMap<>();
    for (ExprOrOpArgNode field : node.getArgs()) {
      fields.put(evaluate(pair(field)[0], scope).string(), evaluate(pair(field)[1], scope));
    }
    return new Fields(fields, ModuleFiles.userLocation(node));
  }

  /**
   * Builds a function. One on 1..n becomes a sequence, and one on strings a record. A recursive one
   * stays a function, as it must be evaluated lazily.
   */
  private Val function(OpApplNode node, Bindings outer) {
    Val domain = evaluate(node.getBdedQuantBounds()[0], outer);
    List<Member<Val>> keys = Sets.members(domain);
    FormalParamNode[] itself = node.getUnbdedQuantSymbols();
    boolean recursive = itself != null && itself.length > 0;
    List<Supplier<Val>> results = new ArrayList<>();
    Val function = new Val.Function(keys, results);
    Bindings scope = recursive ? outer.with(itself[0], function) : outer;
    for (Member<Val> key : keys) {
      results.add(
          values.lazily(() -> evaluate(node.getArgs()[0], binding(node, 0, key.value(), scope))));
    }
    if (!recursive
        && !keys.isEmpty()
        && keys.stream().allMatch(key -> key.when() == TRUE && key.value().isString())) {
      SortedMap<String, Val> fields = new TreeMap<>();
      IntStream.range(0, keys.size())
          .forEach(i -> fields.put(keys.get(i).value().string(), results.get(i).get()));
      return new Fields(fields, ModuleFiles.userLocation(node));
    }
    boolean fromOne =
        keys.isEmpty()
            || (domain instanceof Val.Interval interval && interval.low().equals(Integers.of(1)));
    return fromOne && !recursive
        ? Sequences.build(values, keys.size(), i -> keys.get(i).when(), i -> results.get(i).get())
        : function;
  }

  private Val selected(Val.Sequence sequence, Meaning test) {
    Val kept = new Val.Sequence(List.of());
    for (int i = 0; i < sequence.items().size(); i++) {
      Val item = sequence.items().get(i);
      Formula passes = values.holdsUnder(sequence.has(i), () -> test.apply(List.of(none -> item)));
      kept =
          values.merge(
              passes,
              Sequences.concatenate(values, kept.sequence(), new Val.Sequence(List.of(item))),
              kept);
    }
    return kept;
  }

  private Val except(OpApplNode node, Bindings scope) {
    Val result = evaluate(node.getArgs()[0], scope);
    for (int i = 1; i < node.getArgs().length; i++) {
      ExprOrOpArgNode[] change = pair(node.getArgs()[i]);
      result =
          changed(
              result,
              evaluateAll(pair(change[0]), scope),
              old -> evaluate(change[1], scope.with(AtNode.class, old)));
    }
    return result instanceof Fields record && ModuleFiles.userLocation(node) != null
        ? new Fields(record.fields(), ModuleFiles.userLocation(node))
        : result;
  }

  /** Applies one clause of an EXCEPT. A change past the end of a sequence changes nothing. */
  private Val changed(Val whole, List<Val> path, Function<Val, Val> change) {
    if (path.isEmpty()) {
      return change.apply(whole);
    }
    List<Val> rest = path.subList(1, path.size());
    return values.apply(
        List.of(whole, path.get(0)),
        forms -> {
          Val key = forms.get(1);
          if (forms.get(0) instanceof Fields record) {
            return record.with(key.string(), changed(record.get(key.string()), rest, change));
          }
          if (forms.get(0) instanceof Val.Function function) {
            List<Supplier<Val>> results = new ArrayList<>();
            for (int i = 0; i < function.domain().size(); i++) {
              Supplier<Val> old = function.results().get(i);
              Formula here = values.equal(function.domain().get(i).value(), key);
              results.add(
                  values.lazily(
                      () -> values.choose(here, () -> changed(old.get(), rest, change), old)));
            }
            return new Val.Function(function.domain(), results);
          }
          Val.Sequence sequence =
              forms.get(0).as(Val.Sequence.class, "a record, a sequence or a function");
          List<Val> items = sequence.items();
          return Sequences.build(
              values,
              items.size(),
              sequence::has,
              i ->
                  values.choose(
                      Integers.equal(key, Integers.of(i + 1L)),
                      () -> changed(items.get(i), rest, change),
                      () -> items.get(i)));
        });
  }
}
