package hopcheck.harness.conservation;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.harness.Deployment;
import hopcheck.harness.Edit;
import hopcheck.harness.Execution;
import hopcheck.harness.MonitorDeployment;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.Records;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.harness.TransitionSystem;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.conservation.Advert;
import hopcheck.protocol.conservation.Balances;
import hopcheck.protocol.conservation.Check;
import hopcheck.protocol.conservation.ConservationNode;
import hopcheck.protocol.conservation.Meter;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Flow conservation in a run by steps, as spec/FlowConservation.tla has it: one flow on one path,
 * and a clock that counts ticks. Each step is the action of the same name.
 */
final class ConservationSystem implements TransitionSystem, Execution {
  static final String PATH = "path";
  static final String TO = "to";

  /** The verb of a step in a script, with the model's name for that action. */
  enum Verb {
    CHOOSES("choose"),
    EMITS("emit"),
    TICK("tick"),
    DROPS("drop"),
    DUPLICATES("duplicate"),
    MISROUTES("misroute"),
    ADVERTISES("advertise"),
    CLAIMS("claim"),
    FORGES("forge"),
    SETTLE("settle");

    final String action;

    Verb(String action) {
      this.action = action;
    }
  }

  /** What a link is carrying. */
  private enum Load {
    NONE,
    REAL,
    DUPLICATE
  }

  private final ModelUnits units;
  private final Network network;
  private final ConservationDeployment deployment;
  private final Map<NodeId, MonitorDeployment.Powers> adversaries;
  private final List<Consumer<Transition>> observers = new ArrayList<>();
  private final ConservationMonitor monitor;
  private final Map<NodeId, ConservationAdversary> moves = new HashMap<>();
  private final Map<NodeId, Advert> latest = new HashMap<>();
  private final Map<NodeId, ConservationNode> nodes = new TreeMap<>();
  private final Map<NodeId, Integer> advertisedAt = new HashMap<>();
  private final ConservationSteps steps;
  private final Outages outages;

  /**
   * For the step at hand: a sentence for each rise of distrust, and the checks that caused those.
   */
  private final List<String> remarks = new ArrayList<>();

  private final SortedSet<Check> raised = new TreeSet<>();

  private List<NodeId> path = List.of();

  /** What is on each link of the path. */
  private final List<Load> wire = new ArrayList<>();

  private int now;
  private boolean over;

  ConservationSystem(
      ConservationDeployment deployment,
      List<Arc> pairs,
      Outages outages,
      Map<NodeId, MonitorDeployment.Powers> adversaries) {
    this.deployment = deployment;
    this.outages = outages;
    this.network = deployment.network();
    this.adversaries = adversaries;
    units = ModelUnits.of(deployment.options(), network, pairs, adversaries.keySet());
    monitor = new ConservationMonitor(network, adversaries.keySet(), units.suspects());
    steps = new ConservationSteps(units, network, pairs, adversaries);
    KeyDirectory keys = new KeyDirectory(1);
    keys.shareVerifications();
    for (NodeId id : network.nodes()) {
      nodes.put(
          id,
          new ConservationNode(id, units.parameters(), keys.keyringOf(id.text()), this::distrusts));
      network.neighbours(id).forEach(peer -> node(id).link(peer, outages.isUp(id, peer), 0));
    }
  }

  private void distrusts(NodeId observer, NodeId accused, Check by) {
    monitor.distrusts(observer, accused, by);
    if (isCorrect(observer)) {
      raised.add(by);
      remarks.add("%s distrusts %s by %s".formatted(name(observer), name(accused), Words.of(by)));
    }
  }

  @Override
  public void take(Step given) {
    if (given instanceof Step.LinkChange change) {
      relink(change);
      return;
    }
    if (!(given instanceof Step.Action action)) {
      throw new BadValue(
          "this is a step of a routing protocol", "flow-conservation has steps of its own");
    }
    Verb verb = ConservationSteps.verb(action);
    Optional<String> obstacle = obstacle(verb, action.actor());
    if (obstacle.isPresent()) {
      throw new BadValue(obstacle.get());
    }
    Value.Fields step = steps.toModel(action);
    remarks.clear();
    raised.clear();
    NodeId node = action.actor().orElse(network.nodes().first());
    String sentence =
        switch (verb) {
          case CHOOSES -> choose(step.get(PATH).elements().stream().map(Value::node).toList());
          case EMITS -> {
            put(0, Load.REAL);
            yield name(node) + " sends a packet";
          }
          case TICK -> tick();
          case DROPS, DUPLICATES -> drop(node, verb == Verb.DROPS ? Load.NONE : Load.DUPLICATE);
          case MISROUTES -> misroute(node, step.get(TO).node());
          case ADVERTISES -> advertise(node);
          case CLAIMS -> claim(node, action.details());
          case FORGES -> forge(node, step.get(ConservationAdversary.AUTHOR).node());
          case SETTLE -> settle();
        };
    String verdict =
        !raised.isEmpty()
            ? Words.of(raised.first())
            : verb == Verb.FORGES && !over ? Words.of(Check.ADVERT_SIGNATURE) : Transition.OK;
    List<NodeId> hearers =
        switch (verb) {
          case EMITS -> List.of(path.get(1));
          case ADVERTISES, CLAIMS, FORGES -> outages.inRange(node);
          default -> List.of();
        };
    List<String> sentences =
        Stream.concat(Stream.of(sentence), remarks.stream().distinct()).toList();
    tell(action, verdict, hearers, sentences);
  }

  private void tell(Step step, String verdict, List<NodeId> hearers, List<String> sentences) {
    Transition taken =
        new Transition(
            step,
            verdict,
            Optional.empty(),
            List.of(),
            hearers,
            sentences,
            Optional.empty(),
            monitor.moved());
    observers.forEach(observer -> observer.accept(taken));
  }

  /** The next link change, once no packet has yet to cross that link: TLA+ operator Changes. */
  private Optional<Step.LinkChange> nextChange() {
    return outages
        .next()
        .filter(
            change ->
                !over
                    && !path.isEmpty()
                    && IntStream.range(0, wire.size())
                        .filter(
                            hop ->
                                change
                                    .arcs(network)
                                    .contains(new Arc(path.get(hop), path.get(hop + 1))))
                        .allMatch(
                            hop -> wire.subList(0, hop + 1).stream().allMatch(Load.NONE::equals)));
  }

  private void relink(Step.LinkChange change) {
    if (nextChange()
        .filter(next -> next.toModel(network).equals(change.toModel(network)))
        .isEmpty()) {
      throw new BadValue(
          "links change in the order of the timeline, after the path is chosen, and when no packet has yet to cross them");
    }
    outages.change();
    change.arcs(network).forEach(arc -> node(arc.to()).link(arc.from(), change.up(), now));
    tell(change, Transition.OK, List.of(), List.of());
  }

  /**
   * Whether data may use a link: it is up, and each correct end's latest advertisement has reached
   * the other end. TLA+ operator Usable.
   */
  private boolean isUsable(NodeId u, NodeId v) {
    return outages.isUp(u, v)
        && (!isCorrect(u) || outages.inTouch(v, u))
        && (!isCorrect(v) || outages.inTouch(u, v));
  }

  /** Why this step cannot be taken now, if it cannot. */
  private Optional<String> obstacle(Verb verb, Optional<NodeId> actor) {
    if (over) {
      return Optional.of("the run is over");
    } else if (path.isEmpty() != (verb == Verb.CHOOSES)) {
      return Optional.of("the first step, and no other, is that a source 'chooses' its path");
    }
    NodeId node = actor.orElse(network.nodes().first());
    int hop = path.indexOf(node);
    return switch (verb) {
      case CHOOSES -> Optional.empty();
      case EMITS ->
          unless(
                  hop == 0 && now < units.packets() && wire.get(0) == Load.NONE,
                  "the source emits once in each of the first "
                      + Words.count(units.packets(), "tick"))
              .or(
                  () ->
                      unless(
                          IntStream.range(0, wire.size())
                              .allMatch(h -> isUsable(path.get(h), path.get(h + 1))),
                          "a link of the path is down, or a correct end has not advertised since it came up"));
      case TICK ->
          unless(now < units.horizon(path), "the clock has run out")
              .or(
                  () ->
                      correct()
                          .filter(v -> age(v) >= ModelUnits.PERIOD)
                          .findFirst()
                          .map(v -> name(v) + " must advertise first"));
      case DROPS, DUPLICATES, MISROUTES ->
          unless(
                  !isCorrect(node) && hop >= 0 && wire.get(hop) == Load.REAL,
                  "this is no cheater with a packet to forward")
              .or(
                  () ->
                      unless(
                          verb == Verb.DROPS
                              || (verb == Verb.MISROUTES
                                  ? steps.powers(node).misroutes()
                                  : steps.powers(node).duplicates()),
                          "this needs 'can " + verb.action + "'"));
      case ADVERTISES ->
          unless(isCorrect(node), "a cheater 'claims' its counters")
              .or(() -> unless(age(node) > 0, "a tick must pass first"));
      case CLAIMS, FORGES ->
          unless(!isCorrect(node), "only a cheater can do this")
              .or(
                  () ->
                      unless(
                          verb == Verb.CLAIMS || outages.allInTouch(),
                          "a cheater forges only while no node misses advertisements"));
      case SETTLE ->
          unless(
              now == units.horizon(path),
              "the run ends after " + Words.count(units.horizon(path), "tick"));
    };
  }

  private static Optional<String> unless(boolean allowed, String obstacle) {
    return allowed ? Optional.empty() : Optional.of(obstacle);
  }

  private String choose(List<NodeId> chosen) {
    path = chosen;
    wire.addAll(Collections.nCopies(path.size() - 1, Load.NONE));
    return "Data will take " + network.path(path);
  }

  private void put(int hop, Load load) {
    wire.set(hop, load);
    node(path.get(hop)).sent(path.get(hop + 1), 1, hop == 0, hop == wire.size() - 1);
  }

  private String tick() {
    List<String> reached = new ArrayList<>();
    for (int hop = wire.size() - 1; hop >= 0; hop--) {
      Load load = wire.set(hop, Load.NONE);
      if (load != Load.NONE) {
        reached.add(0, name(path.get(hop + 1)));
        node(path.get(hop + 1)).received(path.get(hop), 1, hop == 0, hop == wire.size() - 1);
        if (hop < wire.size() - 1) {
          put(hop + 1, load);
        }
      }
    }
    return "Tick "
        + ++now
        + (reached.isEmpty() ? "" : ": a packet reaches " + Words.list(reached, "and"));
  }

  private String drop(NodeId adversary, Load instead) {
    wire.set(path.indexOf(adversary), instead);
    monitor.dropped(adversary, 1);
    return name(adversary)
        + " drops the packet"
        + (instead == Load.NONE ? "" : ", and sends a duplicate in its place");
  }

  /** The correct neighbours off the flow's path, to misroute to: TLA+ operator Strays. */
  private List<NodeId> strays(NodeId adversary) {
    return outages.inRange(adversary).stream()
        .filter(v -> isCorrect(v) && !path.contains(v))
        .toList();
  }

  private String misroute(NodeId adversary, NodeId to) {
    if (!strays(adversary).contains(to)) {
      throw new BadValue("a packet is misrouted to a correct neighbour that is off the path");
    }
    wire.set(path.indexOf(adversary), Load.NONE);
    monitor.dropped(adversary, 1);
    node(to).received(adversary, 1, /* first= */ false, /* last= */ false);
    return "%s passes the packet to %s, which has no way on".formatted(name(adversary), name(to));
  }

  private String advertise(NodeId node) {
    Advert advert = node(node).advertise(now);
    for (Advert.Entry entry : advert.entries()) {
      NodeId peer = entry.peer();
      if (isCorrect(peer)
          && outages.inTouch(node, peer)
          && !Accumulation.holds(
              entry,
              node(peer).peer(node).fresh.peek(),
              underWay(node, peer),
              (long) age(peer) + units.slack())) {
        monitor.violate(
            Accumulation.NAME,
            "the balances that %s has accumulated with %s are not those of Theorem 1"
                .formatted(name(node), name(peer)));
      }
    }
    broadcast(node, advert);
    return name(node) + " advertises " + ConservationSteps.format(advert, network);
  }

  /**
   * The imbalance in a link's counters that is due to packets now on it: TLA+ operator UnderWay.
   */
  private Balances underWay(NodeId near, NodeId far) {
    Balances balances = new Balances();
    for (int hop = 0; hop < wire.size() && units.slack() > 0; hop++) {
      Meter meter = new Meter();
      meter.sent(wire.get(hop) == Load.NONE ? 0 : 1, hop == 0, hop == wire.size() - 1);
      if (path.subList(hop, hop + 2).equals(List.of(near, far))) {
        balances.add(meter.readAndReset());
      } else if (path.subList(hop, hop + 2).equals(List.of(far, near))) {
        balances.subtract(meter.readAndReset());
      }
    }
    return balances;
  }

  private String claim(NodeId adversary, List<Edit> counters) {
    Advert listed = node(adversary).advertise(now);
    // An honest advertisement omits a link that is down and unused, but a claim covers every link.
    Advert honest =
        new Advert(
            adversary,
            listed.number(),
            network.neighbours(adversary).stream()
                .map(
                    peer ->
                        listed
                            .about(peer)
                            .orElseGet(
                                () ->
                                    new Advert.Entry(
                                        peer,
                                        Advert.LinkAd.NONE,
                                        node(adversary).peer(peer).quoted())))
                .toList(),
            listed.signature());
    Advert lie = movesOf(adversary).edit(honest, steps.inFull(adversary, counters), List.of());
    broadcast(adversary, lie);
    return name(adversary) + " advertises " + ConservationSteps.format(lie, network);
  }

  /**
   * Forges an advertisement in which the author admits to receiving a packet and not passing it on.
   * If a correct node accepts it, the run ends.
   */
  private String forge(NodeId adversary, NodeId author) {
    List<Edit> edits =
        steps.inFull(author, List.of(Edit.of("i-in", network.neighbours(author).get(0), 1)));
    // Carry the author's true totals forward, so that only the one packet is false.
    List<Advert.Entry> entries =
        latest.containsKey(author) ? latest.get(author).entries() : List.of();
    Advert next =
        new Advert(
            author,
            node(author).number() + 1,
            entries.stream().map(ConservationAdversary::carriedForward).toList(),
            Bytes.NONE);
    Advert forgery = movesOf(adversary).edit(next, edits, List.of());
    for (NodeId hearer : network.neighbours(adversary)) {
      over |= isCorrect(hearer) && node(hearer).hear(forgery, now).isEmpty();
    }
    return "%s forges an advertisement in which %s admits a drop"
        .formatted(name(adversary), name(author));
  }

  private String settle() {

    over = true;
    for (NodeId node : correct().toList()) {
      for (NodeId peer : network.neighbours(node)) {
        if (outages.isUp(peer, node)
            ? !isCorrect(peer)
            : node(node).peer(peer).owesMoreThan(ModelUnits.PERIOD)) {
          node(node).giveUpOn(peer);
        }
        network.neighbours(peer).stream()
            .filter(far -> !outages.inTouch(peer, far) || !outages.inTouch(far, peer))
            .forEach(far -> node(node).giveUpOnLink(peer, far));
      }
    }
    monitor.settle(
        m ->
            units.tolerance(network, m)
                + units.outOfTouch()
                    * network.neighbours(m).stream()
                        .filter(peer -> !outages.inTouch(peer, m))
                        .count(),
        "packet");
    return "Nothing more is sent";
  }

  private void broadcast(NodeId node, Advert advert) {
    advertisedAt.put(node, now);
    latest.put(node, advert);
    outages.advertised(node);
    outages.inRange(node).forEach(hearer -> node(hearer).hear(advert, now));
  }

  @Override
  public List<Step> playAtRandom(RandomGenerator random) {
    RandomActions actions =
        new RandomActions(
            steps,
            random,
            (verb, actor) -> obstacle(verb, actor).isEmpty(),
            this::strays,
            (node, peer) -> node(peer).peer(node).unconfirmed.peek().mirror());
    List<Step> taken = new ArrayList<>();
    for (Optional<Step.Action> next = actions.draw(); next.isPresent(); next = actions.draw()) {
      take(next.get());
      taken.add(next.get());
      Optional<Step.LinkChange> change = nextChange().filter(possible -> random.nextInt(6) == 0);
      change.ifPresent(this::take);
      change.ifPresent(taken::add);
    }
    return taken;
  }

  @Override
  public Step fromModel(Value step) {
    return step.get("action").toString().startsWith("link-")
        ? outages
            .next()
            .filter(next -> next.toModel(network).equals(step))
            .orElseThrow(() -> new BadValue("this is not the timeline's next link change"))
        : ConservationSteps.fromModel(step);
  }

  @Override
  public Value.Fields toModel(Transition taken) {
    return taken.step() instanceof Step.LinkChange change
        ? change.toModel(network)
        : steps.toModel((Step.Action) taken.step());
  }

  @Override
  public List<Value.Fields> exampleSteps() {
    return Stream.concat(
            ConservationSteps.examples().stream(),
            outages.remaining().stream().map(change -> change.toModel(network)))
        .toList();
  }

  @Override
  public Execution execution() {
    return this;
  }

  @Override
  public void observe(Consumer<Transition> observer) {
    observers.add(observer);
  }

  @Override
  public Deployment deployment() {
    return deployment;
  }

  @Override
  public PropertyMonitor<?> monitor() {
    return monitor;
  }

  @Override
  public Value.Fields state(NodeId id) {
    return Records.describe(node(id).state());
  }

  private ConservationAdversary movesOf(NodeId adversary) {
    return moves.computeIfAbsent(
        adversary, id -> new ConservationAdversary(id, node(id).signer(), network));
  }

  private int age(NodeId node) {
    return now - advertisedAt.getOrDefault(node, 0);
  }

  private ConservationNode node(NodeId node) {
    return Objects.requireNonNull(nodes.get(node));
  }

  @Override
  public boolean isCorrect(NodeId node) {
    return !adversaries.containsKey(node);
  }

  private Stream<NodeId> correct() {
    return network.nodes().stream().filter(this::isCorrect);
  }

  private String name(NodeId node) {
    return network.format(node);
  }
}
