package hopcheck.harness;

import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Node;
import hopcheck.node.Packet;
import hopcheck.node.Query;
import hopcheck.text.BadValue;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Converts a protocol's packets to model values, adversary edits and text. The protocol lists its
 * packets' fields once, and describes a packet as the model has it. Traces hold that description,
 * and edits are read and written by that list.
 */
public interface Schema<P extends Packet> {
  List<Field> fields();

  /** The frame's packet as the model has it. */
  default Value.Fields describe(Frame<P> frame) {
    return Records.describe(frame.packet());
  }

  /** A correct node's state as the model has it. */
  default Value.Fields describe(Node<P> node) {
    return Records.describe(node.state());
  }

  /** The packet in words, for a run's story, with a note of anything false in it. */
  String format(Frame<P> frame);

  /** The values that a failed check has compared, for the log. Empty if there are none to show. */
  default String explain(Rejection<P> rejection) {
    return rejection.explainGuard();
  }

  /** The words for a change to a node's tables, in which %s stands for the packet's sender. */
  default String format(Effect.Note<P> note) {
    return switch (note.change()) {
      case FORWARD_LIST -> "puts %s on its ForwardList";
      case BLACKLIST -> "puts %s on its blacklist";
      case COST ->
          "takes the cost from %s, so its own is " + formatQuantity(Value.of(note.newCost()));
      case POLICY -> "computes its policy again";
    };
  }

  /** The prefix "query N, " for a packet in a story. It is left out for query 1. */
  static String format(Query query) {
    return query.number() == 1 ? "" : "query " + query.number() + ", ";
  }

  /** The suffix for a packet in a story: what is false in it, in brackets, or nothing. */
  static String inBrackets(List<String> falsehoods) {
    return falsehoods.isEmpty() ? "" : " (" + String.join("; ", falsehoods) + ")";
  }

  default Value parseQuantity(String text) {
    return Value.of(text);
  }

  default String formatQuantity(Value quantity) {
    return quantity.toString();
  }

  /** Rounds a metric or cost that a rule has computed to one that a packet can hold. */
  default BigDecimal round(BigDecimal quantity) {
    return quantity.round(MathContext.DECIMAL64);
  }

  /**
   * Reads a field for an expression in a rule of adversary {@code self}, in the form that an edit
   * has. Empty if the packet has no such field.
   */
  default Optional<List<String>> read(Frame<P> frame, String field, NodeId self) {
    return Edit.find(toEdits(frame), field).map(Edit::values);
  }

  /** The MACs and signatures in a packet. If one covers another, the covered one comes first. */
  default List<Credential> credentials() {
    return List.of();
  }

  /** If a packet carries a MAC that was made for another packet, that other packet. */
  default Optional<Value.Fields> restored(Value.Fields packet) {
    return Optional.empty();
  }

  default List<Edit> toEdits(Frame<P> frame) {
    return toEdits(describe(frame));
  }

  /** The edits that turn any packet of its kind into the one described. */
  default List<Edit> toEdits(Value.Fields packet) {
    List<Edit> edits = new ArrayList<>();
    for (Field field : fields()) {
      if (packet.has(field.key())) {
        words(field, packet.get(field.key()))
            .ifPresent(words -> edits.add(Edit.of(field.name(), words.toArray())));
      }
    }
    credentials().forEach(credential -> credential.toEdit(packet).ifPresent(edits::add));
    return edits;
  }

  /**
   * Applies an edit to a packet's model value. Edits of credentials, and shorthands, change nothing
   * here: the protocol's adversary handles those.
   */
  default Value.Fields apply(Value.Fields packet, Edit edit) {
    Field field =
        fields().stream().filter(one -> one.name().equals(edit.field())).findFirst().orElseThrow();
    Optional<Value> changed = parse(field, edit, packet);
    if (changed.isPresent() && !packet.has(field.key())) {
      String other = Credentials.isRequest(packet) ? "reply" : "request";
      throw new BadValue("only a " + other + " has '" + field.name() + "'");
    }
    return changed.map(value -> packet.with(field.key(), value)).orElse(packet);
  }

  default Value.Fields apply(Value.Fields packet, List<Edit> edits) {
    Value.Fields edited = packet;
    for (Edit edit : edits) {
      edited = apply(edited, edit);
    }
    return edited;
  }

  private Optional<Stream<?>> words(Field field, Value value) {
    return Optional.ofNullable(
        switch (field.type()) {
          case NODE, WHOLE -> Stream.of(value);
          case NODES -> value.elements().stream();
          case QUANTITY -> value.toString().isEmpty() ? null : Stream.of(formatQuantity(value));
          case QUANTITIES -> value.elements().stream().map(this::formatQuantity);
          case RANDOM_NUMBER -> Stream.of("owner", "serial").map(value::get);
          case HASH_VALUE -> Stream.of("owner", "serial", "index").map(value::get);
          case FORGED -> value.equals(Value.of(true)) ? Stream.of("forged") : null;
          default -> null;
        });
  }

  private Optional<Value> parse(Field field, Edit edit, Value packet) {
    return Optional.ofNullable(
        switch (field.type()) {
          case NODE -> Value.of(edit.value());
          case NODES -> Value.sequence(edit.values(), Value::of);
          case WHOLE -> Value.of(edit.number());
          case QUANTITY -> parseQuantity(edit.value());
          case QUANTITIES -> Value.sequence(edit.values(), this::parseQuantity);
          case RANDOM_NUMBER -> edit.ownerAnd("serial");
          case HASH_VALUE -> edit.ownerAnd("serial", "index");
          case FORGED -> Value.of(edit.require("forged"));
          case DECREASE -> Value.of(Math.max(0, packet.get(field.key()).number() - edit.number()));
          case INCREASE ->
              Value.of(
                  Math.min(Integer.MAX_VALUE, packet.get(field.key()).number() + edit.number()));
          default -> null;
        });
  }
}
