package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import java.util.Optional;
import java.util.function.Function;

/** Z3, for the tests of other packages. */
public final class Solved implements AutoCloseable {
  private final Deadline deadline = ModelsTest.patient();
  private final Z3 z3 = new Z3(deadline);

  /** What is read from a solution of a formula, if it has one. */
  public <T> Optional<T> read(Formula formula, Function<Solution, T> reading) {
    return z3.solveAlone(formula).map(reading);
  }

  @Override
  public void close() {
    z3.close();
    deadline.close();
  }
}
