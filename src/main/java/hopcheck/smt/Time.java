package hopcheck.smt;

import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;

/**
 * When something happens in a run. The rank orders what happens at one instant. Where nodes keep no
 * time, every clock is 0.
 *
 * @param clock in nanoseconds
 */
record Time(Formula clock, Formula rank) {
  static Time at(String name, Formula clock) {
    return new Time(clock, Sort.INTEGER.unknown(name + ".rank"));
  }

  Formula below(Time other) {
    return or(clock.below(other.clock), and(clock.atMost(other.clock), rank.below(other.rank)));
  }

  Formula atMost(Time other) {
    return not(other.below(this));
  }

  /** The two times are equal. Two inequalities are far quicker for the solver than one equation. */
  Formula is(Time other) {
    return and(
        clock.atMost(other.clock),
        other.clock.atMost(clock),
        rank.atMost(other.rank),
        other.rank.atMost(rank));
  }
}
