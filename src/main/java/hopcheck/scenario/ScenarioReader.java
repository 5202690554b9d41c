package hopcheck.scenario;

import hopcheck.harness.Deployment;
import hopcheck.harness.Protocol;
import hopcheck.harness.Setting;
import hopcheck.harness.Step;
import hopcheck.network.Attribute;
import hopcheck.network.NodeId;
import hopcheck.network.file.NetworkFile;
import hopcheck.node.PacketKind;
import hopcheck.node.RouteError;
import hopcheck.scenario.grammar.HopParser.AdversaryContext;
import hopcheck.scenario.grammar.HopParser.EventContext;
import hopcheck.scenario.grammar.HopParser.EveryNetworkContext;
import hopcheck.scenario.grammar.HopParser.ExpectContext;
import hopcheck.scenario.grammar.HopParser.ExpectationContext;
import hopcheck.scenario.grammar.HopParser.FigureContext;
import hopcheck.scenario.grammar.HopParser.NoRouteContext;
import hopcheck.scenario.grammar.HopParser.PropertyContext;
import hopcheck.scenario.grammar.HopParser.ProtocolContext;
import hopcheck.scenario.grammar.HopParser.RejectionContext;
import hopcheck.scenario.grammar.HopParser.RouteContext;
import hopcheck.scenario.grammar.HopParser.SeedContext;
import hopcheck.scenario.grammar.HopParser.StepsContext;
import hopcheck.scenario.grammar.HopParser.TitleContext;
import hopcheck.scenario.grammar.HopParser.VerdictContext;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Turns the statements of a file, in whatever order they stand, into a scenario. */
final class ScenarioReader {
  private final Scope scope;
  private final Path folder;
  private final List<Protocol> protocols;
  private final List<OwnProperty> ownProperties = new ArrayList<>();

  /** The names of all the properties that the file defines, also of those with a fault. */
  private final List<String> ownNames = new ArrayList<>();

  ScenarioReader(Scope scope, Path folder, List<Protocol> protocols) {
    this.scope = scope;
    this.folder = folder;
    this.protocols = protocols;
  }

  ScenarioFile read() {
    String title =
        scope.once("title", scope.all(TitleContext.class), t -> scope.text(t.value())).orElse("");
    long seed = seed();
    TopologyReader topologies = new TopologyReader(scope, folder, seed);
    Optional<Topology> topology = topologies.read();
    topology.ifPresent(found -> scope.use(found.network()));

    List<ProtocolContext> protocolStatements = scope.all(ProtocolContext.class);
    if (protocolStatements.isEmpty()) {
      scope.missing(
          "this scenario has no protocol",
          "add one, as in: protocol " + protocols.get(0).vocabulary().name());
    }
    ProtocolReader settings = new ProtocolReader(scope, folder);
    Optional<Protocol> protocol = settings.read(protocolStatements, protocols);
    ScenarioMigration migration = new ScenarioMigration(scope);
    Optional<Deployment> deployment =
        scope.faultless()
            ? settings.deploy(seed, topology.orElseThrow(), migration)
            : Optional.empty();
    PacketReader packets = new PacketReader(scope, deployment, migration);
    StepReader stepReader = new StepReader(scope, packets);
    Draws draws = new Draws(scope, seed);
    List<Scenario.Data> data = stepReader.data(draws);
    List<Scenario.Timed> timeline =
        stepReader.timeline(
            protocol.map(Protocol::keepsTables).orElse(true),
            topology.map(Topology::changes).orElse(List.of()),
            data);
    Set<NodeId> ends = Scenario.endNodes(timeline.stream().map(Scenario.Timed::event).toList());
    List<Adversary> adversaries = new AdversaryReader(scope, packets, ends, topology, draws).read();
    scope.each(PropertyContext.class, this::property);
    List<StepsContext> blocks = scope.all(StepsContext.class);
    Optional<List<Step>> steps =
        scope.once("block of steps", blocks, b -> stepReader.steps(b, adversaries));

    List<Expectation> expectations =
        scope.map(scope.all(ExpectContext.class), e -> expectation(e.expectation()));
    scope.finish();

    Scenario scenario =
        new Scenario(
            title,
            seed,
            topology.orElseThrow(),
            protocol.orElseThrow(),
            settings.settings(),
            adversaries,
            timeline,
            data,
            steps,
            List.copyOf(ownProperties),
            expectations);
    checkPromises(scenario);
    checkFamily(scenario);
    return new ScenarioFile(
        scenario,
        Stream.of(
                topologies.notes(),
                MobilityReader.notes(scenario),
                draws.notes(),
                deployment.orElseThrow().notes(),
                idleWords(scenario),
                migration.notes())
            .flatMap(List::stream)
            .toList(),
        blocks.stream().flatMap(block -> block.step().stream()).map(scope::place).toList());
  }

  /** Notes on words that are read and change nothing here. */
  private static List<String> idleWords(Scenario scenario) {
    List<String> notes = new ArrayList<>();
    if (!scenario.protocol().screens()
        && scenario.adversaries().stream().anyMatch(Adversary::strict)) {
      notes.add(
          "no packet fails an adversary's checks in this protocol, so 'independence strict' changes nothing");
    }
    if (scenario.settings().get(Setting.REPAIR) && !scenario.repairs()) {
      notes.add(
          "only a flow's data finds a route broken, so without one 'repair on' changes nothing");
    }
    boolean readsMetric =
        scenario.vocabulary().settings().contains(Setting.USING)
            && !scenario.settings().states(Setting.USING);
    if (readsMetric
        && scenario.topology() instanceof Topology.FromFile
        && !scenario.network().statedAttributes().contains(Attribute.METRIC)) {
      Stream.of(Attribute.DELAY, Attribute.DISTANCE)
          .filter(
              other ->
                  scenario.network().arcs().values().stream()
                          .map(link -> link.get(other))
                          .distinct()
                          .count()
                      > 1)
          .findFirst()
          .ifPresent(
              other ->
                  notes.add(
                      "the links have a %1$s but no metric, so each counts as 1. To route by the %1$s, write '{ using %1$s }' after the protocol's name"
                          .formatted(Words.of(other))));
    }

    return notes;
  }

  NetworkFile network(Consumer<Path> alsoRead) {
    TopologyReader topologies = new TopologyReader(scope, folder, seed());
    Optional<Topology> topology = topologies.read();
    scope.each(
        EveryNetworkContext.class,
        every -> scope.require(false, every, "this stands for many networks", "name one"));
    scope.reportFaults();
    topology.orElseThrow().inputs().forEach(alsoRead);
    return new NetworkFile(topology.orElseThrow().network(), topologies.notes());
  }

  private long seed() {
    Optional<Long> written =
        scope.once(
            "seed",
            scope.all(SeedContext.class),
            s ->
                scope.read(
                    s.value(), text -> Dimension.whole(text, Long.MIN_VALUE, Long.MAX_VALUE)));
    return scope.overrides().seed().orElse(written.orElse(Scenario.DEFAULT_SEED));
  }

  private void property(PropertyContext written) {
    String name = Words.lower(written.word().getText());
    scope.require(
        !propertyNames().contains(name),
        written.word(),
        "there is a property '" + name + "' already",
        "choose another name");
    ownNames.add(name);
    scope.require(
        !scope.protocol().keepsTables(),
        written,
        "a property judges accepted routes, and "
            + scope.vocabulary().name()
            + " accepts no single routes",
        "");
    ownProperties.add(
        new OwnProperty(
            name, new ExpressionReader(scope, OwnProperty.NAMES).condition(written.expression())));
  }

  private List<String> propertyNames() {
    return Stream.concat(scope.vocabulary().properties().stream(), ownNames.stream()).toList();
  }

  private Expectation expectation(ExpectationContext written) {
    if (written instanceof VerdictContext verdict) {
      String property = scope.choose("property", verdict.word(), propertyNames());
      return new Expectation.OfProperty(property, verdict.HOLDS() != null);
    } else if (written instanceof RouteContext route) {
      return new Expectation.HasRoute(route.value().stream().map(scope::name).toList());
    } else if (written instanceof RejectionContext rejection) {
      PacketKind kind = scope.packetOrError(rejection.word(0));
      List<String> checks =
          kind.equals(RouteError.KIND)
              ? Words.of(RouteError.Check.values())
              : scope.vocabulary().reasons();
      return new Expectation.Rejects(
          scope.node(rejection.value()), kind, scope.choose("check", rejection.word(1), checks));
    } else if (written instanceof FigureContext compared) {
      Figure figure = Figure.named(compared.word().getText(), scope.protocol());
      BigDecimal value = scope.read(compared.value(), figure.dimension()::parseFigure);
      return new Expectation.Compares(figure, compared.comparison.getText(), value);
    }
    return new Expectation.NoRoute(
        ((NoRouteContext) written).value().stream().map(scope::name).toList());
  }

  private void checkPromises(Scenario scenario) {
    scope.each(
        ExpectContext.class,
        expect -> {
          if (expect.expectation() instanceof VerdictContext verdict) {
            scope.require(
                scenario.properties().contains(Words.lower(verdict.word().getText())),
                verdict,
                "with these settings the protocol does not have this property",
                "it has " + Words.list(scenario.properties(), "and"));
          }
        });
    scope.finish();
  }

  /** A family must have a member, and cannot speak of what only some members have. */
  private void checkFamily(Scenario scenario) {
    if (!scenario.isFamily()) {
      return;
    }
    String hint = "name one network, and each adversary's node";
    scope.each(
        StepsContext.class, steps -> scope.require(false, steps, "steps need a single case", hint));
    if (scenario.topology() instanceof Topology.Every) {
      scope.each(
          EventContext.class,
          e -> scope.require(e.linkChange() == null, e, "not every network has this link", hint));
    }
    boolean room =
        Scenario.endNodes(scenario.events()).size() + scenario.adversaries().size()
            <= scenario.network().nodes().size();
    scope.each(
        AdversaryContext.class,
        a ->
            scope.require(
                room || a.values() != null,
                a,
                "no node is left for this adversary",
                "the ends of a discovery stay correct"));
    scope.finish();
  }
}
