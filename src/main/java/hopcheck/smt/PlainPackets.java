package hopcheck.smt;

import hopcheck.formula.Constructor;
import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.module.Integers;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Setup;
import hopcheck.module.Type;
import hopcheck.module.Val;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;

/** Conditions that make an adversary's packet easier to read, for {@link Preferences}. */
final class PlainPackets {
  private final ModuleRuns runs;
  private final long unit;

  /** Ever larger sets of numbers that read well: the links' metrics, then powers of ten, then those with one digit. */
  private final List<Set<Long>> round = new ArrayList<>();

  PlainPackets(ModuleRuns runs, List<Setup> choices) {
    this.runs = runs;
    this.unit = runs.setup.metrics().unit();
    Set<Long> numbers = new TreeSet<>();
    choices.forEach(choice -> choice.network().arcs().keySet().stream().filter(arc -> runs.instance.active().contains(arc.from())).forEach(arc -> numbers.add(choice.metrics().actual(arc))));
    round.add(new TreeSet<>(numbers));
    for (int most : List.of(1, 9)) {
      for (long power = most == 1 ? unit : Math.max(1, unit / 10); power <= 10_000 * unit; power *= 10) {
        for (int digit = -most; digit <= most; digit++) { numbers.add(digit * power); }
      }
      round.add(new TreeSet<>(numbers));
    }
  }

  /** By priority: numbers that TLC can hold, short lists, real names, terms that are passed on or else noise, and round numbers. */
  List<Formula> preferences(Transmission<Fields> frame) {
    List<Formula> preferences = new ArrayList<>();
    List<Member<Val>> numbers = itemsOf(frame.packet, Type.Base.INT);
    for (long limit : List.of((1L << 24) * unit, 10_000 * unit)) {
      preferences.add(all(numbers, n -> Integers.formula(n).isWithin(Sort.INTEGER.of(limit), Sort.INTEGER.of(0))));
    }
    for (int place = runs.room() - 1; place >= 0; place--) {
      for (Val value : frame.packet.fields().values()) {
        preferences.add(value instanceof Val.Sequence list ? not(list.has(place)) : TRUE);
      }
    }
    preferences.add(all(itemsOf(frame.packet, Type.Base.NAME), name -> runs.names.isNode(runs.symbols.name(name))));
    preferences.add(all(numbers, n -> not(Integers.formula(n).below(0))));
    frame.packet.fields().forEach((field, value) -> {
      Formula passedOn = value.isA(Type.TERM) ? exists(runs.transmissions, other -> runs.isCorrect(other.node) && other.kind.equals(frame.kind)
          ? and(other.happensBefore(frame.time), runs.evaluation.equal(value, other.packet.get(field))) : FALSE) : FALSE;
      preferences.add(passedOn);
      runs.derivations.termsIn(value).forEach(held -> preferences.add(held.when().implies(or(passedOn, held.term().isMadeBy(Constructor.NOISE)))));
    });
    round.forEach(values -> numbers.forEach(n -> preferences.add(n.when().implies(exists(values, Integers.formula(n.value())::is)))));
    preferences.removeIf(Formula::isConstant);
    return preferences;
  }

  private static Formula all(List<Member<Val>> items, Function<Val, Formula> condition) {
    return forAll(items, item -> item.when().implies(condition.apply(item.value())));
  }

  /** The values of one type in a packet's own fields. */
  private static List<Member<Val>> itemsOf(Fields packet, Type.Base type) {
    List<Member<Val>> items = new ArrayList<>();
    packet.fields().forEach((field, value) -> {
      Val.Sequence list = value instanceof Val.Sequence given ? given : new Val.Sequence(List.of(value));
      for (int i = 0; i < list.items().size() && list.items().get(i).isA(type) && !ProtocolModule.QUERY.containsKey(field); i++) {
        items.add(new Member<>(list.has(i), list.items().get(i)));
      }
    });
    return items;
  }
}
