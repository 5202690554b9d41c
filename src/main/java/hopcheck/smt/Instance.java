package hopcheck.smt;

import hopcheck.harness.Value;
import hopcheck.module.Setup;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import hopcheck.network.ConnectedNetworks;
import hopcheck.network.Network;
import hopcheck.network.NetworkBuilder;
import hopcheck.network.NodeId;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import hopcheck.trace.TraceReplayer;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What one formula is about: one network, or a family, which is every connected network on some
 * nodes.
 *
 * @param choices the scenario on its network. For a family, the scenario on the complete graph,
 *     once for each choice of attributes that a link has
 * @param active the nodes that take part. The others stay silent, as any node may
 * @param maxHops the most links of a route that a packet can list
 * @param madeUpQuery whether adversaries can use a query that no source has asked
 * @param madeUpNames how many names of nonexistent nodes packets can use
 */
record Instance(
    List<Scenario> choices,
    Choice choice,
    Set<NodeId> active,
    int maxHops,
    boolean madeUpQuery,
    int madeUpNames) {
  /** What the solver chooses about the links. */
  enum Choice {
    GIVEN,
    /** The solver chooses which links exist, and which of the listed attributes each has. */
    ANY,
    /** The solver chooses which links exist, and any metric for each. */
    ANY_METRIC
  }

  /**
   * The largest family whose violating networks are counted, where routes list no nodes. Attacks on
   * such routes are slow to find.
   */
  private static final int MOST_COUNTED_BY_PATHS = 100;

  boolean family() {
    return choice != Choice.GIVEN;
  }

  /** The instance in which only these relays, the sources, targets and adversaries take part. */
  Instance within(Collection<NodeId> relays) {
    Set<NodeId> nodes = new TreeSet<>(relays);
    scenario().pairs().forEach(ends -> nodes.addAll(List.of(ends.from(), ends.to())));
    scenario().adversaries().forEach(m -> nodes.add(m.id()));
    return new Instance(
        choices,
        choice,
        nodes,
        Math.min(maxHops, nodes.size() + madeUpNames),
        madeUpQuery,
        madeUpNames);
  }

  /**
   * The relays of a family that can be swapped, as neither scenario nor module singles them out.
   */
  List<NodeId> interchangeable() {
    Setup setup = scenario().deploy().module().orElseThrow();
    boolean alike =
        family()
            && scenario().events().size() == scenario().discoveries().size()
            && setup.settings().values().stream()
                .noneMatch(value -> value instanceof Set<?> nodes && !nodes.isEmpty());
    Set<NodeId> named = new HashSet<>(within(List.of()).active);
    scenario().ownProperties().forEach(own -> named.addAll(own.mentioned()));
    setup.module().strings().forEach(text -> named.add(new NodeId(text)));
    return active.stream().filter(node -> alike && !named.contains(node)).toList();
  }

  /** The instance for one of this one's networks, in which only these relays take part. */
  Instance on(Network member, Set<NodeId> relays) {
    return new Instance(
        List.of(on(member)),
        Choice.GIVEN,
        within(relays).active,
        maxHops,
        madeUpQuery,
        madeUpNames);
  }

  /**
   * This instance with larger bounds: a second made-up name, longer routes, and this many packets
   * for each adversary wherever the scenario states no limit.
   */
  Instance enlarged(int packets, int moreHops) {
    return new Instance(
        choices.stream().map(one -> one.sendingUpTo(packets)).toList(),
        choice,
        active,
        maxHops + moreHops,
        madeUpQuery,
        2);
  }

  Instance withMadeUpQuery() {
    return new Instance(choices, choice, active, maxHops, true, madeUpNames);
  }

  Scenario scenario() {
    return choices.get(0);
  }

  Network network() {
    return scenario().network();
  }

  /** The formula's unbuilt {@link Runs}, with no constraints on frames or steps yet. */
  Runs model() {
    return new Runs(this);
  }

  /** The complete formula, with the constraints that describe all runs. */
  Runs formula() {
    Runs formula = model();
    formula.build();
    return formula;
  }

  /** The scenario's own properties, apart from those that no model can judge. */
  static List<OwnProperty> ownProperties(Scenario scenario) {
    return scenario.ownProperties().stream()
        .filter(own -> own.whyNotModelled(scenario).isEmpty())
        .toList();
  }

  /** A rough measure of the solver's work: how many frames could cross a link. */
  int size() {
    return network().arcs().size()
        * (scenario().timeline().size() + 1)
        * (scenario().adversaries().size() + 3);
  }

  /** Whether this instance includes a case: a network, its adversaries and the settings. */
  boolean covers(Scenario chosen) {
    return chosen.withLateHearing().adversaries().equals(scenario().adversaries())
        && chosen.settings().equals(scenario().settings())
        && (family()
            ? chosen.network().nodes().equals(network().nodes())
            : chosen.network().equals(network()));
  }

  /** Whether the lists in an accepted reply, if it has any, fit within {@link #maxHops}. */
  boolean hasRoomFor(TraceReplayer.Accepted accepted) {
    Value.Fields packet = accepted.packet();
    return packet.fields().values().stream()
        .allMatch(
            field -> !(field instanceof Value.Sequence list) || list.items().size() <= maxHops);
  }

  // Below, a network is a map from each link to the index of its choice of attributes.

  long cases() {
    return family() ? ConnectedNetworks.count(active.size(), choices.size()) : 1;
  }

  /** Whether the networks are few enough to count those that have an attack. */
  boolean isCounted() {
    return cases()
        <= (scenario().deploy().module().orElseThrow().outline().listsPath()
            ? Scenario.MOST_CASES
            : MOST_COUNTED_BY_PATHS);
  }

  List<Map<Arc, Integer>> members() {
    return family()
        ? ConnectedNetworks.on(List.copyOf(active), attributes()).map(this::linksOf).toList()
        : List.of(linksOf(network()));
  }

  Map<Arc, Integer> linksOf(Network member) {
    Map<Arc, Integer> links = new TreeMap<>();
    member
        .arcs()
        .forEach(
            (arc, its) ->
                links.put(
                    arc,
                    family() && choices.size() > 1
                        ? attributes().stream().map(this::listed).toList().indexOf(listed(its))
                        : 0));
    return links;
  }

  /** The scenario on one of this instance's networks. */
  Scenario on(Network member) {
    return family() ? scenario().on(member) : scenario();
  }

  /** The network that has these links. The map has the metrics that the solver has chosen. */
  Network member(Map<Arc, Integer> links, Map<Arc, BigDecimal> metrics) {
    if (!family()) {
      return network();
    }
    NetworkBuilder member = new NetworkBuilder();
    network().nodes().forEach(member::mention);
    links.forEach(
        (arc, number) -> {
          Attributes its = attributes().get(number);
          if (arc.from().compareTo(arc.to()) < 0) {
            member.link(
                arc,
                true,
                metrics.containsKey(arc) ? its.with(Attribute.METRIC, metrics.get(arc)) : its);
          }
        });
    return member.build();
  }

  /** A link's attributes, with the metric set to 1 where the solver chooses it. */
  private Attributes listed(Attributes link) {
    return choice == Choice.ANY_METRIC ? link.with(Attribute.METRIC, BigDecimal.ONE) : link;
  }

  private List<Attributes> attributes() {
    return choices.stream().map(one -> one.network().arcs().values().iterator().next()).toList();
  }
}
