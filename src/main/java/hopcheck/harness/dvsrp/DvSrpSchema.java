package hopcheck.harness.dvsrp;

import hopcheck.harness.Credential;
import hopcheck.harness.Credentials;
import hopcheck.harness.Edit;
import hopcheck.harness.Field;
import hopcheck.harness.Frame;
import hopcheck.harness.HopCounts;
import hopcheck.harness.PacketPaths;
import hopcheck.harness.Records;
import hopcheck.harness.Rejection;
import hopcheck.harness.Schema;
import hopcheck.harness.Value;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Node;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.protocol.dvsrp.Header;
import hopcheck.protocol.dvsrp.Message;
import hopcheck.protocol.dvsrp.Parameters;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The schema of DV-SRP's packets. In the model a hash value is the name of a random number and how
 * often that was hashed, and a credential is the record of the fields that it covers.
 */
final class DvSrpSchema implements Schema<Message> {
  static final String SIGNATURE = "signature";
  static final String MAC = "mac";
  private static final String RELAYED = "relayed";

  static final List<Field> FIELDS =
      Field.afterQuery(
          HopCounts.COUNT,
          HopCounts.SHORTEN,
          HopCounts.INFLATE,
          new Field("limit", Field.Form.WHOLE),
          new Field("chain", Field.Form.SHORTHAND),
          new Field("hash", Field.Form.HASH_VALUE),
          new Field("anchor", Field.Form.HASH_VALUE),
          new Field("element", Field.Form.WHOLE),
          new Field("route-id", "id", Field.Form.RANDOM_NUMBER),
          new Field(SIGNATURE, Field.Form.CREDENTIAL),
          new Field(MAC, Field.Form.CREDENTIAL));

  /** The fields of a request that need no key, as the model has them. */
  private record Plain(
      PacketKind kind,
      Query query,
      int count,
      int limit,
      ByteNames.ChainValue hash,
      ByteNames.ChainValue anchor,
      int element) {}

  private static final Value NO_ID = Records.describe(ByteNames.NOISE.seed());
  private static final Value.Fields NO_HEADER =
      Credentials.NO_PACKET
          .with("limit", Value.of(0))
          .with("anchor", Records.describe(ByteNames.NOISE))
          .with("element", Value.of(0));

  final Parameters parameters;
  final Network network;
  final ByteNames symbols;
  final Value.Fields noSignature;
  final Value.Fields noMac;
  private final Credentials.Terms signatures;
  private final Credentials.Terms macs;

  DvSrpSchema(Parameters parameters, Network network, ByteNames symbols) {
    this.parameters = parameters;
    this.network = network;
    this.symbols = symbols;
    this.noSignature =
        parameters.origin() == Parameters.Origin.FULL ? NO_HEADER.with("id", NO_ID) : NO_HEADER;
    this.noMac = NO_HEADER.with(SIGNATURE, noSignature).with("id", NO_ID);
    this.signatures = new Credentials.Terms(noSignature);
    this.macs = new Credentials.Terms(noMac);
  }

  @Override
  public List<Field> fields() {
    return FIELDS;
  }

  @Override
  public List<Credential> credentials() {
    return List.of(
        new Credential(SIGNATURE, "signed", noSignature, this::bySignature),
        new Credential(MAC, "authentic", noMac, this::byMac));
  }

  @Override
  public Value.Fields describe(Frame<Message> frame) {
    Message opened = symbols.opened(frame);
    Value.Fields packet = describeSigned(opened);
    return packet.with(
        MAC, macs.of(opened.header().mac(), symbols.isAuthentic(opened), () -> byMac(packet)));
  }

  @Override
  public Value.Fields describe(Node<Message> node) {
    return new Records(
            bytes ->
                Records.describe(
                    bytes.length() == Message.ROUTE_ID_BYTES
                        ? symbols.routeId(bytes)
                        : symbols.element(bytes)))
        .fields(node.state());
  }

  /**
   * The packet's field "signature", as the model has it. Avoids the slow full description if the
   * signature is known.
   */
  Value signatureOf(Frame<Message> frame) {
    return signatures
        .ifKnown(frame.packet().header().signature())
        .orElseGet(() -> describe(frame).get(SIGNATURE));
  }

  /** The packet's field "mac", as the model has it. */
  Value macOf(Frame<Message> frame) {
    return macs.ifKnown(frame.packet().header().mac()).orElseGet(() -> describe(frame).get(MAC));
  }

  /** Describes all but the authenticator, which an adversary may not have made yet. */
  Value.Fields describeSigned(Message opened) {
    Header header = opened.header();
    Value.Fields packet = describeUnsigned(opened);
    return packet.with(
        SIGNATURE,
        signatures.of(header.signature(), symbols.isSigned(opened), () -> bySignature(packet)));
  }

  /** Describes all but the two credentials. */
  Value.Fields describeUnsigned(Message opened) {
    Header header = opened.header();
    Value.Fields packet =
        Records.describe(
            new Plain(
                opened.kind(),
                opened.query(),
                opened.count(),
                header.limit(),
                symbols.element(opened.hash()),
                symbols.element(header.anchor()),
                symbols.isGenuineElement(header) ? header.serial() : 0));
    return header.isRequest()
        ? packet
        : packet
            .with("id", Records.describe(symbols.routeId(opened.routeId())))
            .with(PacketPaths.FIELD, PacketPaths.describe(opened.trails()));
  }

  /**
   * The term of the signature that is valid on a packet: TLA+ operator Signature. A correct source
   * signs a request only with 'max-nodes' as its limit.
   */
  Value.Fields bySignature(Value.Fields packet) {
    Value.Fields signed = noSignature.with(packet.keeping(noSignature::has));
    return Credentials.isRequest(packet)
        ? signed.with("limit", Value.of(parameters.maxNodes()))
        : signed;
  }

  /**
   * The term of the MAC that is valid on a packet: TLA+ operator Authenticator. The hardened
   * variant also covers a request's limit and a reply's route identifier.
   */
  Value.Fields byMac(Value.Fields packet) {
    boolean request = Credentials.isRequest(packet);
    return packet
        .keeping(NO_HEADER::has)
        .with("limit", request && !parameters.hardened() ? Value.of(0) : packet.get("limit"))
        .with(SIGNATURE, packet.get(SIGNATURE))
        .with("id", !request && parameters.hardened() ? packet.get("id") : NO_ID);
  }

  /**
   * The packet with the fields that its authenticator covers put back. The others stay as they are.
   */
  @Override
  public Optional<Value.Fields> restored(Value.Fields packet) {
    Value.Fields mac = packet.record(MAC);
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

  /** Under 'origin signature' no packet discloses an element, so no edit names one. */
  @Override
  public List<Edit> toEdits(Value.Fields packet) {
    return Schema.super.toEdits(packet).stream()
        .filter(edit -> parameters.chained() || !edit.field().equals("element"))
        .toList();
  }

  @Override
  public String format(Frame<Message> frame) {
    Message packet = symbols.opened(frame);
    Header header = packet.header();
    List<NodeId> crossed = PacketPaths.likeliest(packet.trails(), packet.count());
    ByteNames.ChainValue anchor = symbols.element(header.anchor());
    List<String> falsehoods = new ArrayList<>();
    if (!header.isRequest() && crossed.size() != packet.count()) {
      falsehoods.add("the true count is " + crossed.size());
    }
    if (!anchor.owner().equals(header.originator())) {
      falsehoods.add("the hash chain is not " + network.name(header.originator()) + "'s");
    }
    if (!symbols.element(packet.hash()).hashed(header.limit() - packet.count()).equals(anchor)) {
      falsehoods.add("the hash does not fit");
    }
    if (!header.isRequest()
        && !symbols.routeId(packet.routeId()).owner().equals(header.originator())) {
      falsehoods.add("the route identifier is made up");
    }
    if (!symbols.isAuthentic(packet)) {
      falsehoods.add("the authenticator is false");
    }
    String way =
        header.isRequest() || crossed.size() == 1 ? "" : ", by way of " + network.path(crossed);
    return Schema.format(packet.query())
        + "count "
        + packet.count()
        + " of "
        + header.limit()
        + way
        + Schema.inBrackets(falsehoods);
  }

  @Override
  public String explain(Rejection<Message> rejection) {
    Message packet = rejection.frame().packet();
    int limit = packet.header().limit();
    int left = limit - packet.count();
    String counts = "the count is " + packet.count() + ", the limit is " + limit;
    return switch (rejection.check()) {
      case "max-nodes" -> counts + ", max-nodes is " + parameters.maxNodes();
      case "request-count", "reply-count" -> counts;
      case "request-chain", "reply-chain" ->
          counts + ", and the hash is not " + Words.count(left, "step") + " from the anchor";
      case "route-length" ->
          rejection.copies(RELAYED).stream()
                  .map(copy -> "relayed count " + copy.get("count") + ", ")
                  .collect(Collectors.joining())
              + "reply says %d - %d = %d".formatted(limit, packet.count(), left);
      case "forward-list" -> rejection.listOf(RELAYED, "forwardList", "ForwardList", network);
      case "blacklist" -> rejection.listOf(RELAYED, "blacklist", "blacklist", network);
      case "origin" ->
          "the anchor is not one that "
              + network.format(packet.header().originator())
              + " has signed for this query";
      case "reply-limit" ->
          "it has already relayed the limit of " + parameters.replies() + " for this query";
      case "request-mac", "reply-mac" -> "the authenticator is not the one for these fields";
      default -> rejection.explainGuard();
    };
  }
}
