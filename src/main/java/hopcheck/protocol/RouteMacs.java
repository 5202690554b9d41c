package hopcheck.protocol;

import hopcheck.crypto.Bytes;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Optional;

/** The authenticators of SRP and SRP-QoS as terms: operators Mac and NoMac. */
public final class RouteMacs {
  public static final String FIELD = "mac";

  /** Operator Forgeries, for a search's bounds. */
  public static final String FORGERIES =
      "a forged packet has the fields that a correct end would give it, and each lie in it is another edit";

  private final List<String> lists;
  private final Credential credential;
  private final Credentials.Terms terms;

  /**
   * @param lists the fields that a reply's authenticator covers, and a request's does not
   */
  public RouteMacs(String... lists) {
    this.lists = List.of(lists);
    Value.Fields blank = new Query(new NodeId(""), new NodeId(""), 0).describe();
    Value none = withoutLists(blank.with("kind", Value.of("")));
    this.credential = new Credential(FIELD, "authentic", none, this::covered);
    this.terms = new Credentials.Terms(none);
  }

  public Credential credential() {
    return credential;
  }

  /** A packet as the model has it, given what it says and its authenticator's bytes. */
  public Value.Fields describe(PacketKind kind, Value.Fields claim, Bytes tag, boolean valid) {
    Value.Fields packet = claim.with("kind", Value.of(kind.name()));
    return packet.with(FIELD, terms.of(tag, valid, () -> covered(packet)));
  }

  /** What is wrong with a packet's authenticator, for a story. */
  public Optional<String> falsehood(Value.Fields packet, Network network) {
    Value mac = packet.get(FIELD);
    if (credential.fits(packet)) {
      return Optional.empty();
    } else if (!Credentials.isGenuine(mac)) {
      return Optional.of("the authenticator is false");
    }
    return Optional.of(
        "the authenticator is that of "
            + (isRequest(mac)
                ? "a request"
                : "another reply, for " + network.path(SourceRoute.listedIn(mac))));
  }

  /** Operator Restored: the fields that an authenticator was made for, in place of a packet's. */
  public Optional<Value.Fields> restored(Value.Fields packet) {
    Value.Fields mac = (Value.Fields) packet.get(FIELD);
    return credential.fits(packet) || !mac.get("kind").equals(packet.get("kind"))
        ? Optional.empty()
        : Optional.of(packet.with(mac.keeping(name -> !isRequest(mac) || !lists.contains(name))));
  }

  private Value covered(Value.Fields packet) {
    Value.Fields fields = packet.keeping(name -> !name.equals(FIELD));
    return isRequest(packet) ? withoutLists(fields) : fields;
  }

  private Value withoutLists(Value.Fields packet) {
    Value.Fields cleared = packet;
    for (String list : lists) {
      cleared = cleared.with(list, new Value.Sequence(List.of()));
    }
    return cleared;
  }

  private static boolean isRequest(Value packet) {
    return packet.get("kind").toString().equals(PacketKind.REQUEST.name());
  }
}
