package hopcheck.module;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import hopcheck.term.Term;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Evaluates the operators of a protocol's module, for one network and its settings, over known or
 * unknown values. A step that is certainly undefined, or that breaks the module's declarations,
 * throws {@link ModuleError}.
 */
public final class Evaluation {
  /** A value, and the condition under which the module leaves it undefined. */
  public record Result<T>(T value, Formula undefined) {}

  /** Hooks for making and comparing known terms. A running node uses them to work on real bytes. */
  public interface Cryptography {
    default Term made(Term term) {
      return term;
    }

    default boolean areSame(Term one, Term other) {
      return one.equals(other);
    }
  }

  private final ProtocolModule module;
  private final Values values;

  public Evaluation(ProtocolModule module, Symbols symbols, Surroundings surroundings) {
    this(module, symbols, surroundings, new Cryptography() {});
  }

  public Evaluation(
      ProtocolModule module,
      Symbols symbols,
      Surroundings surroundings,
      Cryptography cryptography) {
    this.module = module;
    this.values = new Values(symbols, surroundings, cryptography);
  }

  /**
   * How a reply that an adversary has heard relates to one that it sends. See module ReplyPaths.
   */
  public record Lineage(Formula same, Formula computable, Formula returned) {}

  public Reaction start(Val memory, Fields query) {
    return reaction(ProtocolModule.START, query, memory, query);
  }

  /** The step in which a timer expires. The timer's record has a query, a slot and a note. */
  public Reaction wake(Val node, Val memory, Fields timer) {
    return reaction(ProtocolModule.WAKE, timer, node, memory, timer);
  }

  public Lineage lineage(Fields heard, Fields own) {
    return at(
        "ReplyLineage",
        () -> {
          Fields given = call("ReplyLineage", heard, own).record();
          return new Lineage(
              given.get("same").truth(),
              given.get("computable").truth(),
              given.get("returned").truth());
        });
  }

  public Formula hasTrueMetric(Fields route) {
    return at("HasTrueMetric", () -> call("HasTrueMetric", route).truth());
  }

  /** What a source believes a route to cost. Lower is better, as for the true {@link #pathCost}. */
  public Val believedCost(Fields route) {
    return call("BelievedCost", route);
  }

  public Val pathCost(Val path) {
    return call("PathCost", path);
  }

  /** Whether a node could have made a reply with no help. */
  public Formula isForgeable(Val node, Fields reply) {
    return at("ReplyForgeable", () -> call("ReplyForgeable", node, reply).truth());
  }

  /** Whether a reply stems from one that its target has sent. */
  public Formula stemsFrom(Fields reply, Fields answer) {
    return !reply.kind().equals(answer.kind())
        ? FALSE
        : Formula.and(
            equal(reply.get("target"), answer.get("target")),
            at("ReplyAnswers", () -> call("ReplyAnswers", answer, reply).truth()));
  }

  /** The strings in a definition that is a set or a sequence of them. */
  List<String> strings(String name) {
    return at(
        name,
        () -> {
          Val given = call(name);
          return (given instanceof Val.Sequence list
                  ? list.items().stream()
                  : Sets.members(given).stream().map(Member::value))
              .map(Val::string)
              .toList();
        });
  }

  public Reaction receive(Val node, Val memory, Val sender, Fields packet) {
    return reaction(ProtocolModule.RECEIVE, packet, node, memory, sender, packet);
  }

  /** How an adversary that must check a frame judges it. By default, as a correct node would. */
  public Reaction screen(Val node, Val memory, Val sender, Fields packet) {
    return reaction(ProtocolModule.SCREENS, packet, node, memory, sender, packet);
  }

  /** The facts that an independent adversary keeps of a packet that it sends. */
  public List<Member<Fields>> remembered(Val node, Fields packet) {
    return declared(call(ProtocolModule.REMEMBERS, node, packet), packet, module.facts(), "Facts");
  }

  /** Whether each of the module's properties is true of an accepted route, by its name there. */
  public Result<Map<String, Formula>> properties(Fields route) {
    values.undefined = FALSE;
    Map<String, Formula> truths = new LinkedHashMap<>();
    Val all = call(ProtocolModule.PROPERTIES, route);
    module
        .fieldsOf(all, ProtocolModule.PROPERTIES)
        .forEach((name, truth) -> truths.put(name, at(ProtocolModule.PROPERTIES, truth::truth)));
    return new Result<>(truths, values.undefined);
  }

  /** The metric that a route's path really has. */
  public Result<Val> trueMetric(Fields route) {
    values.undefined = FALSE;
    Val given = call(ProtocolModule.TRUE_METRIC, route);
    return new Result<>(
        at(ProtocolModule.TRUE_METRIC, () -> Integers.plus(given, Integers.of(0))),
        values.undefined);
  }

  /** What a trace shows of a node. */
  public Fields observed(Val node, Val memory) {
    return at(ProtocolModule.OBSERVED, () -> call(ProtocolModule.OBSERVED, node, memory).record());
  }

  /** Refuses a packet that does not fit the module's Packets. */
  public void requireDeclared(Fields packet) {
    var unused = declared(Sets.of(List.of(packet)), packet, module.packets(), "Packets");
  }

  public Formula equal(Val left, Val right) {
    return values.equal(left, right);
  }

  /** The value whose condition holds. If none does, it is any of them. */
  public Val oneOf(List<? extends Member<? extends Val>> cases) {
    return values.oneOf(
        cases.stream().map(one -> new Member<Val>(one.when(), one.value())).toList());
  }

  /** Evaluates any definition of the module, by its name. */
  Val call(String name, Val... arguments) {
    return at(name, () -> new Evaluator(values).call(module.definition(name), List.of(arguments)));
  }

  /** Does some work, and locates any error that has no location yet at the named definition. */
  private <T> T at(String name, Supplier<T> work) {
    try {
      return work.get();
    } catch (ModuleError e) {
      throw e.at(module.definition(name).getLocation());
    }
  }

  private Reaction reaction(String name, Fields atHand, Val... arguments) {
    values.undefined = FALSE;
    Val result = call(name, arguments);
    return at(
        name,
        () -> {
          if (!(result instanceof Fields step
              && step.fields()
                  .keySet()
                  .containsAll(List.of("verdict", "send", "remember", "accept", "wake")))) {
            throw new ModuleError(
                name + " gives " + result.noun() + " that is no step",
                "each branch gives Nothing, Ignore, Reject, Broadcast, Unicast or Accept, perhaps inside Remembering");
          }
          List<Reaction.Send> sends = sends(step.get("send"), atHand);
          List<Member<Fields>> facts =
              declared(step.get("remember"), atHand, module.facts(), "Facts");
          List<Member<Fields>> routes = records(step.get("accept"), atHand);
          requireAtMostOne(
              sends.stream().map(Reaction.Send::when).toList(), "sends more than one packet");
          requireAtMostOne(
              routes.stream().map(Member::when).toList(), "accepts more than one route");
          List<Member<Fields>> timers = records(step.get("wake"), atHand);
          for (Member<Fields> timer : timers) {
            if (!timer.value().get("after").isA(Type.INT)
                || !Stream.of("slot", "note")
                    .map(timer.value()::get)
                    .allMatch(
                        list ->
                            list.isA(new Type(Type.Base.NAME, true))
                                && list.sequence().items().size() <= 1)) {
              throw new ModuleError(
                  "a timer's time is an integer, and its slot and its note are each <<>> or <<name>>",
                  "");
            }
          }
          requireAtMostOne(timers.stream().map(Member::when).toList(), "sets more than one timer");
          Formula passes =
              Sets.contains(
                  values,
                  Sets.of(List.of(Val.of(Reaction.OK), Val.of(Reaction.IGNORED))),
                  step.get("verdict"));
          return new Reaction(
              step.get("verdict"), not(passes), sends, facts, routes, timers, values.undefined);
        });
  }

  private void requireAtMostOne(List<Formula> conditions, String fault) {
    values.require(
        not(Formula.atLeast(2, conditions, when -> when)), "a node " + fault + " in one step", "");
  }

  private List<Reaction.Send> sends(Val frames, Fields atHand) {
    List<Reaction.Send> sends = new ArrayList<>();
    for (Member<Val> frame : forms(Sets.members(frames))) {
      List<Member<Val>> to = Sets.members(frame.value().record().get("to"));
      Val packets =
          new Val.Members(
              List.of(new Member<>(frame.when(), frame.value().record().get("packet"))));
      for (Member<Fields> packet : declared(packets, atHand, module.packets(), "Packets")) {
        Optional<Val> addressee = to.isEmpty() ? Optional.empty() : Optional.of(values.oneOf(to));
        if (addressee.isPresent() && !addressee.get().isA(Type.NAME)) {
          throw ModuleError.expected("a name to send this packet to", addressee.get())
              .at(packet.value().origin());
        }
        sends.add(new Reaction.Send(packet.when(), addressee, packet.value()));
      }
    }
    return sends;
  }

  /**
   * Splits each {@link Val.Either}, and each record whose kind is one, into a member for each case.
   */
  static List<Member<Val>> forms(List<Member<Val>> members) {
    List<Member<Val>> forms = new ArrayList<>();
    for (Member<Val> member : members) {
      Val value = member.value();
      if (value instanceof Fields record
          && record.fields().get("kind") instanceof Val.Either kind) {
        value =
            new Val.Either(
                kind.condition(),
                record.with("kind", kind.first()),
                record.with("kind", kind.second()));
      }
      forms.addAll(
          value instanceof Val.Either either
              ? forms(
                  Sets.under(
                      member.when(),
                      List.of(
                          new Member<>(either.condition(), either.first()),
                          new Member<>(not(either.condition()), either.second()))))
              : List.of(member));
    }
    return forms;
  }

  /** The records of a set. Each gets the query of the packet at hand, unless it gives its own. */
  private List<Member<Fields>> records(Val set, Fields atHand) {
    List<Member<Fields>> records = new ArrayList<>();
    for (Member<Val> member : forms(Sets.members(set))) {
      SortedMap<String, Val> fields = new TreeMap<>(member.value().record().fields());
      ProtocolModule.QUERY.keySet().forEach(name -> fields.putIfAbsent(name, atHand.get(name)));
      records.add(
          new Member<>(member.when(), new Fields(fields, member.value().record().origin())));
    }
    return records;
  }

  private List<Member<Fields>> declared(
      Val set, Fields atHand, Map<String, SortedMap<String, Type>> kinds, String declaration) {
    List<Member<Fields>> records = records(set, atHand);
    for (Member<Fields> member : records) {
      Fields record = member.value();
      try {
        SortedMap<String, Type> types = kinds.get(record.get("kind").string());
        if (types == null) {
          throw new ModuleError(
              declaration + " has no kind '" + record.kind() + "'",
              kinds.isEmpty() ? "" : "it has " + Words.list(kinds.keySet(), "and"));
        }
        requireTypes(record, types, declaration);
      } catch (ModuleError e) {
        throw e.at(record.origin());
      }
    }
    return records;
  }

  private static void requireTypes(
      Fields record, SortedMap<String, Type> types, String declaration) {
    for (String name : record.fields().keySet()) {
      if (!name.equals("kind") && !types.containsKey(name)) {
        throw new ModuleError(
            declaration + " declares no field '" + name + "' for a " + record.kind(),
            Words.suggestion(name, types.keySet()).orElse("declare it, or leave it out"));
      }
    }
    types.forEach(
        (name, type) -> {
          if (!record.fields().containsKey(name)) {
            throw new ModuleError("this " + record.kind() + " lacks its field '" + name + "'", "");
          } else if (!record.get(name).isA(type)) {
            throw new ModuleError(
                "field '%s' of a %s is declared as %s, and is given %s"
                    .formatted(name, record.kind(), type, record.get(name).noun()),
                "");
          }
        });
  }
}
