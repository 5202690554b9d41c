package hopcheck.scenario;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.scenario.grammar.HopParser.AdversaryContext;
import hopcheck.scenario.grammar.HopParser.EveryNetworkContext;
import hopcheck.scenario.grammar.HopParser.ValueContext;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * Draws the ends of 'send N random flows' and the nodes of 'adversary N random nodes' from the
 * seed. Flows come first, so they are the same whatever the number of adversaries. A larger number
 * keeps the draws of a smaller one, so that the points of a sweep differ in nothing else.
 */
final class Draws {
  private static final int MOST_FLOWS = 10_000;
  private static final int MOST_NAMED = 20;

  private final Scope scope;
  private final long seed;
  private final List<String> notes = new ArrayList<>();
  private final boolean family;
  private final SplittableRandom forFlows;
  private final SplittableRandom forAdversaries;
  private final SplittableRandom forSpares;

  Draws(Scope scope, long seed) {
    this.scope = scope;
    this.seed = seed;
    this.family = !scope.all(EveryNetworkContext.class).isEmpty();
    // The seed is scrambled, so that these draws differ from the network's and its movement's.
    SplittableRandom random = new SplittableRandom(Long.rotateLeft(seed, 17) ^ 0x5DEECE66DL);
    this.forFlows = random.split();
    this.forAdversaries = random.split();
    this.forSpares = random.split();
  }

  List<String> notes() {
    return notes;
  }

  /**
   * Draws different pairs of correct nodes. They are drawn from all the nodes, so that naming
   * another adversary changes only the pairs that have it as an end. Those are drawn again.
   */
  List<Arc> pairs(ValueContext count) {
    SplittableRandom random = forFlows.split();
    SplittableRandom spares = forSpares.split();
    List<NodeId> all = List.copyOf(scope.network().nodes());
    List<NodeId> correct = unnamedNodes(count);
    long wanted = scope.read(count, text -> Dimension.whole(text, 1, MOST_FLOWS));
    long possible = correct.size() * (correct.size() - 1L);
    scope.require(
        wanted <= possible,
        count,
        "the correct nodes make only " + Words.count(possible, "pair"),
        "");
    Set<NodeId> allowed = Set.copyOf(correct);
    Set<Arc> drawn = new LinkedHashSet<>();
    List<Arc> pairs = new ArrayList<>();
    while (pairs.size() < wanted) {
      pairs.add(another(all, drawn, random));
    }
    int replaced = 0;
    for (int i = 0; i < pairs.size(); i++) {
      if (!allowed.contains(pairs.get(i).from()) || !allowed.contains(pairs.get(i).to())) {
        pairs.set(i, another(correct, drawn, spares));
        replaced++;
      }
    }
    if (replaced > 0) {
      notes.add(
          "drew %s again, as an adversary cannot be an end of one"
              .formatted(Words.count(replaced, "flow")));
    }
    return pairs;
  }

  /** Draws a pair that is not in the set yet, and adds it. */
  private static Arc another(List<NodeId> nodes, Set<Arc> drawn, SplittableRandom random) {
    while (true) {
      NodeId source = nodes.get(random.nextInt(nodes.size()));
      NodeId target = nodes.get(random.nextInt(nodes.size()));
      if (!source.equals(target) && drawn.add(new Arc(source, target))) {
        return new Arc(source, target);
      }
    }
  }

  /** Nodes that are neither among those taken, nor named as adversaries. */
  List<NodeId> nodes(ValueContext count, Set<NodeId> taken) {
    SplittableRandom random = forAdversaries.split();
    List<NodeId> free = unnamedNodes(count);
    free.removeAll(taken);
    int wanted = scope.read(count, text -> (int) Dimension.whole(text, 0, Integer.MAX_VALUE));
    scope.require(
        wanted <= free.size(),
        count,
        "there is room for only " + Words.count(free.size(), "more adversary"),
        "the ends of flows and discoveries stay correct");
    for (int i = 0; i < wanted; i++) {
      Collections.swap(free, i, random.nextInt(i, free.size()));
    }
    List<NodeId> drawn = free.subList(0, wanted);
    if (wanted > 0) {
      List<String> names = drawn.stream().map(scope.network()::format).toList();
      notes.add("seed %d draws %s as hostile".formatted(seed, Words.some(names, MOST_NAMED)));
    }
    return drawn;
  }

  private List<NodeId> unnamedNodes(ValueContext count) {
    scope.require(!family, count, "nodes can be drawn from one network only", "name one network");
    List<NodeId> nodes = new ArrayList<>(scope.network().nodes());
    for (AdversaryContext named : scope.all(AdversaryContext.class)) {
      scope.quietly(() -> scope.nodes(named.values())).ifPresent(nodes::removeAll);
    }
    return nodes;
  }
}
