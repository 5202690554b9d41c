package hopcheck.game;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;

/**
 * Solves the offline game. Its linear program (18) is treated as a maximum flow with gains, by the
 * primal-dual method of Onaga and of Truemper.
 *
 * <p>Each round labels the vertices by their distance from the source in the residual network, +1
 * along a link and -1 against flow. It then fills the shortest paths, as in Dinic's algorithm. On
 * those, one unit from the source is (1 + ε) to the power of h units at label h. A round takes
 * about linear time, and real networks need about as many as the target has links.
 *
 * <p>Edge 2a is arc a, and edge 2a + 1 undoes it. The target must be reachable, and every path to
 * it must have an arc that can be scanned.
 */
final class LossyFlow {
  private static final int UNREACHED = Integer.MAX_VALUE;

  private final OfflineGame game;
  private final Digraph graph;
  private final int source;
  private final int target;

  private final Wide[] flow;
  private final BitSet full;

  /** Whether flow has ever entered a vertex. Most have none to undo. */
  private final boolean[] entered;

  private final int[] label;

  /** How far a vertex's label rises in this round. */
  private final int[] rise;

  /** The order in which the search settled the vertices. Paths follow it, to avoid cycles. */
  private final int[] turn;

  private final BucketQueue queue;

  private LossyFlow(OfflineGame game, int source, int target) {
    this.game = game;
    this.graph = game.graph;
    this.source = source;
    this.target = target;
    flow = Strategies.zeros(graph.arcs());
    full = new BitSet(graph.arcs());
    entered = new boolean[graph.vertices];
    label = new int[graph.vertices];
    rise = new int[graph.vertices];
    turn = new int[graph.vertices];
    queue = new BucketQueue(graph.vertices, 2 * graph.arcs() + 1);
  }

  static Strategies solve(OfflineGame game, int source, int target) {
    LossyFlow solver = new LossyFlow(game, source, target);
    while (solver.relabel()) {
      solver.fillShortestPaths();
    }
    IntFunction<Wide> price =
        v -> solver.turn[v] == UNREACHED ? Wide.ZERO : game.shrinkage[solver.label[v]];
    return new Strategies(
        game.policy(solver.flow, source, target),
        game.attack(price, source, solver.full.stream().toArray()));
  }

  /**
   * Updates the labels by Dijkstra's algorithm, with the old labels as potentials. Returns whether
   * the target can still be reached.
   */
  private boolean relabel() {
    Arrays.fill(rise, UNREACHED);
    Arrays.fill(turn, UNREACHED);
    queue.clear();
    offer(source, label[source]);
    int turns = 0;
    for (int v = queue.remove(); v >= 0 && turn[target] == UNREACHED; v = queue.remove()) {
      if (turn[v] != UNREACHED) {
        continue;
      }
      turn[v] = turns++;
      int distance = label[v] + rise[v];
      for (int i = graph.start[v]; i < graph.middle[v]; i++) {
        int arc = graph.incident[i];
        if (!entered[graph.head[arc]] || !full.get(arc)) {
          offer(graph.head[arc], distance + graph.hops(arc));
        }
      }
      for (int i = graph.middle[v]; entered[v] && i < graph.start[v + 1]; i++) {
        int arc = graph.incident[i];
        if (!flow[arc].isZero()) {
          offer(graph.tail[arc], distance - graph.hops(arc));
        }
      }
    }
    for (int v = 0; v < graph.vertices; v++) {
      int step = Math.min(rise[v], rise[target]);
      label[v] += step == UNREACHED ? 0 : step;
    }
    return turn[target] != UNREACHED;
  }

  private void offer(int vertex, int distance) {
    if (distance - label[vertex] < rise[vertex]) {
      rise[vertex] = distance - label[vertex];
      queue.add(vertex, rise[vertex]);
    }
  }

  /** Adds a blocking flow. It searches back from the target, which meets fewer dead ends. */
  private void fillShortestPaths() {
    int[] cursor = graph.start.clone();
    int[] path = new int[turn[target]];
    int depth = 0;
    for (int v = target; cursor[target] < graph.start[target + 1]; ) {
      if (v == source) {
        augment(path, depth);
        depth = 0;
      } else if (cursor[v] == graph.start[v + 1]) {
        turn[v] = UNREACHED;
        depth--;
      } else {
        int edge = 2 * graph.incident[cursor[v]] + (cursor[v] < graph.middle[v] ? 1 : 0);
        if (leadsShortest(edge, v)) {
          path[depth++] = edge;
        } else {
          cursor[v]++;
        }
      }
      v = depth == 0 ? target : from(path[depth - 1]);
    }
  }

  private boolean leadsShortest(int edge, int to) {
    int arc = edge / 2;
    return turn[from(edge)] < turn[to]
        && label[graph.head[arc]] == label[graph.tail[arc]] + graph.hops(arc)
        && (edge % 2 == 0 ? !full.get(arc) : !flow[arc].isZero());
  }

  private void augment(int[] path, int length) {
    Wide amount = Wide.UNLIMITED;
    for (int i = 0; i < length; i++) {
      int arc = path[i] / 2;
      Wide room = path[i] % 2 == 0 ? game.capacity[arc].minus(flow[arc]) : flow[arc];
      Wide atSource = room.over(game.growth[label[graph.tail[arc]]]);
      amount = atSource.compareTo(amount) < 0 ? atSource : amount;
    }
    for (int i = 0; i < length; i++) {
      int arc = path[i] / 2;
      Wide change = amount.times(game.growth[label[graph.tail[arc]]]);
      flow[arc] = path[i] % 2 == 0 ? flow[arc].plus(change) : flow[arc].minus(change);
      full.set(arc, path[i] % 2 == 0 && game.capacity[arc].minus(flow[arc]).isZero());
      entered[graph.head[arc]] = true;
    }
  }

  private int from(int edge) {
    return edge % 2 == 0 ? graph.tail[edge / 2] : graph.head[edge / 2];
  }
}
