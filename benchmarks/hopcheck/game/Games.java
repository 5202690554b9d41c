package hopcheck.game;

import hopcheck.benchmarks.Timed;
import hopcheck.network.Arc;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jgrapht.alg.flow.BoykovKolmogorovMFImpl;
import org.jgrapht.alg.flow.DinicMFImpl;
import org.jgrapht.alg.flow.EdmondsKarpMFImpl;
import org.jgrapht.alg.flow.PushRelabelMFImpl;
import org.jgrapht.alg.interfaces.MaximumFlowAlgorithm;
import org.jgrapht.alg.shortestpath.IntVertexDijkstraShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** The fast solvers, certificate included, beside JGraphT. Each side starts from its own graph. */
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(Instance.PAIRS)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC"})
@Warmup(iterations = 1, time = 3)
public class Games extends Timed {
  @Param({"10", "100", "1000", "10000", "100000"})
  public String network = "";

  private Instance instance;
  private Game offline;
  private Game priced;
  private Game online;

  @Setup
  public void build() {
    instance = Instance.of(network);
    offline = instance.game(GameParameters.Kind.OFFLINE, 0, Method.FAST);
    priced = instance.game(GameParameters.Kind.OFFLINE, 0.1, Method.FAST);
    online = instance.game(GameParameters.Kind.ONLINE, 0, Method.FAST);
  }

  @Benchmark
  public void offline(Blackhole hole) {
    instance.pairs().forEach(pair -> hole.consume(offline.solve(pair.from(), pair.to())));
  }

  @Benchmark
  public void offlineWithEpsilon(Blackhole hole) {
    instance.pairs().forEach(pair -> hole.consume(priced.solve(pair.from(), pair.to())));
  }

  @Benchmark
  public void online(Blackhole hole) {
    instance.pairs().forEach(pair -> hole.consume(online.solveOnline(pair.to())));
  }

  @Benchmark
  public void peerBoykovKolmogorov(Blackhole hole) {
    flows(() -> new BoykovKolmogorovMFImpl<>(instance.peer()), hole);
  }

  @Benchmark
  public void peerDinic(Blackhole hole) {
    flows(() -> new DinicMFImpl<>(instance.peer()), hole);
  }

  @Benchmark
  public void peerEdmondsKarp(Blackhole hole) {
    flows(() -> new EdmondsKarpMFImpl<>(instance.peer()), hole);
  }

  /** Every node's distance, as the online game gives every node's cost. */
  @Benchmark
  public void peerDijkstra(Blackhole hole) {
    instance
        .pairs()
        .forEach(
            pair ->
                hole.consume(
                    new IntVertexDijkstraShortestPath<>(instance.peer())
                        .getPaths(online.vertex(pair.to()))));
  }

  @Benchmark
  public void peerPushRelabel(Blackhole hole) {
    flows(() -> new PushRelabelMFImpl<>(instance.peer()), hole);
  }

  /** The value alone, which spares the peer the map of flows. */
  private void flows(
      Supplier<MaximumFlowAlgorithm<Integer, DefaultWeightedEdge>> peer, Blackhole hole) {
    for (Arc pair : instance.pairs()) {
      hole.consume(
          peer.get().getMaximumFlowValue(offline.vertex(pair.from()), offline.vertex(pair.to())));
    }
  }
}
