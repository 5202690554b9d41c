package hopcheck.search;

import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.result.Bound;
import hopcheck.result.Caveat;
import hopcheck.result.Reason;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Topology;
import hopcheck.sim.Attack;
import hopcheck.text.Words;
import hopcheck.tla.Cases;
import hopcheck.tla.Search;
import hopcheck.tla.TlcOptions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * TLC as an engine. It takes each case in turn, and limits the edits in an adversary's packets.
 *
 * @param reduced whether to search the model that leaves out needless interleavings
 */
record TlcEngine(Scenario scenario, TlcOptions options, boolean reduced, boolean secondOpinion)
    implements Engine {
  /** TLC's second opinion stops at so many states, which keeps it to a few seconds. */
  private static final long MOST_STATES_FOR_AN_OPINION = 2_000;

  /** With more nodes than this, TLC cannot even load the model in reasonable time. */
  static final int LARGEST_MODEL = 300;

  /** With more nodes than this, a search of a flood seldom ends within the default time. */
  private static final int LARGEST_FLOOD = 30;

  private static final int LARGEST_SMALL_NETWORK = 6;

  private static final String ADVICE =
      "Try a longer --timeout, fewer adversaries, '%s 1', or the part of the network around the adversary. 'fuzz' searches large networks at random";

  @Override
  public Map<String, String> files(List<String> properties) {
    return isListed()
        ? new Search(scenario, Cases.of(scenario), properties, reduced).plainFiles()
        : Map.of();
  }

  /** Why TLC would not get through a scenario of this size, if it would not. */
  Optional<Reason> tooLarge() {
    int nodes = scenario.network().nodes().size();
    boolean floods = scenario.deploy().specification().floods();
    if (nodes > (floods && options.timeout().isEmpty() ? LARGEST_FLOOD : LARGEST_MODEL)) {
      return Optional.of(
          new Reason.BeyondModel(
              "a network of %s is too large to check. Use 'fuzz' for a random search, or check the part around the adversary%s"
                  .formatted(
                      Words.count(nodes, "node"),
                      nodes > LARGEST_MODEL ? "" : ". To try anyway, give a --timeout")));
    }
    return isListed()
        ? Optional.empty()
        : Optional.of(
            new Reason.BeyondModel(
                "this family has too many networks for TLC, which takes each in turn"));
  }

  @Override
  public Outcome search(List<String> properties, Trials trials, Consumer<Attack> found) {
    Cases cases = Cases.of(scenario);
    // A family's search counts the cases that violate a property, even one that is settled.
    List<String> open =
        properties.stream().filter(p -> scenario.isFamily() || !trials.violates(p)).toList();
    Search search = new Search(scenario, cases, open, reduced).after(trials::violates, found);
    // With one worker, the attack on a small model is always the same.
    Optional<Reason> cutShort =
        secondOpinion
            ? search.runWithin(options, MOST_STATES_FOR_AN_OPINION)
            : search.run(looksSmall(cases) ? options.withDefaultWorkers(1) : options);

    Map<String, Integer> violating = new LinkedHashMap<>();
    List<String> cleared = new ArrayList<>();
    List<String> unreplayed = new ArrayList<>();
    for (String property : open) {
      int count = search.casesViolating(property).size();
      violating.put(property, Math.max(count, trials.violates(property) ? 1 : 0));
      if (cutShort.isEmpty() && !search.isReplayed(property)) {
        (count == 0 ? cleared : unreplayed).add(property);
      }
    }
    if (!unreplayed.isEmpty()) {
      cutShort =
          Optional.of(
              Reason.Disagreement.withJava(Words.list(unreplayed, "and"), search.whyNotReplayed()));
    }

    List<String> advice = new ArrayList<>(cases.specification().advice());
    advice.add(0, ADVICE.formatted(scenario.vocabulary().packets().get(0).limit()));
    List<Value> witnesses = search.witnesses().values().stream().flatMap(Set::stream).toList();
    List<Caveat> caveats = unwitnessed(cases, search.witnesses().size(), witnesses, cleared);
    exemptRoute(cases, search.witnesses(), cleared, trials).ifPresent(caveats::add);
    caveats.addAll(unsearched(cases, cleared));
    return new Outcome(
        Kind.TLC,
        Set.copyOf(cleared),
        Optional.empty(),
        search.attacks(),
        unreplayed,
        witnesses.isEmpty()
            ? Evidence.NONE
            : new Evidence(witnesses.size(), cases.specification().witnessSummary(witnesses)),
        new Extent(
            cases.size(),
            scenario.isFamily() ? violating : Map.of(),
            search.states(),
            search.ending().collision()),
        bounds(cases),
        caveats,
        cutShort.map(reason -> reason.advising(advice)));
  }

  private boolean isListed() {
    return !(scenario.topology() instanceof Topology.Every every) || every.isListed();
  }

  private boolean looksSmall(Cases cases) {
    return reduced
        && cases.size() == 1
        && scenario.network().nodes().size() <= LARGEST_SMALL_NETWORK
        && scenario.adversaries().size() <= 1
        && scenario.timeline().size() == 1;
  }

  private List<Bound> bounds(Cases cases) {
    List<Bound> bounds = new ArrayList<>();
    if (scenario.protocol().routing().isPresent()) {
      Bound.Order untimed =
          cases.specification().everyOrder() ? Bound.Order.EVERY : Bound.Order.ONE;
      bounds.add(
          Bound.Timeline.of(
              scenario,
              cases.size(),
              cases.timed() ? Bound.Order.BY_THE_CLOCK : untimed,
              cases.settles() ? Bound.Loss.WHILE_DOWN : Bound.Loss.AT_ANY_TIME));
    }
    cases.models().stream()
        .flatMap(model -> model.conditions().stream())
        .distinct()
        .forEach(text -> bounds.add(new Bound.OfModel(text)));
    if (scenario.adversaries().isEmpty()) {
      bounds.add(new Bound.NoAdversary());
      return bounds;
    }
    for (Adversary m : scenario.adversaries()) {
      bounds.add(new Bound.Powers(scenario, m, cases.isStrict(m), OptionalInt.of(m.edits())));
    }
    if (cases.timed()) {
      bounds.add(new Bound.SendingTimes(cases.stride()));
    }
    if (scenario.adversaries().size() > 1) {
      bounds.add(new Bound.EditsTogether(Cases.edits(scenario)));
    }
    cases.models().stream()
        .flatMap(model -> model.bounds().stream())
        .distinct()
        .forEach(text -> bounds.add(new Bound.OfModel(text)));
    return bounds;
  }

  /** Warnings for the cases, discoveries and properties that no accepted route has tested. */
  private List<Caveat> unwitnessed(
      Cases cases, int witnessedCases, List<Value> witnesses, List<String> cleared) {
    List<Caveat> caveats = new ArrayList<>();
    if (witnessedCases < cases.size()) {
      caveats.add(new Caveat.CasesWithNoRoute(cases.size() - witnessedCases));
    }
    Set<Arc> unserved = new LinkedHashSet<>(scenario.pairs());
    witnesses.forEach(
        route -> unserved.remove(new Arc(route.get("source").node(), route.get("target").node())));
    Network network = scenario.network();
    for (Arc ends : unserved) {
      caveats.add(new Caveat.NoRouteBetween(network.name(ends.from()), network.name(ends.to())));
    }
    Map<String, String> untested = new TreeMap<>(cases.specification().untested(witnesses));
    untested.keySet().retainAll(cleared);
    untested.forEach((property, why) -> caveats.add(new Caveat.NothingToJudge(property, why)));
    cases.specification().caveats(cleared).forEach(text -> caveats.add(new Caveat.OfModel(text)));
    return caveats;
  }

  /**
   * One accepted route to which a cleared property does not apply. The trials' routes are left out
   * for a family, as their networks are not kept.
   */
  private Optional<Caveat> exemptRoute(
      Cases cases, Map<Integer, Set<Value>> witnesses, List<String> cleared, Trials trials) {
    List<String> warnings = new ArrayList<>();
    new TreeMap<>(witnesses)
        .forEach(
            (index, values) -> {
              List<List<NodeId>> routes =
                  values.stream()
                      .filter(witness -> ((Value.Fields) witness).has("path"))
                      .map(witness -> witness.get("path").nodes())
                      .toList();
              warnings.addAll(
                  cases
                      .deployment(index)
                      .passedOver(cases.scenario(index).network(), routes, cleared));
            });
    if (!(scenario.topology() instanceof Topology.Every)) {
      warnings.addAll(cases.deployment(0).passedOver(scenario.network(), trials.routes(), cleared));
    }
    return warnings.stream().findFirst().map(Caveat.OfModel::new);
  }

  /** The kinds of attack that are known to lie outside this search. */
  private List<Caveat> unsearched(Cases cases, List<String> cleared) {
    List<Caveat> caveats = new ArrayList<>();
    if (!cases.deployment(0).credentials().isEmpty()
        && scenario.hasSeparateAdversaries()
        && Cases.edits(scenario) < 2) {
      caveats.add(Caveat.Unsearched.RESTORED_REPLY);
    }
    List<String> own =
        scenario.ownProperties().stream().map(OwnProperty::name).filter(cleared::contains).toList();
    if (!own.isEmpty() && !scenario.adversaries().isEmpty()) {
      caveats.add(new Caveat.OtherEdits(own));
    }
    if (!cases.specification().everyOrder()) {
      caveats.add(Caveat.Unsearched.OTHER_ORDERS);
    }

    if (cases.skipsTimes()) {
      caveats.add(new Caveat.SampledTimes(cases.stride()));
    }
    return caveats;
  }
}
