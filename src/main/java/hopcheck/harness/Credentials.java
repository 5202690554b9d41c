package hopcheck.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.crypto.Bytes;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * The MACs, or the signatures, that one adversary has heard. It can put any of them on any packet.
 * Each is known by its term in the model: the record of the fields that it covers. A real adversary
 * would have to guess which fields those are, and this one always guesses right.
 */
public final class Credentials {
  /** The blank kind and query in the term of a credential that is valid on no packet. */
  public static final Value.Fields NO_PACKET =
      Records.describe(new Query(new NodeId(""), new NodeId(""), 0)).with("kind", Value.of(""));

  private static final String FORGED = "forged";
  public static final List<String> KINDS =
      List.of(PacketKind.REQUEST.name(), PacketKind.REPLY.name());
  private static final int FINGERPRINT_DIGITS = 8;

  /** The terms of all the genuine credentials in a deployment, by their bytes. */
  public static final class Terms {
    private final Value none;
    private final Map<Bytes, Value> known = new HashMap<>();

    /**
     * @param none the term for bytes that are valid on no packet
     */
    public Terms(Value none) {
      this.none = none;
    }

    /**
     * The term for a credential's bytes. A genuine credential is first seen on the packet that it
     * was made for, where it is valid, and its term is remembered from then on.
     */
    public Value of(Bytes credential, boolean valid, Supplier<Value> covered) {
      return valid
          ? known.computeIfAbsent(credential, bytes -> covered.get())
          : known.getOrDefault(credential, none);
    }

    /** The term for bytes that are empty or were seen as a valid credential. Otherwise empty. */
    public Optional<Value> ifKnown(Bytes credential) {
      return credential.length() == 0
          ? Optional.of(none)
          : Optional.ofNullable(known.get(credential));
    }
  }

  private final String field;

  /** Each credential's term with its bytes, in the order heard. */
  private final Map<Value, Bytes> heard = new LinkedHashMap<>();

  /**
   * @param field the name of these credentials in an edit, such as "mac"
   */
  public Credentials(String field) {
    this.field = field;
  }

  public void learn(Value term, Bytes credential) {
    if (isGenuine(term)) {
      heard.remove(term);
      heard.put(term, credential);
    }
  }

  public Optional<Bytes> find(Value term) {
    return Optional.ofNullable(heard.get(term));
  }

  /**
   * The credential that an edit names: "mac rrep" is the latest heard that was made for a reply,
   * and a fingerprint after that picks another. Empty for "mac forged", and if no such one was
   * heard.
   */
  public Optional<Bytes> named(Edit edit) {
    List<String> values = edit.values();
    String kind =
        Words.choose(
            field,
            values.size() == 2 ? values.get(0) : edit.value(),
            values.size() == 2 ? KINDS : Stream.concat(Stream.of(FORGED), KINDS.stream()).toList());
    if (values.size() == 2 && !values.get(1).matches("x\\p{XDigit}{" + FINGERPRINT_DIGITS + "}")) {
      throw new BadValue(
          "expected a fingerprint as in a saved attack, found '" + values.get(1) + "'",
          "'" + field + " " + kind + "' alone takes the latest that it has heard");
    }
    return heard.keySet().stream()
        .filter(term -> term.get("kind").toString().equals(kind))
        .filter(term -> values.size() == 1 || fingerprint(term).equals(values.get(1)))
        .reduce((earlier, later) -> later)
        .flatMap(this::find);
  }

  /** A random edit that makes the credential invalid, or replaces it with one that was heard. */
  public Edit randomEdit(RandomGenerator random) {
    List<Value> terms = List.copyOf(heard.keySet());
    return terms.isEmpty() || random.nextBoolean()
        ? Edit.of(field, FORGED)
        : naming(field, terms.get(random.nextInt(terms.size())));
  }

  /** Whether a real key has made this credential, for this packet or any other. */
  public static boolean isGenuine(Value term) {
    return !term.get("kind").toString().isEmpty();
  }

  /** Whether a model packet is a request, or a credential's term was made for a request. */
  public static boolean isRequest(Value packet) {
    return packet.get("kind").toString().equals(PacketKind.REQUEST.name());
  }

  static Edit naming(String field, Value term) {
    return isGenuine(term)
        ? Edit.of(field, term.get("kind"), fingerprint(term))
        : Edit.of(field, FORGED);
  }

  /** Hashes the term and not the bytes, so that a saved attack replays under any seed. */
  private static String fingerprint(Value term) {
    String hash = UUID.nameUUIDFromBytes(term.toString().getBytes(UTF_8)).toString();
    return "x" + hash.substring(0, FINGERPRINT_DIGITS);
  }
}
