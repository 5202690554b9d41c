package hopcheck.harness;

import java.util.Optional;
import java.util.function.Function;

/**
 * An authenticator or a signature, as the model has it in a packet.
 *
 * @param field the packet's field that holds its term
 * @param flag the field of a trace that says whether it is valid
 * @param none the term for bytes that vouch for nothing
 * @param fitting the term that a packet has if it is valid there
 */
public record Credential(
    String field, String flag, Value none, Function<Value.Fields, Value> fitting) {
  public boolean fits(Value.Fields packet) {
    return packet.get(field).equals(fitting.apply(packet));
  }

  /** The edit that gives a packet this credential, unless that is the one made for it. */
  public Optional<Edit> toEdit(Value.Fields packet) {
    return fits(packet)
        ? Optional.empty()
        : Optional.of(Credentials.naming(field, packet.get(field)));
  }
}
