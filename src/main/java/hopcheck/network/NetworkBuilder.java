package hopcheck.network;

import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Builds a network from nodes and links as people write them. It merges duplicates, drops
 * self-loops, and counts both for a note to the user.
 */
public final class NetworkBuilder {
  private final Set<NodeId> declared = new HashSet<>();
  private final Set<NodeId> linkEnds = new HashSet<>();
  private final Map<NodeId, String> labels = new HashMap<>();
  private final Map<Arc, Attributes> arcs = new HashMap<>();
  private final Map<NodeId, BigDecimal> scans = new HashMap<>();
  private Function<NodeId, Optional<Point>> points = node -> Optional.empty();
  private int repeatedNodes;
  private int parallelLinks;
  private int selfLoops;

  /** Declares a node. Of two declarations with one id, the first counts. */
  public void node(NodeId id, String label) {
    if (!declared.add(id)) {
      repeatedNodes++;
    } else if (!label.isBlank()) {
      labels.put(id, label.strip());
    }
  }

  /** Declares a node, without counting a repetition as a duplicate. */
  public void mention(NodeId id) {
    declared.add(id);
  }

  /** Sets a node's scan attribute. Returns false, and changes nothing, if it has one already. */
  public boolean scan(NodeId id, BigDecimal share) {
    return scans.putIfAbsent(id, share) == null;
  }

  public void link(Arc arc, boolean twoWay, Attributes attributes) {
    linkEnds.add(arc.from());
    linkEnds.add(arc.to());
    if (arc.from().equals(arc.to())) {
      selfLoops++;
      return;
    }
    List<Arc> directions = twoWay ? List.of(arc, arc.reversed()) : List.of(arc);
    parallelLinks += directions.stream().anyMatch(arcs::containsKey) ? 1 : 0;
    directions.forEach(direction -> arcs.merge(direction, attributes, Attributes::mergedWith));
  }

  /** Sets one attribute of one direction of a link, replacing any merged value. */
  public void restate(Arc arc, Attribute attribute, BigDecimal value) {
    arcs.computeIfPresent(arc, (same, attributes) -> attributes.with(attribute, value));
  }

  public void place(Function<NodeId, Optional<Point>> where) {
    points = where;
  }

  public Network build() {
    Set<NodeId> nodes = new HashSet<>(declared);
    nodes.addAll(linkEnds);
    return new Network(nodes, arcs, labels, scans, points);
  }

  /** Notes for the user on what was merged, dropped or added, one for each kind. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    long undeclared = linkEnds.stream().filter(end -> !declared.contains(end)).count();
    note(notes, "merged %s", parallelLinks, "parallel link");
    note(notes, "dropped %s", selfLoops, "self-loop");
    note(notes, "added a node for %s", undeclared, "undeclared link end");
    note(notes, "merged %s", repeatedNodes, "repeated node id");
    return notes;
  }

  private static void note(List<String> notes, String sentence, long count, String noun) {
    if (count > 0) {
      notes.add(sentence.replace("%s", Words.count(count, noun)));
    }
  }
}
