package hopcheck.modular;

import hopcheck.formula.Formula;
import hopcheck.module.Val;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The facts that a node has remembered. They only grow. */
final class Memory {
  private final Set<Map<String, Object>> facts = new HashSet<>();
  private final List<Val.Member<Val>> members = new ArrayList<>();

  void addAll(List<? extends Map<String, Object>> more) {
    more.stream()
        .filter(facts::add)
        .forEach(fact -> members.add(new Val.Member<>(Formula.TRUE, Val.of(fact))));
  }

  Set<Map<String, Object>> facts() {
    return facts;
  }

  /** The facts that the node remembered first, up to this count. */
  Val first(int count) {
    return new Val.Members(List.copyOf(members.subList(0, count)));
  }

  /** This memory as a set for the evaluator. The set grows with the memory. */
  Val value() {
    return new Val.Members(members);
  }
}
