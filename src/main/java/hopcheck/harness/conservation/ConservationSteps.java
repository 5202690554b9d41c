package hopcheck.harness.conservation;

import hopcheck.harness.Edit;
import hopcheck.harness.MonitorDeployment;
import hopcheck.harness.Step;
import hopcheck.harness.Value;
import hopcheck.harness.conservation.ConservationSystem.Verb;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.conservation.Advert;
import hopcheck.protocol.conservation.Counters;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Translates the steps of a {@link ConservationSystem} between the scenario language and the model.
 */
record ConservationSteps(
    ModelUnits units,
    Network network,
    List<Arc> pairs,
    Map<NodeId, MonitorDeployment.Powers> adversaries) {
  private static final String COUNTERS = "counters";

  MonitorDeployment.Powers powers(NodeId adversary) {
    return Objects.requireNonNull(adversaries.get(adversary));
  }

  static Verb verb(Step.Action action) {
    Verb verb = Words.choose("step", action.verb(), Verb.values());
    if (action.actor().isPresent() == (verb == Verb.TICK || verb == Verb.SETTLE)) {
      throw new BadValue(
          "'"
              + action.verb()
              + "' is written "
              + (action.actor().isPresent() ? "alone" : "after a node"));
    }
    return verb;
  }

  /** The step as the model has it. Refuses details that do not belong to its verb. */
  Value.Fields toModel(Step.Action action) {
    Verb verb = verb(action);
    Value.Fields step = Value.action(verb.action);
    step = action.actor().isPresent() ? step.with("node", Value.of(action.actor().get())) : step;
    List<String> fields = action.details().stream().map(Edit::field).toList();
    if (verb == Verb.CHOOSES && fields.equals(List.of(ConservationSystem.PATH))) {
      List<NodeId> path = action.details().get(0).nodes();
      if (!isPath(path) || !action.actor().equals(Optional.of(path.get(0)))) {
        throw new BadValue("this is no loop-free path from this source to its target");
      }
      return step.with(ConservationSystem.PATH, Value.sequence(path, Value::of));
    } else if (verb == Verb.FORGES && fields.equals(List.of(ConservationAdversary.AUTHOR))) {
      NodeId author = network.find(action.details().get(0).value());
      if (!forgeable(action.actor().orElseThrow()).contains(author)) {
        throw new BadValue(
            "the author must be a correct node, and have a correct neighbour that hears the forger");
      }
      return step.with(ConservationAdversary.AUTHOR, Value.of(author));
    } else if (verb == Verb.MISROUTES && fields.equals(List.of(ConservationSystem.TO))) {
      return step.with(
          ConservationSystem.TO, Value.of(network.find(action.details().get(0).value())));
    } else if (verb == Verb.CLAIMS && ConservationAdversary.COUNTERS.containsAll(fields)) {
      return step.with(
          COUNTERS,
          Value.set(
              counters(action.actor().orElseThrow(), action.details()).entrySet(),
              e -> claim(e.getKey(), Counters.of(e.getValue()))));
    } else if (!fields.isEmpty()
        || verb == Verb.CHOOSES
        || verb == Verb.FORGES
        || verb == Verb.MISROUTES) {
      throw new BadValue(
          "these are not the details of this step",
          "'chooses' has a path, 'forges' an author, 'misroutes' a node 'to', and 'claims' counters");
    }
    return step;
  }

  static Step.Action fromModel(Value step) {
    Map<String, Value> fields = ((Value.Fields) step).fields();
    Verb verb =
        Arrays.stream(Verb.values())
            .filter(v -> v.action.equals(step.get("action").toString()))
            .findFirst()
            .orElseThrow();
    Map<NodeId, long[]> counters = new TreeMap<>();
    for (Value claim : verb == Verb.CLAIMS ? step.get(COUNTERS).elements() : List.<Value>of()) {
      counters.put(
          claim.get("peer").node(),
          claim.get(COUNTERS).elements().stream().mapToLong(Value::number).toArray());
    }
    return new Step.Action(
        Optional.ofNullable(fields.get("node")).map(Value::node),
        Words.of(verb),
        switch (verb) {
          case CHOOSES ->
              List.of(
                  Edit.of(
                      ConservationSystem.PATH,
                      step.get(ConservationSystem.PATH).elements().toArray()));
          case FORGES ->
              List.of(
                  Edit.of(ConservationAdversary.AUTHOR, step.get(ConservationAdversary.AUTHOR)));
          case MISROUTES ->
              List.of(Edit.of(ConservationSystem.TO, step.get(ConservationSystem.TO)));
          default -> edits(counters, false);
        });
  }

  static List<Value.Fields> examples() {
    return Stream.of(Verb.values()).map(ConservationSteps::example).toList();
  }

  private static Value.Fields example(Verb verb) {
    NodeId anyone = new NodeId("");
    Value.Fields step = Value.action(verb.action).with("node", Value.of(anyone));
    return switch (verb) {
      case TICK, SETTLE -> Value.action(verb.action);
      case CHOOSES ->
          step.with(ConservationSystem.PATH, Value.sequence(List.of(anyone), Value::of));
      case FORGES -> step.with(ConservationAdversary.AUTHOR, Value.of(anyone));
      case CLAIMS ->
          step.with(COUNTERS, Value.set(List.of(anyone), peer -> claim(peer, Counters.ZERO)));
      case MISROUTES -> step.with(ConservationSystem.TO, Value.of(anyone));
      default -> step;
    };
  }

  /** Edits that set every counter of a node: as the given edits say, and otherwise to 0. */
  List<Edit> inFull(NodeId node, List<Edit> some) {
    return edits(counters(node, some), true);
  }

  /** The counters that are not 0, for a story. */
  static String format(Advert advert, Network network) {
    List<String> links = new ArrayList<>();
    for (Advert.Entry entry : advert.entries()) {
      long[] six = entry.own().counters().toArray();
      String counted =
          IntStream.range(0, six.length)
              .filter(i -> six[i] > 0)
              .mapToObj(i -> ConservationAdversary.COUNTERS.get(i) + " " + six[i])
              .collect(Collectors.joining(", "));
      if (!counted.isEmpty()) {
        links.add(counted + " with " + network.format(entry.peer()));
      }
    }
    return links.isEmpty() ? "no traffic" : String.join("; ", links);
  }

  /**
   * The correct nodes whose advertisements an adversary could try to forge: those next to one of
   * its correct neighbours. TLA+ operator Forgeable.
   */
  List<NodeId> forgeable(NodeId adversary) {
    Predicate<NodeId> correct = node -> !adversaries.containsKey(node);
    return network.neighbours(adversary).stream()
        .filter(correct)
        .flatMap(hearer -> network.neighbours(hearer).stream())
        .filter(correct)
        .distinct()
        .toList();
  }

  private boolean isPath(List<NodeId> path) {
    return path.size() > 1
        && Set.copyOf(path).size() == path.size()
        && pairs.contains(new Arc(path.get(0), path.get(path.size() - 1)))
        && IntStream.range(1, path.size())
            .allMatch(i -> network.has(new Arc(path.get(i - 1), path.get(i))));
  }

  private Map<NodeId, long[]> counters(NodeId node, List<Edit> edits) {
    Map<NodeId, long[]> counters = new TreeMap<>();
    network.neighbours(node).forEach(peer -> counters.put(peer, Counters.ZERO.toArray()));
    for (Edit edit : edits) {
      for (Map.Entry<NodeId, Long> amount :
          ConservationAdversary.amounts(edit, network).entrySet()) {
        long[] six = counters.get(amount.getKey());
        if (six == null) {
          throw new BadValue("a step has counters for neighbours alone");
        }
        six[ConservationAdversary.COUNTERS.indexOf(edit.field())] = amount.getValue();
      }
    }
    return counters;
  }

  /** An edit for each counter, which lists pairs of a neighbour and an amount. */
  static List<Edit> edits(Map<NodeId, long[]> counters, boolean withZeros) {
    List<Edit> edits = new ArrayList<>();
    for (int i = 0; i < ConservationAdversary.COUNTERS.size(); i++) {
      List<Object> values = new ArrayList<>();
      for (Map.Entry<NodeId, long[]> link : counters.entrySet()) {
        if (withZeros || link.getValue()[i] > 0) {
          values.addAll(List.of(link.getKey(), link.getValue()[i]));
        }
      }
      if (!values.isEmpty()) {
        edits.add(Edit.of(ConservationAdversary.COUNTERS.get(i), values.toArray()));
      }
    }
    return edits;
  }

  private static Value claim(NodeId peer, Counters counters) {
    return Value.fields(
        Map.of(
            "peer",
            Value.of(peer),
            COUNTERS,
            Value.sequence(counters.toList(), n -> Value.of(n.longValue()))));
  }
}
