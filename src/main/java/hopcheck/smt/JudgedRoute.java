package hopcheck.smt;

import hopcheck.formula.Formula;
import java.util.Optional;
import java.util.function.Function;

/**
 * One form that the accepted route may take, as a scenario's own property sees it. It follows
 * operator JudgedRoutes. Each length of the path is a form of its own, so that a condition can
 * multiply and divide by it and still be linear.
 *
 * @param applies the accepted route has this form
 * @param contains whether the route's path has a name
 * @param actual missing if the route does not exist
 */
record JudgedRoute(
    Formula applies,
    Function<Formula, Formula> contains,
    Quotient hops,
    Quotient metric,
    Optional<Quotient> actual) {}
