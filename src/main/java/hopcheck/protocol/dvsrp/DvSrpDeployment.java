package hopcheck.protocol.dvsrp;

import hopcheck.crypto.KeyDirectory;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Attacker;
import hopcheck.protocol.Credential;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.History;
import hopcheck.protocol.Model;
import hopcheck.protocol.Node;
import hopcheck.protocol.Packet;
import hopcheck.protocol.Position;
import hopcheck.protocol.Query;
import hopcheck.protocol.Reach;
import hopcheck.protocol.Route;
import hopcheck.protocol.Service;
import hopcheck.protocol.Trails;
import hopcheck.protocol.Value;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** DV-SRP on one network: builds its nodes, and translates between them and the model. */
final class DvSrpDeployment implements Deployment {
  private final Options options;
  private final Network network;
  private final KeyDirectory keys;
  private final Symbols symbols;

  DvSrpDeployment(Options options, Network network, long seed) {
    this.options = options;
    this.network = network;
    this.keys = new KeyDirectory(seed);
    this.symbols = new Symbols(options, network, seed);
  }

  @Override
  public Node node(NodeId id) {
    return new DvSrpNode(id, options, keys.keyringOf(id.text()), symbols);
  }

  @Override
  public Attacker attacker(Position position) {
    return new DvSrpAttacker(position, options, keys, symbols);
  }

  @Override
  public Service service() {
    return options.service();
  }

  /** Operator Route. RL counts nodes, so the source believes in one hop less. */
  @Override
  public Route judge(Packet accepted, History history) {
    Message rrep = (Message) accepted;
    Trails start = Trails.from(rrep.query().target());
    boolean fresh =
        history.sentByTarget().stream()
            .map(Message.class::cast)
            .anyMatch(
                sent ->
                    sent.trails().equals(start)
                        && sent.header().anchor().equals(rrep.header().anchor()));
    return rrep.trails()
        .judge(
            rrep.query(),
            OptionalInt.of(rrep.header().limit() - 1),
            fresh,
            List.of(Trails.Property.LENGTH, Trails.Property.LOOP_FREEDOM),
            network,
            history);
  }

  @Override
  public Value.Fields describe(Frame frame) {
    return symbols.describe(symbols.opened(frame));
  }

  @Override
  public boolean screens() {
    return true;
  }

  @Override
  public List<Credential> credentials() {
    return symbols.covered().credentials();
  }

  @Override
  public Optional<Value.Fields> restored(Value.Fields packet) {
    return symbols.covered().restored(packet);
  }

  @Override
  public List<Edit> spell(Value.Fields packet) {
    List<Edit> edits = new ArrayList<>(Query.spell(packet));
    for (String field : List.of("count", "limit")) {
      edits.add(Edit.of(field, packet.get(field)));
    }
    for (String field : List.of("hash", "anchor")) {
      Value value = packet.get(field);
      edits.add(Edit.of(field, value.get("owner"), value.get("serial"), value.get("index")));
    }
    if (options.chained()) {
      edits.add(Edit.of("element", packet.get("element")));
    }
    if (packet.has("id")) {
      edits.add(Edit.of("route-id", packet.get("id").get("owner"), packet.get("id").get("serial")));
    }
    credentials().forEach(credential -> credential.spell(packet).ifPresent(edits::add));
    return edits;
  }

  @Override
  public String tell(Frame frame) {
    Message message = symbols.opened(frame);
    Header header = message.header();
    List<NodeId> crossed = message.trails().likeliest(message.count());
    Symbols.Element anchor = symbols.element(header.anchor());
    List<String> falsehoods = new ArrayList<>();
    if (!header.isRequest() && crossed.size() != message.count()) {
      falsehoods.add("the true count is " + crossed.size());
    }
    if (!anchor.seed().owner().equals(header.originator())) {
      falsehoods.add("the hash chain is not " + network.name(header.originator()) + "'s");
    }
    if (!symbols.element(message.hash()).hashed(header.limit() - message.count()).equals(anchor)) {
      falsehoods.add("the hash does not fit");
    }
    if (!header.isRequest()
        && !symbols.routeId(message.routeId()).owner().equals(header.originator())) {
      falsehoods.add("the route identifier is made up");
    }
    if (!symbols.isAuthentic(message)) {
      falsehoods.add("the authenticator is false");
    }
    return message.query().tell()
        + "count "
        + message.count()
        + " of "
        + header.limit()
        + (header.isRequest() || crossed.size() == 1 ? "" : ", by way of " + network.path(crossed))
        + (falsehoods.isEmpty() ? "" : " (" + String.join("; ", falsehoods) + ")");
  }

  @Override
  public Optional<Model> model(Reach reach) {
    Value.Fields settings =
        Value.fields(
            Map.of(
                "variant", Value.of(Words.of(options.variant())),
                "without", Value.set(options.without(), check -> Value.of(Words.of(check))),
                "origin", Value.of(options.chained() ? "chain" : "signature"),
                "maxNodes", Value.of(options.maxNodes()),
                "replies", Value.of(options.replies()),
                "chainLength", Value.of(options.chainLength()),
                "commitEvery", Value.of(options.commitEvery())));
    List<String> bounds =
        List.of(
            "a false count is free: any in a reply, and in a request up to one more than there are nodes",
            "an edit moves the limit by one, takes a chain, element or route identifier of its own or from another packet, changes the query, swaps a credential, or forges a packet");
    return Optional.of(
        new Model(
            "DvSrpEdits", "", Optional.of("DvSrpReduced"), settings, Set.of(), List.of(), bounds));
  }
}
