package hopcheck.module;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import java.util.ArrayList;
import java.util.List;

/**
 * How often one node can send one kind of packet for one query, wherever it is and whatever it
 * hears.
 */
public final class Repetition {
  private Repetition() {}

  /** A formula that is satisfiable if a node can send this kind in {@code times} steps in a row. */
  public static Formula canSend(Setup setup, String kind, int times) {
    ProtocolModule module = setup.module();
    Outline outline = setup.outline();
    Symbols symbols = new Symbols(setup.network().nodes().stream().toList());
    Evaluation evaluation =
        new Evaluation(
            module,
            symbols,
            new Outline.Anywhere(setup.settings()) {
              @Override
              public Formula on(String check) {
                return setup.on(check);
              }
            });
    Fields query = Outline.anyQuery(symbols, "query");
    Val node = symbols.unknown("node", Type.NAME, 0);
    List<Member<Val>> memory =
        new ArrayList<>(
            Outline.anyMemory(module, symbols, outline.room(), outline.factsOfAKind()).members());
    Formula all = Formula.TRUE;
    for (int i = 0; i < times; i++) {
      Val before = new Val.Members(List.copyOf(memory));
      Formula sends = Formula.FALSE;
      List<Reaction> steps =
          new ArrayList<>(
              List.of(evaluation.wake(node, before, Outline.anyTimer(symbols, "timer", query))));
      module
          .packets()
          .forEach(
              (heard, types) ->
                  steps.add(
                      evaluation.receive(
                          node,
                          before,
                          symbols.unknown("sender", Type.NAME, 0),
                          Outline.unknown(
                              symbols, "packet", heard, types, query, outline.room() + times))));
      for (Reaction step : steps) {
        Formula taken = Formula.and(Formula.not(sends), Sort.BOOLEAN.unknown("taken"));
        step.facts()
            .forEach(
                fact -> memory.add(new Member<>(Formula.and(taken, fact.when()), fact.value())));
        sends =
            Formula.or(
                sends,
                Formula.and(
                    taken,
                    Formula.exists(
                        step.sends(),
                        send ->
                            Formula.and(
                                send.when(), Formula.of(send.packet().kind().equals(kind))))));
      }
      all = Formula.and(all, sends);
    }
    return all;
  }
}
