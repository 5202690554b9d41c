package hopcheck.harness.gtsr;

import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Edit;
import hopcheck.harness.Frame;
import hopcheck.harness.Records;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Label;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.protocol.gtsr.Advert;
import hopcheck.protocol.gtsr.OnlineNode;
import hopcheck.protocol.gtsr.Router;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;

/**
 * An adversary against GTSR. No cost is authenticated, so it may advertise any.
 *
 * @param honest a correct node in the adversary's place, which hears the same frames
 * @param costs the latest cost heard from each sender
 */
record GtsrAdversary(GtsrSchema schema, Router honest, Map<NodeId, Long> costs)
    implements AdversaryMoves<Advert> {
  @Override
  public void learn(Frame<Advert> heard) {
    honest.receive(heard.sender(), heard.packet());
    costs.put(heard.sender(), heard.packet().cost());
  }

  @Override
  public void onLinksChanged(Set<Arc> down) {
    honest.onLinksChanged(down);
  }

  /** A correct node would advertise its own cost to the same target. */
  @Override
  public Advert passOn(Frame<Advert> heard, NodeId name) {
    NodeId target = heard.packet().target();
    return new Advert(
        target,
        honest instanceof OnlineNode node ? node.cost(target) : schema.games().infinity(),
        0);
  }

  @Override
  public Advert forge(PacketKind kind, Query query) {
    return new Advert(query.target(), 0, 0);
  }

  @Override
  public Advert edit(Advert packet, List<Edit> edits) {
    Value.Fields wanted = schema.apply(Records.describe(packet), edits);
    return new Advert(wanted.get("target").node(), wanted.get("cost").number(), 0);
  }

  @Override
  public List<Edit> randomEdit(Advert packet, RandomGenerator random) {
    // A neighbour uses a link only while the cost by way of it is below its own, so lies near those
    // thresholds are worth trying.
    long[] thresholds =
        costs.entrySet().stream()
            .flatMapToLong(
                heard ->
                    schema.games().row(heard.getKey()).links().values().stream()
                        .mapToLong(link -> heard.getValue() - link.tau()))
            .filter(cost -> cost > 0)
            .toArray();
    long lie =
        thresholds.length > 0 && random.nextInt(3) == 0
            ? thresholds[random.nextInt(thresholds.length)] - random.nextInt(2)
            : random.nextInt(4) == 0 ? 0 : random.nextLong(2 * packet.cost() + 2);
    return List.of(Edit.of("cost", schema.print(lie)));
  }

  @Override
  public Optional<NodeId> forward(Label label) {
    return honest.forward(label);
  }
}
