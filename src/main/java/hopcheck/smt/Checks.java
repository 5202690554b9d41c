package hopcheck.smt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The checks that a node makes on one packet, with the names and order that the TLA+ has. */
final class Checks {
  private final Set<String> without;
  private final Map<String, Term> conditions = new LinkedHashMap<>();

  Checks(Set<String> without) {
    this.without = without;
  }

  /** Adds a check. It always passes if the scenario switches it off with 'without'. */
  Checks require(String check, Term condition) {
    conditions.put(check, without.contains(check) ? Term.TRUE : condition);
    return this;
  }

  List<String> names() {
    return List.copyOf(conditions.keySet());
  }

  Term pass() {
    return Term.forAll(conditions.values(), condition -> condition);
  }
}
