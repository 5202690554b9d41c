package hopcheck.smt;

import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.ArrayList;
import java.util.List;

/** Conditions that make a run easier to read. {@link Problem} meets as many of them as it can. */
final class Preferences {
  private Preferences() {}

  /** By priority: few frames from adversaries, and then plain packets. The Java cuts the needless steps of correct nodes. */
  static <P> List<Formula> of(Runs<P> formula) {
    List<Transmission<P>> adversarial = new ArrayList<>();
    
    // A node uses its frames in order, so try to drop its last frame first.
    formula.transmissions.stream().filter(f -> !formula.isCorrect(f.node)).forEach(f -> adversarial.add(0, f));
    List<Formula> preferences = new ArrayList<>();
    adversarial.forEach(frame -> preferences.add(not(frame.happens)));
    
    for (Transmission<P> frame : adversarial) {
      plain(formula, frame).forEach(condition -> preferences.add(frame.happens.implies(condition)));
    }
    preferences.removeIf(Formula::isConstant);
    return preferences;
  }

  /** A plain frame has its sender's own name, and goes to all in range or to a real node. */
  private static <P> List<Formula> plain(Runs<P> formula, Transmission<P> frame) {
    List<Formula> plain = new ArrayList<>(List.of(frame.sender.is(formula.names.of(frame.node))));
    frame.audience.forEach(
        (v, reached) ->
            plain.add(
                formula
                    .links
                    .upBetween(new Arc(frame.node, v), frame.time, frame.time)
                    .implies(reached)));
    plain.add(frame.isRequest() ? Formula.TRUE : formula.names.isNode(frame.to));
    plain.addAll(formula.preferences(frame));
    return plain;
  }
}
