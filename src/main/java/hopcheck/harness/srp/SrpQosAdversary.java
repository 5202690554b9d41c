package hopcheck.harness.srp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Hmac;
import hopcheck.harness.Edit;
import hopcheck.harness.Frame;
import hopcheck.harness.Value;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.protocol.srpqos.Aggregate;
import hopcheck.protocol.srpqos.Claim;
import hopcheck.protocol.srpqos.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** An adversary against SRP-QoS, as in the paper's section II. */
final class SrpQosAdversary extends SourceRouteAdversary<Message> {
  private final SrpQosDeployment deployment;
  private final Aggregate aggregate;
  private final LinkMetrics metrics;
  private final Network network;

  SrpQosAdversary(NodeId self, SrpQosDeployment deployment) {
    super(self, deployment.schema(), deployment.node(self));
    this.deployment = deployment;
    this.aggregate = deployment.parameters().aggregate();
    this.metrics = deployment.metrics();
    this.network = deployment.schema().network;
  }

  @Override
  public Message passOn(Frame<Message> frame, NodeId name) {
    Message packet = frame.packet();
    return packet.isRequest()
        ? packet.with(packet.claim().extended(name, metrics.byReceiver(frame.sender(), name)))
        : packet;
  }

  /** In the packet, the adversary claims to stand right between the two ends. */
  @Override
  public Message forge(PacketKind kind, Query query) {
    Claim request =
        new Claim(query, List.of(self), List.of(metrics.byReceiver(query.source(), self)));
    Claim claim =
        kind.broadcast() ? request : request.answered(metrics.byReceiver(self, query.target()));
    return withFalseMac(new Message(kind, claim, Bytes.of(new byte[Hmac.TAG_BYTES])));
  }

  @Override
  Value.Fields apply(Value.Fields packet, Edit edit) {
    if (!edit.field().equals(SrpQosSchema.OWN_METRIC.name())) {
      return super.apply(packet, edit);
    }
    List<Value> levels = new ArrayList<>(packet.get("metrics").elements());
    Value level = deployment.schema().parseQuantity(edit.value());
    if (levels.isEmpty()) {
      levels.add(level);
    } else {
      levels.set(SrpQosSchema.ownEntry(packet, self), level);
    }
    return packet.with("metrics", new Value.Sequence(levels));
  }

  @Override
  public List<Edit> randomEdit(Message message, RandomGenerator random) {
    if (random.nextInt(12) == 0) {
      return List.of(macs.randomEdit(random));
    }
    Claim claim = message.claim();
    Lists lists = new Lists(message);
    List<Long> levels = lists.levels;
    int place = random.nextInt(claim.nodes().size() + 1);
    int entry = levels.isEmpty() ? -1 : levels.size() - 1 - nearZero(levels.size(), random);
    // Half the edits of a reply pass it off as the answer to another request, since that is how one
    // adversary gets it past the next.
    switch (!message.isRequest() && random.nextBoolean() ? 0 : random.nextInt(14)) {
      case 0 -> {
        if (!known.isEmpty()) {
          lists.graft(known.get(random.nextInt(known.size())).claim(), place);
        }
      }
      case 1 -> {
        return List.of(Edit.ofNearbyQuery(claim.query(), random));
      }
      case 2 -> levels.add(entry + 1, metrics.lowest());
      case 3 -> levels.subList(Math.max(entry, 0), entry + 1).clear();
      case 4, 5 ->
          lists.splice(place, place, someNodes(claim, place, random), random.nextBoolean());
      case 6 ->
          lists.splice(place, place + 1, someNodes(claim, place, random), random.nextBoolean());
      case 7 ->
          lists.splice(place, place + 1 + nearZero(4, random), List.of(), random.nextBoolean());
      default -> {
        if (entry >= 0) {
          levels.set(entry, levels.get(entry) + someLie(random));
        }
      }
    }
    return List.of(
        Edit.of("nodes", lists.nodes.toArray()),
        new Edit("metrics", levels.stream().map(metrics.units()::print).toList()));
  }

  /** A packet's NodeList and MetricList while they are being changed. */
  private final class Lists {
    final Message original;
    final List<NodeId> nodes;
    final List<Long> levels;

    Lists(Message original) {
      this.original = original;
      nodes = new ArrayList<>(original.claim().nodes());
      levels = new ArrayList<>(original.claim().metrics());
    }

    /**
     * Replaces the start of these lists with another packet's lists: up to that packet's last node
     * if it is listed here, or else the first {@code otherwise} entries.
     */
    void graft(Claim other, int otherwise) {
      int shared = nodes.indexOf(other.lastNode());
      int cut = shared < 0 ? otherwise : shared + 1;
      nodes.subList(0, cut).clear();
      nodes.addAll(0, other.nodes());
      levels.subList(0, Math.min(cut, levels.size())).clear();
      levels.addAll(0, other.prefix(other.nodes().size()).metrics());
    }

    /**
     * Replaces a stretch of the node list. The new links get their true metrics, or metrics that
     * keep the old aggregate.
     */
    void splice(int from, int to, List<NodeId> names, boolean keepAggregate) {
      int end = Math.min(to, nodes.size());
      nodes.subList(from, end).clear();
      nodes.addAll(from, names);
      List<NodeId> path =
          deployment.schema().path(original.with(new Claim(original.query(), nodes, levels)));
      List<Long> remade =
          levels.subList(Math.min(from, levels.size()), Math.min(end + 1, levels.size()));
      long old = aggregate.of(remade).longValue();
      remade.clear();
      for (int link = from; link <= from + names.size() && link + 1 < path.size(); link++) {
        long spread = link == from || !aggregate.isSum() ? old : 0;
        remade.add(
            keepAggregate && Math.abs(old) <= metrics.units().largestLie()
                ? spread
                : metrics.byReceiver(path.get(link), path.get(link + 1)));
      }
    }
  }

  /**
   * Nodes to insert: a short random walk from the node before, which makes a plausible false path,
   * or else any one name.
   */
  private List<NodeId> someNodes(Claim claim, int place, RandomGenerator random) {
    List<NodeId> walk = new ArrayList<>();
    NodeId at = claim.upstream().get(place);
    for (int steps = random.nextInt(4); steps > 0 && !network.neighbours(at).isEmpty(); steps--) {
      at = network.neighbours(at).get(random.nextInt(network.neighbours(at).size()));
      walk.add(at);
    }
    List<NodeId> names = List.copyOf(network.nodes());
    return !walk.isEmpty()
        ? walk
        : List.of(
            random.nextBoolean() ? network.stranger() : names.get(random.nextInt(names.size())));
  }

  /**
   * Draws an amount to add to a metric. It may be exactly epsilon, the boundary at which the Java
   * and the model are most likely to differ.
   */
  private long someLie(RandomGenerator random) {
    List<Long> lies = new ArrayList<>(deployment.lies(1));
    long epsilon = deployment.parameters().epsilon();
    lies.add(random.nextBoolean() ? epsilon : -epsilon);
    long most = metrics.units().largestLie();
    return Math.max(-most, Math.min(most, lies.get(random.nextInt(lies.size()))));
  }

  private static int nearZero(int bound, RandomGenerator random) {
    return random.nextBoolean() ? 0 : random.nextInt(bound);
  }
}
