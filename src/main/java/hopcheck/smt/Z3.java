package hopcheck.smt;

import com.microsoft.z3.BitVecExpr;
import com.microsoft.z3.BitVecNum;
import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Context;
import com.microsoft.z3.Expr;
import com.microsoft.z3.FuncDecl;
import com.microsoft.z3.IntExpr;
import com.microsoft.z3.IntNum;
import com.microsoft.z3.Model;
import com.microsoft.z3.Params;
import com.microsoft.z3.Solver;
import com.microsoft.z3.Status;
import com.microsoft.z3.Z3Exception;
import hopcheck.formula.Constructor;
import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.formula.Sort;
import hopcheck.result.NoVerdict;
import hopcheck.text.Output;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One formula in Z3. No other class uses that library, so it loads only when this class does. */
final class Z3 implements AutoCloseable {
  /** For {@link #solve}: as much work as the time limit allows. */
  static final int ANY_EFFORT = 0;

  private static final int EFFORT_BEFORE_A_RESTART = 10_000_000;
  private static final int RESTARTS = 4;

  /** The value of Z3's option arith.solver that is fastest here. */
  private static final int SIMPLEX = 2;

  /** The structure of a term. Terms with equal shapes share one expression in Z3. */
  private record TermKey(
      Formula.Operator operator, Sort sort, long constant, String name, List<Integer> operands) {}

  /** Why the native code could not be unpacked. Java gives the cause only on the first failure. */
  private static @Nullable String folderFault;

  private final Context context = new Context();
  private final Solver solver = context.mkSimpleSolver();
  private final Deadline deadline;

  private final Map<String, com.microsoft.z3.Constructor<Object>> constructors =
      new LinkedHashMap<>();
  private com.microsoft.z3.@Nullable Sort termSort;
  private final IdentityHashMap<Formula, Expr<?>> translated = new IdentityHashMap<>();

  private final IdentityHashMap<Expr<?>, Integer> ids = new IdentityHashMap<>();
  private final Map<TermKey, Expr<?>> byShape = new HashMap<>();

  /** Keeps Z3's objects alive. Freeing one changes Z3's numbering, and with it the attack found. */
  private final List<Object> kept = new ArrayList<>();

  /** For each quotient, the fact that it is exact. */
  private final Map<Formula, BoolExpr> divisions = new LinkedHashMap<>();

  private boolean gaveUp;
  private int seed;

  Z3(Deadline deadline) {

    this.deadline = deadline;
  }

  /** Loads the native code, which the library first unpacks into the temporary folder. */
  static synchronized void load() {
    try {
      new Context().close();
    } catch (LinkageError e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof IOException fault) {
          folderFault = Output.temporaryFolderFault(Output.reason(fault));
        }
      }
      if (folderFault != null) {
        throw new NoVerdict(folderFault);
      }
      throw e;
    }
  }

  void add(Formula fact) {
    deadline.requireTimeLeft();
    solver.add(new BoolExpr[] {formula(fact)});
  }

  /**
   * A solution of the facts and the assumptions, if there is one.
   *
   * @param effort a limit on Z3's own steps, which are the same in every run. At the limit, the
   *     result is empty even if there is a solution
   */
  Optional<Solution> solve(List<Formula> assumptions, int effort) {
    gaveUp = false;
    if (assumptions.contains(Formula.FALSE)) {
      return Optional.empty();
    }
    Params params = context.mkParams();
    params.add("timeout", deadline.millisLeft());
    params.add("rlimit", effort);
    params.add("random_seed", seed);
    // Z3 would otherwise take Ctrl-C for itself, and the process would go on.
    params.add("ctrl_c", false);
    params.add("arith.solver", SIMPLEX);
    solver.setParameters(params);
    Status status;
    try {
      status = solver.check(assumptions.stream().map(this::formula).toArray(BoolExpr[]::new));
    } catch (Z3Exception e) {
      throw new NoVerdict("the solver failed: " + e.getMessage());
    }
    if (status == Status.UNKNOWN) {
      gaveUp = true;
      deadline.requireTimeLeft();
      if (effort == ANY_EFFORT) {
        throw new NoVerdict("the solver gave up: " + solver.getReasonUnknown());
      }
    }
    if (status != Status.SATISFIABLE) {
      return Optional.empty();
    }
    Model model = keep(solver.getModel());
    List<Formula> wrong =
        divisions.entrySet().stream()
            .filter(exact -> !keep(model.eval(exact.getValue(), true)).isTrue())
            .map(Map.Entry::getKey)
            .toList();
    if (!wrong.isEmpty()) {
      wrong.forEach(division -> solver.add(new BoolExpr[] {divisions.get(division)}));
      return solve(assumptions, effort);
    }
    Map<Integer, Formula> structures = new HashMap<>();
    return Optional.of(
        new Solution() {
          @Override
          public long valueOf(Formula formula) {
            return formula.isConstant() ? formula.constant : number(evaluate(model, formula));
          }

          @Override
          public Formula structureOf(Formula term) {
            return structure(evaluate(model, term), term.sort, structures);
          }
        });
  }

  /**
   * Like {@link #solve} with no limit, but starts again with another seed after ever longer tries.
   * The time to find an adversary's packets has a heavy tail, which this cuts.
   */
  Optional<Solution> solveWithRestarts(List<Formula> assumptions) {
    for (int restart = 0; restart < RESTARTS; restart++, seed++) {
      Optional<Solution> solution = solve(assumptions, EFFORT_BEFORE_A_RESTART << restart);
      if (!gaveUp) {
        return solution;
      }
    }
    return solve(assumptions, ANY_EFFORT);
  }

  /**
   * Whether the last question reached its limit on effort, so that its empty result means nothing.
   */
  boolean gaveUp() {
    return gaveUp;
  }

  /** A solution of the facts and one more formula, which is then forgotten. */
  Optional<Solution> solveAlone(Formula formula) {
    if (formula == Formula.FALSE) {
      return Optional.empty();
    }
    solver.push();
    add(formula);
    Optional<Solution> solution = solve(List.of(), ANY_EFFORT);
    solver.pop();
    return solution;
  }

  /** The facts, and a question for each goal, as SMT-LIB text that any solver can read. */
  String smtLib(Map<String, Formula> goals) {
    StringBuilder questions = new StringBuilder();
    goals.forEach(
        (name, goal) -> {
          BoolExpr asked = context.mkBoolConst(name);
          solver.add(new BoolExpr[] {context.mkImplies(asked, formula(goal))});
          questions.append("(echo \"%1$s\")\n(check-sat-assuming (%1$s))\n".formatted(name));
        });
    return "(set-logic ALL)\n" + solver + questions;
  }

  @Override
  public void close() {
    context.close();
  }

  private Expr<?> evaluate(Model model, Formula formula) {
    return keep(model.eval(translate(formula), true));
  }

  /** Reads a term from Z3's model. Subterms often repeat, so {@code read} caches them. */
  private Formula structure(Expr<?> value, Sort sort, Map<Integer, Formula> read) {
    if (!sort.isTerm()) {
      return sort.of(number(value));
    }
    Formula known = read.get(value.getId());
    if (known == null) {
      Constructor maker = Constructor.valueOf(keep(value.getFuncDecl()).getName().toString());
      Expr<?>[] parts = keep(value.getArgs());
      known =
          maker.of(
              sort,
              IntStream.range(0, parts.length)
                  .mapToObj(i -> structure(parts[i], maker.parts(sort).get(i), read))
                  .toArray(Formula[]::new));
      read.put(value.getId(), known);
    }
    return known;
  }

  private static long number(Expr<?> value) {
    if (value instanceof IntNum integer) {
      if (integer.getBigInteger().bitLength() >= Long.SIZE) {
        throw new NoVerdict("the solver's attack needs a number that no packet can hold");
      }
      return integer.getInt64();
    }
    return value instanceof BitVecNum bits ? bits.getLong() : value.isTrue() ? 1 : 0;
  }

  private <T> T keep(T object) {
    kept.add(object);
    return object;
  }

  private BoolExpr formula(Formula term) {
    return (BoolExpr) translate(term);
  }

  private Expr<?> translate(Formula term) {
    Expr<?> known = translated.get(term);
    if (known == null) {
      List<Expr<?>> operands = term.operands.stream().<Expr<?>>map(this::translate).toList();
      // Models often build equal terms, and a lookup is much quicker than a call to Z3.
      TermKey shape =
          new TermKey(
              term.operator,
              term.sort,
              term.constant,
              term.name,
              operands.stream().map(this::idOf).toList());
      known = term.operator == Formula.Operator.UNKNOWN ? null : byShape.get(shape);
      if (known == null) {
        known = build(term, operands);
        byShape.put(shape, known);
      }
      translated.put(term, known);
    }
    return known;
  }

  private int idOf(Expr<?> expression) {
    return ids.computeIfAbsent(expression, e -> ids.size());
  }

  private Expr<?> build(Formula term, List<Expr<?>> operands) {
    return switch (term.operator) {
      case CONSTANT ->
          term.sort.equals(Sort.BOOLEAN)
              ? context.mkBool(term == Formula.TRUE)
              : context.mkNumeral(term.constant, sort(term.sort));
      // Node names are the user's text, and must not become SMT-LIB's syntax.
      case UNKNOWN -> context.mkFreshConst(term.name.replaceAll("[^\\w.]", "_"), sort(term.sort));
      case CALL -> context.mkApp(declare(term), operands.toArray(Expr<?>[]::new));
      case NOT -> context.mkNot((BoolExpr) operands.get(0));
      case AND -> context.mkAnd(operands.toArray(BoolExpr[]::new));
      case OR -> context.mkOr(operands.toArray(BoolExpr[]::new));
      case IF -> context.mkITE((BoolExpr) operands.get(0), operands.get(1), operands.get(2));
      case EQUAL -> context.mkEq(operands.get(0), operands.get(1));
      case TIMES ->
          context.mkMul(new IntExpr[] {keep(context.mkInt(term.name)), (IntExpr) operands.get(0)});
      case DIVIDE -> quotient(term, (IntExpr) operands.get(0));
      case CONSTRUCT ->
          context.mkApp(
              keep(constructor(term, term.sort).ConstructorDecl()),
              operands.toArray(Expr<?>[]::new));
      case SELECT ->
          context.mkApp(
              keep(constructor(term, term.operands.get(0).sort).getAccessorDecls())[
                  (int) term.constant],
              operands.get(0));
      case IS_MADE_BY ->
          context.mkApp(
              keep(constructor(term, term.operands.get(0).sort).getTesterDecl()), operands.get(0));
      case LESS, PLUS, MINUS -> arithmetic(term.operator, operands.get(0), operands.get(1));
    };
  }

  /**
   * Division makes Z3 slow and erratic, and most dividends are small. So at first a quotient is
   * exact only if it is 0 or -1. {@link #solve} adds the exact division once a solution has it
   * wrong.
   */
  private Expr<?> quotient(Formula division, IntExpr dividend) {
    Formula x = division.operands.get(0);
    Formula roughly = Formula.call("quotient" + division.constant, Sort.INTEGER, x);
    Expr<?> quotient =
        translate(
            Formula.or(x.below(-division.constant), Formula.not(x.below(division.constant)))
                .then(roughly, x.below(0).then(Sort.INTEGER.of(-1), Sort.INTEGER.of(0))));
    divisions.put(
        division,
        keep(
            context.mkEq(
                quotient, keep(context.mkDiv(dividend, keep(context.mkInt(division.constant)))))));
    return quotient;
  }

  private FuncDecl<?> declare(Formula call) {
    com.microsoft.z3.Sort[] domain =
        call.operands.stream()
            .map(operand -> sort(operand.sort))
            .toArray(com.microsoft.z3.Sort[]::new);
    return keep(context.mkFuncDecl(call.name, domain, sort(call.sort)));
  }

  private Expr<?> arithmetic(Formula.Operator operator, Expr<?> left, Expr<?> right) {
    if (left instanceof BitVecExpr x && right instanceof BitVecExpr y) {
      return operator == Formula.Operator.LESS ? context.mkBVULT(x, y) : context.mkBVAdd(x, y);
    }
    IntExpr[] both = {(IntExpr) left, (IntExpr) right};
    return switch (operator) {
      case LESS -> context.mkLt(both[0], both[1]);
      case PLUS -> context.mkAdd(both);
      default -> context.mkSub(both);
    };
  }

  private com.microsoft.z3.Constructor<Object> constructor(Formula use, Sort terms) {
    var unused = sort(terms);
    return Objects.requireNonNull(constructors.get(use.name));
  }

  /** Declares the datatype of terms. One formula has one width of names, and so one such type. */
  @SuppressWarnings("unchecked") // Z3 takes an array of a generic type.
  private com.microsoft.z3.Sort declareTerms(Sort terms) {
    for (Constructor maker : Constructor.values()) {
      List<Sort> parts = maker.parts(terms);
      constructors.put(
          maker.name(),
          context.mkConstructor(
              maker.name(),
              "is" + maker.name(),
              IntStream.range(0, parts.size())
                  .mapToObj(i -> maker.name() + i)
                  .toArray(String[]::new),
              // Z3 takes null for the datatype that is being declared.
              parts.stream()
                  .map(part -> part.isTerm() ? null : sort(part))
                  .toArray(com.microsoft.z3.Sort[]::new),
              new int[parts.size()]));
    }
    return context.mkDatatypeSort(
        "Term", constructors.values().toArray(com.microsoft.z3.Constructor[]::new));
  }

  private com.microsoft.z3.Sort sort(Sort sort) {
    if (sort.isTerm()) {
      termSort = termSort == null ? declareTerms(sort) : termSort;
      return termSort;
    } else if (sort.bits() > 0) {
      return keep(context.mkBitVecSort(sort.bits()));
    }
    return sort.equals(Sort.BOOLEAN) ? context.getBoolSort() : context.getIntSort();
  }
}
