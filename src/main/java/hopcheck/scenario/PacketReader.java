package hopcheck.scenario;

import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Deployment;
import hopcheck.harness.Edit;
import hopcheck.harness.HopCounts;
import hopcheck.harness.Position;
import hopcheck.harness.Protocol;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Vocabulary;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.scenario.Adversary.Power;
import hopcheck.scenario.grammar.HopParser.FieldContext;
import hopcheck.scenario.grammar.HopParser.FieldsContext;
import hopcheck.scenario.grammar.HopParser.ValuesContext;
import hopcheck.text.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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

  void requirePower(Power power, Set<Power> powers, ParserRuleContext where, String action) {
    scope.require(
        powers.contains(power),
        where,
        action + " is beyond this adversary's powers",
        "add 'can " + Words.of(power) + "' to its block");
  }

  List<Edit> edits(@Nullable FieldsContext fields, PacketKind kind) {
    Set<String> edited = new HashSet<>();
    return scope.map(
        fields == null ? List.<FieldContext>of() : fields.field(),
        field -> {
          Edit edit = edit(field, isAdvertisement(kind));
          namesPath |= edit.field().equals(HopCounts.OLD_PATH.name());
          scope.require(
              edited.add(edit.field()), field, "'" + edit.field() + "' is edited twice", "");
          ParserRuleContext where = field.value().isEmpty() ? field : field.value(0);
          if (isAdvertisement(kind)) {
            scope.at(
                where,
                () -> {
                  scope.protocol().dataMonitor().orElseThrow().validate(edit, scope.network());
                  return edit;
                });
          } else if (deployment.orElse(null) instanceof RoutingDeployment<?> routing) {
            scope.at(where, () -> tryOut(routing, kind, edit));
          }
          return edit;
        });
  }

  boolean namesPath() {
    return namesPath;
  }

  boolean isAdvertisement(PacketKind kind) {
    return scope
        .protocol()
        .dataMonitor()
        .filter(c -> c.vocabulary().packets().contains(kind))
        .isPresent();
  }

  Edit edit(FieldContext field, boolean watching) {
    Protocol protocol = scope.protocol();
    Vocabulary vocabulary =
        (watching ? protocol.dataMonitor().orElseThrow() : protocol.routing().orElse(protocol))
            .vocabulary();
    String name = scope.choose("field", field.word(), vocabulary.fieldNames());
    boolean nodes = vocabulary.holdsNodes(name);
    return new Edit(
        name,
        field.value().stream().map(v -> nodes ? scope.name(v).text() : scope.text(v)).toList());
  }

  /** Only the protocol can tell whether an edit is valid, so its adversary tries this one now. */
  private <P extends Packet> P tryOut(RoutingDeployment<P> routing, PacketKind kind, Edit edit) {
    NodeId anyone = scope.network().nodes().first();
    AdversaryMoves<P> adversary = routing.adversary(Position.alone(anyone));
    return adversary.edit(adversary.forge(kind, new Query(anyone, anyone, 1)), List.of(edit));
  }
}
