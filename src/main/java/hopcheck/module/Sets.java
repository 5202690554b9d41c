package hopcheck.module;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.module.Val.Member;
import hopcheck.module.Val.Members;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** The operators on finite sets. Each member may be unknown, and present only under a condition. */
final class Sets {
  /** A quantifier is unrolled over its set, so that must be small. */
  private static final int LARGEST_INTERVAL = 10_000;

  private Sets() {}

  static boolean isSet(Val value) {
    return value instanceof Members || value instanceof Val.Interval || value instanceof Val.Open;
  }

  static Members of(List<Val> members) {
    return new Members(members.stream().map(member -> new Member<>(TRUE, member)).toList());
  }

  /**
   * The members that a quantifier tries: all of them, or new unknowns for a {@link Val.Open} set.
   */
  static List<Member<Val>> candidates(Val set) {
    return set instanceof Val.Open open ? open.candidates().get() : members(set);
  }

  /**
   * A set computed from other sets, as by a filter or a union. If one of those is {@link Val.Open},
   * so is the result, and it is computed anew for each use. Only the first computation, here, notes
   * what is undefined, since a later one may be outside the IF that guards it.
   */
  static Val derived(Values values, List<Val> sources, Supplier<List<Member<Val>>> members) {
    Members now = new Members(members.get());
    return sources.stream().noneMatch(Val.Open.class::isInstance)
        ? now
        : new Val.Open(() -> values.again(members));
  }

  /** All the members of a set. A set that cannot be listed is refused. */
  static List<Member<Val>> members(Val set) {
    if (set instanceof Val.Either either) {
      List<Member<Val>> both = new ArrayList<>(under(either.condition(), members(either.first())));
      both.addAll(under(not(either.condition()), members(either.second())));
      return both;
    } else if (set instanceof Val.Domain domain) {
      throw new ModuleError(
          "this goes through all of " + domain.type(),
          "go through a finite set, such as memory or DOMAIN of a sequence");
    } else if (set instanceof Val.Interval interval) {
      return members(interval);
    } else if (set instanceof Val.Open) {
      throw new Val.Open.NotListable();
    }
    return set.as(Members.class, "a set").members();
  }

  private static List<Member<Val>> members(Val.Interval interval) {
    if (Integers.isOpen(interval.low()) || Integers.isOpen(interval.high())) {
      throw new ModuleError(
          "this goes through an interval whose end is an integer of a packet, a fact or a link",
          "go through DOMAIN of a sequence, or up to a constant, and test each member against that integer");
    }
    long first = Integers.values(interval.low()).first();
    long last = Integers.values(interval.high()).last();
    if (last - first >= LARGEST_INTERVAL) {
      throw new ModuleError("this goes through more than " + LARGEST_INTERVAL + " integers", "");
    }
    List<Member<Val>> members = new ArrayList<>();
    for (long i = first; i <= last; i++) {
      members.add(new Member<>(isWithin(Integers.of(i), interval), Integers.of(i)));
    }
    return members;
  }

  /** Adds a condition to each member, and drops those that can then never be present. */
  static <V extends Val> List<Member<V>> under(Formula condition, List<Member<V>> members) {
    return members.stream()
        .map(member -> new Member<>(and(condition, member.when()), member.value()))
        .filter(member -> member.when() != FALSE)
        .toList();
  }

  static Formula contains(Values values, Val set, Val item) {
    if (set instanceof Val.Interval interval) {
      return isWithin(item, interval);
    } else if (set instanceof Val.Domain domain && item.isA(domain.type())) {
      return TRUE;
    } else if (set instanceof Val.Domain domain) {
      throw ModuleError.expected("a member of " + domain.type(), item);
    }
    return Formula.exists(
        candidates(set), member -> and(member.when(), values.equal(member.value(), item)));
  }

  private static Formula isWithin(Val number, Val.Interval interval) {
    return and(
        not(Integers.below(number, interval.low())), not(Integers.below(interval.high(), number)));
  }

  static Formula includes(Values values, Val whole, Val part) {
    return Formula.forAll(
        candidates(part), member -> member.when().implies(contains(values, whole, member.value())));
  }

  static Val union(Values values, List<Member<Val>> sets) {
    return derived(
        values,
        sets.stream().map(Member::value).toList(),
        () ->
            sets.stream()
                .flatMap(set -> under(set.when(), candidates(set.value())).stream())
                .toList());
  }

  static Val filter(Values values, Val set, Function<Val, Val> test) {
    return derived(
        values,
        List.of(set),
        () -> {
          List<Member<Val>> kept = new ArrayList<>();
          for (Member<Val> member : candidates(set)) {
            kept.add(
                new Member<>(
                    values.holdsUnder(member.when(), () -> test.apply(member.value())),
                    member.value()));
          }
          return under(TRUE, kept);
        });
  }

  static Val cardinality(Values values, Val set) {
    if (set instanceof Val.Open) {
      Formula any = Sort.INTEGER.unknown("cardinality");
      Formula positive = any.below(1).then(Sort.INTEGER.of(1), any);
      return new Val.Unknown(
          Type.Base.INT,
          Formula.exists(candidates(set), Member::when).then(positive, Sort.INTEGER.of(0)));
    }
    List<Member<Val>> members = members(set);
    Val count = Integers.of(0);
    for (int i = 0; i < members.size(); i++) {
      Formula repeated =
          contains(values, new Members(members.subList(0, i)), members.get(i).value());
      count =
          Integers.plus(
              count,
              values.merge(
                  and(members.get(i).when(), not(repeated)), Integers.of(1), Integers.of(0)));
    }
    return count;
  }

  /**
   * CHOOSE from the members that have passed its test. Of integers TLC takes the least. Of other
   * values its choice can differ between runs of TLC, so there must be only one.
   */
  static Val choose(Values values, List<Member<Val>> candidates) {
    values.require(
        Formula.exists(candidates, Member::when),
        "CHOOSE finds no such member",
        "test with \\E first that there is one");
    Val chosen = candidates.get(0).value();
    Formula found = candidates.get(0).when();
    for (Member<Val> next : candidates.subList(1, candidates.size())) {
      Formula better = FALSE;
      if (chosen.isA(Type.INT)) {
        better = Integers.below(next.value(), chosen);
      } else {
        values.require(
            and(found, next.when()).implies(values.equal(next.value(), chosen)),
            "CHOOSE finds more than one such member",
            "make its condition true of only one");
      }
      chosen = values.merge(and(next.when(), or(not(found), better)), next.value(), chosen);
      found = or(found, next.when());
    }
    return chosen;
  }

  /**
   * IF THEN ELSE on two sets. Records with the same fields and kind merge into one member, so that
   * a step's branches need only one packet or fact.
   */
  static Members merge(Values values, Formula condition, Members first, Members second) {
    List<Member<Val>> merged = new ArrayList<>();
    List<Member<Val>> unpaired = new ArrayList<>(second.members());
    for (Member<Val> one : first.members()) {
      int place = 0;
      while (place < unpaired.size() && !haveOneForm(one.value(), unpaired.get(place).value())) {
        place++;
      }
      if (place == unpaired.size()) {
        merged.add(new Member<>(and(condition, one.when()), one.value()));
      } else {
        Member<Val> other = unpaired.remove(place);
        merged.add(
            new Member<>(
                condition.then(one.when(), other.when()),
                values.merge(condition, one.value(), other.value())));
      }
    }
    merged.addAll(under(not(condition), unpaired));
    return new Members(merged);
  }

  private static boolean haveOneForm(Val one, Val other) {
    if (!(one instanceof Val.Fields x && other instanceof Val.Fields y && Values.areAlike(x, y))) {
      return false;
    }
    return x.fields().entrySet().stream()
        .allMatch(
            field ->
                field.getValue() instanceof Members set
                    ? y.get(field.getKey()) instanceof Members its
                        && set.members().isEmpty() == its.members().isEmpty()
                    : !(field.getValue() instanceof Val.Fields)
                        || haveOneForm(field.getValue(), y.get(field.getKey())));
  }
}
