package hopcheck.smt;

import hopcheck.harness.Route;
import hopcheck.harness.Settings;
import hopcheck.module.ModuleError;
import hopcheck.module.Setup;
import hopcheck.module.Val;
import hopcheck.network.Network;
import hopcheck.result.Bound;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What has been proved of a scenario for every network. Its cases may differ in their settings, and
 * each different one has a {@link Proof} of its own.
 *
 * @param defined whether a user's module is shown to define every step
 * @param claim what the proofs cover. Missing if none was found
 * @param formulas the last formula of each proof as SMT-LIB, if those were asked for
 */
record Proofs(boolean defined, Optional<Bound.Proved> claim, List<String> formulas) {
  static final Proofs NONE = new Proofs(false, Optional.empty(), List.of());

  /** No proof is tried for lists longer than this, as it would take minutes. */
  private static final int MOST_ITEMS = 40;

  private static final int FEW_ITEMS = 3;

  List<String> proved() {
    return claim.map(Bound.Proved::properties).orElse(List.of());
  }

  static Proofs of(
      Scenario scenario,
      List<Instance> instances,
      List<String> properties,
      SolverOptions options,
      Deadline deadline,
      boolean keep) {
    int least =
        scenario.topology().isInfinite() ? options.maxHops().orElse(Instances.USUAL_HOPS) : 0;
    int room = instances.stream().mapToInt(Instance::maxHops).reduce(least, Math::max);
    if (properties.isEmpty() || instances.isEmpty() || room > MOST_ITEMS) {
      return NONE;
    }
    Map<Settings, Setup> subjects = new LinkedHashMap<>();
    AnyNetwork.LinkAssumptions shape = AnyNetwork.LinkAssumptions.PLAINEST;
    for (Scenario one :
        instances.stream().flatMap(instance -> instance.choices().stream()).toList()) {
      Setup setup = one.deploy().module().orElseThrow();
      if (!setup.metrics().fitsEveryNetwork()) {
        return NONE;
      }
      shape = shape.and(AnyNetwork.LinkAssumptions.of(one, setup));
      subjects.putIfAbsent(one.settings(), setup);
    }
    List<String> proved = new ArrayList<>(properties);
    // Some properties skip routes that do not exist. A proof of freshness shows there are none.
    if (!proved.contains(Route.FRESHNESS)
        && !Collections.disjoint(proved, instances.get(0).scenario().deploy().aboutRealRoutes())) {
      proved.add(0, Route.FRESHNESS);
    }
    boolean hasLists = subjects.values().iterator().next().module().hasLists();

    boolean defined = !scenario.protocol().files().isEmpty();
    List<String> formulas = new ArrayList<>();
    // Try short lists first: a proof that is going to fail does so far sooner on those.
    for (int items :
        !hasLists ? List.of(1) : room > FEW_ITEMS + 1 ? List.of(FEW_ITEMS, room) : List.of(room)) {
      for (Setup setup : subjects.values()) {
        try (Proof proof = new Proof(scenario, setup, shape, items, deadline)) {
          defined = defined && proof.provesDefined();
          proved.retainAll(proof.proved(proved));
          if (Collections.disjoint(proved, properties)) {
            proved.clear();
          }
          if (keep && (items == room || !hasLists) && !proved.isEmpty()) {
            formulas.add(proof.smtLib(proved.stream().filter(properties::contains).toList()));
          }
        } catch (ModuleError | Val.Open.NotListable e) {
          // The module needs all of its memory at once, as for a function over it.
          return NONE;
        }
      }
    }
    Network network = scenario.network();
    Bound.Proved claim =
        new Bound.Proved(
            proved,
            shape.twoWay(),
            shape.positive(),
            shape.steady(),
            scenario.pairs().stream()
                .map(
                    ends ->
                        "from " + network.format(ends.from()) + " to " + network.format(ends.to()))
                .toList(),
            hasLists ? room : 0,
            Bound.Powers.natures(scenario),
            subjects.values().iterator().next().module().files().digest());
    return proved.isEmpty()
        ? new Proofs(defined, Optional.empty(), List.of())
        : new Proofs(defined, Optional.of(claim), formulas);
  }
}
