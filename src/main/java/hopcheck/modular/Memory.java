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

  /** The first so many facts that it has remembered. */
  Val first(int count) {
    return new Val.Members(List.copyOf(members.subList(0, count)));
  }

  /** The set for the evaluator. It changes as this memory does. */
  Val value() {
    return new Val.Members(members);
  }
}
