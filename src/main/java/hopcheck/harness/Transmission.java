package hopcheck.harness;

import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * A frame with its schema, so that an observer can look into it without knowing the protocol.
 *
 * @param injection how an adversary came to send the frame, if this is that step
 */
public record Transmission<P extends Packet>(
    Frame<P> frame, Schema<P> schema, Optional<Injection> injection) {
  /**
   * How an adversary has sent a frame.
   *
   * @param aimed whether some of the nodes in its range do not hear it
   * @param tunnelEnd the colluder that a rule has sent it to through the tunnel
   * @param repeated whether it is another node's frame, bit for bit
   * @param informant the colluder from which the adversary has learnt the packet, if any
   * @param honest works out the nearest packet that a correct node could have sent in its place
   */
  public record Injection(
      boolean aimed,
      Optional<NodeId> tunnelEnd,
      BooleanSupplier repeated,
      Supplier<Optional<NodeId>> informant,
      Supplier<List<Edit>> honest) {}

  /** The frame as the model has it. */
  public Value.Fields describe() {
    return Value.fields(
        Map.of(
            "sender",
            Value.of(frame.sender()),
            "to",
            Value.set(frame.to().stream().toList(), Value::of),
            "packet",
            schema.describe(frame)));
  }

  public String format() {
    return schema.format(frame);
  }

  /** What a node compared when it rejected this frame by a check. */
  public String explain(String check, NodeId node, Optional<Value.Fields> state) {
    return schema.explain(new Rejection<>(check, frame, node, state));
  }

  public List<Edit> toEdits() {
    return schema.toEdits(frame);
  }
}
