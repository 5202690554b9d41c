package hopcheck.protocol.baseline;

import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.AdversaryMoves;
import hopcheck.protocol.Bounds;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.History;
import hopcheck.protocol.HopCounts;
import hopcheck.protocol.Model;
import hopcheck.protocol.Node;
import hopcheck.protocol.Packet;
import hopcheck.protocol.Position;
import hopcheck.protocol.Query;
import hopcheck.protocol.Route;
import hopcheck.protocol.Trails;
import hopcheck.protocol.Value;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** A baseline on one network. It has no model, but describes its packets for scripts and traces. */
final class BaselineDeployment implements Deployment {
  private final Rules rules;
  private final Network network;
  private final KeyDirectory keys;

  /** Checks signatures at no node's cost. */
  private final Keyring observer;

  BaselineDeployment(Rules rules, Network network, long seed) {
    this.rules = rules;
    this.network = network;
    this.keys = new KeyDirectory(seed);
    this.observer = keys.keyringOf(network.stranger().text());
  }

  @Override
  public Node node(NodeId id) {
    return new BaselineNode(id, rules, keys.keyringOf(id.text()));
  }

  @Override
  public AdversaryMoves attacker(Position position) {
    return new BaselineAdversary(position, rules, keys.keyringOf(position.self().text()));
  }

  /**
   * ARAN's source believes in no length, so its routes are given their true one. No baseline checks
   * a count against the request's, so a count that is too high needs no loop to explain it.
   */
  @Override
  public Route judge(Packet accepted, History history) {
    Message rrep = (Message) accepted;

    NodeId target = rrep.query().target();
    boolean fresh =
        rrep.trails().couldBeginAt(target)
            && history.sentByTarget().stream()
                .map(Message.class::cast)
                .anyMatch(
                    sent -> sent.originator().equals(target) && sent.sequence() == rrep.sequence());
    boolean counts = rules.scheme().counts();
    Route route =
        rrep.trails()
            .judge(
                rrep.query(),
                counts ? OptionalInt.of(rrep.count() + 1) : OptionalInt.empty(),
                fresh,
                List.of(Trails.Property.LOOP_FREEDOM, Trails.Property.LENGTH),
                network,
                history);
    return counts ? route : route.without(Words.of(Trails.Property.LENGTH));
  }

  @Override
  public boolean screens() {
    return rules.scheme().has(Scheme.Check.SIGNATURE);
  }

  @Override
  public Value.Fields describe(Frame frame) {
    Message message = (Message) frame.packet();
    return message
        .query()
        .describe()
        .with("kind", Value.of(message.kind().name()))
        .with("sequence", Value.of(message.sequence()))
        .with("count", Value.of(message.count()))
        .with(Trails.FIELD, message.trails().describe())
        .with("forged", Value.of(isForged(message)));
  }

  @Override
  public List<Edit> toEdits(Value.Fields packet) {
    List<Edit> edits = new ArrayList<>(Query.toEdits(packet));
    edits.add(Edit.of("sequence", packet.get("sequence")));
    if (rules.scheme().counts()) {
      edits.add(Edit.of("count", packet.get("count")));
    }

    if (packet.get("forged").equals(Value.of(true))) {
      edits.add(Edit.of("signature", "forged"));
    }
    return edits;
  }

  @Override
  public String tell(Frame frame) {
    Message message = (Message) frame.packet();
    return message.query().tell()
        + (rules.scheme().counts() ? "count " + message.count() + ", " : "")
        + "by way of "
        + network.path(message.trails().likeliest(HopCounts.plus(message.count(), 1)))
        + (isForged(message) ? " (the signature is false)" : "");
  }

  @Override
  public boolean hasModel() {
    return false;
  }

  @Override
  public Optional<Model> model(Bounds reach) {
    return Optional.empty();
  }

  private boolean isForged(Message message) {
    return rules.scheme().has(Scheme.Check.SIGNATURE) && !rules.isSigned(message, observer);
  }
}
