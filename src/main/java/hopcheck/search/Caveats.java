package hopcheck.search;

import hopcheck.harness.Route;
import hopcheck.harness.Setting;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.result.Verdict;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Topology;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import hopcheck.tla.Cases;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What makes a "holds" say less than it seems to. */
final class Caveats {
  private Caveats() {}

  static List<String> of(
      Scenario scenario,
      Cases cases,
      boolean reduced,
      Map<Integer, Set<Value>> witnesses,
      Map<String, Verdict> verdicts,
      Trials trials) {
    List<String> caveats = new ArrayList<>();
    List<String> holding =
        verdicts.keySet().stream().filter(p -> verdicts.get(p) == Verdict.HOLDS).toList();
    if (witnesses.size() < cases.size()) {
      caveats.add(
          "in "
              + Words.count(cases.size() - witnesses.size(), "case")
              + " no route can ever be accepted");
    }
    List<Value> routes = witnesses.values().stream().flatMap(Set::stream).toList();
    Set<Arc> unserved = new LinkedHashSet<>(scenario.pairs());
    routes.forEach(
        route -> unserved.remove(new Arc(route.get("source").node(), route.get("target").node())));
    Network network = scenario.network();
    for (Arc ends : unserved) {
      caveats.add(
          "no route from %s to %s can ever be accepted"
              .formatted(network.name(ends.from()), network.name(ends.to())));
    }
    caveats.addAll(cases.specification().caveats(routes, Set.copyOf(holding)));
    caveats.addAll(passedOver(scenario, cases, witnesses, holding, trials));
    if (maySmuggle(scenario, cases) && Cases.edits(scenario) < 2) {
      caveats.add(
          "one adversary can disguise a reply and another restore it. With a lie in the request that takes 2 edits, so try 'edits 2' too");
    }
    List<String> own =
        scenario.ownProperties().stream().map(OwnProperty::name).filter(holding::contains).toList();
    if (!own.isEmpty() && !scenario.adversaries().isEmpty()) {
      caveats.add(
          "TLC's edits and lies are chosen for the protocol's properties, so %s could still fail with others, or with more: try 'fuzz' too"
              .formatted(Words.list(own, "or")));
    }
    if (!cases.specification().everyOrder()) {
      caveats.add("an attack that needs another order of delivery would be missed: try 'fuzz' too");
    }
    if (reduced && !cases.models().get(0).replaced().isEmpty()) {
      caveats.add(
          "the search assumes that an action of the plug-in's module reads and changes only its own node's state. --unreduced does not");
    }
    if (cases.skipsTimes()) {
      caveats.add(
          "an adversary's times are sampled, %s apart. An attack that needs a finer timing would be missed: try 'fuzz' too"
              .formatted(Dimension.TIME.print(Dimension.seconds(cases.stride()))));
    }
    caveats.addAll(ofAnySearch(scenario, trials));
    return caveats;
  }

  /** The caveats that do not depend on the engine. */
  static List<String> ofAnySearch(Scenario scenario, Trials trials) {
    List<String> caveats = new ArrayList<>();
    for (String drawn : scenario.protocol().draws(scenario.settings(), scenario.network())) {
      caveats.add(
          "the search covers only the " + drawn + " that seed " + scenario.seed() + " draws");
    }
    if (scenario.settings().get(Setting.REPAIR)) {
      caveats.add(
          "the search covers the discoveries of the timeline, and neither the route errors nor the further discoveries of 'repair on'");
    }
    trials
        .failure()
        .ifPresent(why -> caveats.add("the scenario's own script could not be played: " + why));
    return caveats;
  }

  /**
   * One warning, if a property holds only because it does not apply to some accepted route. The
   * trials' routes are left out for a family, as their networks are not kept.
   */
  private static List<String> passedOver(
      Scenario scenario,
      Cases cases,
      Map<Integer, Set<Value>> witnesses,
      List<String> holding,
      Trials trials) {
    List<String> warnings = new ArrayList<>();
    for (int index : new TreeSet<>(witnesses.keySet())) {
      List<List<NodeId>> routes =
          witnesses.getOrDefault(index, Set.of()).stream()
              .filter(witness -> ((Value.Fields) witness).has("nodes"))
              .map(Route::listedIn)
              .toList();
      warnings.addAll(cases.deployment(index).passedOver(routes, holding));
    }
    if (!(scenario.topology() instanceof Topology.Every)) {
      warnings.addAll(cases.deployment(0).passedOver(trials.routes(), holding));
    }
    return warnings.stream().limit(1).toList();
  }

  /** Whether one adversary could hide an authenticator in a packet, for another to take out. */
  private static boolean maySmuggle(Scenario scenario, Cases cases) {
    return !cases.deployment(0).credentials().isEmpty()
        && scenario.adversaries().size() > 1
        && !scenario.adversaries().stream().allMatch(a -> a.can(Adversary.Power.COLLUDE));
  }
}
