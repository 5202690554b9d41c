package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.harness.Route;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.result.Bound;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * All the runs of one instance that end in an accepted route, as a formula, and the questions that
 * a search can ask about them.
 *
 * @param <P> the protocol's packets
 */
abstract class Runs<P> extends Radio<P> implements EndOfRun {
  Runs(Instance instance) {
    super(instance);
  }

  /** Adds the facts that describe every run. */
  abstract void build();

  abstract List<Bound> bounds();

  /** The reply that the properties judge. Its time is the moment when the source accepts it. */
  abstract Transmission<P> accepted();

  @Override
  public Optional<Formula> find(NodeId name) {
    return names.find(name);
  }

  /** The accepted route has this source and this target. */
  abstract Formula isFor(Arc ends);

  /** The source accepts this route, in this reply. The reply is given as a TLA+ value. */
  abstract Formula accepts(Route route, Value packet);

  /** A frame's packet in a solution, as a TLA+ value. */
  abstract Value.Fields describe(Transmission<P> frame, Solution solution);

  /** Conditions that make an adversary's packet easier to read, the most important first. */
  abstract List<Formula> preferences(Transmission<P> frame);

  /** The accepted route has a list of its nodes, with this one. */
  Formula acceptedRouteLists(NodeId node) {
    return FALSE;
  }

  /** The run ends in a step of a correct node that the protocol's module does not define. */
  Formula isUndefined() {
    return FALSE;
  }

  /** Whether packets carry integers. If not, the formula's only integers are times. */
  boolean hasMetrics() {
    return false;
  }

  /** A scenario's script can describe this adversary's packet, so the Java can replay it. */
  Formula isExpressible(Transmission<P> frame) {
    return TRUE;
  }

  /** The accepted route lists a link that does not exist. */
  Formula isExempt() {
    return FALSE;
  }

  /** Facts that were too many to state beforehand, and that this solution breaks. */
  List<Formula> refinements(Solution solution) {
    return List.of();
  }

  /** None of these nodes sends a second packet of a kind, apart from its own queries. */
  Formula sendsOnce(Predicate<NodeId> among) {
    return Formula.forAll(
        transmissions,
        frame ->
            among.test(frame.node)
                    && !frame.isDiscovery()
                    && sentBy(frame.node, frame.kind).indexOf(frame) > 0
                ? not(frame.happens)
                : TRUE);
  }

  /** Some link leads from one name to the other, and meets a condition. */
  Formula isLink(Formula from, Formula to, Function<Arc, Formula> condition) {
    return exists(
        instance.network().arcs().keySet(),
        arc -> {
          Formula named = names.areEndsOf(arc, from, to);
          return named == FALSE ? FALSE : Formula.and(named, condition.apply(arc));
        });
  }
}
