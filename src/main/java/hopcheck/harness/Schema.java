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
 * Translates a protocol's packets. The protocol lists their fields once, and describes a packet as
 * the model has it. Traces hold that description, and edits are read and written by that list.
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

  /** What the packet says, for a story, with whatever is false in it. */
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

  /** The start of a story's words for a packet. A first query goes without saying. */
  static String format(Query query) {
    return query.number() == 1 ? "" : "query " + query.number() + ", ";
  }

  /** The end of a story's words for a packet: what is false in it, if anything. */
  static String inBrackets(List<String> falsehoods) {
    return falsehoods.isEmpty() ? "" : " (" + String.join("; ", falsehoods) + ")";
  }

  default Value parseQuantity(String text) {
    return Value.of(text);
  }

  default String formatQuantity(Value quantity) {
    return quantity.toString();
  }

  /** The nearest quantity that a packet can hold to one that a rule has computed. */
  default BigDecimal round(BigDecimal quantity) {
    return quantity.round(MathContext.DECIMAL64);
  }

  /**
   * A field's values as an edit would write them, for an expression of this node's. Empty if the
   * packet has no such field.
   */
  default Optional<List<String>> read(Frame<P> frame, String field, NodeId self) {
    return Edit.find(toEdits(frame), field).map(Edit::values);
  }

  /** The authenticators and signatures in a packet, each before any that covers it. */
  default List<Credential> credentials() {
    return List.of();
  }

  /** If a packet has another packet's authenticator, the packet which that one was made for. */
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

  /** Applies an edit to a description. Credentials and shorthands are left to the adversary. */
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
