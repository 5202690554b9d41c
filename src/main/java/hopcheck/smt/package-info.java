/**
 * The solver's engine. It states all runs of a route discovery protocol as one formula, in which an
 * adversary's packets are unknowns, and has Z3 look for a run that violates a property. Start at
 * {@link hopcheck.smt.SolverSearch}. docs/solver.md explains the encoding.
 *
 * <p>A module, operator, action or variable in a comment is the one of that name in the TLA+ under
 * spec/. "The Java" is the protocol's implementation, which replays what the solver finds. A
 * correct node is one that is not an adversary. A property is cleared if no run within the bounds
 * violates it. A fact is a constraint of the formula or, in a node's memory, a record that the node
 * has stored. A method that returns a Boolean {@code Formula} builds a condition, and its comment
 * says when that condition holds.
 */
@NullMarked
package hopcheck.smt;

import org.jspecify.annotations.NullMarked;
