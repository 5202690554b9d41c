package hopcheck.harness.delay;

import hopcheck.harness.Field;
import hopcheck.harness.Frame;
import hopcheck.harness.Records;
import hopcheck.harness.Schema;
import hopcheck.harness.Value;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.delay.Message;
import hopcheck.protocol.delay.Weights;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/**
 * The schema of delay-ordered discovery's packets. In the model a metric is a text, which names a
 * row of its tables.
 */
record DelaySchema(Network network, Weights weights, boolean local) implements Schema<Message> {
  static final List<Field> FIELDS =
      Field.afterQuery(
          new Field("metric", Field.Form.QUANTITY), new Field("nodes", Field.Form.NODES));

  @Override
  public List<Field> fields() {
    return FIELDS;
  }

  @Override
  public Value.Fields describe(Frame<Message> frame) {
    return Records.describe(frame.packet())
        .keeping(name -> !frame.packet().isRequest() || !name.equals("nodes"));
  }

  @Override
  public Value parseQuantity(String text) {
    if (local) {
      throw new BadValue("under 'timing local' no packet has a metric");
    }
    return name(parse(text));
  }

  @Override
  public String format(Frame<Message> frame) {
    Message packet = frame.packet();
    List<NodeId> crossed = packet.route().subList(1, packet.nodes().size() + 2);
    return Schema.format(packet.query())
        + packet.metric().map(value -> "metric " + print(value)).orElse("no metric")
        + (packet.isRequest() ? "" : ", by way of " + network.path(crossed));
  }

  /** Reads a value that an adversary puts in a packet. */
  BigDecimal parse(String text) {
    BigDecimal value = Dimension.ANY.parse(text).round(Weights.FIELD);
    if (value.signum() < 0 || weights.isBetter(value, weights.initial())) {
      throw new BadValue(
          "a path's value is neither negative nor better than %s, found %s"
              .formatted(print(weights.initial()), text));
    }
    return value;
  }

  /** A path's value as the model has it: a text with all its digits. */
  static Value name(BigDecimal value) {
    return Value.of(Dimension.NUMBER.print(value));
  }

  /** A value rounded to 16 significant digits, for display. */
  static BigDecimal rounded(BigDecimal value) {
    return value.round(MathContext.DECIMAL64).stripTrailingZeros();
  }

  static String print(BigDecimal value) {
    return Dimension.NUMBER.print(rounded(value));
  }
}
