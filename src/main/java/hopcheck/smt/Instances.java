package hopcheck.smt;

import hopcheck.module.Setup;
import hopcheck.network.Attribute;
import hopcheck.network.ConnectedNetworks;
import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Topology;
import hopcheck.text.Words;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Divides a scenario into instances for the solver, or says why the solver cannot take it. */
final class Instances {
  /** TLC must confirm each attack, and so must be able to load the network. */
  private static final int MOST_NODES = 300;

  private static final int MOST_DISCOVERIES = 4;
  private static final int MOST_LINK_CHANGES = 100;
  private static final int MOST_PACKETS = 8;
  static final int USUAL_HOPS = 10;

  private Instances() {}

  /** What neither a proof nor the bounded search covers in this scenario, if anything. */
  static Optional<String> uncovered(Scenario scenario) {
    Optional<Setup> module = scenario.deploy().module();
    if (module.isEmpty()) {
      return Optional.of(
          scenario.deploy().timing().hasClock()
              ? "waits that are no whole multiples of the metric, as under 'mapping log' or 'drift'"
              : scenario.vocabulary().name());
    } else if (scenario.topology() instanceof Topology.Every every
        && differInTheirSettings(scenario, every)) {
      return Optional.of(
          "a family in which the nodes' settings follow from the weights, as under 'kind flow'");
    } else if (scenario.topology() instanceof Topology.Every every
        && !every.isListed()
        && !canLeaveLinksOpen(scenario, every)) {
      return Optional.of("'measurement random', or a loss of 100%, in a family of this size");
    }
    return Instance.ownProperties(scenario).stream()
        .filter(own -> !Condition.isLinear(own, module.get().outline().tracesReplies()))
        .findFirst()
        .map(own -> "property " + own.name() + ", which is not linear in the metrics");
  }

  /** What makes the scenario too large for the bounded search. A proof has no such limits. */
  static Optional<String> beyondSearch(Scenario scenario) {
    long discoveries = scenario.discoveries().size();
    if (scenario.network().nodes().size() > MOST_NODES) {
      return Optional.of("more than " + Words.count(MOST_NODES, "node"));
    } else if (discoveries > MOST_DISCOVERIES) {
      return Optional.of("more than " + Words.count(MOST_DISCOVERIES, "discovery"));
    } else if (scenario.events().size() - discoveries > MOST_LINK_CHANGES) {
      return Optional.of("more than " + Words.count(MOST_LINK_CHANGES, "link change"));
    }
    return scenario.vocabulary().packets().stream()
        .filter(kind -> scenario.adversaries().stream().anyMatch(m -> m.limit(kind) > MOST_PACKETS))
        .findFirst()
        .map(kind -> "more than " + Words.count(MOST_PACKETS, kind.noun()) + " by one adversary");
  }

  /** One instance for each size of a family, placement of adversaries and choice of settings. */
  static Stream<Instance> of(Scenario scenario, SolverOptions options) {
    if (!(scenario.topology() instanceof Topology.Every every)
        || !canLeaveLinksOpen(scenario, every)) {
      return scenario.cases().map(one -> instance(scenario, List.of(one), false, options));
    }
    return every.sizes().stream()
        .flatMap(
            nodes -> scenario.on(ConnectedNetworks.complete(nodes, every.choices().get(0))).cases())
        .map(
            placed -> {
              List<NodeId> nodes = List.copyOf(placed.network().nodes());
              List<Scenario> choices =
                  every.choices().stream()
                      .filter(
                          choice ->
                              !leavesMetricsOpen(scenario)
                                  || choice
                                      .get(Attribute.METRIC)
                                      .equals(every.choices().get(0).get(Attribute.METRIC)))
                      .map(choice -> placed.on(ConnectedNetworks.complete(nodes, choice)))
                      .toList();
              return instance(scenario, choices, true, options);
            });
  }

  /** The default hop bound fits any route of a small network, and one through each adversary. */
  private static Instance instance(
      Scenario whole, List<Scenario> choices, boolean family, SolverOptions options) {
    Scenario scenario = choices.get(0);
    Set<NodeId> nodes = scenario.network().nodes();
    int longest =
        Subnetworks.walks(scenario).stream().mapToInt(walk -> walk.size() - 1).max().orElse(0);
    int most = whole.network().nodes().size();
    int usual = Math.min(most + 1, Math.max(longest + 2, USUAL_HOPS));
    // The hop bound must fit each forbidden route, or the search would miss it and report "holds".
    int forbidden =
        whole.forbiddenRoutes().stream()
            .mapToInt(path -> path.size() - (whole.protocol().files().isEmpty() ? 1 : 0))
            .max()
            .orElse(0);
    return new Instance(
        choices.stream().map(Scenario::withLateHearing).toList(),
        !family
            ? Instance.Choice.GIVEN
            : leavesMetricsOpen(whole) ? Instance.Choice.ANY_METRIC : Instance.Choice.ANY,
        nodes,
        Math.max(forbidden, options.maxHops().orElse(usual)),
        false,
        1);
  }

  /**
   * Whether the module's settings or unit of time depend on the links' attributes. One formula
   * cannot cover such a family.
   */
  private static boolean differInTheirSettings(Scenario scenario, Topology.Every every) {
    List<NodeId> nodes = List.copyOf(scenario.network().nodes());
    return every.choices().stream()
            .map(
                choice ->
                    scenario
                        .on(ConnectedNetworks.complete(nodes, choice))
                        .deploy()
                        .module()
                        .map(setup -> List.of(setup.settings(), setup.metrics().tick())))
            .distinct()
            .count()
        > 1;
  }

  /** Whether one formula can cover a family: no link's behaviour depends on which others exist. */
  private static boolean canLeaveLinksOpen(Scenario scenario, Topology.Every every) {
    return !drawsErrors(scenario)
        && every.choices().stream()
            .noneMatch(
                choice ->
                    choice.get(Attribute.LOSS).filter(loss -> loss.doubleValue() == 1).isPresent());
  }

  /**
   * Whether measurement errors are drawn at random. A link's error then depends on which other
   * links exist.
   */
  static boolean drawsErrors(Scenario scenario) {
    return scenario
        .deploy()
        .module()
        .map(setup -> setup.metrics().errors())
        .filter(errors -> errors.getMin() < errors.getMax())
        .isPresent();
  }

  /** The instance with the lowest hop bound, which is the only bound that all of them cover. */
  static Instance tightest(List<Instance> instances) {
    return instances.stream().min(Comparator.comparingInt(Instance::maxHops)).orElseThrow();
  }

  static boolean leavesMetricsOpen(Scenario scenario) {
    return scenario.topology().anyMetric()
        && scenario.deploy().module().filter(setup -> setup.metrics().takesAnyMetric()).isPresent();
  }
}
