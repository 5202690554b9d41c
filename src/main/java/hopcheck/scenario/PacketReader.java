package hopcheck.scenario;

import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Deployment;
import hopcheck.harness.Edit;
import hopcheck.harness.Field;
import hopcheck.harness.Frame;
import hopcheck.harness.Position;
import hopcheck.harness.Protocol;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Vocabulary;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.RouteError;
import hopcheck.scenario.Adversary.Power;
import hopcheck.scenario.Expression.ValueType;
import hopcheck.scenario.grammar.HopParser.ComputedContext;
import hopcheck.scenario.grammar.HopParser.ExpressionContext;
import hopcheck.scenario.grammar.HopParser.FieldContext;
import hopcheck.scenario.grammar.HopParser.FieldsContext;
import hopcheck.scenario.grammar.HopParser.ValueContext;
import hopcheck.scenario.grammar.HopParser.ValuesContext;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;

/** Reads what rules and steps both say about a packet: where it goes, and the edits to it. */
final class PacketReader {
  private final Scope scope;
  private final Optional<Deployment> deployment;
  private final ScenarioMigration migration;

  /** The deployment is empty after a fault elsewhere, and then the edits' values go unchecked. */
  PacketReader(Scope scope, Optional<Deployment> deployment, ScenarioMigration migration) {
    this.migration = migration;
    this.scope = scope;
    this.deployment = deployment;
  }

  List<NodeId> receivers(@Nullable ValuesContext values, PacketKind kind, Set<Power> powers) {
    List<NodeId> to =
        values == null || kind.broadcast()
            ? scope.nodes(values)
            : values.value().stream().map(scope::name).toList();
    if (values != null && kind.broadcast()) {
      requirePower(Power.AIM, powers, values, "choosing who hears a " + kind.noun());
    } else if (values != null) {
      scope.require(
          to.size() == 1, values, "a " + kind.noun() + " is for one node", "send it twice");
    }
    return to;
  }

  void requireRepeating(Set<Power> powers, ParserRuleContext where) {
    if (!powers.contains(Power.SPOOF)) {
      requirePower(Power.REPEAT, powers, where, "repeating another node's frame");
    }
  }

  void requirePower(Power power, Set<Power> powers, ParserRuleContext where, String action) {
    scope.require(
        powers.contains(power),
        where,
        action + " is beyond this adversary's powers",
        "add 'can " + Words.of(power) + "' to its block");
  }

  /** The edits of a step, which has no packet at hand to compute from. */
  List<Edit> edits(@Nullable FieldsContext fields, PacketKind kind) {
    for (FieldContext field : fields == null ? List.<FieldContext>of() : fields.field()) {
      requirePlain(scope, field);
    }
    return changes(fields, kind, false).stream().map(Rule.Change::edit).toList();
  }

  static void requirePlain(Scope scope, FieldContext field) {
    field
        .computed()
        .forEach(
            value ->
                scope.require(
                    false, value, "only a rule can compute a value", "write the value out"));
  }

  /** The edits of a rule, which may have a packet at hand. */
  List<Rule.Change> changes(@Nullable FieldsContext fields, PacketKind kind, boolean atHand) {
    Set<String> edited = new HashSet<>();
    List<FieldContext> written = fields == null ? List.of() : fields.field();
    return scope.map(
        isAdvertisement(kind) ? written : migration.withoutPath(written),
        field -> {
          if (kind.equals(RouteError.KIND)) {
            var unused = scope.choose("field", field.word(), errorFields().keySet());
          }
          Edit edit = edit(field, isAdvertisement(kind));

          scope.require(
              edited.add(edit.field()), field, "'" + edit.field() + "' is edited twice", "");
          SortedMap<Integer, Expression> computed = computed(field, kind, atHand);
          validate(field, kind, computed.isEmpty() ? edit : withSamples(edit, computed, kind));
          return new Rule.Change(edit, computed);
        });
  }

  /** Reads the condition of a rule for this kind of packet. */
  Expression condition(ExpressionContext written, PacketKind kind) {
    return expressions(kind, true).condition(written);
  }

  private SortedMap<Integer, Expression> computed(
      FieldContext written, PacketKind kind, boolean atHand) {
    SortedMap<Integer, Expression> computed = new TreeMap<>();
    for (ComputedContext value : written.computed()) {
      Field field = vocabulary(isAdvertisement(kind)).field(Words.lower(written.word().getText()));
      ValueType[] types =
          switch (field.type()) {
            case NODE, NODE_SHORTHAND -> new ValueType[] {ValueType.NODE};
            case NODES -> new ValueType[] {ValueType.NODE, ValueType.NODES};
            case QUANTITIES -> new ValueType[] {ValueType.NUMBER, ValueType.NUMBERS};
            case CREDENTIAL, FORGED, SHORTHAND ->
                throw scope
                    .place(value)
                    .error("'" + field.name() + "' takes a word, which cannot be computed", "");
            default -> new ValueType[] {ValueType.NUMBER};
          };
      computed.put(
          operands(written).indexOf(value),
          expressions(kind, atHand).read(value.expression(), null, types));
    }
    return computed;
  }

  /**
   * The edit with a harmless value for each that is computed, so that the rest of it can be tried
   * out.
   */
  private Edit withSamples(Edit edit, Map<Integer, Expression> computed, PacketKind kind) {
    List<String> values = new ArrayList<>(edit.values());
    String number =
        sample(kind, edit.field()).flatMap(own -> own.stream().reduce((a, b) -> b)).orElse("1");
    computed
        .keySet()
        .forEach(
            place ->
                values.set(
                    place,
                    vocabulary(isAdvertisement(kind)).holdsNodes(edit.field())
                        ? scope.network().nodes().first().text()
                        : number));
    return new Edit(edit.field(), values);
  }

  private ExpressionReader expressions(PacketKind kind, boolean atHand) {
    Map<String, ValueType> names = new LinkedHashMap<>();
    if (kind.equals(PacketKind.DATA)) {
      names.put("source", ValueType.NODE);
      names.put("target", ValueType.NODE);
    } else if (kind.equals(RouteError.KIND)) {
      names.putAll(errorFields());
    } else {
      for (Field field : vocabulary(isAdvertisement(kind)).fields()) {
        if (isAdvertisement(kind)
            || deployment.isEmpty()
            || sample(kind, field.name()).isPresent()) {
          ValueType.of(field).ifPresent(type -> names.put(field.name(), type));
        }
      }
    }
    if (atHand) {
      names.put(Rule.SENDER, ValueType.NODE);
      names.put(Rule.NTH, ValueType.NUMBER);
    }
    return new ExpressionReader(scope, names);
  }

  /** A route error names its flow's ends and, in AODV, the destination's sequence number. */
  private Map<String, ValueType> errorFields() {
    Map<String, ValueType> fields =
        new TreeMap<>(Map.of("source", ValueType.NODE, "target", ValueType.NODE));
    if (!(deployment.orElse(null) instanceof RoutingDeployment<?> routing)
        || routing.routeErrors().numbered()) {
      fields.put("sequence", ValueType.NUMBER);
    }
    return fields;
  }

  /** Only the protocol can tell whether an edit is valid, so its adversary tries this one now. */
  private void validate(FieldContext field, PacketKind kind, Edit edit) {
    try {
      if (isAdvertisement(kind)) {
        scope.protocol().dataMonitor().orElseThrow().validate(edit, scope.network());
      } else if (kind.equals(RouteError.KIND)) {
        Object unused = edit.field().equals("sequence") ? edit.number() : edit.value();
      } else if (deployment.orElse(null) instanceof RoutingDeployment<?> routing) {
        var unused = forged(routing, kind, List.of(edit));
      }
    } catch (BadValue e) {
      throw e.at(scope.place(operands(field).isEmpty() ? field : operands(field).get(0)));
    }
  }

  /** A field's values in some packet of this kind, if such packets have the field. */
  private Optional<List<String>> sample(PacketKind kind, String field) {
    return !isAdvertisement(kind) && deployment.orElse(null) instanceof RoutingDeployment<?> routing
        ? sample(routing, kind, field)
        : Optional.empty();
  }

  private <P extends Packet> Optional<List<String>> sample(
      RoutingDeployment<P> routing, PacketKind kind, String field) {
    Frame<P> frame = forged(routing, kind, List.of());
    return routing.schema().read(frame, field, frame.sender());
  }

  private <P extends Packet> Frame<P> forged(
      RoutingDeployment<P> routing, PacketKind kind, List<Edit> edits) {
    NodeId anyone = scope.network().nodes().first();
    AdversaryMoves<P> adversary = routing.adversary(Position.alone(anyone));
    return Frame.broadcast(
        anyone, adversary.edit(adversary.forge(kind, new Query(anyone, anyone, 1)), edits));
  }

  /** A field's values and computed values, in their order. */
  private static List<ParserRuleContext> operands(FieldContext field) {
    List<ParserRuleContext> parts = field.getRuleContexts(ParserRuleContext.class);
    return parts.subList(1, parts.size());
  }

  boolean isAdvertisement(PacketKind kind) {
    return scope
        .protocol()
        .dataMonitor()
        .filter(c -> c.vocabulary().packets().contains(kind))
        .isPresent();
  }

  /** Reads an edit, with an empty text in the place of each value that is computed. */
  Edit edit(FieldContext field, boolean watching) {
    Vocabulary vocabulary = vocabulary(watching);
    String name = scope.choose("field", field.word(), vocabulary.fieldNames());
    List<String> values = new ArrayList<>();
    for (ParserRuleContext operand : operands(field)) {
      values.add(
          !(operand instanceof ValueContext value)
              ? ""
              : vocabulary.holdsNodes(name) ? scope.name(value).text() : scope.text(value));
    }
    return new Edit(name, values);
  }

  /** The vocabulary of the protocol that monitors the data, or else of the routing protocol. */
  private Vocabulary vocabulary(boolean watching) {
    Protocol protocol = scope.protocol();
    return (watching ? protocol.dataMonitor().orElseThrow() : protocol.routing().orElse(protocol))
        .vocabulary();
  }
}
