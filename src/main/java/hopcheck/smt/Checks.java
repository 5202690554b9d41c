package hopcheck.smt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The checks of one packet at one node, by the names and in the order of the TLA+. */
final class Checks {
  private final Set<String> without;
  private final Map<String, Term> conditions = new LinkedHashMap<>();

  Checks(Set<String> without) {
    this.without = without;
  }

  /** Operator Fails: a check that is switched off passes. */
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
