package hopcheck.harness.srp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.harness.Credential;
import hopcheck.harness.Credentials;
import hopcheck.harness.Frame;
import hopcheck.harness.Records;
import hopcheck.harness.Rejection;
import hopcheck.harness.Schema;
import hopcheck.harness.Translation;
import hopcheck.harness.Value;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.RoutePacket;
import hopcheck.node.SourceRoute;
import hopcheck.protocol.srp.Claim;
import hopcheck.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The schema of packets that list their route and have one MAC, the authenticator. Traces describe
 * it symbolically, as the record of the fields that it covers.
 */
abstract class SourceRouteSchema<P extends RoutePacket> implements Schema<P> {
  static final String MAC = "mac";
  static final String RELAYED = "relayed";

  final Network network;

  /** A separate copy of the nodes' keys, so that describing a packet adds to no node's costs. */
  private final KeyDirectory keys;

  private final Credential credential;
  private final Credentials.Terms terms;

  /**
   * The fields that a reply's authenticator covers and a request's does not, each as an empty list.
   */
  private final Value.Fields emptyLists;

  /** The fields that an authenticator covers, in the order of its body in the module. */
  private final List<String> body;

  SourceRouteSchema(Network network, long seed, String... lists) {
    this.body =
        Stream.concat(Stream.of("kind", "source", "target", "query"), Stream.of(lists)).toList();
    this.network = network;
    this.keys = new KeyDirectory(seed);

    this.emptyLists =
        Value.fields(
            Stream.of(lists)
                .collect(Collectors.toMap(name -> name, name -> new Value.Sequence(List.of()))));
    Value none = Credentials.NO_PACKET.with(emptyLists);
    this.credential = new Credential(MAC, "authentic", none, this::covered);
    this.terms = new Credentials.Terms(none);
  }

  /** Builds the packet that has these fields and this authenticator. */
  abstract P packet(Value.Fields fields, Bytes mac);

  static PacketKind kind(Value packet) {
    return Credentials.isRequest(packet) ? PacketKind.REQUEST : PacketKind.REPLY;
  }

  /** The packet as the model has it, but for its authenticator. */
  Value.Fields unsealed(P packet) {
    return Records.describe(packet.claim()).with("kind", Value.of(packet.kind().name()));
  }

  @Override
  public Value.Fields describe(Frame<P> frame) {
    P packet = frame.packet();
    Value.Fields fields = unsealed(packet);
    return fields.with(MAC, terms.of(packet.mac(), isAuthentic(packet), () -> covered(fields)));
  }

  @Override
  public List<Credential> credentials() {
    return List.of(credential);
  }

  /** A request keeps its node and metric lists, as its authenticator does not cover them. */
  @Override
  public Optional<Value.Fields> restored(Value.Fields packet) {
    Value.Fields mac = packet.record(MAC);
    return credential.fits(packet) || !mac.get("kind").equals(packet.get("kind"))
        ? Optional.empty()
        : Optional.of(
            packet.with(mac.keeping(name -> !Credentials.isRequest(mac) || !emptyLists.has(name))));
  }

  /** The symbolic authenticator that is valid on a packet: TLA+ operator Authenticator. */
  Value covered(Value.Fields packet) {
    Value.Fields fields = packet.keeping(name -> !name.equals(MAC));
    return Credentials.isRequest(packet) ? fields.with(emptyLists) : fields;
  }

  /** The module has an authenticator as a term, and a trace has the fields that it covers. */
  Translation translation() {
    return new Translation() {
      @Override
      public Value.Fields toModule(Value.Fields frame) {
        return withMac(frame, mac -> Value.ofPlain(toTerm(mac)));
      }

      @Override
      public Value.Fields fromModule(Value.Fields frame) {
        return withMac(frame, mac -> describe(Translation.term(mac)));
      }
    };
  }

  private static Value.Fields withMac(Value.Fields frame, UnaryOperator<Value> change) {
    return frame.with(
        "packet", frame.record("packet").with(MAC, change.apply(frame.get("packet").get(MAC))));
  }

  private Term toTerm(Value mac) {
    return Credentials.isGenuine(mac)
        ? Term.of(
            Term.Kind.MAC,
            List.of(mac.get("source").toString(), mac.get("target").toString()),
            body.stream().map(name -> mac.get(name).plain()).toList())
        : Term.FORGED;
  }

  /** The fields that a module's MAC term covers. A term that fits no packet counts as forged. */
  private Value describe(Term mac) {
    if (!(mac.body() instanceof List<?> items) || items.size() != body.size()) {
      return credential.none();
    }
    Value covered =
        Value.fields(
            body.stream()
                .collect(
                    Collectors.toMap(
                        name -> name, name -> Value.ofPlain(items.get(body.indexOf(name))))));
    return toTerm(covered).equals(mac) && Credentials.KINDS.contains(covered.get("kind").toString())
        ? covered
        : credential.none();
  }

  /** The authenticator that is valid on a packet, if this node is its source or target. */
  Optional<Bytes> authenticate(P packet, NodeId node) {
    Query query = packet.query();
    Keyring own = keys.keyringOf(node.text());

    return node.equals(query.source()) || node.equals(query.target())
        ? Optional.of(own.sharedWith(query.otherEnd(node).text()).authenticate(packet.covered()))
        : Optional.empty();
  }

  /** A false authenticator: an HMAC under a key that no two nodes share. */
  Bytes forge(P packet, NodeId node) {
    Keyring own = keys.keyringOf(node.text());
    return own.sharedWith(node.text()).authenticate(packet.covered());
  }

  /** The nodes that a packet lists, as a path. */
  List<NodeId> path(P packet) {
    return packet.isRequest() ? packet.claim().upstream() : packet.claim().route();
  }

  /** Lists in brackets, for a story, the given falsehoods and any fault of the authenticator. */
  String falsehoods(Frame<P> frame, List<String> others) {
    Value.Fields packet = describe(frame);
    Value mac = packet.get(MAC);
    List<String> all = new ArrayList<>(others);
    if (!Credentials.isGenuine(mac)) {
      all.add("the authenticator is false");
    } else if (!credential.fits(packet)) {
      all.add(
          "the authenticator is that of "
              + (Credentials.isRequest(mac)
                  ? "a request"
                  : "another reply, for "
                      + network.path(new Claim(mac.query(), mac.get("nodes").nodes()).route())));
    }
    return Schema.inBrackets(all);
  }

  @Override
  public String explain(Rejection<P> rejection) {
    SourceRoute claim = rejection.frame().packet().claim();
    String sender = "the sender is " + network.format(rejection.frame().sender());
    return switch (rejection.check()) {
      case "precursor" ->
          sender + ", the request's last node is " + network.format(claim.lastNode());
      case "duplicates" ->
          network.path(claim.upstream())
              + " -- "
              + network.format(rejection.node())
              + " has a node twice";
      case "off-route" -> "it is not a relay on " + network.path(claim.route());
      case "successor" ->
          sender
              + ", the route's next node is "
              + network.format(claim.successorOf(rejection.node()));
      case "forward-list" -> rejection.listOf(RELAYED, "forwardList", "ForwardList", network);
      case "request-mac", "reply-mac" -> "the authenticator is not the one for these fields";
      default -> rejection.explainGuard();
    };
  }

  private boolean isAuthentic(P packet) {
    Query query = packet.query();
    Keyring source = keys.keyringOf(query.source().text());
    return packet.isAuthentic(source.sharedWith(query.target().text()));
  }
}
