package hopcheck.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.harness.Edit;
import hopcheck.harness.Pretence;
import hopcheck.harness.Protocol;
import hopcheck.harness.Settings;
import hopcheck.harness.Step;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import hopcheck.network.NetworkBuilder;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PrinterTest {
  @Provide
  Arbitrary<List<String>> names() {
    return Arbitraries.oneOf(
            Arbitraries.strings().ofMinLength(1).ofMaxLength(6),
            Arbitraries.strings()
                .withChars("aZ09-_.:$#\"\\;{} u\n%>")
                .ofMinLength(1)
                .ofMaxLength(6),
            Arbitraries.of(
                "at", "any", "to", "link", "Route", "no", "on", "from", "as", "up", "1", "\\u0041"))
        .filter(name -> !name.isBlank())
        .list()
        .uniqueElements()
        .ofMinSize(5)
        .ofMaxSize(8);
  }

  /** The scenario is built directly, so that a part which both sides forget is still missed. */
  @Property(tries = 400, seed = "3")
  void whatIsPrintedReadsBackEqual(@ForAll("names") List<String> names, @ForAll long seed) {
    Scenario scenario =
        new Maker(names.stream().map(NodeId::new).toList(), new Random(seed)).scenario();
    scenario =
        scenario.with(
            scenario.protocol().withDefaults(scenario.settings(), scenario.topology().extremes()));
    assertThat(Fixtures.scenario(new Printer(scenario).print(Path.of("")))).isEqualTo(scenario);
  }

  @Test
  void theProjectsOwnScenariosRoundTrip() throws IOException {
    for (String folder : List.of("model-checking", "examples")) {
      assertThat(Fixtures.files(folder, ".hop").stream().map(Fixtures::scenario))
          .isNotEmpty()
          .allSatisfy(
              scenario ->
                  assertThat(Fixtures.scenario(new Printer(scenario).print(Path.of(""))))
                      .isEqualTo(scenario));
    }
  }

  @Test
  void aNetworkFileIsNamedFromTheNewPlace(@TempDir Path temporary) throws IOException {
    Path folder = temporary.toRealPath();
    Files.writeString(
        folder.resolve("a net.gml"),
        "graph [ node [ id 1 label \"New York\" ] edge [ source 1 target 2 ] ]");
    Scenario scenario =
        Fixtures.file(
                "network from \"a net.gml\" { delay 5ms }; protocol srp-qos; discover 1 -> 2",
                folder,
                Overrides.NONE)
            .scenario();
    Path elsewhere = Files.createDirectory(folder.resolve("out"));
    String printed = new Printer(scenario).print(elsewhere);
    assertThat(printed).contains("\"../a net.gml\"", "discover \"New York\" -> 2");
    assertThat(Fixtures.file(printed, elsewhere, Overrides.NONE).scenario()).isEqualTo(scenario);
  }

  /** Nodes 0 and 1 are the ends, and 2 and 3 the adversaries. */
  private record Maker(List<NodeId> nodes, Random random) {
    Scenario scenario() {
      NetworkBuilder builder = new NetworkBuilder();
      nodes.forEach(builder::mention);
      Arc first = new Arc(nodes.get(0), nodes.get(2));
      builder.link(first, true, Attributes.NONE);
      some(() -> new Arc(node(), node()))
          .forEach(arc -> builder.link(arc, random.nextBoolean(), attributes()));
      Step.Event discovery = new Step.Discover(nodes.get(0), nodes.get(1));
      Step.Event change = new Step.LinkChange(first, random.nextBoolean(), random.nextBoolean());
      boolean stepped = random.nextBoolean();
      return new Scenario(
          random.nextBoolean() ? "" : node().text(),
          random.nextBoolean() ? 1 : random.nextLong(),
          new Topology.Written(builder.build()),
          Protocol.registered().get(0),
          new Settings(
              new TreeMap<>(
                  pick(List.of(Map.of(), Map.of("copies", "2 per neighbour", "epsilon", "0.5")))),
              new TreeSet<>(some(() -> pick(List.of("prefix", "reply-mac"))))),
          List.of(adversary(nodes.get(2)), adversary(nodes.get(3))),
          List.of(new Scenario.Timed(Duration.ZERO, discovery), new Scenario.Timed(time(), change)),
          stepped
              ? List.of()
              : some(() -> new Scenario.Data(time(), new Arc(nodes.get(0), nodes.get(1)), flow())),
          !stepped
              ? Optional.empty()
              : Optional.of(some(() -> pick(List.of(discovery, change, delivery(), send())))),
          List.of(),
          some(this::expectation));
    }

    Optional<Flow> flow() {
      return Optional.of(
              new Flow(
                  pick(List.of(Flow.Pacing.CONSTANT, Flow.Pacing.RANDOM)),
                  time().plusNanos(1),
                  1 + random.nextInt(1500),
                  BigDecimal.valueOf(7),
                  Flow.DEFAULT_WINDOW))
          .filter(flow -> random.nextBoolean());
    }

    Attributes attributes() {
      Map<Attribute, BigDecimal> values = new EnumMap<>(Attribute.class);
      some(() -> pick(List.of(Attribute.values())))
          .forEach(a -> values.put(a, a == Attribute.QUEUE ? new BigDecimal(7) : share()));
      return new Attributes(values);
    }

    Adversary adversary(NodeId node) {
      List<Rule> rules = new ArrayList<>();
      for (PacketKind kind : List.of(PacketKind.REQUEST, PacketKind.REPLY)) {
        Rule.Copies copies =
            pick(List.of(Rule.Copies.values()).subList(0, kind.broadcast() ? 2 : 3));
        Rule.Verb verb = pick(List.of(Rule.Verb.values()));
        Rule.Action send =
            switch (verb) {
              case TUNNEL -> sends(verb, kind, Optional.empty(), List.of(nodes.get(3)), edits());
              case REPEAT -> sends(verb, kind, Optional.empty(), List.of(), List.of());
              default -> sends(verb, kind, maybe(), maybe().stream().toList(), edits());
            };
        List<Rule.Action> actions =
            pick(
                List.of(
                    List.of(new Rule.Drop(BigDecimal.ONE, Pretence.NONE)),
                    List.of(new Rule.Drop(share(), Pretence.NONE), new Rule.Delay(time()), send)));
        Duration after = time();
        Optional<Duration> until = maybe().map(any -> after.plus(time()));
        // Only the first adversary is sure to have a neighbour.
        Optional<NodeId> from =
            maybe().filter(any -> node.equals(nodes.get(2))).map(any -> nodes.get(0));
        rules.add(
            new Rule(
                new Rule.OnPacket(copies, kind, from, after, until, Optional.empty()), actions));
      }
      rules.add(
          new Rule(
              new Rule.AtTime(time()),
              List.of(sends(Rule.Verb.FORGE, kind(), maybe(), List.of(), edits()))));
      return new Adversary(
          Optional.of(node),
          EnumSet.range(Adversary.Power.COLLUDE, Adversary.Power.SPOOF),
          List.of(),
          false,
          pick(List.of(Map.of(), Map.of("requests", 1, "replies", 0, "edits", 3))),
          List.copyOf(rules.subList(random.nextInt(4), 3)));
    }

    Rule.Send sends(
        Rule.Verb verb, PacketKind kind, Optional<NodeId> as, List<NodeId> to, List<Edit> edits) {
      return new Rule.Send(
          verb, kind, Optional.empty(), as, to, edits.stream().map(Rule.Change::new).toList());
    }

    List<Edit> edits() {
      return Stream.of(
              new Edit("nodes", some(() -> node().text())),
              new Edit("metrics", some(() -> "-" + share().toPlainString())),
              new Edit("source", List.of(node().text())),
              new Edit("mac", List.of("forged")))
          .filter(edit -> random.nextBoolean())
          .toList();
    }

    Step delivery() {
      return new Step.Delivery(new Arc(node(), node()), kind(), random.nextBoolean());
    }

    Step send() {
      return new Step.Send(nodes.get(2), kind(), maybe(), maybe().stream().toList(), edits());
    }

    Expectation expectation() {
      return pick(
          List.of(
              new Expectation.OfProperty("link-accuracy", random.nextBoolean()),
              new Expectation.NoRoute(List.of()),
              new Expectation.NoRoute(List.of(node(), node())),
              new Expectation.HasRoute(List.of(node(), node(), node())),
              new Expectation.Rejects(node(), kind(), "stale-query"),
              new Expectation.Compares(
                  pick(List.of(Figure.SETUP_TIME, Figure.BYTES_SENT, Figure.ROUTE_METRIC)),
                  pick(List.of("<", "<=", "=", ">=", ">")),
                  share())));
    }

    Duration time() {
      return Duration.ofNanos(1 + random.nextLong(5_000_000_000L));
    }

    BigDecimal share() {
      return BigDecimal.valueOf(1 + random.nextInt(999), 3).stripTrailingZeros();
    }

    PacketKind kind() {
      return pick(List.of(PacketKind.REQUEST, PacketKind.REPLY));
    }

    NodeId node() {
      return pick(nodes);
    }

    Optional<NodeId> maybe() {
      return random.nextBoolean() ? Optional.empty() : Optional.of(node());
    }

    <T> List<T> some(Supplier<T> item) {
      return Stream.generate(item).limit(random.nextInt(6)).toList();
    }

    <T> T pick(List<T> choices) {
      return choices.get(random.nextInt(choices.size()));
    }
  }
}
