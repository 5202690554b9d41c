package hopcheck.protocol.conservation;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Machine;
import hopcheck.protocol.Machine.Deed;
import hopcheck.protocol.Value;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The monitors of a run by steps: module FlowConservation. Each step is the action of its name. */
final class ConservationSystem implements Machine {
  static final String PATH = "path";

  /** A deed, and the model's name for it. */
  enum Verb {
    CHOOSES("choose"),
    EMITS("emit"),
    TICK("tick"),
    DROPS("drop"),
    DUPLICATES("duplicate"),
    ADVERTISES("advertise"),
    CLAIMS("claim"),
    FORGES("forge"),
    SETTLE("settle");

    final String action;

    Verb(String action) {
      this.action = action;
    }
  }

  private enum Load {
    NONE,
    REAL,
    DUPLICATE
  }

  private final Scale scale;
  private final Network network;
  private final Cast cast;
  private final ConservationMonitor judge;
  private final Accumulation accumulation = new Accumulation();
  private final Map<NodeId, ConservationNode> monitors = new TreeMap<>();
  private final Map<NodeId, Integer> advertisedAt = new HashMap<>();
  private final Deeds deeds;

  /** In the step at hand: who has raised distrust, and by which checks. */
  private final List<String> remarks = new ArrayList<>();

  private final SortedSet<Check> raised = new TreeSet<>();

  private List<NodeId> path = List.of();

  /** What is on each link of the path. */
  private final List<Load> wire = new ArrayList<>();

  private int now;
  private boolean over;
  private boolean settled;

  ConservationSystem(Scale scale, Network network, Cast cast) {
    this.scale = scale;
    this.network = network;
    this.cast = cast;
    judge = new ConservationMonitor(network, cast.cheaters().keySet(), scale.suspects());
    deeds = new Deeds(scale, network, cast);
    KeyDirectory keys = new KeyDirectory(1);
    for (NodeId id : network.nodes()) {
      monitors.put(
          id, new ConservationNode(id, scale.rules(), keys.keyringOf(id.text()), this::distrusts));
      network.neighbours(id).forEach(peer -> monitor(id).link(peer, true, 0));
    }
  }

  private void distrusts(NodeId observer, NodeId accused, Check by) {
    judge.distrusts(observer, accused, by);
    if (isCorrect(observer)) {
      raised.add(by);
      remarks.add(" %s distrusts %s by %s.".formatted(name(observer), name(accused), Words.of(by)));
    }
  }

  @Override
  public Taken take(Deed deed) {
    Verb verb = Deeds.verb(deed);
    Optional<String> obstacle = obstacle(verb, deed.actor());
    if (obstacle.isPresent()) {
      throw new BadValue(obstacle.get());
    }
    Value.Fields step = deeds.step(deed);
    remarks.clear();
    raised.clear();
    NodeId node = deed.actor().orElse(network.nodes().first());
    String sentence =
        switch (verb) {
          case CHOOSES -> choose(step.get(PATH).elements().stream().map(Value::node).toList());
          case EMITS -> {
            put(0, Load.REAL);
            yield name(node) + " sends a packet";
          }
          case TICK -> tick();
          case DROPS, DUPLICATES -> drop(node, verb == Verb.DROPS ? Load.NONE : Load.DUPLICATE);
          case ADVERTISES -> advertise(node);
          case CLAIMS -> claim(node, deed.details());
          case FORGES -> forge(node, step.get(ConservationAdversary.AUTHOR).node());
          case SETTLE -> settle();
        };
    String verdict =
        !raised.isEmpty()
            ? Words.of(raised.first())
            : verb == Verb.FORGES && !over ? Words.of(Check.ADVERT_SIGNATURE) : "ok";
    return new Taken(
        step,
        verdict,
        sentence + "." + remarks.stream().distinct().collect(Collectors.joining()),
        switch (verb) {
          case EMITS -> List.of(path.get(1));
          case ADVERTISES, CLAIMS, FORGES -> network.neighbours(node);
          default -> List.of();
        });
  }

  /** Why this step cannot be taken now. */
  private Optional<String> obstacle(Verb verb, Optional<NodeId> actor) {
    NodeId node = actor.orElse(network.nodes().first());
    int hop = path.indexOf(node);
    String why =
        over
            ? "the run is over"
            : path.isEmpty() != (verb == Verb.CHOOSES)
                ? "the first step, and no other, is that a source 'chooses' its path"
                : switch (verb) {
                  case CHOOSES -> "";
                  case EMITS ->
                      hop == 0 && now < scale.packets() && wire.get(0) == Load.NONE
                          ? ""
                          : "the source emits once in each of the first "
                              + Words.count(scale.packets(), "tick");
                  case TICK ->
                      now == scale.horizon(path)
                          ? "the clock has run out"
                          : correct()
                              .filter(v -> age(v) >= Scale.PERIOD)
                              .findFirst()
                              .map(v -> name(v) + " must advertise first")
                              .orElse("");
                  case DROPS, DUPLICATES ->
                      isCorrect(node) || hop < 0 || wire.get(hop) != Load.REAL
                          ? "this is no cheater with a packet to forward"
                          : verb == Verb.DUPLICATES
                                  && !Objects.requireNonNull(cast.cheaters().get(node)).duplicates()
                              ? "this needs 'can duplicate'"
                              : "";
                  case ADVERTISES ->
                      !isCorrect(node)
                          ? "a cheater 'claims' its counters"
                          : age(node) == 0 ? "a tick must pass first" : "";
                  case CLAIMS, FORGES -> isCorrect(node) ? "only a cheater can do this" : "";
                  case SETTLE ->
                      now < scale.horizon(path)
                          ? "the run ends after " + Words.count(scale.horizon(path), "tick")
                          : "";
                };
    return Optional.of(why).filter(text -> !text.isEmpty());
  }

  private String choose(List<NodeId> chosen) {
    path = chosen;
    wire.addAll(Collections.nCopies(path.size() - 1, Load.NONE));
    return "Data will take " + network.path(path);
  }

  private void put(int hop, Load load) {
    wire.set(hop, load);
    monitor(path.get(hop)).sent(path.get(hop + 1), 1, hop == 0, hop == wire.size() - 1);
  }

  private String tick() {
    List<String> reached = new ArrayList<>();
    for (int hop = wire.size() - 1; hop >= 0; hop--) {
      Load load = wire.set(hop, Load.NONE);
      if (load != Load.NONE) {
        reached.add(0, name(path.get(hop + 1)));
        monitor(path.get(hop + 1)).received(path.get(hop), 1, hop == 0, hop == wire.size() - 1);
        if (hop < wire.size() - 1) {
          put(hop + 1, load);
        }
      }
    }
    return "Tick "
        + ++now
        + (reached.isEmpty() ? "" : ": a packet reaches " + Words.list(reached, "and"));
  }

  private String drop(NodeId cheater, Load instead) {
    wire.set(path.indexOf(cheater), instead);
    judge.dropped(cheater, 1);
    return name(cheater)
        + " drops the packet"
        + (instead == Load.NONE ? "" : ", and sends a duplicate in its place");
  }

  private String advertise(NodeId node) {
    Advert advert = monitor(node).advertise(now).newest();
    for (Advert.Entry entry : advert.entries()) {
      NodeId peer = entry.peer();
      if (isCorrect(peer)
          && !accumulation.holds(
              node,
              entry,
              monitor(peer).peer(node).fresh.peek(),
              underWay(node, peer),
              (long) age(peer) + scale.slack())) {
        judge
            .violations()
            .putIfAbsent(
                Accumulation.NAME,
                "the balances that %s has accumulated with %s are not those of Theorem 1"
                    .formatted(name(node), name(peer)));
      }
    }
    broadcast(node, advert);
    return name(node) + " advertises " + Deeds.tell(advert, network);
  }

  /** Operator UnderWay. */
  private Balances underWay(NodeId near, NodeId far) {
    Balances balances = new Balances();
    for (int hop = 0; hop < wire.size() && scale.slack() > 0; hop++) {
      Meter meter = new Meter();
      meter.sent(wire.get(hop) == Load.NONE ? 0 : 1, hop == 0, hop == wire.size() - 1);
      if (path.subList(hop, hop + 2).equals(List.of(near, far))) {
        balances.add(meter.read());
      } else if (path.subList(hop, hop + 2).equals(List.of(far, near))) {
        balances.subtract(meter.read());
      }
    }
    return balances;
  }

  private String claim(NodeId cheater, List<Edit> counters) {
    Advert honest = monitor(cheater).advertise(now).newest();
    Advert lie = forger(cheater).edit(honest, deeds.inFull(cheater, counters));
    broadcast(cheater, lie);
    return name(cheater) + " advertises " + Deeds.tell(lie, network);
  }

  /** It shows a packet that the author never passed on. One that is believed ends the run. */
  private String forge(NodeId cheater, NodeId author) {
    List<Edit> edits =
        deeds.inFull(author, List.of(Edit.of("i-in", network.neighbours(author).get(0), 1)));
    Advert forgery =
        forger(cheater)
            .edit(new Advert(author, monitor(author).number() + 1, List.of(), Bytes.NONE), edits);
    for (NodeId hearer : network.neighbours(cheater)) {
      over |=
          isCorrect(hearer)
              && monitor(hearer).receive(new Advert.Batch(List.of(forgery)), now).isEmpty();
    }
    return "%s forges an advertisement in which %s admits a drop"
        .formatted(name(cheater), name(author));
  }

  private String settle() {
    settled = true;
    over = true;
    correct()
        .forEach(
            node ->
                network.neighbours(node).stream()
                    .filter(m -> !isCorrect(m))
                    .forEach(monitor(node)::giveUpOn));
    judge.settle(cheater -> scale.tolerance(network, cheater), "packet");
    return "Nothing more is sent";
  }

  private void broadcast(NodeId node, Advert advert) {
    advertisedAt.put(node, now);
    network
        .neighbours(node)
        .forEach(hearer -> monitor(hearer).receive(new Advert.Batch(List.of(advert)), now));
  }

  @Override
  public Optional<Deed> draw(RandomGenerator random) {
    return deeds.draw(
        random,
        (verb, actor) -> obstacle(verb, actor).isEmpty(),
        (node, peer) -> monitor(peer).peer(node).unconfirmed.peek().mirror());
  }

  @Override
  public Deed translate(Value step) {
    return Deeds.deed(step);
  }

  @Override
  public List<Value.Fields> shapes() {
    return Deeds.shapes();
  }

  @Override
  public Map<NodeId, Value.Fields> states() {
    return correct().collect(Collectors.toMap(node -> node, node -> monitor(node).state()));
  }

  @Override
  public Map<String, String> violations() {
    return judge.violations();
  }

  @Override
  public Set<String> unjudged() {
    return settled ? Set.of() : Set.of(ConservationMonitor.DETECTION);
  }

  @Override
  public List<String> caveats() {
    return judge.caveats();
  }

  @Override
  public SortedMap<NodeId, Long> distrust() {
    return judge.distrust();
  }

  private ConservationAdversary forger(NodeId cheater) {
    return new ConservationAdversary(cheater, monitor(cheater).signer(), network);
  }

  private int age(NodeId node) {
    return now - advertisedAt.getOrDefault(node, 0);
  }

  private ConservationNode monitor(NodeId node) {
    return Objects.requireNonNull(monitors.get(node));
  }

  private boolean isCorrect(NodeId node) {
    return !cast.cheaters().containsKey(node);
  }

  private Stream<NodeId> correct() {
    return network.nodes().stream().filter(this::isCorrect);
  }

  private String name(NodeId node) {
    return network.path(List.of(node));
  }
}
