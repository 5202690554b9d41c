package hopcheck.protocol.srp;

import hopcheck.crypto.KeyDirectory;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Attacker;
import hopcheck.protocol.Credential;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.History;
import hopcheck.protocol.Model;
import hopcheck.protocol.Packet;
import hopcheck.protocol.Position;
import hopcheck.protocol.Query;
import hopcheck.protocol.Reach;
import hopcheck.protocol.Route;
import hopcheck.protocol.RouteMacs;
import hopcheck.protocol.SourceRoute;
import hopcheck.protocol.Value;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Plain SRP on one network: builds its nodes, and translates between them and the model.
 *
 * @param truth the same keys again, so that describing a packet adds to no node's costs
 */
record SrpDeployment(
    Set<SrpNode.Check> without,
    Network network,
    KeyDirectory keys,
    KeyDirectory truth,
    RouteMacs macs)
    implements Deployment {
  @Override
  public SrpNode node(NodeId id) {
    return new SrpNode(id, without, keys.keyringOf(id.text()));
  }

  @Override
  public Attacker attacker(Position position) {
    return new SrpAttacker(
        position.self(),
        node(position.self()),
        network,
        message -> describe(message).get(RouteMacs.FIELD));
  }

  @Override
  public Route judge(Packet accepted, History history) {
    Claim claim = ((Message) accepted).claim();
    List<Arc> links = SourceRoute.links(claim.route());
    BigDecimal hops = BigDecimal.valueOf(links.size());
    return new Route(
        claim.route(),
        links.size(),
        hops,
        links.stream().allMatch(network::has) ? Optional.of(hops) : Optional.empty(),
        claim.faults(network, history.wasUp()));
  }

  @Override
  public Value.Fields describe(Frame frame) {
    return describe((Message) frame.packet());
  }

  @Override
  public boolean screens() {
    return true;
  }

  @Override
  public List<Credential> credentials() {
    return List.of(macs.credential());
  }

  @Override
  public Optional<Value.Fields> restored(Value.Fields packet) {
    return macs.restored(packet);
  }

  private Value.Fields describe(Message message) {
    return macs.describe(
        message.kind(), message.claim().describe(), message.tag(), isAuthentic(message));
  }

  @Override
  public List<Edit> spell(Value.Fields packet) {
    List<Edit> edits = new ArrayList<>(Query.spell(packet));
    edits.add(Edit.of("nodes", packet.get("nodes").elements().toArray()));
    macs.credential().spell(packet).ifPresent(edits::add);
    return edits;
  }

  @Override
  public String tell(Frame frame) {
    Message message = (Message) frame.packet();
    Claim claim = message.claim();
    return claim.query().tell()
        + network.path(message.isRequest() ? claim.upstream() : claim.route())
        + macs.falsehood(describe(message), network).map(what -> " (" + what + ")").orElse("");
  }

  @Override
  public Optional<Model> model(Reach reach) {
    Value.Fields settings =
        Value.fields(Map.of("without", Value.set(without, check -> Value.of(Words.of(check)))));
    List<String> bounds =
        List.of(
            "an edit replaces a run of nodes by one name or none, changes the query or the authenticator, or forges a packet",
            RouteMacs.FORGERIES);
    return Optional.of(
        new Model("SrpEdits", "", Optional.empty(), settings, Set.of(), List.of(), bounds));
  }

  private boolean isAuthentic(Message message) {
    Query query = message.query();
    return message.isAuthentic(
        truth.keyringOf(query.source().text()).sharedWith(query.target().text()));
  }
}
