package hopcheck.scenario;

import hopcheck.harness.Step;
import hopcheck.network.Attributes;
import hopcheck.network.ConnectedNetworks;
import hopcheck.network.Mobility;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.network.Shape;
import hopcheck.network.Spreads;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where a scenario's network comes from. */
public sealed interface Topology {
  Network network();

  /** Returns each network of a family, or else this one alone. */
  default Stream<Topology> members() {
    return Stream.of(this);
  }

  /** Returns networks that between them have every value that a link can have. */
  default List<Network> extremes() {
    return List.of(network());
  }

  /** Whether the family has infinitely many networks. */
  default boolean isInfinite() {
    return anySize() || anyMetric();
  }

  /** Whether the family lets each link have any metric at all. */
  default boolean anyMetric() {
    return false;
  }

  /** Whether the family has networks of any size. */
  default boolean anySize() {
    return false;
  }

  /** Returns the files that the network is read from. */
  default List<Path> inputs() {
    return List.of();
  }

  /** Returns the link changes that mobility adds to the scenario's timeline. */
  default List<Scenario.Timed> changes() {
    return List.of();
  }

  /**
   * A network whose links change. The statement is the 'move' or 'switch' that causes that, and is
   * empty for a movement file.
   */
  record Moving(Topology still, String statement, Mobility mobility) implements Topology {
    @Override
    public Network network() {
      return mobility.network();
    }

    @Override
    public List<Path> inputs() {
      return still.inputs();
    }

    @Override
    public List<Scenario.Timed> changes() {
      return mobility.changes().stream()
          .map(c -> new Scenario.Timed(c.time(), new Step.LinkChange(c.link(), true, c.up())))
          .toList();
    }
  }

  /** A network whose links are written out in the scenario. */
  record Written(Network network) implements Topology {
    /** Prints the network as a 'network' statement. */
    public String print() {
      return NetworkPrinter.statement(network);
    }
  }

  /** A line, ring, grid or random network. */
  record Generated(Shape shape, Spreads attributes, Network network) implements Topology {}

  /**
   * A network from a file, whose path is absolute. Only a table has headings for its ends, and only
   * a movement file a radio range.
   */
  record FromFile(
      Path file,
      List<String> ends,
      boolean directed,
      Optional<BigDecimal> range,
      Optional<Path> activity,
      Attributes defaults,
      boolean lossFromReliability,
      Network network)
      implements Topology {
    @Override
    public List<Path> inputs() {
      return Stream.concat(Stream.of(file), activity.stream()).toList();
    }
  }

  /**
   * Every connected network on the named nodes and some more, which are called A, B and so on.
   *
   * @param orFewer whether the smaller networks count too
   * @param attributes the values that links can have. Every combination is a member
   * @param anySize whether the family has larger networks too. The size then only limits a search
   *     for attacks
   * @param anyMetric whether links can have any metric. The listed ones then only limit that search
   */
  record Every(
      SortedSet<NodeId> named,
      int size,
      boolean orFewer,
      Spreads attributes,
      boolean anySize,
      boolean anyMetric)
      implements Topology {

    private static final int LARGEST_LISTED = 5;
    private static final int SAMPLE = 200;

    /** Returns the largest member, in which every pair of nodes is linked. */
    @Override
    public Network network() {
      return ConnectedNetworks.complete(nodes(size), attributes.every().get(0));
    }

    @Override
    public List<Network> extremes() {
      return choices().stream()
          .map(choice -> ConnectedNetworks.complete(nodes(size), choice))
          .toList();
    }

    /** Whether its networks are few enough to go through one by one. */
    public boolean isListed() {
      return size <= LARGEST_LISTED && !isInfinite();
    }

    /** Lists the networks. For a size with too many to list, it gives a fixed sample. */
    @Override
    public Stream<Topology> members() {
      return sizes().stream()
          .flatMap(
              nodes ->
                  (nodes.size() <= LARGEST_LISTED && !isInfinite())
                      ? ConnectedNetworks.on(nodes, choices())
                      : ConnectedNetworks.sample(nodes, choices()).limit(SAMPLE))
          .map(Written::new);
    }

    /** Returns the list of nodes for each size of network in the family. */
    public List<List<NodeId>> sizes() {
      return IntStream.rangeClosed(orFewer ? named.size() : size, size)
          .mapToObj(this::nodes)
          .toList();
    }

    /** The attributes that a link can have. */
    public List<Attributes> choices() {
      return attributes.every();
    }

    private List<NodeId> nodes(int count) {
      Set<NodeId> nodes = new LinkedHashSet<>(named);
      for (char letter = 'A'; nodes.size() < count; letter++) {
        nodes.add(new NodeId(String.valueOf(letter)));
      }
      return List.copyOf(nodes);
    }
  }
}
