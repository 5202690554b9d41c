package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.module.Integers;
import hopcheck.module.Outline;
import hopcheck.module.Val;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import hopcheck.network.Arc;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Module Timed as a formula. Each step that could set a timer gets a further step in which it
 * expires. That happens unless another timer with the same query and slot expires first. Whatever
 * is due before the run ends happens, and in a run that {@link #settles} everything does.
 */
final class TimerFormula {
  /** A timer that a step may set, and the step in which it may expire. */
  private record Timer(Steps.Turn setting, Formula isSet, Steps.Turn wake) {}

  /** The run goes on until nothing is left to happen. */
  final Formula settles;

  private final Runs runs;
  private final Map<Steps.Turn, Timer> timers = new LinkedHashMap<>();

  TimerFormula(Runs runs) {
    this.runs = runs;
    this.settles = runs.links.timed ? Sort.BOOLEAN.unknown("settles") : FALSE;
  }

  List<Steps.Turn> wakes() {
    return timers.values().stream().map(Timer::wake).toList();
  }

  /** Creates the step in which the timer that {@code setting} may set expires. */
  Steps.Turn reserve(Steps.Turn setting) {
    String name = setting.name() + ".wakes";
    Fields timer = Outline.anyTimer(runs.symbols, name, setting.atHand());
    Steps.Turn wake =
        new Steps.Turn(
            name,
            setting.node(),
            Optional.empty(),
            timer,
            Sort.BOOLEAN.unknown(name),
            runs.links.anyTime(name),
            memory -> runs.evaluation.wake(Val.of(setting.node()), memory, timer));
    timers.put(setting, new Timer(setting, Sort.BOOLEAN.unknown(name + ".set"), wake));
    return wake;
  }

  /** Ties a step's timer to what the module says. */
  void set(Steps.Turn turn, Formula acts, List<Member<Fields>> given) {
    Timer timer = timers.get(turn);
    if (timer == null) {
      if (!given.isEmpty()) {
        throw new NoVerdict(
            new Reason.BeyondModel(
                "Wake sets a timer, and the solver follows only those that a packet or a query sets"));
      }
      return;
    }
    runs.facts.add(timer.isSet().is(and(acts, exists(given, Member::when))));
    for (Member<Fields> one : given) {
      Fields value = one.value();
      Formula now = turn.time().clock();
      Formula due =
          value
              .get("fromStart")
              .truth()
              .then(runs.latestStart(value, turn.time()), now)
              .plus(
                  Integers.formula(value.get("after"))
                      .times(BigInteger.valueOf(runs.setup.metrics().tick())));
      runs.facts.add(
          and(acts, one.when())
              .implies(
                  and(
                      forAll(
                          List.of("slot", "note"),
                          name ->
                              runs.evaluation.equal(
                                  timer.wake().atHand().get(name), value.get(name))),
                      timer.wake().time().clock().is(due.below(now).then(now, due)))));
    }
  }

  void addFacts() {
    if (!runs.links.timed) {
      return;
    }
    runs.nodes().stream()
        .flatMap(v -> runs.receptionsAt(v).stream())
        .forEach(
            r ->
                runs.facts.add(
                    and(r.arrives, isDue(r.time))
                        .implies(
                            and(
                                r.frame.time.below(r.time),
                                or(
                                    r.happens,
                                    runs.links.isLossy(new Arc(r.frame.node, r.node), r.time))))));
    for (Timer timer : timers.values()) {
      Steps.Turn wake = timer.wake();
      Formula preempted =
          exists(
              timers.values(),
              other ->
                  other.equals(timer) || !other.wake().node().equals(wake.node())
                      ? FALSE
                      : and(
                          other.wake().happens(),
                          runs.haveOneQuery(other.wake().atHand(), wake.atHand()),
                          runs.evaluation.equal(
                              other.wake().atHand().get("slot"), wake.atHand().get("slot")),
                          timer.setting().time().below(other.wake().time()),
                          other.wake().time().below(wake.time())));
      runs.facts.add(
          wake.happens()
              .implies(
                  and(timer.isSet(), timer.setting().time().below(wake.time()), not(preempted))));
      runs.facts.add(and(timer.isSet(), isDue(wake.time())).implies(or(wake.happens(), preempted)));
    }
  }

  private Formula isDue(Time time) {
    return or(settles, time.clock().below(runs.end.clock()));
  }
}
