package hopcheck.game;

import hopcheck.benchmarks.Timed;
import hopcheck.network.Arc;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** The paper's linear programs on ojAlgo, for the pairs of {@link Games}, with no certificate. */
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(Instance.PAIRS)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC"})
@Warmup(iterations = 1, time = 4)
public class Programs extends Timed {
  @Param({"10", "100", "1000"})
  public String network = "";

  private Instance instance;
  private Game plain;
  private Game priced;
  private Game online;

  @Setup
  public void build() {
    instance = Instance.of(network);
    plain = instance.game(GameParameters.Kind.OFFLINE, 0, Method.LP);
    priced = instance.game(GameParameters.Kind.OFFLINE, 0.1, Method.LP);
    online = instance.game(GameParameters.Kind.ONLINE, 0, Method.LP);
  }

  @Benchmark
  public void offline(Blackhole hole) {
    flows(plain, hole);
  }

  @Benchmark
  public void offlineWithEpsilon(Blackhole hole) {
    flows(priced, hole);
  }

  @Benchmark
  public void online(Blackhole hole) {
    for (Arc pair : instance.pairs()) {
      hole.consume(LinearPrograms.online(online.online(), online.vertex(pair.to())));
    }
  }

  /** Program (18) alone, without the dual that gives the attacker. */
  private void flows(Game game, Blackhole hole) {
    for (Arc pair : instance.pairs()) {
      hole.consume(
          LinearPrograms.flow(game.offline(), game.vertex(pair.from()), game.vertex(pair.to())));
    }
  }
}
