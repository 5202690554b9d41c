package hopcheck.protocol.conservation;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Machine;
import hopcheck.protocol.Machine.Deed;
import hopcheck.protocol.Value;
import hopcheck.protocol.conservation.ConservationSystem.Verb;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The steps of a {@link ConservationSystem}: as the language has them, as the model does, and at
 * random.
 */
final class Deeds {
  private static final String COUNTERS = "counters";

  private final Scale scale;
  private final Network network;
  private final Machine.Cast cast;
  private final Map<List<Object>, Integer> spent = new HashMap<>();

  /** How keen a random run is on each verb. */
  private final Map<Verb, Integer> odds = new EnumMap<>(Verb.class);

  Deeds(Scale scale, Network network, Machine.Cast cast) {
    this.scale = scale;
    this.network = network;
    this.cast = cast;
  }

  static Verb verb(Deed deed) {
    Verb verb = Words.choose("step", deed.verb(), Verb.values());
    if (deed.actor().isPresent() == (verb == Verb.TICK || verb == Verb.SETTLE)) {
      throw new BadValue(
          "'"
              + deed.verb()
              + "' is written "
              + (deed.actor().isPresent() ? "alone" : "after a node"));
    }
    return verb;
  }

  /** As the model has it. Refuses details that do not belong. */
  Value.Fields step(Deed deed) {
    Verb verb = verb(deed);
    Value.Fields step = Value.fields(Map.of("action", Value.of(verb.action)));
    step = deed.actor().isPresent() ? step.with("node", Value.of(deed.actor().get())) : step;
    List<String> fields = deed.details().stream().map(Edit::field).toList();
    if (verb == Verb.CHOOSES && fields.equals(List.of(ConservationSystem.PATH))) {
      List<NodeId> path = deed.details().get(0).nodes();
      if (!isPath(path) || !deed.actor().equals(Optional.of(path.get(0)))) {
        throw new BadValue("this is no loop-free path from this source to its target");
      }
      return step.with(ConservationSystem.PATH, Value.sequence(path, Value::of));
    } else if (verb == Verb.FORGES && fields.equals(List.of(ConservationAdversary.AUTHOR))) {
      NodeId author = network.find(deed.details().get(0).value());
      if (!forgeable(deed.actor().orElseThrow()).contains(author)) {
        throw new BadValue(
            "the author must be a correct node, and have a correct neighbour that hears the forger");
      }
      return step.with(ConservationAdversary.AUTHOR, Value.of(author));
    } else if (verb == Verb.CLAIMS && Counters.NAMES.containsAll(fields)) {
      return step.with(
          COUNTERS,
          Value.set(
              counters(deed.actor().orElseThrow(), deed.details()).entrySet(),
              e -> claim(e.getKey(), Counters.of(e.getValue()))));
    } else if (!fields.isEmpty() || verb == Verb.CHOOSES || verb == Verb.FORGES) {
      throw new BadValue(
          "these are not the details of this step",
          "'chooses' has a path, 'forges' an author, and 'claims' counters");
    }
    return step;
  }

  static Deed deed(Value step) {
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
    return new Deed(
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
          default -> edits(counters, false);
        });
  }

  static List<Value.Fields> shapes() {
    NodeId anyone = new NodeId("");
    return Arrays.stream(Verb.values())
        .map(
            verb -> {
              Value.Fields bare = Value.fields(Map.of("action", Value.of(verb.action)));
              Value.Fields step = bare.with("node", Value.of(anyone));
              return switch (verb) {
                case TICK, SETTLE -> bare;
                case CHOOSES ->
                    step.with(ConservationSystem.PATH, Value.sequence(List.of(anyone), Value::of));
                case FORGES -> step.with(ConservationAdversary.AUTHOR, Value.of(anyone));
                case CLAIMS ->
                    step.with(
                        COUNTERS, Value.set(List.of(anyone), peer -> claim(peer, Counters.ZERO)));
                default -> step;
              };
            })
        .toList();
  }

  /** Edits that set every counter of a node: to 0, unless these name it. */
  List<Edit> inFull(NodeId node, List<Edit> some) {
    return edits(counters(node, some), true);
  }

  /** The counters that are not 0, for a story. */
  static String tell(Advert advert, Network network) {
    List<String> links = new ArrayList<>();
    for (Advert.Entry entry : advert.entries()) {
      long[] six = entry.own().counters().toArray();
      String counted =
          IntStream.range(0, six.length)
              .filter(i -> six[i] > 0)
              .mapToObj(i -> Counters.NAMES.get(i) + " " + six[i])
              .collect(Collectors.joining(", "));
      if (!counted.isEmpty()) {
        links.add(counted + " with " + network.path(List.of(entry.peer())));
      }
    }
    return links.isEmpty() ? "no traffic" : String.join("; ", links);
  }

  /**
   * It knows no attack.
   *
   * @param agreed the counters of a node that would agree with those of its peer
   */
  Optional<Deed> draw(
      RandomGenerator random,
      BiPredicate<Verb, Optional<NodeId>> possible,
      BiFunction<NodeId, NodeId, Counters> agreed) {
    List<Deed> choices = new ArrayList<>();
    for (Verb verb : Verb.values()) {
      int weight =
          odds.computeIfAbsent(
              verb,
              v ->
                  1
                      << random.nextInt(
                          v == Verb.TICK || v == Verb.SETTLE ? 4 : v == Verb.FORGES ? 1 : 8));
      Stream<Optional<NodeId>> actors =
          verb == Verb.TICK || verb == Verb.SETTLE
              ? Stream.of(Optional.empty())
              : network.nodes().stream().map(Optional::of);
      actors
          .filter(actor -> possible.test(verb, actor))
          .flatMap(
              actor ->
                  actor
                      .map(node -> details(verb, node, random, agreed))
                      .orElse(Optional.of(List.of()))
                      .stream()
                      .map(details -> new Deed(actor, Words.of(verb), details)))
          .forEach(deed -> choices.addAll(Collections.nCopies(weight, deed)));
    }
    Optional<Deed> chosen = pick(choices, random);
    chosen.ifPresent(deed -> spent.merge(List.of(deed.actor(), deed.verb()), 1, Integer::sum));
    return chosen;
  }

  private Optional<List<Edit>> details(
      Verb verb, NodeId node, RandomGenerator random, BiFunction<NodeId, NodeId, Counters> agreed) {
    if (verb == Verb.CHOOSES) {
      return pick(scale.paths().stream().filter(path -> path.get(0).equals(node)).toList(), random)
          .map(path -> List.of(Edit.of(ConservationSystem.PATH, path.toArray())));
    } else if (verb != Verb.CLAIMS && verb != Verb.FORGES) {
      return Optional.of(List.of());
    }
    Machine.Cheater cheater = Objects.requireNonNull(cast.cheaters().get(node));
    ToIntFunction<Verb> used = v -> spent.getOrDefault(List.of(Optional.of(node), Words.of(v)), 0);
    if (used.applyAsInt(Verb.CLAIMS) + used.applyAsInt(Verb.FORGES) >= cheater.packets()
        || random.nextInt(4) > 0) {
      return Optional.empty();
    } else if (verb == Verb.FORGES) {
      return pick(used.applyAsInt(verb) < cheater.edits() ? forgeable(node) : List.of(), random)
          .map(author -> List.of(Edit.of(ConservationAdversary.AUTHOR, author)));
    }
    Map<NodeId, long[]> counters = new TreeMap<>();
    network
        .neighbours(node)
        .forEach(peer -> counters.put(peer, agreed.apply(node, peer).toArray()));
    while (random.nextInt(3) > 0 && !counters.isEmpty()) {
      long[] six = pick(List.copyOf(counters.values()), random).orElseThrow();
      int index = random.nextInt(six.length);
      six[index] = Math.max(0, six[index] + random.nextInt(-3, 4));
    }
    return Optional.of(edits(counters, false));
  }

  /** Operator Forgeable. */
  private List<NodeId> forgeable(NodeId cheater) {
    Predicate<NodeId> correct = node -> !cast.cheaters().containsKey(node);
    return network.neighbours(cheater).stream()
        .filter(correct)
        .flatMap(hearer -> network.neighbours(hearer).stream())
        .filter(correct)
        .distinct()
        .toList();
  }

  private boolean isPath(List<NodeId> path) {
    return path.size() > 1
        && Set.copyOf(path).size() == path.size()
        && cast.pairs().contains(new Arc(path.get(0), path.get(path.size() - 1)))
        && IntStream.range(1, path.size())
            .allMatch(i -> network.has(new Arc(path.get(i - 1), path.get(i))));
  }

  private Map<NodeId, long[]> counters(NodeId node, List<Edit> edits) {
    Map<NodeId, long[]> counters = new TreeMap<>();
    network.neighbours(node).forEach(peer -> counters.put(peer, Counters.ZERO.toArray()));
    for (Edit edit : edits) {
      ConservationAdversary.amounts(edit, network)
          .forEach(
              (peer, amount) ->
                  Optional.ofNullable(counters.get(peer))
                          .orElseThrow(
                              () -> new BadValue("a step has counters for neighbours alone"))[
                          Counters.NAMES.indexOf(edit.field())] =
                      amount);
    }
    return counters;
  }

  private static List<Edit> edits(Map<NodeId, long[]> counters, boolean withZeros) {
    return IntStream.range(0, Counters.NAMES.size())
        .mapToObj(
            i ->
                Edit.of(
                    Counters.NAMES.get(i),
                    counters.entrySet().stream()
                        .filter(e -> withZeros || e.getValue()[i] > 0)
                        .flatMap(e -> Stream.<Object>of(e.getKey(), e.getValue()[i]))
                        .toArray()))
        .filter(edit -> !edit.values().isEmpty())
        .toList();
  }

  private static Value claim(NodeId peer, Counters counters) {
    return Value.fields(Map.of("peer", Value.of(peer), COUNTERS, counters.describe()));
  }

  private static <T> Optional<T> pick(List<T> choices, RandomGenerator random) {
    return choices.isEmpty()
        ? Optional.empty()
        : Optional.of(choices.get(random.nextInt(choices.size())));
  }
}
