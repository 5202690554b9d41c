package hopcheck.smt;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Picks small parts of a large network, around the paths from a source through an adversary to the
 * target. A run of a part is a run of the whole network in which the other nodes stay silent, so
 * attacks and witnesses are sought there first. Finding none in a part proves nothing. Where nodes
 * keep time, none can stay silent.
 */
final class Subnetworks {
  /** A network of up to this many nodes is searched whole. */
  private static final int SMALL = 8;

  private static final int LARGEST_SUBNETWORK = 24;

  private Subnetworks() {}

  /** The subnetworks, the smallest first. The whole network is not among them. */
  static List<Instance> of(Instance whole) {
    Network network = whole.network();
    int nodes = network.nodes().size();
    List<Set<NodeId>> relays =
        whole.scenario().deploy().timing().hasClock()
            ? List.of()
            : whole.family() ? fewRelays(whole) : nodes <= SMALL ? List.of() : nearWalks(whole);
    return relays.stream()
        .map(whole::within)
        .distinct()
        .filter(part -> part.active().size() < nodes)
        .toList();
  }

  /** In a family the relays are interchangeable, so the first one or two stand for any. */
  private static List<Set<NodeId>> fewRelays(Instance whole) {
    Set<NodeId> needed = whole.within(List.of()).active();
    List<NodeId> relays = whole.active().stream().filter(v -> !needed.contains(v)).toList();
    return Stream.of(1, 2)
        .filter(count -> count < relays.size())
        .map(count -> Set.copyOf(relays.subList(0, count)))
        .toList();
  }

  private static List<Set<NodeId>> nearWalks(Instance whole) {
    Set<NodeId> core = new TreeSet<>();
    walks(whole.scenario()).forEach(core::addAll);
    Set<NodeId> wider = new TreeSet<>(core);
    for (Adversary m : whole.scenario().adversaries()) {
      whole.network().neighbours(m.id()).stream()
          .limit(Math.max(0, LARGEST_SUBNETWORK - wider.size()))
          .forEach(wider::add);
    }
    return List.of(core, wider);
  }

  /** For each discovery, a shortest path, and a short walk through each adversary if it has one. */
  static List<List<NodeId>> walks(Scenario scenario) {
    // A link that is sometimes down may be of no use, so also take walks that avoid such links.
    Set<Arc> failing = scenario.outages().stream().flatMap(Set::stream).collect(Collectors.toSet());
    Network whole = scenario.network();
    return Stream.of(whole, whole.keeping(arc -> !failing.contains(arc)))
        .flatMap(network -> walks(scenario, network).stream())
        .distinct()
        .toList();
  }

  private static List<List<NodeId>> walks(Scenario scenario, Network network) {
    List<List<NodeId>> walks = new ArrayList<>();
    for (Arc ends : scenario.pairs()) {
      walks.add(path(network, ends.from(), ends.to(), List.of()));
      for (Adversary adversary : scenario.adversaries()) {
        walks.add(through(network, ends, adversary.id()));
      }
    }
    return walks;
  }

  /** A walk from the source through m to the target. Its two halves share no relay if possible. */
  static List<NodeId> through(Network network, Arc ends, NodeId m) {
    List<NodeId> head = path(network, ends.from(), m, List.of(ends.to()));
    List<NodeId> tail = path(network, m, ends.to(), head);
    if (tail.isEmpty()) {
      tail = path(network, m, ends.to(), List.of(ends.from()));
      List<NodeId> around = path(network, ends.from(), m, tail);
      head = around.isEmpty() ? head : around;
    }
    List<NodeId> walk = new ArrayList<>(head);
    tail.stream().skip(1).forEach(walk::add);
    return walk;
  }

  /** A shortest path with none of the avoided nodes between its ends. Empty if there is none. */
  private static List<NodeId> path(Network network, NodeId from, NodeId to, List<NodeId> avoided) {
    Set<NodeId> barred = new HashSet<>(avoided);
    barred.remove(from);
    Network open = network.keeping(arc -> !barred.contains(arc.from()));
    Map<NodeId, Integer> hops = open.hopsFrom(from);
    List<NodeId> path = new ArrayList<>();
    for (NodeId last = to; hops.containsKey(last) && !path.contains(from); ) {
      path.add(0, last);
      NodeId next = last;
      last =
          open.nodes().stream()
              .filter(v -> hops.containsKey(v) && open.has(new Arc(v, next)))
              .min(Comparator.comparing(hops::get))
              .orElse(from);
    }
    return path;
  }
}
