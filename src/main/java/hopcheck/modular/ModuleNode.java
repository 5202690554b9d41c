package hopcheck.modular;

import hopcheck.crypto.Keyring;
import hopcheck.module.Evaluation;
import hopcheck.module.KnownReaction;
import hopcheck.module.ModuleError;
import hopcheck.module.Reaction;
import hopcheck.module.Setup;
import hopcheck.module.Symbols;
import hopcheck.module.Val;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Node;
import hopcheck.node.Query;
import hopcheck.term.Knowledge;
import hopcheck.term.Term;
import hopcheck.term.TermText;
import hopcheck.text.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A correct node that runs by evaluating its module over real values. It makes terms with its own
 * keys, compares them by their bytes, and verifies signatures. It also holds the module to what a
 * real node could do: no step may need a key that the node does not have.
 */
final class ModuleNode implements Node<ModulePacket> {
  record State(Memory memory) {}

  /** About three years, the longest time that a scenario can state. */
  private static final long LONGEST_WAIT_MILLIS = 100_000_000_000L;

  private final NodeId self;
  private final Setup setup;
  private final ModuleDeployment deployment;
  private final Keyring keys;
  private final Memory memory = new Memory();

  /** The terms that the node has received, which it may send on. */
  private final Knowledge received;

  private long lastQuery;

  ModuleNode(NodeId self, Setup setup, ModuleDeployment deployment) {
    this.self = self;
    this.setup = setup;
    this.deployment = deployment;
    this.keys = deployment.directory().keyringOf(self.text());
    this.received = new Knowledge(self.text()::equals);
  }

  @Override
  public List<Effect<ModulePacket>> discover(NodeId target) {
    Val query = Val.of(ModulePacket.fieldsOf(new Query(self, target, ++lastQuery)));
    try {
      return effects(
          step(module -> module.start(memory.value(), query.record())), Optional.empty());
    } catch (ModuleError e) {
      throw setup
          .module()
          .located(e, ", when " + setup.network().format(self) + " starts a discovery");
    }
  }

  @Override
  public List<Effect<ModulePacket>> receive(NodeId sender, ModulePacket packet) {
    Term.in(packet.fields().values()).forEach(received::learn);
    Val.Fields fields = packet.value();
    try {
      return effects(
          step(module -> module.receive(Val.of(self), memory.value(), Val.of(sender), fields)),
          Optional.of(packet));
    } catch (ModuleError e) {
      if (setup.isOff().equals(ModuleDeployment.ALL_OFF)) {
        // An adversary runs this node with its checks off, so a step may be undefined. Drop it.
        return List.of();
      }
      throw setup
          .module()
          .located(
              e,
              ", when %s receives this %s from %s: %s"
                  .formatted(
                      setup.network().format(self),
                      packet.kind().noun(),
                      setup.network().format(sender),
                      deployment.schema().inFull(packet)));
    }
  }

  private List<Effect<ModulePacket>> effects(KnownReaction step, Optional<ModulePacket> heard) {
    List<Effect<ModulePacket>> effects = new ArrayList<>(deployment.effects(step, self, heard));
    step.timer()
        .ifPresent(
            timer -> {
              Query query = ModulePacket.queryOf(timer);
              Duration delay =
                  Duration.ofMillis(
                      Math.max(
                          0,
                          Math.min(
                              LONGEST_WAIT_MILLIS,
                              (Long) Objects.requireNonNull(timer.get("after")))));
              effects.add(
                  new Effect.SetTimer<>(
                      List.of(query, Objects.requireNonNull(timer.get("slot"))),
                      delay,
                      Optional.of(query.ends())
                          .filter(any -> Objects.equals(timer.get("fromStart"), true)),
                      () -> wake(timer)));
            });
    return effects;
  }

  private List<Effect<ModulePacket>> wake(Map<String, Object> timer) {
    Map<String, Object> given = new HashMap<>(timer);
    given.keySet().removeAll(List.of("after", "fromStart"));
    try {
      return effects(
          step(module -> module.wake(Val.of(self), memory.value(), Val.of(given).record())),
          Optional.empty());
    } catch (ModuleError e) {
      throw setup
          .module()
          .located(e, ", when a timer of " + setup.network().format(self) + " expires");
    }
  }

  private KnownReaction step(Function<Evaluation, Reaction> operator) {
    Set<Term> keyless = new LinkedHashSet<>();
    KnownReaction step =
        evaluate(
            operator,
            term -> {
              if (received.hasKeyFor(term)) {
                var unused = deployment.bytes().make(term, self.text(), keys);
              } else {
                keyless.add(term);
              }
              return term;
            });
    Optional<Term> sent =
        step.packet().stream()
            .flatMap(packet -> Term.in(packet.values()).stream())
            .filter(term -> !received.canMake(term))
            .findFirst();
    if (sent.isPresent()) {
      refuse(
          operator,
          beyondItsKeys(sent.get()),
          "sends",
          "a node makes terms under its own keys, and passes on those that it has received");
    }
    // Anyone can verify a signature. To check any other term takes its key.
    keyless.removeIf(term -> term.kind() == Term.Kind.SIGN);
    for (Term term : keyless) {
      if (!evaluate(operator, made -> made.equals(term) ? Term.noise(-1) : made).equals(step)) {
        refuse(
            operator,
            term,
            "checks",
            "only the owners of a key can check a MAC or a secret. Anyone can verify a signature");
      }
    }
    memory.addAll(step.facts());
    return step;
  }

  /** The subterm that keeps this node from making a term, as it lacks that subterm's key. */
  private Term beyondItsKeys(Term term) {
    return received.hasKeyFor(term)
        ? beyondItsKeys(
            Term.in(term.body()).stream()
                .filter(part -> !received.canMake(part))
                .findFirst()
                .orElseThrow())
        : term;
  }

  /** Takes the step again, to raise the error where the module makes the term. */
  private void refuse(
      Function<Evaluation, Reaction> operator, Term term, String verb, String hint) {
    UnaryOperator<String> name = id -> setup.network().format(new NodeId(id));
    ModuleError error =
        new ModuleError(
            "%s %s %s, which takes the key of %s"
                .formatted(
                    setup.network().format(self),
                    verb,
                    TermText.brief(term, name),
                    Words.list(term.keys().stream().map(name).toList(), "or")),
            hint);
    var unused =
        evaluate(
            operator,
            made -> {
              if (made.equals(term)) {
                throw error;
              }
              return made;
            });
    throw error;
  }

  private KnownReaction evaluate(
      Function<Evaluation, Reaction> operator, UnaryOperator<Term> maker) {
    return KnownReaction.of(
        operator.apply(
            new Evaluation(
                setup.module(),
                new Symbols(List.of()),
                setup,
                new Evaluation.Cryptography() {
                  @Override
                  public Term made(Term term) {
                    return maker.apply(term);
                  }

                  @Override
                  public boolean areSame(Term one, Term other) {
                    Term expected = other.kind() == Term.Kind.SIGN ? other : one;
                    return (expected.kind() == Term.Kind.SIGN && !received.hasKeyFor(expected))
                        ? deployment
                            .bytes()
                            .verifies(expected.equals(other) ? one : other, expected, keys)
                        : deployment.bytes().of(one).equals(deployment.bytes().of(other));
                  }
                })));
  }

  @Override
  public long tableEntries() {
    return memory.facts().size();
  }

  @Override
  public Record state() {
    return new State(memory);
  }

  Map<String, Object> observed() {
    return KnownReaction.reader().fields(setup.evaluation().observed(Val.of(self), memory.value()));
  }
}
