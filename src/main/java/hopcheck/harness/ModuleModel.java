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
import java.util.stream.Stream;

/** The {@link Model} by which TLC checks a protocol's module: spec/ProtocolSystem.tla around it. */
public final class ModuleModel {
  private static final List<String> EDITS =
      List.of(
          "an edit changes the query or one field, replaces a run of a list by one item or none, or forges a packet. It moves an integer by 1");

  private ModuleModel() {}

  /**
   * Takes the way in which the Java describes the module's terms.
   *
   * @param observed whether the Java nodes show the state that the module's Observed has
   */
  public static Model of(Setup setup, Vocabulary vocabulary, TermFields terms, boolean observed) {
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
                Value.byLink(setup.network(), (u, v) -> Value.of(setup.metrics().actual(new Arc(u, v)))),
                "phantom",
                Value.of(setup.metrics().lowest()),
"errors", Value.set(setup.network().arcs().keySet().stream().flatMap(arc -> Stream.of(arc, arc.reversed())).filter(end -> setup.metrics().errorAt(end) != 0).toList(),
 end -> Value.fields(Map.of("at", Value.of(end), "error", Value.of(setup.metrics().errorAt(end))))),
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
                    words, word -> Value.sequence(List.of(word, Words.lower(word)), Value::of))));
    return new Model(
        "ProtocolEdits",
        "",
        Optional.of("ProtocolReduced"),
        setup.module().texts(),
        terms,
        constants,
        Set.of(),
        List.of(),
        EDITS,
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
