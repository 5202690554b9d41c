package hopcheck.network;

import hopcheck.text.BadValue;
import hopcheck.text.Place;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable network of nodes and directed links. Both are sorted by id, so their order in a file
 * has no effect on a run.
 */
public final class Network {
  /** A link as users count them: two opposite arcs with equal attributes make one two-way link. */
  public record Link(Arc arc, boolean twoWay, Attributes attributes) {}

  /**
   * The links that leave one node. In a large network, these lists are faster than the map of arcs.
   */
  private record Outgoing(List<NodeId> to, List<Attributes> attributes) {
    private static final int SEARCHED_IN_TURN = 32;

    int indexOf(NodeId node) {
      return to.size() <= SEARCHED_IN_TURN ? to.indexOf(node) : Collections.binarySearch(to, node);
    }
  }

  private static final Outgoing NO_LINKS = new Outgoing(List.of(), List.of());

  private final SortedSet<NodeId> nodes;
  private final SortedMap<Arc, Attributes> arcs;
  private final Map<NodeId, String> labels;
  private final Map<NodeId, BigDecimal> scans;
  private final Function<NodeId, Optional<Point>> points;
  private final Map<NodeId, Outgoing> outgoing = new HashMap<>();
  private final Map<String, List<NodeId>> labelled = new TreeMap<>();
  private final Map<Attribute, Map<Optional<BigDecimal>, Arc>> examples = new ConcurrentHashMap<>();

  Network(
      Set<NodeId> nodes,
      Map<Arc, Attributes> arcs,
      Map<NodeId, String> labels,
      Map<NodeId, BigDecimal> scans,
      Function<NodeId, Optional<Point>> points) {
    this.points = points;
    this.scans = Map.copyOf(scans);
    this.nodes = Collections.unmodifiableSortedSet(new TreeSet<>(nodes));
    this.arcs = Collections.unmodifiableSortedMap(new TreeMap<>(arcs));
    this.labels = Map.copyOf(labels);
    this.arcs.forEach(
        (arc, attributes) -> {
          Outgoing links =
              outgoing.computeIfAbsent(
                  arc.from(), from -> new Outgoing(new ArrayList<>(), new ArrayList<>()));
          links.to().add(arc.to());
          links.attributes().add(attributes);
        });
    outgoing.replaceAll(
        (from, links) -> new Outgoing(List.copyOf(links.to()), List.copyOf(links.attributes())));
    new TreeMap<>(labels)
        .forEach((id, label) -> labelled.computeIfAbsent(label, l -> new ArrayList<>()).add(id));
  }

  public SortedSet<NodeId> nodes() {
    return nodes;
  }

  public SortedMap<Arc, Attributes> arcs() {
    return arcs;
  }

  public boolean has(Arc arc) {
    return attributes(arc).isPresent();
  }

  /** Returns a link's attributes, or nothing if there is no such link. */
  public Optional<Attributes> attributes(Arc arc) {
    Outgoing links = outgoing.getOrDefault(arc.from(), NO_LINKS);
    int index = links.indexOf(arc.to());
    return index < 0 ? Optional.empty() : Optional.of(links.attributes().get(index));
  }

  /** Returns one attribute of a link. The link must exist, and have a stated or default value. */
  public BigDecimal attribute(Arc arc, Attribute attribute) {
    return attributes(arc).orElseThrow().get(attribute).orElseThrow();
  }

  /** Returns the share of packets that an attacker catches at this node, if one is stated. */
  public Optional<BigDecimal> scan(NodeId node) {
    return Optional.ofNullable(scans.get(node));
  }

  /** Returns where to draw a node. Positions affect neither runs nor the equality of networks. */
  public Optional<Point> point(NodeId node) {
    return points.apply(node);
  }

  public Optional<String> label(NodeId node) {
    return Optional.ofNullable(labels.get(node));
  }

  /** The same nodes, with only the links that pass a test. */
  public Network keeping(Predicate<Arc> test) {
    SortedMap<Arc, Attributes> kept = new TreeMap<>(arcs);
    kept.keySet().removeIf(test.negate());
    return new Network(nodes, kept, labels, scans, points);
  }

  /** The same links, each with a new value of an attribute. */
  public Network with(Attribute attribute, Function<Arc, BigDecimal> value) {
    SortedMap<Arc, Attributes> changed = new TreeMap<>(arcs);
    changed.replaceAll((arc, attributes) -> attributes.with(attribute, value.apply(arc)));
    return new Network(nodes, changed, labels, scans, points);
  }

  public Network withLossFromReliability() {
    return with(
        Attribute.LOSS, arc -> BigDecimal.ONE.subtract(attribute(arc, Attribute.RELIABILITY)));
  }

  /** The same links, with a new share of packets that an attacker catches at each node. */
  public Network withScans(Function<NodeId, BigDecimal> scan) {
    Map<NodeId, BigDecimal> changed = new HashMap<>();
    nodes.forEach(node -> changed.put(node, scan.apply(node)));
    return new Network(nodes, arcs, labels, changed, points);
  }

  public long latencyNanos(Arc arc) {
    return attributes(arc).orElseThrow().latencyNanos();
  }

  /**
   * Maps each distinct value of an attribute to the first link that has it. The empty key stands
   * for links with no value.
   */
  public Map<Optional<BigDecimal>, Arc> values(Attribute attribute) {
    return examples.computeIfAbsent(
        attribute,
        wanted -> {
          Map<Optional<BigDecimal>, Arc> values = new LinkedHashMap<>();
          arcs.forEach((arc, attributes) -> values.putIfAbsent(attributes.get(wanted), arc));
          return Collections.unmodifiableMap(values);
        });
  }

  /** The links whose attribute has a value that passes a test. */
  public List<Arc> where(Attribute attribute, Predicate<BigDecimal> test) {
    return values(attribute).keySet().stream().flatMap(Optional::stream).noneMatch(test)
        ? List.of()
        : arcs.entrySet().stream()
            .filter(link -> link.getValue().get(attribute).filter(test).isPresent())
            .map(Map.Entry::getKey)
            .toList();
  }

  /** Returns the nodes to which this one has a link. */
  public List<NodeId> neighbours(NodeId node) {
    return outgoing.getOrDefault(node, NO_LINKS).to();
  }

  public List<Link> links() {
    List<Link> links = new ArrayList<>();
    arcs.forEach(
        (arc, attributes) -> {
          boolean twoWay = attributes.equals(arcs.get(arc.reversed()));
          if (!twoWay || arc.compareTo(arc.reversed()) < 0) {
            links.add(new Link(arc, twoWay, attributes));
          }
        });
    return links;
  }

  /** The hop count of the shortest path from this node to each node that it can reach. */
  public Map<NodeId, Integer> hopsFrom(NodeId start) {
    return hops(start, this::neighbours);
  }

  private static Map<NodeId, Integer> hops(NodeId start, Function<NodeId, List<NodeId>> next) {
    Map<NodeId, Integer> hops = new HashMap<>(Map.of(start, 0));
    Deque<NodeId> frontier = new ArrayDeque<>(List.of(start));
    while (!frontier.isEmpty()) {
      NodeId node = frontier.remove();
      for (NodeId neighbour : next.apply(node)) {
        if (hops.putIfAbsent(neighbour, hops.getOrDefault(node, 0) + 1) == null) {
          frontier.add(neighbour);
        }
      }
    }
    return hops;
  }

  /** The attributes that some link has, other than by default. */
  public Set<Attribute> statedAttributes() {
    Set<Attribute> stated = EnumSet.noneOf(Attribute.class);
    arcs().values().forEach(link -> stated.addAll(link.stated().keySet()));
    return stated;
  }

  /** The number of connected parts, whatever the links' directions. */
  public int components() {
    Map<NodeId, List<NodeId>> adjacent = new HashMap<>();
    for (Arc arc : arcs.keySet()) {
      adjacent.computeIfAbsent(arc.from(), from -> new ArrayList<>()).add(arc.to());
      adjacent.computeIfAbsent(arc.to(), to -> new ArrayList<>()).add(arc.from());
    }
    Set<NodeId> reached = new HashSet<>();
    int components = 0;
    for (NodeId start : nodes) {
      if (!reached.contains(start)) {
        components++;
        reached.addAll(hops(start, node -> adjacent.getOrDefault(node, List.of())).keySet());
      }
    }
    return components;
  }

  /** Whether some node has this name as its id or its label. */
  public boolean knows(String name) {
    return nodes.contains(new NodeId(name)) || labelled.containsKey(name);
  }

  /** The node with this id, or else the only one with this label. */
  public NodeId find(String name) {
    if (nodes.contains(new NodeId(name))) {
      return new NodeId(name);
    }
    List<NodeId> matches = labelled.getOrDefault(name, List.of());
    if (matches.size() == 1) {
      return matches.get(0);
    }
    if (matches.isEmpty()) {
      // macOS and Windows spell an accented letter with different code points.
      return Stream.of(Normalizer.Form.NFC, Normalizer.Form.NFD)
          .map(form -> Normalizer.normalize(name, form))
          .filter(this::knows)
          .findFirst()
          .map(this::find)
          .orElseThrow(() -> Words.unknown("node", name, nodes.stream().map(this::name).toList()));
    }
    throw new BadValue(
        "%d nodes have the label '%s'".formatted(matches.size(), name),
        "name one by its id: "
            + Words.list(matches.stream().limit(9).map(NodeId::text).toList(), "or"));
  }

  /** A name that no node has, for an adversary to make up. */
  public NodeId stranger() {
    return Stream.iterate(1, n -> n + 1)
        .map(n -> new NodeId(n == 1 ? "nobody" : "nobody" + n))
        .filter(id -> !knows(id.text()))
        .findFirst()
        .orElseThrow();
  }

  /** Returns the name to show for a node: its label if that is unambiguous, or else its id. */
  public String name(NodeId node) {
    return label(node)
        .filter(label -> labelled.getOrDefault(label, List.of()).size() == 1)
        .filter(label -> !nodes.contains(new NodeId(label)))
        .orElse(node.text());
  }

  /** A node's name for the terminal. */
  public String format(NodeId node) {
    return path(List.of(node));
  }

  /** A link for the terminal, as in "S -- A". */
  public String format(Arc link) {
    return path(List.of(link.from(), link.to()));
  }

  /** A path for the terminal, as in "S -- A -- T". */
  public String path(List<NodeId> path) {
    return Place.printable(path.stream().map(this::name).collect(Collectors.joining(" -- ")));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Network that
        && nodes.equals(that.nodes)
        && arcs.equals(that.arcs)
        && labels.equals(that.labels)
        && scans.equals(that.scans);
  }

  @Override
  public int hashCode() {
    return Objects.hash(nodes.size(), arcs.keySet());
  }
}
