package hopcheck.scenario;

import hopcheck.network.NodeId;
import hopcheck.protocol.AdversaryMoves;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Position;
import hopcheck.protocol.ProtocolPair;
import hopcheck.protocol.Query;
import hopcheck.protocol.Trails;
import hopcheck.protocol.Vocabulary;
import hopcheck.scenario.Adversary.Power;
import hopcheck.scenario.grammar.HopParser.FieldContext;
import hopcheck.scenario.grammar.HopParser.FieldsContext;
import hopcheck.scenario.grammar.HopParser.ValuesContext;
import hopcheck.text.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;

/** Reads what rules and steps both say about a packet: where it goes, and the edits to it. */
final class PacketReader {
  private final Scope scope;
  private final Optional<Deployment> deployment;
  private boolean namesPath;

  /** Without a deployment, which a fault elsewhere can prevent, the edits' values go unchecked. */
  PacketReader(Scope scope, Optional<Deployment> deployment) {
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

  void requirePower(Power power, Set<Power> powers, ParserRuleContext where, String deed) {
    scope.require(
        powers.contains(power),
        where,
        deed + " is beyond this adversary's powers",
        "add 'can " + Words.of(power) + "' to its block");
  }

  List<Edit> edits(@Nullable FieldsContext fields, PacketKind kind) {
    Set<String> edited = new HashSet<>();
    return scope.map(
        fields == null ? List.<FieldContext>of() : fields.field(),
        field -> {
          Edit edit = edit(field, isCompanions(kind));
          namesPath |= edit.field().equals(Trails.OLD_EDIT);
          scope.require(
              edited.add(edit.field()), field, "'" + edit.field() + "' is edited twice", "");
          ParserRuleContext where = field.value().isEmpty() ? field : field.value(0);
          if (isCompanions(kind)) {
            scope.at(
                where,
                () -> {
                  scope.companion().orElseThrow().rehearse(edit, scope.network());
                  return edit;
                });
          } else {
            deployment.ifPresent(ready -> scope.at(where, () -> rehearse(ready, kind, edit)));
          }
          return edit;
        });
  }

  boolean namesPath() {
    return namesPath;
  }

  boolean isCompanions(PacketKind kind) {
    return scope.companion().filter(c -> c.vocabulary().packets().contains(kind)).isPresent();
  }

  Edit edit(FieldContext field, boolean companions) {
    Vocabulary vocabulary =
        (scope.protocol() instanceof ProtocolPair both
                ? companions ? both.companion() : both.routing()
                : scope.protocol())
            .vocabulary();
    List<String> known =
        Stream.concat(vocabulary.nodeFields().stream(), vocabulary.otherFields().stream()).toList();
    String name = scope.choose("field", field.word(), known);
    boolean nodes = vocabulary.nodeFields().contains(name);
    return new Edit(
        name,
        field.value().stream().map(v -> nodes ? scope.name(v).text() : scope.text(v)).toList());
  }

  /** The protocol is the judge of an edit, so let it try this one now. */
  private Packet rehearse(Deployment ready, PacketKind kind, Edit edit) {
    NodeId anyone = scope.network().nodes().first();
    AdversaryMoves attacker = ready.attacker(Position.alone(anyone));
    return attacker.edit(attacker.forge(kind, new Query(anyone, anyone, 1)), List.of(edit));
  }
}
