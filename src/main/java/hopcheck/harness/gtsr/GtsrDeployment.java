package hopcheck.harness.gtsr;

import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.GlobalState;
import hopcheck.harness.Position;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Specification;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Distrust;
import hopcheck.protocol.gtsr.Advert;
import hopcheck.protocol.gtsr.OfflineNode;
import hopcheck.protocol.gtsr.OnlineNode;
import hopcheck.protocol.gtsr.Policies;
import hopcheck.protocol.gtsr.Router;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/** GTSR, ECMP or shortest-path routing on one network. */
record GtsrDeployment(
    GtsrSettings options, Network network, long seed, GtsrSchema schema, Policies policies)
    implements RoutingDeployment<Advert> {
  /**
   * Each node draws next hops from a generator of its own, which depends on the seed and on its id.
   */
  @Override
  public Router node(NodeId id) {
    long own = seed;
    for (char letter : id.text().toCharArray()) {
      own = new SplittableRandom(own).nextLong() + letter;
    }
    RandomGenerator random = new SplittableRandom(own).split();
    return options.online()
        ? new OnlineNode(id, schema.games(), options.interval(), random)
        : new OfflineNode(id, policies, options.recompute(), random);
  }

  @Override
  public AdversaryMoves<Advert> adversary(Position position) {
    return new GtsrAdversary(schema, node(position.self()), new TreeMap<>());
  }

  @Override
  public PropertyMonitor<Advert> monitor(GlobalState state) {
    return new GtsrMonitor(options, network, schema, state);
  }

  @Override
  public Specification specification() {
    return new GtsrSpecification(options, network, schema, policies);
  }

  @Override
  public Timing timing() {
    return Timing.TIMERS;
  }

  @Override
  public boolean routesAtSource() {
    return options.forwarding() == GtsrSettings.HopChoice.SOURCE;
  }

  @Override
  public void applyDistrust(Distrust distrust) {
    Network seen = options.suspect(network, distrust);
    schema.load(seen);
    policies.load(seen);
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    options.terms().noteOnTime().ifPresent(notes::add);
    long oneWay =
        network.arcs().keySet().stream().filter(link -> !network.has(link.reversed())).count();
    if (options.online() && oneWay > 0) {
      notes.add("no cost can travel against " + Words.count(oneWay, "one-way link"));
    }
    schema
        .rounded()
        .ifPresent(
            value -> notes.add(value + " is rounded to the resolution, and so may others be"));
    return notes;
  }
}
