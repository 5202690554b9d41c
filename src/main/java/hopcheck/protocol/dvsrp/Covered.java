package hopcheck.protocol.dvsrp;

import hopcheck.protocol.Credential;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import hopcheck.protocol.Value;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Operators Signature and Mac: what a packet's two credentials cover, as terms of the model. */
final class Covered {
  static final String SIGNATURE = "signature";
  static final String MAC = "mac";

  private static final Set<String> SIGNED =
      Set.of("kind", "source", "target", "query", "limit", "anchor", "element");
  private static final Value NO_ID = Symbols.NOISE.describe();

  static final Value.Fields NO_SIGNATURE =
      new Query(Symbols.NOISE.owner(), Symbols.NOISE.owner(), 0)
          .describe()
          .with("kind", Value.of(""))
          .with("limit", Value.of(0))
          .with("anchor", new Symbols.Element(Symbols.NOISE, 0).describe())
          .with("element", Value.of(0));
  static final Value NO_MAC = NO_SIGNATURE.with(SIGNATURE, NO_SIGNATURE).with("id", NO_ID);

  private final Options options;

  Covered(Options options) {
    this.options = options;
  }

  List<Credential> credentials() {
    return List.of(
        new Credential(SIGNATURE, "signed", NO_SIGNATURE, this::bySignature),
        new Credential(MAC, "authentic", NO_MAC, this::byMac));
  }

  /** What the originator would have signed: a request's MNC is always that of the settings. */
  Value.Fields bySignature(Value.Fields packet) {
    Value.Fields signed = packet.keeping(SIGNED::contains);
    return isRequest(packet) ? signed.with("limit", Value.of(options.maxNodes())) : signed;
  }

  Value.Fields byMac(Value.Fields packet) {
    return packet
        .keeping(SIGNED::contains)
        .with("limit", isRequest(packet) && !options.hardened() ? Value.of(0) : packet.get("limit"))
        .with(SIGNATURE, packet.get(SIGNATURE))
        .with("id", !isRequest(packet) && options.hardened() ? packet.get("id") : NO_ID);
  }

  /** Operator Restored. What the authenticator leaves out stays as it is. */
  Optional<Value.Fields> restored(Value.Fields packet) {
    Value.Fields mac = (Value.Fields) packet.get(MAC);
    if (!mac.get("kind").equals(packet.get("kind")) || mac.equals(byMac(packet))) {
      return Optional.empty();
    }
    boolean coversId = !mac.get("id").equals(NO_ID);
    boolean coversLimit = mac.get("limit").number() > 0;
    return Optional.of(
        packet.with(
            mac.keeping(
                name ->
                    (coversId || !name.equals("id")) && (coversLimit || !name.equals("limit")))));
  }

  private static boolean isRequest(Value packet) {
    return packet.get("kind").toString().equals(PacketKind.REQUEST.name());
  }
}
