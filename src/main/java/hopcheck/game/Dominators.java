package hopcheck.game;

import java.util.Arrays;

/**
 * Which nodes and links lie on every path to one target. This is the algorithm of Cooper, Harvey
 * and Kennedy, against the direction of the arcs.
 */
final class Dominators {
  private final Digraph graph;

  /** The vertices that reach the target, the nearest first. */
  private final int[] order;

  private final int[] rank;

  /** For each vertex that reaches the target, the next vertex that is on all its paths. */
  private final int[] parent;

  /** For each vertex, how many sources have it on all their paths, counting itself. */
  private final int[] behind;

  Dominators(Digraph graph, int target) {
    this.graph = graph;
    rank = new int[graph.vertices];
    parent = new int[graph.vertices];
    behind = new int[graph.vertices];
    Arrays.fill(rank, -1);
    int[] found = new int[graph.vertices];
    found[0] = target;
    rank[target] = 0;
    int count = 1;
    for (int next = 0; next < count; next++) {
      for (int arc : graph.entering(found[next])) {
        if (rank[graph.tail[arc]] < 0) {
          rank[graph.tail[arc]] = count;
          parent[graph.tail[arc]] = found[next];
          found[count++] = graph.tail[arc];
        }
      }
    }
    order = Arrays.copyOf(found, count);
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int i = 1; i < count; i++) {
        int common = parent[order[i]];
        for (int arc : graph.leaving(order[i])) {
          common = rank[graph.head[arc]] < 0 ? common : meet(common, graph.head[arc]);
        }
        changed |= common != parent[order[i]];
        parent[order[i]] = common;
      }
    }
    for (int i = count - 1; i > 0; i--) {
      behind[parent[order[i]]] += ++behind[order[i]];
    }
  }

  /** How many other sources cannot avoid a vertex, unless it is the target. */
  int throughVertex(int vertex) {
    return rank[vertex] > 0 ? behind[vertex] - 1 : 0;
  }

  /** How many sources cannot avoid an arc: every other way out of its tail leads back there. */
  int throughArc(int arc) {
    int tail = graph.tail[arc];
    boolean only =
        rank[tail] > 0
            && parent[tail] == graph.head[arc]
            && Arrays.stream(graph.leaving(tail))
                .allMatch(
                    other ->
                        other == arc
                            || rank[graph.head[other]] < 0
                            || meet(tail, graph.head[other]) == tail);
    return only ? behind[tail] : 0;
  }

  private int meet(int one, int other) {
    while (one != other) {
      if (rank[one] > rank[other]) {
        one = parent[one];
      } else {
        other = parent[other];
      }
    }
    return one;
  }
}
