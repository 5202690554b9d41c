package hopcheck.network.file;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import hopcheck.network.NetworkBuilder;
import hopcheck.network.NodeId;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Collects what a reader finds. Links are built only at the end, because the file may give their
 * direction and their ends' coordinates after them.
 */
final class Collector implements GraphSink {
  private static final int MOST_NAMED = 12;

  /** The attributes that may differ between the two directions of one link. */
  private static final Set<Attribute> BY_DIRECTION =
      Set.of(Attribute.METRIC, Attribute.DELAY, Attribute.LOSS);

  private record Link(Arc arc, Optional<Boolean> oneWay, Attributes attributes) {}

  private final NetworkBuilder builder = new NetworkBuilder();
  private final Set<String> notes = new LinkedHashSet<>();
  private final LinkFields fields = new LinkFields(notes::add);
  private final Coordinates coordinates = new Coordinates();
  private final List<NodeId> nodes = new ArrayList<>();
  private final List<Link> links = new ArrayList<>();
  private final Set<String> unread = new LinkedHashSet<>();
  private final Set<String> unknownDirections = new LinkedHashSet<>();
  private Optional<Boolean> allOneWay = Optional.empty();
  private boolean implicitNodes;
  private boolean endsMayBePlaces;

  @Override
  public void node(Element node) {
    NodeId id = node.nodeId();
    nodes.add(id);
    builder.node(id, node.get("label", "name", "hostname").orElse(""));
    coordinates.add(id, node);
    try {
      node.get("scan").ifPresent(share -> builder.scan(id, Attribute.SCAN.parse(share)));
    } catch (BadValue e) {
      throw e.at(node.place());
    }
  }

  @Override
  public void link(Element link) {
    // A short text can stand for many links, as DOT's {a b c} -- {d e f} does.
    SizeCheck.requireFewLinks(links.size() + 1);
    Optional<String> word = link.get("directed");
    Optional<Boolean> oneWay = word.flatMap(GraphSink::isOneWay);
    word.filter(any -> oneWay.isEmpty()).ifPresent(unknownDirections::add);
    try {
      links.add(new Link(link.ends(), oneWay, fields.read(link)));
    } catch (BadValue e) {
      throw e.at(link.place());
    }
    link.unread().stream().filter(name -> !name.matches("(?i)id|key")).forEach(unread::add);
  }

  @Override
  public void directed(boolean all) {
    allOneWay = Optional.of(all);
  }

  @Override
  public void implicitNodes() {
    implicitNodes = true;
  }

  @Override
  public void endsMayBePlaces() {
    endsMayBePlaces = true;
  }

  @Override
  public void note(String note) {
    notes.add(note);
  }

  /** Builds the network. A link with no direction in the file is one-way if {@code directed}. */
  NetworkFile build(Attributes defaults, boolean directed) {
    if (endsMayBePlaces) {
      resolvePlaces();
    }
    coordinates.settle();
    List<Link> unsaid = new ArrayList<>();
    for (Link link : links) {
      if (implicitNodes) {
        builder.mention(link.arc().from());
        builder.mention(link.arc().to());
      }
      Optional<Boolean> oneWay = link.oneWay().or(() -> allOneWay);
      builder.link(
          link.arc(),
          !oneWay.orElse(directed),
          coordinates.withDistance(link.arc(), link.attributes()).filledFrom(defaults));
      if (oneWay.isEmpty()) {
        unsaid.add(link);
      }
    }
    if (!directed) {
      keepOppositeCosts(unsaid);
    } else if (unsaid.isEmpty() && !links.isEmpty()) {
      note("'directed' changes nothing, as the file gives every link's direction");
    }
    noteAll("did not read %s", unread);
    noteAll(
        "did not understand %s as a link's direction or Type, and took such links as "
            + (allOneWay.orElse(directed) ? "one-way" : "two-way"),
        unknownDirections);
    if (metrics().anyMatch(metric -> metric.signum() < 0)
        && metrics().allMatch(metric -> metric.abs().compareTo(BigDecimal.ONE) <= 0)) {
      note(
          "took values from -1 to 1 as metrics. If they are kinds of link, as in CAIDA's AS relationships, remove that column");
    }
    if (links.isEmpty()) {
      note("this file has nodes, but no links");
    }
    builder.place(coordinates::of);
    notes.addAll(coordinates.notes());
    notes.addAll(builder.notes());
    return new NetworkFile(builder.build(), List.copyOf(notes));
  }

  /**
   * If every link end is a number that is no node's id, reads the ends as indices into the list of
   * nodes, as D3 and early networkx write them.
   */
  private void resolvePlaces() {
    Set<NodeId> declared = new HashSet<>(nodes);
    Predicate<NodeId> isPlace =
        end ->
            !declared.contains(end)
                && end.text().matches("[0-9]{1,9}")
                && Integer.parseInt(end.text()) < nodes.size();
    if (!links.isEmpty()
        && links.stream()
            .map(Link::arc)
            .allMatch(arc -> isPlace.test(arc.from()) && isPlace.test(arc.to()))) {
      UnaryOperator<NodeId> at = end -> nodes.get(Integer.parseInt(end.text()));
      links.replaceAll(
          link ->
              new Link(
                  new Arc(at.apply(link.arc().from()), at.apply(link.arc().to())),
                  link.oneWay(),
                  link.attributes()));
      note("took each link's ends as places in the list of nodes, from 0");
    }
  }

  /**
   * Where a file gives no direction, a link and its opposite may be two cables or the two
   * directions of one. They become a two-way link, in which each direction keeps its own cost.
   */
  private void keepOppositeCosts(List<Link> unsaid) {
    Map<Arc, Attributes> own = new HashMap<>();
    unsaid.forEach(link -> own.merge(link.arc(), link.attributes(), Attributes::mergedWith));
    List<Arc> opposed =
        own.keySet().stream()
            .filter(arc -> !arc.from().equals(arc.to()) && own.containsKey(arc.reversed()))
            .toList();
    boolean addsCapacities = false;
    for (Arc arc : opposed) {
      Map<Attribute, BigDecimal> stated = Objects.requireNonNull(own.get(arc)).stated();
      BY_DIRECTION.stream()
          .filter(stated::containsKey)
          .forEach(name -> builder.restate(arc, name, Objects.requireNonNull(stated.get(name))));
      addsCapacities |= stated.containsKey(Attribute.CAPACITY);
    }
    if (!opposed.isEmpty()) {
      note(
          "joined %s of opposite links%s. Each direction keeps its own metric, delay and loss. To read each as one direction, give --directed, or write: network from \"FILE\" directed"
              .formatted(
                  Words.count(opposed.size() / 2, "pair"),
                  addsCapacities ? ", and added their capacities" : ""));
    }
  }

  private Stream<BigDecimal> metrics() {
    return links.stream().flatMap(link -> link.attributes().get(Attribute.METRIC).stream());
  }

  private void noteAll(String sentence, Set<String> names) {
    if (!names.isEmpty()) {
      note(
          sentence.formatted(
              Words.some(names.stream().map(name -> "'" + name + "'").toList(), MOST_NAMED)));
    }
  }
}
