package hopcheck.smt;

import hopcheck.harness.Provable;
import hopcheck.harness.Route;
import hopcheck.harness.Settings;
import hopcheck.module.ModuleError;
import hopcheck.module.Val;
import hopcheck.result.Bound;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * What has been proved of a scenario for every network. Its cases may differ in their settings, and
 * each different one has a {@link Proof} of its own.
 *
 * @param defined whether the module is also shown to define every step
 * @param claim what the proofs cover. Missing if none was found
 */
record Proofs(boolean defined, Optional<Bound.Proved> claim) {
  static final Proofs NONE = new Proofs(false, Optional.empty());

  /** Longer lists take a proof minutes. */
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
      Deadline deadline) {
    return of(scenario, instances, properties, options, deadline, (proof, proved) -> {});
  }

  /** The listener gets each finished proof, with the properties that it has proved. */
  static Proofs of(
      Scenario scenario,
      List<Instance> instances,
      List<String> properties,
      SolverOptions options,
      Deadline deadline,
      BiConsumer<Proof, List<String>> done) {
    int least =
        scenario.topology().isInfinite() ? options.maxHops().orElse(Instances.USUAL_HOPS) : 0;
    int room = instances.stream().mapToInt(Instance::maxHops).reduce(least, Math::max);
    if (properties.isEmpty() || instances.isEmpty() || room > MOST_ITEMS) {
      return NONE;
    }
    Map<Settings, Provable> subjects = new LinkedHashMap<>();
    AnyNetwork.Shape shape = new AnyNetwork.Shape(true, true);
    for (Scenario one :
        instances.stream().flatMap(instance -> instance.choices().stream()).toList()) {
      Optional<Provable> protocol = one.deploy().provable();
      if (protocol.isEmpty()) {
        return NONE;
      }
      shape = shape.and(AnyNetwork.Shape.of(one, protocol.get()));
      subjects.putIfAbsent(one.settings(), protocol.get());
    }
    List<String> proved = new ArrayList<>(properties);
    // Freshness says whether there is a route that does not exist, which some properties pass over.
    if (!proved.contains(Route.FRESHNESS)
        && !Collections.disjoint(proved, Encoding.of(scenario).exemptions())) {
      proved.add(Route.FRESHNESS);
    }
    boolean defined = true;

    String digest = subjects.values().iterator().next().module().files().digest();
    // What cannot be proved of short lists fails far sooner there.
    for (int items : room > FEW_ITEMS + 1 ? List.of(FEW_ITEMS, room) : List.of(room)) {
      for (Provable protocol : subjects.values()) {
        try (Proof proof = new Proof(scenario, protocol, shape, items, deadline)) {
          for (String property : List.copyOf(proved)) {
            deadline.begin("proving " + property);
            if (Collections.disjoint(proved, properties) || !proof.proves(property)) {
              proved.remove(property);
            }
          }
          if (proved.isEmpty()) {
            return NONE;
          }
          if (items == room) {
            done.accept(proof, proved);
            defined = defined && (Encoding.isHandMade(scenario) || proof.provesDefined());
          }
        } catch (ModuleError | Val.Open.NotListable e) {
          // The module needs all of its memory at once, as for a function over it.
          return NONE;
        }
      }
    }
    return new Proofs(
        defined,
        Optional.of(
            new Bound.Proved(
                proved,
                shape.twoWay(),
                shape.positive(),
                scenario.pairs().stream()
                    .map(
                        ends ->
                            "from "
                                + scenario.network().format(ends.from())
                                + " to "
                                + scenario.network().format(ends.to()))
                    .toList(),
                room,
                Bound.Powers.natures(scenario),
                digest)));
  }
}
