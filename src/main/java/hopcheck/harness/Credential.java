package hopcheck.harness;

import java.util.Optional;
import java.util.function.Function;

/**
 * Describes one MAC or signature field of a packet. The model holds a symbolic value, a term, in
 * place of the bytes.
 *
 * @param field the packet's field that holds its term
 * @param flag the field of a trace that says whether it is valid
 * @param none the term for bytes that are valid on no packet
 * @param fitting gives the term that would be valid on a packet
 */
public record Credential(
    String field, String flag, Value none, Function<Value.Fields, Value> fitting) {
  public boolean fits(Value.Fields packet) {
    return packet.get(field).equals(fitting.apply(packet));
  }

  /**
   * The edit that sets the credential which this packet carries. Empty if that is the valid one.
   */
  public Optional<Edit> toEdit(Value.Fields packet) {
    return fits(packet)
        ? Optional.empty()
        : Optional.of(Credentials.naming(field, packet.get(field)));
  }
}
