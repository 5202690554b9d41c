package hopcheck.game;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A network as arrays of ints, for the solvers. Vertices and arcs are numbered in order of node id,
 * so ties are always broken the same way.
 */
final class Digraph {
  final int vertices;
  final int[] tail;
  final int[] head;

  /** The arcs numbered below this are links. The others join the two halves of a split node. */
  final int links;

  /**
   * Lists each vertex's arcs. Those that leave v are from start[v] until middle[v], and those that
   * enter v follow, until start[v + 1].
   */
  final int[] incident;

  final int[] start;
  final int[] middle;

  Digraph(int vertices, int[] tail, int[] head, int links) {
    this.vertices = vertices;
    this.tail = tail;
    this.head = head;
    this.links = links;
    incident = new int[2 * arcs()];
    start = new int[vertices + 1];
    for (int arc = 0; arc < arcs(); arc++) {
      start[tail[arc] + 1]++;
      start[head[arc] + 1]++;
    }
    IntStream.range(0, vertices).forEach(vertex -> start[vertex + 1] += start[vertex]);
    int[] free = start.clone();
    IntStream.range(0, arcs()).forEach(arc -> incident[free[tail[arc]]++] = arc);
    middle = free.clone();
    IntStream.range(0, arcs()).forEach(arc -> incident[free[head[arc]]++] = arc);
  }

  /**
   * Section 3.3.1: splits each node into two vertices and an arc, so that attacking the node is
   * scanning that arc. Links enter node v at vertex v, and leave it at v plus the number of nodes.
   */
  Digraph split() {
    return new Digraph(
        2 * vertices,
        IntStream.concat(Arrays.stream(tail).map(v -> v + vertices), IntStream.range(0, vertices))
            .toArray(),
        IntStream.concat(Arrays.stream(head), IntStream.range(vertices, 2 * vertices)).toArray(),
        links);
  }

  int arcs() {
    return tail.length;
  }

  int hops(int arc) {
    return arc < links ? 1 : 0;
  }

  int[] leaving(int vertex) {
    return Arrays.copyOfRange(incident, start[vertex], middle[vertex]);
  }

  int[] entering(int vertex) {
    return Arrays.copyOfRange(incident, middle[vertex], start[vertex + 1]);
  }
}
