package hopcheck.smt;

import hopcheck.formula.Formula;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The checks that a node makes on one packet, with the names and order that the TLA+ has. */
final class Checks {
  private final Set<String> without;
  private final Map<String, Formula> conditions = new LinkedHashMap<>();

  Checks(Set<String> without) {
    this.without = without;
  }

  /** Adds a check. It always passes if the scenario switches it off with 'without'. */
  Checks require(String check, Formula condition) {
    conditions.put(check, without.contains(check) ? Formula.TRUE : condition);
    return this;
  }

  List<String> names() {
    return List.copyOf(conditions.keySet());
  }

  Formula pass() {
    return Formula.forAll(conditions.values(), condition -> condition);
  }
}
