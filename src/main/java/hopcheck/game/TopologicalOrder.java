package hopcheck.game;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The vertices that can be reached from some roots, in reverse topological order.
 *
 * @param vertices each comes after all that it leads to. Empty if there is a cycle
 * @param cycle the arcs of a cycle, if there is one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record TopologicalOrder(int[] vertices, int[] cycle) {
  /** Searches the used arcs depth first, without recursion, as a path can have a million hops. */
  static TopologicalOrder of(Digraph graph, IntPredicate used, int... roots) {
    int[] finished = new int[graph.vertices];
    int[] path = new int[graph.vertices];
    int[] cursor = graph.start.clone();
    // A vertex's mark is 0 at first, its depth plus 1 while it is on the path, and -1 afterwards.
    int[] mark = new int[graph.vertices];
    int count = 0;
    for (int root : roots) {
      int vertex = root;
      for (int depth = mark[root] == 0 ? 0 : -1; depth >= 0; ) {
        mark[vertex] = depth + 1;
        if (cursor[vertex] == graph.middle[vertex]) {
          mark[vertex] = -1;
          finished[count++] = vertex;
          vertex = --depth < 0 ? root : graph.tail[path[depth]];
          continue;
        }
        int arc = graph.incident[cursor[vertex]++];
        int next = graph.head[arc];
        if (mark[next] >= 0 && used.test(arc)) {
          path[depth++] = arc;
          if (mark[next] > 0) {
            return new TopologicalOrder(
                new int[0], Arrays.copyOfRange(path, mark[next] - 1, depth));
          }
          vertex = next;
        }
      }
    }
    return new TopologicalOrder(Arrays.copyOf(finished, count), new int[0]);
  }
}
