package hopcheck.modular;

import hopcheck.harness.Edit;
import hopcheck.harness.Field;
import hopcheck.harness.Frame;
import hopcheck.harness.Schema;
import hopcheck.harness.Value;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Type;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Node;
import hopcheck.term.Term;
import hopcheck.term.TermText;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Reads and prints a module's packets for scripts and traces, by the types in its Packets. */
record ModuleSchema(ProtocolModule module, List<Field> fields, Network network)
    implements Schema<ModulePacket> {

  SortedMap<String, Type> typesOf(String kind) {
    return Objects.requireNonNull(module.packets().get(kind));
  }

  @Override
  public Value.Fields describe(Frame<ModulePacket> frame) {
    return (Value.Fields) Value.ofPlain(frame.packet().fields());
  }

  @Override
  public Value.Fields describe(Node<ModulePacket> node) {
    return node instanceof ModuleNode evaluated
        ? (Value.Fields) Value.ofPlain(evaluated.observed())
        : Schema.super.describe(node);
  }

  @Override
  public List<Edit> toEdits(Value.Fields packet) {
    Map<String, Type> types = typesOf(packet.get("kind").toString());
    return fields.stream()
        .filter(field -> types.containsKey(field.key()))
        .map(
            field -> {
              Value value = packet.get(field.key());
              return Edit.of(
                  field.name(),
                  (value instanceof Value.Sequence ? value.elements() : List.of(value)).toArray());
            })
        .toList();
  }

  /** The field that an edit names in a kind of packet, with the value that it gives. */
  Map.Entry<String, Object> read(String kind, Edit edit) {
    Map.Entry<String, Type> field =
        typesOf(kind).entrySet().stream()
            .filter(one -> Words.lower(one.getKey()).equals(edit.field()))
            .findFirst()
            .orElseThrow(() -> new BadValue("a " + kind + " has no field '" + edit.field() + "'"));
    Function<String, Object> item =
        switch (field.getValue().base()) {
          case NAME -> NodeId::new;
          case INT -> text -> Dimension.whole(text, -Long.MAX_VALUE, Long.MAX_VALUE);
          case TERM -> TermText::read;
        };
    return Map.entry(
        field.getKey(),
        field.getValue().sequence()
            ? edit.values().stream().map(item).toList()
            : item.apply(edit.value()));
  }

  @Override
  public BigDecimal round(BigDecimal quantity) {
    return quantity.setScale(0, RoundingMode.HALF_EVEN);
  }

  @Override
  public String format(Frame<ModulePacket> frame) {
    UnaryOperator<String> name = id -> network.format(new NodeId(id));
    // A list of signatures with their bodies would fill the screen.
    return format(
        frame.packet(), term -> TermText.withBody(term, name), term -> TermText.brief(term, name));
  }

  /** A packet with its terms spelt out. */
  String inFull(ModulePacket packet) {
    return format(packet, Term::toString, Term::toString);
  }

  private String format(
      ModulePacket packet, Function<Term, String> alone, Function<Term, String> listed) {
    List<String> parts =
        new ArrayList<>(
            List.of(
                Schema.format(packet.query())
                    + network.format(packet.query().source())
                    + " -> "
                    + network.format(packet.query().target())));
    typesOf(packet.kind().name()).keySet().stream()
        .filter(name -> !ProtocolModule.QUERY.containsKey(name))
        .forEach(
            name ->
                parts.add(
                    name
                        + " "
                        + words(
                            packet.get(name), packet.get(name) instanceof List ? listed : alone)));
    return String.join("; ", parts);
  }

  private String words(Object value, Function<Term, String> term) {
    if (value instanceof List<?> items) {
      return items.isEmpty()
          ? "none"
          : items.stream().map(item -> words(item, term)).collect(Collectors.joining(", "));
    }
    return value instanceof NodeId name
        ? network.format(name)
        : value instanceof Term made ? term.apply(made) : value.toString();
  }
}
