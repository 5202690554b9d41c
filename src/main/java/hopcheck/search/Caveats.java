package hopcheck.search;

import hopcheck.harness.Route;
import hopcheck.harness.Step;
import hopcheck.harness.Value;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.result.Verdict;
import hopcheck.scenario.Adversary;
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
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What makes a "holds" say less than it seems to. */
final class Caveats {
  private Caveats() {}

  static List<String> of(
      Scenario scenario,
      Cases cases,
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
    Set<Step.Event> served =
        witnesses.values().stream()
            .flatMap(Set::stream)
            .map(route -> new Step.Discover(route.get("source").node(), route.get("target").node()))
            .collect(Collectors.toSet());
    for (Step.Event event : new LinkedHashSet<>(scenario.events())) {
      if (event instanceof Step.Discover barren && !served.contains(barren)) {
        Network network = scenario.network();
        caveats.add(
            "no route from %s to %s can ever be accepted"
                .formatted(network.name(barren.source()), network.name(barren.target())));
      }
    }
    caveats.addAll(
        cases
            .specification()
            .caveats(
                witnesses.values().stream().flatMap(Set::stream).toList(), Set.copyOf(holding)));
    caveats.addAll(passedOver(scenario, cases, witnesses, holding, trials));
    if (maySmuggle(scenario, cases) && Cases.edits(scenario) < 2) {
      caveats.add(
          "one adversary can disguise a reply and another restore it. With a lie in the request that takes 2 edits, so try 'edits 2' too");
    }
    if (!cases.specification().everyOrder()) {
      caveats.add("an attack that needs another order of delivery would be missed: try 'fuzz' too");
    }
    if (cases.skipsTimes()) {
      caveats.add(
          "an adversary's times are sampled, %s apart. An attack that needs a finer timing would be missed: try 'fuzz' too"
              .formatted(Dimension.TIME.print(Dimension.seconds(cases.stride()))));
    }
    caveats.addAll(ofAnySearch(scenario, trials));
    return caveats;
  }

  /** Those that do not depend on the engine. */
  static List<String> ofAnySearch(Scenario scenario, Trials trials) {
    List<String> caveats = new ArrayList<>();
    scenario
        .protocol()
        .draws(scenario.settings(), scenario.network())
        .forEach(
            drawn ->
                caveats.add(
                    "the search covers only the %s that seed %s draws"
                        .formatted(drawn, scenario.seed())));
    trials
        .failure()
        .ifPresent(why -> caveats.add("the scenario's own script could not be played: " + why));
    return caveats;
  }

  /** In a family each route belongs to its own network, which the trials do not keep. */
  private static List<String> passedOver(
      Scenario scenario,
      Cases cases,
      Map<Integer, Set<Value>> witnesses,
      List<String> holding,
      Trials trials) {
    Stream<String> played =
        cases
            .deployment(0)
            .passedOver(
                scenario.topology() instanceof Topology.Every ? List.of() : trials.routes(),
                holding)
            .stream();
    Stream<String> searched =
        new TreeMap<>(witnesses)
            .entrySet().stream()
                .flatMap(
                    entry ->
                        cases
                            .deployment(entry.getKey())
                            .passedOver(
                                entry.getValue().stream().flatMap(Caveats::listedRoute).toList(),
                                holding)
                            .stream());
    return Stream.concat(searched, played).limit(1).toList();
  }

  private static Stream<List<NodeId>> listedRoute(Value witness) {
    return ((Value.Fields) witness).has("nodes")
        ? Stream.of(Route.listedIn(witness))
        : Stream.empty();
  }

  private static boolean maySmuggle(Scenario scenario, Cases cases) {
    return !cases.deployment(0).credentials().isEmpty()
        && scenario.adversaries().size() > 1
        && !scenario.adversaries().stream().allMatch(a -> a.can(Adversary.Power.COLLUDE));
  }
}
