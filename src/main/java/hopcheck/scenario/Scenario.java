package hopcheck.scenario;

import hopcheck.harness.Deployment;
import hopcheck.harness.Frame;
import hopcheck.harness.Protocol;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.harness.Step;
import hopcheck.harness.Vocabulary;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A validated scenario, with its variables and overrides applied.
 *
 * @param timeline in the order in which things happen
 * @param steps if present, they play in place of the clock and the adversaries' rules
 */
public record Scenario(
    String title,
    long seed,
    Topology topology,
    Protocol protocol,
    Settings settings,
    List<Adversary> adversaries,
    List<Timed> timeline,
    List<Data> data,
    Optional<List<Step>> steps,
    List<OwnProperty> ownProperties,
    List<Expectation> expectations) {

  /** The most cases that one search takes on. */
  public static final int MOST_CASES = 10_000;

  static final long DEFAULT_SEED = 1;

  /** An event of the timeline. */
  public record Timed(Duration time, Step.Event event) {}

  /** A 'send' statement: a flow, or else one packet on each route between the ends. */
  public record Data(Duration time, Arc ends, Optional<Flow> flow) {
    /** The directions in which it needs a route. TCP needs one for its acknowledgements too. */
    public List<Arc> ways() {
      return flow.filter(Flow::isTcp).isPresent() ? List.of(ends, ends.reversed()) : List.of(ends);
    }
  }

  public Network network() {
    return topology.network();
  }

  /** The files that the scenario reads, apart from its own. */
  public List<Path> inputs() {
    return Stream.concat(topology.inputs().stream(), protocol.files().stream()).toList();
  }

  public Vocabulary vocabulary() {
    return protocol.vocabulary();
  }

  public Deployment deploy() {
    return protocol.deploy(settings, network(), seed);
  }

  public List<Step.Event> events() {
    return timeline.stream().map(Timed::event).toList();
  }

  /** Whether this stands for many networks, or for many places of an adversary. */
  public boolean isFamily() {
    return topology instanceof Topology.Every
        || adversaries.stream().anyMatch(adversary -> adversary.node().isEmpty());
  }

  /** Whether the scenario has steps or rules. */
  public boolean isScripted() {
    return steps.isPresent()
        || adversaries.stream().anyMatch(adversary -> !adversary.rules().isEmpty());
  }

  /** Each network, with each placement of the adversaries and each variation of the settings. */
  public Stream<Scenario> cases() {
    return topology
        .members()
        .flatMap(member -> with(member, settings, adversaries).placements())
        .flatMap(
            placed -> protocol.variations(settings, placed.network()).stream().map(placed::with));
  }

  /** The protocol's properties with these settings, and then the scenario's own. */
  public List<String> properties() {
    return Stream.concat(
            protocol.properties(settings).stream(), ownProperties.stream().map(OwnProperty::name))
        .toList();
  }

  /** The discoveries of the timeline, in order. */
  public List<Step.Discover> discoveries() {
    return ofType(events(), Step.Discover.class).toList();
  }

  /** The different pairs of source and target. */
  public List<Arc> pairs() {
    return discoveries().stream().map(Step.Discover::ends).distinct().toList();
  }

  /**
   * The scenario with the one protocol that a search takes. Of two, that is the data's monitor,
   * unless monitoring is off or the expectations name properties of the routing alone.
   */
  public Scenario searched() {
    List<Protocol> parts = protocol.parts();
    if (parts.size() == 1) {
      return this;
    }
    Scenario routing = only(parts.get(0));
    Scenario watching = only(parts.get(1));
    return !settings.get(Setting.MONITORING)
            || (watching.expectations().isEmpty() && !routing.expectations().isEmpty())
        ? routing
        : watching;
  }

  /** The scenario with only one of its two protocols. */
  public Scenario only(Protocol one) {
    Settings its = settings.of(one).leavingOut(Setting.DISTRUST);
    List<Adversary> against = adversaries.stream().map(a -> a.against(one)).toList();
    List<OwnProperty> own = one.routing().isPresent() ? ownProperties : List.of();
    Set<String> judged = new HashSet<>(one.vocabulary().properties());
    own.forEach(property -> judged.add(property.name()));
    List<Expectation> expected =
        expectations.stream()
            .filter(e -> e instanceof Expectation.OfProperty v && judged.contains(v.property()))
            .toList();
    return new Scenario(
        title, seed, topology, one, its, against, timeline, data, steps, own, expected);
  }

  /** The properties that a search judges: those that the expectations name, or else all. */
  public List<String> judgedProperties() {
    if (protocol.parts().size() > 1) {
      return searched().judgedProperties();
    }
    List<String> named = properties().stream().filter(expectedProperties()::contains).toList();
    return named.isEmpty() || !namesProperties() ? properties() : named;
  }

  /**
   * Whether the expectations say which properties matter. An 'expect no route' with a path does
   * not. One without a path does, as it leaves the other properties no route to judge.
   */
  public boolean namesProperties() {
    return expectedProperties().stream()
        .anyMatch(name -> routeForbiddenBy(name).map(List::isEmpty).orElse(true));
  }

  /**
   * The scenario as 'check', 'ablate' and 'fuzz' take it: each 'expect no route' becomes a property
   * of every run, under that name. If it has no path and the scenario has steps or rules, it stays
   * a claim about that one run, as an honest adversary would refute it.
   */
  public Scenario withRoutesForbidden() {
    Set<OwnProperty> own = new LinkedHashSet<>(ownProperties);
    List<Expectation> expected = new ArrayList<>();
    for (Expectation expectation : expectations) {
      if (expectation instanceof Expectation.NoRoute no
          && protocol.routing().isPresent()
          && !protocol.keepsTables()
          && !(no.path().isEmpty() && isScripted())) {
        String name = new Printer(this).expectation(no);
        own.add(new OwnProperty(name, new Expression.OtherRoute(no.path())));
        expected.add(new Expectation.OfProperty(name, true));
      } else {
        expected.add(expectation);
      }
    }
    return new Scenario(
        title,
        seed,
        topology,
        protocol,
        settings,
        adversaries,
        timeline,
        data,
        steps,
        List.copyOf(own),
        expected);
  }

  public List<List<NodeId>> forbiddenRoutes() {
    return ownProperties.stream().flatMap(own -> own.forbiddenRoute().stream()).toList();
  }

  /** The route that a property forbids, if it stands for 'expect no route'. */
  public Optional<List<NodeId>> routeForbiddenBy(String property) {
    return ownProperties.stream()
        .filter(own -> own.name().equals(property))
        .findFirst()
        .flatMap(OwnProperty::forbiddenRoute);
  }

  /** The scenario with only its expectations about properties. */
  public Scenario withoutOwnRunExpectations() {
    return with(
        adversaries,
        data,
        steps,
        List.copyOf(ofType(expectations, Expectation.OfProperty.class).toList()));
  }

  /** The adversaries with no link that can ever carry a frame, to them or from them. */
  public List<NodeId> isolatedAdversaries() {
    Network network = network();
    Predicate<Arc> works =
        arc -> network.has(arc) && network.attribute(arc, Attribute.LOSS).doubleValue() < 1;
    return adversaries.stream()
        .flatMap(adversary -> adversary.node().stream())
        .filter(m -> network.neighbours(m).stream().noneMatch(v -> works.test(new Arc(m, v))))
        .filter(m -> network.nodes().stream().noneMatch(v -> works.test(new Arc(v, m))))
        .toList();
  }

  /** The judged properties, and any that are expected of a protocol which the search leaves out. */
  public List<String> reportedProperties() {
    return Stream.concat(judgedProperties().stream(), expectedProperties().stream())
        .distinct()
        .toList();
  }

  private List<String> expectedProperties() {
    return ofType(expectations, Expectation.OfProperty.class)
        .map(Expectation.OfProperty::property)
        .toList();
  }

  private static <T> Stream<T> ofType(List<?> items, Class<T> type) {
    return items.stream().filter(type::isInstance).map(type::cast);
  }

  /** The links that start down: those whose first change is 'up', and those with a loss of 1. */
  public Set<Arc> initiallyDown() {
    Set<Arc> down = new TreeSet<>();
    Set<Arc> changed = new HashSet<>();
    for (Step.Event event : events()) {
      if (event instanceof Step.LinkChange change) {
        for (Arc arc : change.arcs(network())) {
          if (changed.add(arc) && change.up()) {
            down.add(arc);
          }
        }
      }
    }
    down.addAll(network().where(Attribute.LOSS, loss -> loss.doubleValue() == 1));
    return down;
  }

  /**
   * The links that can lose a frame at any time: those with a loss above 0 and, unless {@code
   * onlyWhileDown}, those that ever go down.
   */
  public Set<Arc> lossy(boolean onlyWhileDown) {
    Set<Arc> lossy = new TreeSet<>(network().where(Attribute.LOSS, loss -> loss.doubleValue() > 0));
    for (Step.Event event : events()) {
      if (!onlyWhileDown && event instanceof Step.LinkChange change && !change.up()) {
        lossy.addAll(change.arcs(network()));
      }
    }
    return lossy;
  }

  /** Each set of links that are down at some time. */
  public List<Set<Arc>> outages() {
    Set<Arc> down = initiallyDown();
    Set<Set<Arc>> outages = new LinkedHashSet<>(List.of(Set.copyOf(down)));
    for (Step.Event event : events()) {
      if (event instanceof Step.LinkChange change) {
        change.arcs(network()).forEach(change.up() ? down::remove : down::add);
        outages.add(Set.copyOf(down));
      }
    }
    return List.copyOf(outages);
  }

  public Scenario with(Settings changed) {
    return with(topology, changed, adversaries);
  }

  public Scenario on(Network network) {
    return with(new Topology.Written(network), settings, adversaries);
  }

  /** The scenario with 'independence strict' for every adversary that does not collude. */
  public Scenario strictly() {
    return with(topology, settings, adversaries.stream().map(Adversary::strictly).toList());
  }

  /**
   * The scenario with adversaries that can lag, if replies are judged by the paths that they could
   * have taken. Hearing a frame adds such paths and can hide a violation, so it must be optional.
   */
  public Scenario withLateHearing() {
    return deploy().module().filter(setup -> setup.outline().tracesReplies()).isPresent()
        ? lagging(true)
        : this;
  }

  public Scenario lagging(boolean lags) {
    return with(topology, settings, adversaries.stream().map(m -> m.lagging(lags)).toList());
  }

  /**
   * The scenario with the discovery that a retry would start for each flow, as an event of the
   * timeline.
   */
  public Scenario withRetries() {
    if (!repairs() || timeline.isEmpty()) {
      return this;
    }
    Duration later = timeline.get(timeline.size() - 1).time().plusSeconds(1);
    Stream<Timed> retries =
        data.stream()
            .filter(send -> send.flow().isPresent())
            .flatMap(send -> send.ways().stream())
            .distinct()
            .map(ends -> new Timed(later, new Step.Discover(ends.from(), ends.to())));
    return new Scenario(
        title,
        seed,
        topology,
        protocol,
        settings.leavingOut(Setting.REPAIR),
        adversaries,
        Stream.concat(timeline.stream(), retries).toList(),
        data,
        steps,
        ownProperties,
        expectations);
  }

  /** Whether a source hears of a broken route, and looks for a new one. */
  public boolean repairs() {
    return settings.get(Setting.REPAIR) && data.stream().anyMatch(send -> send.flow().isPresent());
  }

  public Scenario withoutData() {
    return with(adversaries, List.of(), steps, List.of());
  }

  /** The scenario with only its first {@code count} steps. */
  public Scenario upToStep(int count) {
    return with(adversaries, data, steps.map(all -> all.subList(0, count)), expectations);
  }

  /** The scenario with no rules, steps, data or expectations. */
  public Scenario unscripted() {
    return scripted(Optional.empty());
  }

  /** This case as a script: the steps in place of the rules, and what they are to violate. */
  public Scenario asAttack(List<Step> script, Collection<String> violated) {
    return scripted(Optional.of(List.copyOf(script))).expectingViolations(violated);
  }

  /** The scenario with these violations as its only expectations. */
  public Scenario expectingViolations(Collection<String> violated) {
    List<Expectation> expected =
        violated.stream()
            .<Expectation>map(name -> new Expectation.OfProperty(name, false))
            .toList();
    return with(adversaries, data, steps, expected);
  }

  /** Whether a frame is for this node, in its own name or in a further identity. */
  public boolean isFor(Frame<?> frame, NodeId node) {
    return frame.isFor(node)
        || adversaries.stream()
            .anyMatch(m -> m.id().equals(node) && m.identities().stream().anyMatch(frame::isFor));
  }

  private Scenario scripted(Optional<List<Step>> script) {
    return with(
        adversaries.stream().map(Adversary::withoutRules).toList(), List.of(), script, List.of());
  }

  /** The scenario with this limit on each kind of packet for which an adversary states none. */
  public Scenario sendingUpTo(int packets) {
    return with(
        topology,
        settings,
        adversaries.stream().map(m -> m.sendingUpTo(packets, vocabulary().packets())).toList());
  }

  /**
   * Whether it has several adversaries that do not all collude, so that one may know what another
   * does not.
   */
  public boolean hasSeparateAdversaries() {
    return adversaries.size() > 1
        && !adversaries.stream().allMatch(m -> m.can(Adversary.Power.COLLUDE));
  }

  /**
   * Where the one adversary of 'adversary at any node' can be, on one network. Empty for any other
   * scenario.
   */
  public List<NodeId> places() {
    if (topology instanceof Topology.Every
        || adversaries.stream().filter(adversary -> adversary.node().isEmpty()).count() != 1) {
      return List.of();
    }
    Set<NodeId> free = new TreeSet<>(network().nodes());
    adversaries.forEach(adversary -> adversary.node().ifPresent(free::remove));
    free.removeAll(endNodes(events()));
    return List.copyOf(free);
  }

  /** The case in which the adversary 'at any node' is at this node. */
  public Scenario placedAt(NodeId node) {
    return with(
        topology,
        settings,
        adversaries.stream()
            .map(adversary -> adversary.node().isEmpty() ? adversary.at(node) : adversary)
            .toList());
  }

  private Stream<Scenario> placements() {
    int open = adversaries.stream().map(Adversary::node).toList().indexOf(Optional.<NodeId>empty());
    if (open < 0) {
      return Stream.of(this);
    }
    Set<NodeId> free = new TreeSet<>(network().nodes());
    adversaries.forEach(adversary -> adversary.node().ifPresent(free::remove));
    free.removeAll(endNodes(events()));
    return free.stream()
        .flatMap(
            node -> {
              List<Adversary> placed = new ArrayList<>(adversaries);
              placed.set(open, adversaries.get(open).at(node));
              return with(topology, settings, List.copyOf(placed)).placements();
            });
  }

  static Set<NodeId> endNodes(List<Step.Event> events) {
    return ofType(events, Step.Discover.class)
        .flatMap(d -> Stream.of(d.source(), d.target()))
        .collect(Collectors.toSet());
  }

  private Scenario with(Topology where, Settings how, List<Adversary> who) {
    return new Scenario(
        title, seed, where, protocol, how, who, timeline, data, steps, ownProperties, expectations);
  }

  private Scenario with(
      List<Adversary> who,
      List<Data> sent,
      Optional<List<Step>> script,
      List<Expectation> expected) {
    return new Scenario(
        title,
        seed,
        topology,
        protocol,
        settings,
        who,
        timeline,
        sent,
        script,
        ownProperties,
        expected);
  }
}
