package hopcheck.harness;

import java.util.List;
import java.util.stream.Stream;

/**
 * One line of a packet's schema: something that an adversary's edit can name.
 *
 * @param name what scripts call it
 * @param key the field of the model's packet that the edit changes
 */
public record Field(String name, String key, Form type) {
  /** The fields that say which discovery a packet belongs to. */
  public static final List<Field> QUERY =
      List.of(
          new Field("source", Form.NODE),
          new Field("target", Form.NODE),
          new Field("query", Form.WHOLE));

  /** What the values of an edit are. */
  public enum Form {
    NODE,
    NODES,
    WHOLE,
    /** A metric or a cost, which the protocol reads and prints in its own units. */
    QUANTITY,
    QUANTITIES,
    /** A random number, given as the node that drew it and a serial number. */
    RANDOM_NUMBER,
    /** A random number, and how often it has been hashed. */
    HASH_VALUE,
    /** An authenticator or a signature, which an adversary can only take from those that it has. */
    CREDENTIAL,
    /** The word "forged", for a signature or hash that is described only as valid or not. */
    FORGED,
    /** An amount to take from a count, or to add to it. */
    DECREASE,
    INCREASE,
    /** One number that the protocol picks out of the packet, such as an entry of a list. */
    ENTRY,
    /** An edit such as "chain own", which the protocol's adversary turns into changes of fields. */
    SHORTHAND,
    NODE_SHORTHAND
  }

  public Field(String name, Form type) {
    this(name, name, type);
  }

  /** The schema of a discovery's packets: their query, and these fields. */
  public static List<Field> afterQuery(Field... others) {
    return Stream.concat(QUERY.stream(), Stream.of(others)).toList();
  }

  public boolean holdsNodes() {
    return type == Form.NODE || type == Form.NODES || type == Form.NODE_SHORTHAND;
  }
}
