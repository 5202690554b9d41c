package hopcheck.module;

import hopcheck.formula.Formula;

/**
 * The network and settings as a module sees them: the constants of module Protocol. The names
 * passed in may be known or unknown.
 */
public interface Surroundings {
  Val setting();

  Formula on(String check);

  Formula linked(Val from, Val to);

  Val metric(Val from, Val to);

  Val measuringError(Val at, Val other);

  Val distance(Val from, Val to);
}
