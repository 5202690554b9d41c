package hopcheck.smt;

import hopcheck.scenario.Scenario;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * One row of the table of protocols that the solver covers. It holds the protocol's model, and what
 * a search needs to know before it builds that model.
 *
 * @param gainsByAMadeUpQuery whether a scenario's adversaries could gain anything by sending a
 *     query that no source has asked
 * @param drawsAtRandom whether a scenario draws values for its links from the seed. The values of
 *     one link then depend on which other links exist
 * @param exemptions the properties that do not apply to a route that is {@link Runs#isExempt}
 * @param hasMetrics whether a route's metric is an unknown of its own, and not its number of hops
 * @param largestWithAMadeUpQuery up to this {@link Instance#size}, that search takes seconds and
 *     not minutes
 * @param mostCounted the most networks among which to count those with an attack
 */
record Encoding(
    Function<Instance, Runs<?>> model,
    Predicate<Scenario> gainsByAMadeUpQuery,
    Predicate<Scenario> drawsAtRandom,
    Set<String> exemptions,
    boolean hasMetrics,
    int mostCounted,
    int largestWithAMadeUpQuery) {

  static final Map<String, Encoding> BY_PROTOCOL =
      Map.of(
          "srp",
          new Encoding(
              Srp::new,
              SourceRoute::gainsByAMadeUpQuery,
              any -> false,
              Set.of(),
              false,
              Scenario.MOST_CASES,
              64),
          "srp-qos",
          new Encoding(
              SrpQos::new,
              SourceRoute::gainsByAMadeUpQuery,
              SrpQos::measuresAtRandom,
              SrpQos.NEED_TRUE_METRICS,
              true,
              Scenario.MOST_CASES,
              64),
          "dv-srp",
          new Encoding(
              DvSrp::new,
              DvSrp::gainsByAMadeUpQuery,
              any -> false,
              Set.of(),
              false,
              DvSrp.MOST_COUNTED,
              64));

  /** Any protocol that a module defines. */
  private static final Encoding OF_A_MODULE =
      new Encoding(
          ModuleRuns::new,
          scenario -> !scenario.adversaries().isEmpty(),
          any -> false,
          Set.of(),
          true,
          DvSrp.MOST_COUNTED,
          128);

  /**
   * Whether the protocol is built in, so that any model of it is made by hand and not read from a
   * module.
   */
  static boolean isHandMade(Scenario scenario) {
    return scenario.protocol().files().isEmpty();
  }

  static Encoding of(Scenario scenario) {
    return isHandMade(scenario)
        ? Objects.requireNonNull(BY_PROTOCOL.get(scenario.vocabulary().name()))
        : OF_A_MODULE;
  }
}
