package hopcheck.module;

import hopcheck.formula.Formula;

/** The constants of module Protocol, as one evaluation has them. Names may be known or unknown. */
public interface Surroundings {
  Val setting();

  Formula on(String check);

  Formula linked(Val from, Val to);

  Val metric(Val from, Val to);

  Val measuringError(Val at, Val other);

  Val distance(Val from, Val to);
}
