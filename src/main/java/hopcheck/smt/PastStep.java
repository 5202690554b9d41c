package hopcheck.smt;

import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.module.Evaluation;
import hopcheck.module.Outline;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Reaction;
import hopcheck.module.Setup;
import hopcheck.module.Symbols;
import hopcheck.module.Type;
import hopcheck.module.Val;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A step of some correct node, in a proof. Nothing is known about its packet, and its memory is any
 * set of facts. It starts a discovery, lets a timer expire, or takes a packet of one of the
 * module's kinds.
 */
final class PastStep {
  /**
   * One alternative for the step: a start, a timer's expiry, or the receipt of one kind of packet.
   * {@code chosen} says whether it is the one taken.
   *
   * @param packet missing unless the step takes one
   */
  record Form(Formula chosen, Optional<Fields> packet, Reaction reaction) {}

  final Formula node;
  final Formula sender = Sort.INTEGER.unknown("sender");
  final Formula time = Sort.INTEGER.unknown("time");

  /** When its packet was sent, by the sender or by an adversary in that name. */
  final Formula sentAt = Sort.INTEGER.unknown("sent");

  final Fields query;
  final List<Form> forms = new ArrayList<>();

  /**
   * The unknown facts that stand for what the module looks up in the node's memory. Each is in the
   * memory if its condition holds.
   */
  final List<Member<Fields>> recalled = new ArrayList<>();

  private final ProtocolModule module;
  private final Symbols symbols;
  private final int room;

  /**
   * Evaluates the module once for each {@link Form}. A list holds at most {@code room} items. The
   * node's memory has the {@code known} facts, and perhaps others.
   */
  PastStep(
      Formula node,
      Setup setup,
      Evaluation evaluation,
      Symbols symbols,
      int room,
      List<Member<Fields>> known) {
    this.node = node;
    this.module = setup.module();
    this.symbols = symbols;
    this.room = room;
    Val self = new Val.Unknown(Type.Base.NAME, node);
    query = Outline.anyQuery(symbols, "query");
    Map<String, Val> own = new HashMap<>(query.fields());
    own.put("source", self);
    Formula starts = Sort.BOOLEAN.unknown("starts");
    forms.add(
        new Form(
            starts,
            Optional.empty(),
            evaluation.start(new Val.Open(() -> anyFacts(starts, known)), new Fields(own))));
    if (setup.outline().hasTimers()) {
      Formula wakes = Sort.BOOLEAN.unknown("wakes");
      forms.add(
          new Form(
              wakes,
              Optional.empty(),
              evaluation.wake(
                  self,
                  new Val.Open(() -> anyFacts(wakes, known)),
                  Outline.anyTimer(symbols, "timer", query))));
    }
    module
        .packets()
        .forEach(
            (kind, types) -> {
              Formula chosen = Sort.BOOLEAN.unknown(kind);
              Fields packet = Outline.unknown(symbols, kind, kind, types, query, room);
              Val memory = new Val.Open(() -> anyFacts(chosen, known));
              forms.add(
                  new Form(
                      chosen,
                      Optional.of(packet),
                      evaluation.receive(
                          self, memory, new Val.Unknown(Type.Base.NAME, sender), packet)));
            });
  }

  private List<Member<Val>> anyFacts(Formula chosen, List<Member<Fields>> known) {
    List<Member<Val>> facts = new ArrayList<>();
    known.forEach(fact -> facts.add(new Member<>(fact.when(), fact.value())));
    module
        .facts()
        .forEach(
            (kind, types) -> {
              Formula present = Sort.BOOLEAN.unknown("recalls");
              Fields fact = Outline.unknown(symbols, kind, kind, types, new Fields(Map.of()), room);
              facts.add(new Member<>(present, fact));
              recalled.add(new Member<>(and(chosen, present), fact));
            });
    return facts;
  }

  Formula starts() {
    return forms.get(0).chosen();
  }

  Formula receives() {
    return exists(forms, form -> form.packet().isPresent() ? form.chosen() : Formula.FALSE);
  }

  /** The step is taken, in a form that the module defines and that meets a condition. */
  Formula does(Function<Form, Formula> condition) {
    return exists(
        forms, form -> and(form.chosen(), not(form.reaction().undefined()), condition.apply(form)));
  }

  /** The step sends a packet that meets a condition. */
  Formula sends(BiFunction<Form, Reaction.Send, Formula> condition) {
    return does(
        form ->
            exists(form.reaction().sends(), send -> and(send.when(), condition.apply(form, send))));
  }

  /** Some field of a packet or a fact has this term. */
  Formula isIn(Fields record, Formula term) {
    return exists(
        Derivations.termsIn(record, symbols), held -> and(held.when(), held.term().is(term)));
  }

  Formula hasReceived(Form form, Formula term) {
    return form.packet().map(packet -> isIn(packet, term)).orElse(Formula.FALSE);
  }
}
