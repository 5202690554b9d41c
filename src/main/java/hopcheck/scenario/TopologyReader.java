package hopcheck.scenario;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import hopcheck.network.Mobility;
import hopcheck.network.Network;
import hopcheck.network.NetworkBuilder;
import hopcheck.network.NodeId;
import hopcheck.network.Shape;
import hopcheck.network.Spreads;
import hopcheck.network.file.MovementFile;
import hopcheck.network.file.NetworkFile;
import hopcheck.scenario.grammar.HopParser.AdversaryContext;
import hopcheck.scenario.grammar.HopParser.AttributeContext;
import hopcheck.scenario.grammar.HopParser.ChainContext;
import hopcheck.scenario.grammar.HopParser.DataContext;
import hopcheck.scenario.grammar.HopParser.DefaultsContext;
import hopcheck.scenario.grammar.HopParser.EventContext;
import hopcheck.scenario.grammar.HopParser.EveryNetworkContext;
import hopcheck.scenario.grammar.HopParser.FileNetworkContext;
import hopcheck.scenario.grammar.HopParser.GeneratedNetworkContext;
import hopcheck.scenario.grammar.HopParser.MoveContext;
import hopcheck.scenario.grammar.HopParser.SpreadContext;
import hopcheck.scenario.grammar.HopParser.StatementContext;
import hopcheck.scenario.grammar.HopParser.ValueContext;
import hopcheck.scenario.grammar.HopParser.WordContext;
import hopcheck.scenario.grammar.HopParser.WrittenNetworkContext;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Output;
import hopcheck.text.Place;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the four kinds of network statement. */
final class TopologyReader {
  /** If no proof covers every size or metric, attacks are sought at this size and these metrics. */
  private static final int SEARCHED_OF_ANY_SIZE = 5;

  private static final List<BigDecimal> SEARCHED_OF_ANY_METRIC =
      List.of(BigDecimal.valueOf(40), BigDecimal.valueOf(11));

  /** The most nodes in a family. Beyond five its networks are sampled: six make 26,704. */
  private static final int LARGEST_FAMILY = 10;

  private final Scope scope;
  private final Path folder;
  private final long seed;
  private final List<String> notes = new ArrayList<>();

  TopologyReader(Scope scope, Path folder, long seed) {
    this.seed = seed;
    this.scope = scope;
    this.folder = folder;
  }

  List<String> notes() {
    return notes;
  }

  Optional<Topology> read() {
    List<StatementContext> found =
        scope.allOf(
            WrittenNetworkContext.class,
            FileNetworkContext.class,
            GeneratedNetworkContext.class,
            EveryNetworkContext.class);
    if (found.isEmpty()) {
      scope.missing("this scenario has no network", "add one, as in: network { S -- A -- T }");
    }
    return scope.once("network", found, this::topology).map(new MobilityReader(scope, seed)::apply);
  }

  private Topology topology(StatementContext statement) {
    if (statement instanceof WrittenNetworkContext written) {
      return written(written);
    } else if (statement instanceof GeneratedNetworkContext generated) {
      return generated(generated);
    }
    return statement instanceof FileNetworkContext file
        ? fromFile(file)
        : every((EveryNetworkContext) statement);
  }

  private Topology generated(GeneratedNetworkContext network) {
    Shape.Kind kind =
        scope.at(
            network.word(),
            () -> Words.choose("shape", network.word().getText(), Shape.Kind.values()));
    List<Integer> size =
        network.size().value().stream()
            .map(v -> scope.read(v, text -> (int) Dimension.whole(text, 1, Shape.MOST_NODES)))
            .toList();
    List<BigDecimal> lengths =
        network.placement() == null
            ? List.of()
            : Stream.concat(
                    network.placement().size().value().stream(),
                    Stream.of(network.placement().value()))
                .map(v -> scope.read(v, Attribute.DISTANCE::parse))
                .toList();
    Shape shape = new Shape(kind, size, lengths);
    Spreads attributes = spreads(network.defaults(), spread -> {});
    Network made = shape.generate(attributes, seed);
    int parts =
        kind == Shape.Kind.RANDOM && scope.all(MoveContext.class).isEmpty() ? made.components() : 1;
    if (parts > 1) {
      notes.add("the network falls into " + Words.count(parts, "part"));
    }
    return new Topology.Generated(shape, attributes, made);
  }

  private Topology written(WrittenNetworkContext network) {
    NetworkBuilder builder = new NetworkBuilder();
    // The grammar reads 'loss from reliability' as a node with an attribute.
    Map<Boolean, List<ChainContext>> lines =
        network.chain().stream()
            .collect(
                Collectors.partitioningBy(
                    chain ->
                        chain.value().size() == 1
                            && chain.getText().equalsIgnoreCase("lossfromreliability")));
    scope.each(lines.getOrDefault(false, List.of()), chain -> addChain(chain, builder));
    notes.addAll(builder.notes());
    return new Topology.Written(
        withLoss(builder.build(), !lines.getOrDefault(true, List.of()).isEmpty()));
  }

  private Network withLoss(Network network, boolean fromReliability) {
    if (fromReliability && !network.statedAttributes().contains(Attribute.RELIABILITY)) {
      notes.add("no link has a reliability, so 'loss from reliability' loses nothing");
    }
    return fromReliability ? network.withLossFromReliability() : network;
  }

  /** Adds one line of a written network: a single node, or a chain such as S -- A -> T. */
  private void addChain(ChainContext chain, NetworkBuilder builder) {
    List<NodeId> nodes = chain.value().stream().map(this::newNode).toList();
    nodes.forEach(builder::mention);
    Attributes attributes = attributes(chain.attribute());
    if (nodes.size() == 1) {
      Optional<BigDecimal> scan = attributes.get(Attribute.SCAN);
      if (!Set.of(Attribute.SCAN).containsAll(attributes.stated().keySet())) {
        throw new BadValue(
            "attributes belong to links, but for a node's scan",
            "join nodes with '--', as in: A -- B metric 3");
      } else if (scan.isPresent() && !builder.scan(nodes.get(0), scan.get())) {
        throw new BadValue("this node has a scan already");
      }
    }
    for (int i = 1; i < nodes.size(); i++) {
      boolean twoWay = chain.arrow(i - 1).getText().equals("--");
      builder.link(new Arc(nodes.get(i - 1), nodes.get(i)), twoWay, attributes);
    }
  }

  private Topology fromFile(FileNetworkContext network) {
    Spreads block = spreads(network.defaults(), TopologyReader::requireOneValue);
    Attributes defaults = new Spreads(block.stated(), false).every().get(0);
    Path file = scope.read(network.value(0), this::resolve);
    Source source = scope.at(network.value(0), () -> Source.read(file));
    if (network.RANGE() != null) {
      BigDecimal range = scope.read(network.value(1), Attribute.DISTANCE::parse);
      Optional<Path> activity = activity(network, file);
      Optional<Source> times =
          scope.at(network.value(network.value().size() - 1), () -> activity.map(Source::read));
      Mobility mobility =
          MovementFile.read(source, times, notes::add).within(range, () -> block.every().get(0));
      return new Topology.Moving(
          new Topology.FromFile(
              absolute(file),
              List.of(),
              false,
              Optional.of(range),
              activity.map(TopologyReader::absolute),
              defaults,
              block.lossFromReliability(),
              mobility.network()),
          "",
          mobility);
    }
    boolean directed = network.DIRECTED() != null;
    List<String> ends =
        network.columns() == null
            ? List.of()
            : network.columns().value().stream().map(scope::text).toList();
    NetworkFile read =
        scope.at(network.value(0), () -> NetworkFile.read(source, defaults, directed, ends));
    notes.addAll(read.notes());
    return new Topology.FromFile(
        absolute(file),
        ends,
        directed,
        Optional.empty(),
        Optional.empty(),
        defaults,
        block.lossFromReliability(),
        withLoss(read.network(), block.lossFromReliability()));
  }

  private Optional<Path> activity(FileNetworkContext network, Path movement) {
    if (network.ACTIVITY() != null) {
      return Optional.of(scope.read(network.value(2), this::resolve));
    }
    Optional<Path> beside = MovementFile.activityBeside(movement);
    beside.ifPresent(
        file ->
            notes.add(
                "read when each vehicle exists from "
                    + Place.printable(String.valueOf(file.getFileName()))));
    return beside;
  }

  private static Path absolute(Path file) {
    return Output.folderOf(file).resolve(String.valueOf(file.getFileName()));
  }

  private Path resolve(String name) {
    try {
      // A scenario from Windows should find its network everywhere.
      return folder.resolve(name.replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw new BadValue("not a file name here: " + e.getReason());
    }
  }

  /** Reads a family of networks. Each has the nodes that discoveries, data and adversaries name. */
  private Topology every(EveryNetworkContext network) {
    SortedSet<NodeId> named =
        Stream.of(
                scope.all(DataContext.class).stream()
                    .flatMap(send -> StepReader.ends(send).stream()),
                scope.all(EventContext.class).stream()
                    .filter(event -> event.discovery() != null)
                    .flatMap(event -> event.discovery().value().stream()),
                scope.all(AdversaryContext.class).stream()
                    .filter(adversary -> adversary.values() != null)
                    .flatMap(adversary -> adversary.values().value().stream()))
            .flatMap(names -> names)
            .map(this::newNode)
            .collect(Collectors.toCollection(TreeSet::new));
    boolean anySize = network.value() == null;
    long size =
        anySize
            ? Math.max(SEARCHED_OF_ANY_SIZE, named.size() + 1)
            : scope.read(network.value(), text -> Dimension.whole(text, 2, LARGEST_FAMILY));
    scope.require(
        named.size() <= size && size <= LARGEST_FAMILY,
        anySize ? network : network.value(),
        "the scenario names " + named.size() + " nodes",
        "");
    List<SpreadContext> block =
        network.defaults() == null ? List.of() : network.defaults().spread();
    List<SpreadContext> listed = block.stream().filter(spread -> !isAnyMetric(spread)).toList();
    Spreads choices = spreads(listed, TopologyReader::requireNoRange);
    List<Spreads.Spread> stated = new ArrayList<>(choices.stated());
    boolean statesMetric =
        stated.stream().anyMatch(spread -> spread.attribute() == Attribute.METRIC);
    scope.require(
        !statesMetric || listed.size() == block.size(), network, "metric is given twice", "");
    boolean anyMetric = !statesMetric && (anySize || listed.size() < block.size());
    if (anyMetric) {
      stated.add(0, new Spreads.Spread(Attribute.METRIC, SEARCHED_OF_ANY_METRIC, false));
    }
    return new Topology.Every(
        named,
        (int) size,
        anySize || network.UP() != null,
        new Spreads(stated, choices.lossFromReliability()),
        anySize,
        anyMetric);
  }

  private boolean isAnyMetric(SpreadContext spread) {
    return spread.word(0).getText().equalsIgnoreCase("metric")
        && spread.value().size() == 1
        && scope.text(spread.value(0)).equalsIgnoreCase("any");
  }

  private static void requireOneValue(SpreadContext spread) {
    if (spread.value().size() != 1) {
      throw new BadValue(
          "a file's links take one value", "'to' and 'or' are for generated networks");
    }
  }

  private static void requireNoRange(SpreadContext spread) {
    if (spread.TO() != null) {
      throw new BadValue(
          "a family cannot have every value of a range", "list some, as in: metric 1 or 3");
    }
  }

  private NodeId newNode(ValueContext value) {
    scope.require(!scope.text(value).isBlank(), value, "a node needs a name", "");
    return new NodeId(scope.text(value));
  }

  private Spreads spreads(@Nullable DefaultsContext block, Consumer<SpreadContext> check) {
    return spreads(block == null ? List.of() : block.spread(), check);
  }

  private Spreads spreads(List<SpreadContext> block, Consumer<SpreadContext> check) {
    Map<Attribute, Spreads.Spread> spreads = new EnumMap<>(Attribute.class);
    scope.each(
        block,
        item -> {
          if (item.origin != null) {
            scope.require(
                item.getText().equalsIgnoreCase("lossfromreliability")
                    && block.stream()
                            .filter(other -> other.word(0).getText().equalsIgnoreCase("loss"))
                            .count()
                        == 1,
                item,
                "only a loss that is not given otherwise can come from another attribute",
                "write: loss from reliability");
            return;
          }
          check.accept(item);
          Attribute attribute = newAttribute(item.word(0), spreads.keySet());
          List<BigDecimal> values =
              item.value().stream().map(v -> scope.read(v, attribute::parse)).toList();
          spreads.put(attribute, new Spreads.Spread(attribute, values, item.TO() != null));
        });
    return new Spreads(
        List.copyOf(spreads.values()), block.stream().anyMatch(item -> item.origin != null));
  }

  private Attribute newAttribute(WordContext word, Set<Attribute> given) {
    Attribute attribute = Words.choose("link attribute", word.getText(), Attribute.values());
    scope.require(!given.contains(attribute), word, Words.of(attribute) + " is given twice", "");
    return attribute;
  }

  private Attributes attributes(List<AttributeContext> written) {
    Map<Attribute, BigDecimal> values = new EnumMap<>(Attribute.class);
    scope.each(
        written,
        item -> {
          Attribute attribute = newAttribute(item.word(), values.keySet());
          values.put(attribute, scope.read(item.value(), attribute::parse));
        });
    return new Attributes(Collections.unmodifiableMap(values));
  }
}
