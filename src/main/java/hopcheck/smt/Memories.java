package hopcheck.smt;

import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.forAll;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.module.Evaluation;
import hopcheck.module.Val;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import hopcheck.network.NodeId;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What the nodes of a module remember. A node's memory at some moment is the facts that its earlier
 * steps have stored. Those steps read the memory in turn, so each first gets unknowns as
 * placeholders for its facts. {@link #areLeft} then equates them with what the module computes.
 */
final class Memories {
  /** The facts of one step. */
  record Entry(Time time, List<Member<Fields>> facts) {}

  private final Map<NodeId, List<Entry>> entries = new HashMap<>();
  private final Evaluation evaluation;

  Memories(Evaluation evaluation) {
    this.evaluation = evaluation;
  }

  /** Adds facts that are known already. */
  void add(NodeId node, Formula happens, Time time, List<Member<Fields>> facts) {
    List<Member<Fields>> left =
        facts.stream().map(fact -> new Member<>(and(happens, fact.when()), fact.value())).toList();
    entries.computeIfAbsent(node, v -> new ArrayList<>()).add(new Entry(time, left));
  }

  /** Adds a placeholder of unknowns for each fact that a step could store. */
  Entry reserve(
      NodeId node, Time time, List<Member<Fields>> examples, Function<Fields, Fields> unknownLike) {
    Entry entry =
        new Entry(
            time,
            examples.stream()
                .map(
                    fact ->
                        new Member<>(
                            Sort.BOOLEAN.unknown(node + ".remembers"),
                            unknownLike.apply(fact.value())))
                .toList());
    entries.computeIfAbsent(node, v -> new ArrayList<>()).add(entry);
    return entry;
  }

  Val before(NodeId node, Time time) {
    return new Val.Members(
        entries.getOrDefault(node, List.of()).stream()
            .flatMap(
                entry ->
                    entry.facts().stream()
                        .map(
                            fact ->
                                new Member<Val>(
                                    and(fact.when(), entry.time().below(time)), fact.value())))
            .filter(fact -> fact.when() != Formula.FALSE)
            .toList());
  }

  /** The placeholders equal the facts that the step stores, and are absent unless it happens. */
  Formula areLeft(Entry reserved, Formula happens, List<Member<Fields>> left) {
    List<String> kinds =
        Stream.concat(reserved.facts().stream(), left.stream())
            .map(fact -> fact.value().kind())
            .distinct()
            .toList();
    return forAll(
        kinds,
        kind -> {
          List<Member<Fields>> room = ofKind(kind, reserved.facts());
          List<Member<Fields>> facts = ofKind(kind, left);
          if (facts.size() > room.size()) {
            throw new NoVerdict(
                new Reason.BeyondModel(
                    "the number of facts '%s' that one step leaves grows with the node's memory, which the solver cannot follow. Remember one fact, and work the others out from it"
                        .formatted(kind)));
          }
          return forAll(
              room.size(),
              i ->
                  i >= facts.size()
                      ? Formula.not(room.get(i).when())
                      : and(
                          room.get(i).when().is(and(happens, facts.get(i).when())),
                          room.get(i)
                              .when()
                              .implies(
                                  evaluation.equal(room.get(i).value(), facts.get(i).value()))));
        });
  }

  private static List<Member<Fields>> ofKind(String kind, List<Member<Fields>> facts) {
    return facts.stream().filter(fact -> fact.value().kind().equals(kind)).toList();
  }
}
