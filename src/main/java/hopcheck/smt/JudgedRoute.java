package hopcheck.smt;

import hopcheck.formula.Formula;
import java.util.Optional;
import java.util.function.Function;

/**
 * One case of the accepted route, as a scenario's own property sees it: operator JudgedRoutes. Each
 * path length is a separate case, so that a condition can multiply and divide by the length and
 * still be linear.
 *
 * @param applies whether the accepted route falls into this case
 * @param contains whether the route's path has a name
 * @param actual the route's true metric. Missing if the route does not exist
 */
record JudgedRoute(
    Formula applies,
    Function<Formula, Formula> contains,
    Quotient hops,
    Quotient metric,
    Optional<Quotient> actual) {}
