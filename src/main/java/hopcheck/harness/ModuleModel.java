package hopcheck.harness;

import hopcheck.module.Outline;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Setup;
import hopcheck.module.Type;
import hopcheck.network.Arc;
import hopcheck.text.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Builds the {@link Model} with which TLC checks a protocol's TLA+ module. The module defines one
 * node's behaviour, and spec/ProtocolSystem.tla supplies the rest of the system.
 */
public final class ModuleModel {
  private static final List<Long> BY_ONE = List.of(-1L, 1L);

  private ModuleModel() {}

  public static Model of(Setup setup, Vocabulary vocabulary, Translation translation) {
    return of(setup, vocabulary, translation, true, BY_ONE, "an integer by 1");
  }

  /** The model of a module, in which the states of nodes are not compared with those in Java. */
  public static Model unobserved(Setup setup, Vocabulary vocabulary) {
    return of(setup, vocabulary, Translation.NONE, false, BY_ONE, "an integer by 1");
  }

  /**
   * The model of a module, with the edits that TLC may make.
   *
   * @param lies what an edit may add to an integer
   * @param moves those amounts in words, for the report
   */
  public static Model of(
      Setup setup,
      Vocabulary vocabulary,
      Translation translation,
      boolean observed,
      List<Long> lies,
      String moves) {
    Set<String> terms =
        Stream.of(setup.module().packets(), setup.module().facts())
            .flatMap(kinds -> kinds.values().stream())
            .flatMap(kind -> kind.entrySet().stream())
            .filter(field -> field.getValue().base() == Type.Base.TERM)
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
    Outline outline = setup.outline();
    Map<String, Value> fields = new HashMap<>();
    setup
        .module()
        .packets()
        .forEach(
            (kind, types) ->
                fields.put(
                    kind,
                    Value.set(
                        types.entrySet().stream()
                            .filter(field -> !ProtocolModule.QUERY.containsKey(field.getKey()))
                            .toList(),
                        ModuleModel::describe)));
    List<String> words =
        Stream.of(outline.checks(), outline.guards(), outline.properties())
            .flatMap(List::stream)
            .toList();
    Value.Fields constants =
        Value.fields(
            Map.of(
                "settings",
                setup.settings().isEmpty()
                    ? new Value.Sequence(List.of())
                    : Value.ofPlain(setup.settings()),
                "without",
                Value.set(
                    outline.checks().stream()
                        .filter(check -> setup.isOff().test(Words.lower(check)))
                        .toList(),
                    Value::of),
                "metrics",
                Value.byLink(
                    setup.network(), (u, v) -> Value.of(setup.metrics().actual(new Arc(u, v)))),
                "phantom",
                Value.of(setup.metrics().lowest()),
                "errors",
                Value.set(
                    setup.network().arcs().keySet().stream()
                        .flatMap(arc -> Stream.of(arc, arc.reversed()))
                        .filter(end -> setup.metrics().errorAt(end) != 0)
                        .toList(),
                    end ->
                        Value.fields(
                            Map.of(
                                "at",
                                Value.of(end),
                                "error",
                                Value.of(setup.metrics().errorAt(end))))),
                "broadcast",
                Value.set(
                    vocabulary.packets().stream().filter(kind -> kind.broadcast()).toList(),
                    kind -> Value.of(kind.name())),
                "fields",
                Value.fields(fields),
                "observed",
                Value.of(observed),
                "words",
                Value.set(
                    words,
                    word -> Value.sequence(List.of(word, vocabulary.spelling(word)), Value::of))));
    boolean timed = outline.hasTimers();
    return new Model(
        timed ? "ProtocolTimed" : "ProtocolEdits",
        timed ? "Clocked" : "",
        Optional.of(timed ? "ProtocolTimed" : "ProtocolReduced"),
        setup.module().texts(),
        terms,
        translation,
        constants
            .with("lies", Value.set(lies, lie -> Value.of(lie.longValue())))
            .with("signed", Value.of(translation.hasNegativeIntegers()))
            .with("claims", new Value.SetOf(Set.of()))
            .with("properties", Value.set(vocabulary.properties(), Value::of))
            .with("tick", Value.of(setup.metrics().tick())),
        setup.metrics().tick() > 1 && timed ? Set.of("tick") : Set.of(),
        List.of(),
        List.of(
            "an edit changes the query or one field, replaces a run of a list by one item or none, or forges a packet. It moves "
                + moves),
        new RouteMetric.Hops());
  }

  private static Value describe(Map.Entry<String, Type> field) {
    Type type = field.getValue();
    return Value.fields(
        Map.of(
            "name",
            Value.of(field.getKey()),
            "base",
            Value.of(new Type(type.base(), false).toString()),
            "sequence",
            Value.of(type.sequence())));
  }
}
