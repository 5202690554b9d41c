package hopcheck.protocol.delay;

import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.AdversaryMoves;
import hopcheck.protocol.Bounds;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.GlobalState;
import hopcheck.protocol.History;
import hopcheck.protocol.Model;
import hopcheck.protocol.Node;
import hopcheck.protocol.Packet;
import hopcheck.protocol.Position;
import hopcheck.protocol.PropertyMonitor;
import hopcheck.protocol.Query;
import hopcheck.protocol.Route;
import hopcheck.protocol.Value;
import hopcheck.text.BadValue;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One strategy on one network: builds its nodes, and translates between them and the model. */
final class DelayDeployment implements Deployment {
  private final Options options;
  private final Network network;
  private final Weights weights;
  private final Delays delays;

  DelayDeployment(Options options, Network network) {
    this.options = options;
    this.network = network;
    this.weights = new Weights(options, network);
    this.delays = new Delays(options, weights);
    if (options.strategy() == Strategy.DELAY_ORDERED) {
      delays.refuseWhatTheClockCannotTell();
    }
    if (delays.discards(weights.start())) {
      throw new BadValue(
          "no path can meet this threshold, as none is better than "
              + weights.print(weights.start()));
    }
  }

  @Override
  public Node node(NodeId id) {
    return new DelayNode(id, delays);
  }

  @Override
  public AdversaryMoves attacker(Position position) {
    return new DelayAdversary(position, weights, options.local());
  }

  /** Under local timing a source believes in no value, so its route is given the true one. */
  @Override
  public Route judge(Packet accepted, History history) {
    Message rrep = (Message) accepted;
    List<NodeId> path = rrep.route();
    Optional<BigDecimal> actual = weights.valueOf(path, network);
    return new Route(
        path,
        path.size() - 1,
        Weights.shown(rrep.metric().or(() -> actual).orElse(weights.start())),
        actual.map(Weights::shown),
        Map.of());
  }

  @Override
  public PropertyMonitor monitor(GlobalState state) {
    return new DelayMonitor(network, weights);
  }

  @Override
  public void applyDistrust(Map<NodeId, Long> distrust) {
    weights.applyDistrust(options.distrust().orElseThrow().with(distrust));
  }

  @Override
  public boolean timed() {
    return true;
  }

  @Override
  public Comparator<BigDecimal> preference() {
    return weights.order();
  }

  @Override
  public Value.Fields describe(Frame frame) {
    return ((Message) frame.packet()).describe();
  }

  @Override
  public List<Edit> toEdits(Value.Fields packet) {
    List<Edit> edits = new ArrayList<>(Query.toEdits(packet));
    if (!options.local()) {
      edits.add(Edit.of("metric", packet.get("metric")));
    }
    if (packet.fields().containsKey("nodes")) {
      edits.add(Edit.of("nodes", packet.get("nodes").elements().toArray()));
    }
    return edits;
  }

  @Override
  public String tell(Frame frame) {
    Message message = (Message) frame.packet();
    List<NodeId> crossed = message.route().subList(1, message.nodes().size() + 2);
    return message.query().tell()
        + message.metric().map(value -> "metric " + weights.print(value)).orElse("no metric")
        + (message.kind().broadcast() ? "" : ", by way of " + network.path(crossed));
  }

  @Override
  public Optional<Model> model(Bounds reach) {
    return Optional.of(new Tables(delays, network, reach).model());
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (options.using().isEmpty()
        && options.metric().higherIsBetter()
        && network.arcs().values().stream()
            .noneMatch(link -> link.stated().containsKey(Attribute.METRIC))) {
      notes.add("no link has a metric, so all are alike. 'using' names another attribute to read");
    }
    if (options.localFlow() && options.bound() < network.nodes().size()) {
      notes.add(
          "max-nodes is below the network's size, so by Theorem 1 the route need not be the best");
    }
    return notes;
  }
}
