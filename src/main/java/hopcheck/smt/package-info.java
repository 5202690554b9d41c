/**
 * The solver's engine. It states all runs of a discovery protocol as one formula, in which an
 * adversary's packets are unknowns, and has Z3 look for a run that violates a property.
 *
 * <p>{@code Radio}, {@code Discovery}, {@code SourceRoute}, {@code Srp}, {@code SrpQos} and {@code
 * DvSrp} read beside the modules of the same names in spec/. docs/solver.md explains the encoding.
 */
@NullMarked
package hopcheck.smt;

import org.jspecify.annotations.NullMarked;
