package hopcheck.harness.conservation;

import hopcheck.harness.Edit;
import hopcheck.harness.MonitorDeployment;
import hopcheck.harness.Step;
import hopcheck.harness.conservation.ConservationSystem.Verb;
import hopcheck.network.NodeId;
import hopcheck.protocol.conservation.Counters;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** Draws the steps of a random run of a {@link ConservationSystem}, with no attack strategy. */
final class RandomActions {
  private final ConservationSteps steps;
  private final RandomGenerator random;
  private final BiPredicate<Verb, Optional<NodeId>> possible;
  private final Function<NodeId, List<NodeId>> strays;
  private final BiFunction<NodeId, NodeId, Counters> agreed;
  private final List<Step.Action> drawn = new ArrayList<>();

  /**
   * The weight of each verb in this run's draws. The weights are random too, so that some runs are
   * mostly drops and others mostly claims.
   */
  private final Map<Verb, Integer> odds = new EnumMap<>(Verb.class);

  /** The last argument gives the counters of a node that would agree with those of its peer. */
  RandomActions(
      ConservationSteps steps,
      RandomGenerator random,
      BiPredicate<Verb, Optional<NodeId>> possible,
      Function<NodeId, List<NodeId>> strays,
      BiFunction<NodeId, NodeId, Counters> agreed) {
    this.strays = strays;
    this.steps = steps;
    this.random = random;
    this.possible = possible;
    this.agreed = agreed;
  }

  /** A step that can be taken now, unless the run is over. */
  Optional<Step.Action> draw() {
    List<Step.Action> choices = new ArrayList<>();
    for (Verb verb : Verb.values()) {
      if (verb == Verb.MISROUTES
          && steps.adversaries().values().stream().noneMatch(MonitorDeployment.Powers::misroutes)) {
        continue;
      }
      boolean global = verb == Verb.TICK || verb == Verb.SETTLE;
      int weight =
          odds.computeIfAbsent(
              verb, v -> 1 << random.nextInt(global ? 4 : v == Verb.FORGES ? 1 : 8));
      List<Optional<NodeId>> actors =
          global
              ? List.of(Optional.empty())
              : steps.network().nodes().stream().map(Optional::of).toList();
      for (Optional<NodeId> actor : actors) {
        if (possible.test(verb, actor)) {
          details(verb, actor)
              .ifPresent(
                  details ->
                      choices.addAll(
                          Collections.nCopies(
                              weight, new Step.Action(actor, Words.of(verb), details))));
        }
      }
    }
    Optional<Step.Action> chosen = pick(choices);
    chosen.ifPresent(drawn::add);
    return chosen;
  }

  /** Draws the details of a step. It is empty if this node is not to take the step now. */
  private Optional<List<Edit>> details(Verb verb, Optional<NodeId> actor) {
    if (verb == Verb.MISROUTES) {
      return pick(strays.apply(actor.orElseThrow()))
          .map(to -> List.of(Edit.of(ConservationSystem.TO, to)));
    } else if (verb != Verb.CHOOSES && verb != Verb.CLAIMS && verb != Verb.FORGES) {
      return Optional.of(List.of());
    }
    NodeId node = actor.orElseThrow();
    if (verb == Verb.CHOOSES) {
      return pick(steps.units().paths().stream().filter(path -> path.get(0).equals(node)).toList())
          .map(path -> List.of(Edit.of(ConservationSystem.PATH, path.toArray())));
    } else if (used(node, Verb.CLAIMS) + used(node, Verb.FORGES) >= steps.powers(node).packets()
        || random.nextInt(4) > 0) {
      return Optional.empty();
    } else if (verb == Verb.FORGES) {
      return pick(used(node, verb) < steps.powers(node).edits() ? steps.forgeable(node) : List.of())
          .map(author -> List.of(Edit.of(ConservationAdversary.AUTHOR, author)));
    }
    Map<NodeId, long[]> counters = new TreeMap<>();
    steps
        .network()
        .neighbours(node)
        .forEach(peer -> counters.put(peer, agreed.apply(node, peer).toArray()));
    while (random.nextInt(3) > 0 && !counters.isEmpty()) {
      long[] six = pick(List.copyOf(counters.values())).orElseThrow();
      int index = random.nextInt(six.length);
      six[index] = Math.max(0, six[index] + random.nextInt(-3, 4));
    }
    return Optional.of(ConservationSteps.edits(counters, false));
  }

  private long used(NodeId node, Verb verb) {
    return drawn.stream()
        .filter(
            action ->
                action.actor().equals(Optional.of(node)) && action.verb().equals(Words.of(verb)))
        .count();
  }

  private <T> Optional<T> pick(List<T> choices) {
    return choices.isEmpty()
        ? Optional.empty()
        : Optional.of(choices.get(random.nextInt(choices.size())));
  }
}
