package hopcheck.protocol.conservation;

import hopcheck.benchmarks.Timed;
import hopcheck.crypto.KeyDirectory;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** One node's work, by its number of neighbours. Each of those has as many. */
@Fork(
    value = 1,
    jvmArgs = {"-Xms512m", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC"})
@Warmup(iterations = 2, time = 1)
public class Balancing extends Timed {
  private static final long PERIOD = 1000;
  private static final int ROUNDS = 16;
  private static final NodeId AUTHOR = new NodeId("author");
  private static final NodeId OBSERVER = new NodeId("observer");

  @Param({"4", "16", "64"})
  public int neighbours;

  @Param({"true", "false"})
  public boolean signatures;

  private final KeyDirectory keys = new KeyDirectory(1);
  private final List<Advert> adverts = new ArrayList<>();
  private List<NodeId> peers;
  private ConservationNode author;
  private ConservationNode observer;
  private Peer accounts;
  private int turn;

  /** All hear each other, so every bound is the tight one. */
  @Setup
  public void converse() {
    peers =
        IntStream.range(0, neighbours)
            .mapToObj(i -> i == 0 ? OBSERVER : new NodeId("n" + i))
            .toList();
    author = monitor(AUTHOR, peers);
    List<ConservationNode> others = peers.stream().map(id -> monitor(id, List.of(AUTHOR))).toList();
    for (int round = 1; round <= ROUNDS; round++) {
      for (int i = 0; i < neighbours; i++) {
        others.get(i).sent(AUTHOR, 500, true, false);
        author.received(peers.get(i), 500, true, false);
        author.sent(peers.get(i), 500, false, true);
        others.get(i).received(AUTHOR, 500, false, true);
        author.hear(others.get(i).advertise(round * PERIOD), round * PERIOD);
      }
      Advert next = author.advertise(round * PERIOD);
      others.forEach(other -> other.hear(next, next.number() * PERIOD));
      adverts.add(next);
    }
    observer = listener();
    accounts = observer.peer(AUTHOR);
    peers.stream().skip(1).forEach(id -> observer.peer(id).heard = 1);
  }

  private ConservationNode listener() {
    return monitor(OBSERVER, List.of(AUTHOR));
  }

  private ConservationNode monitor(NodeId id, List<NodeId> inRange) {
    Parameters rules =
        new Parameters(
            false,
            PERIOD,
            1_000_000,
            0,
            Checks.without(signatures ? Set.of() : Set.of("advert-signature")),
            (a, b) -> new Parameters.Allowance(1, 0, 1, Parameters.Allowance.Kind.TWO_WAY));
    ConservationNode monitor =
        new ConservationNode(
            id,
            rules,
            keys.keyringOf(id.text()),
            (by, accused, check) -> {
              throw new IllegalStateException(by + " distrusts " + accused);
            });
    inRange.forEach(peer -> monitor.link(peer, true, 0));
    return monitor;
  }

  /** In on one link and out on another. */
  @Benchmark
  public void countPacket() {
    turn = turn + 1 == neighbours ? 0 : turn + 1;
    author.received(peers.get(turn), 500, false, false);
    author.sent(peers.get(neighbours - 1 - turn), 500, false, false);
  }

  @Benchmark
  public Object buildAdvert() {
    return author.advertise(0);
  }

  /** All that a neighbour does with an advertisement. */
  @Benchmark
  @OperationsPerInvocation(ROUNDS)
  public void checkAdvert(Blackhole hole) {
    ConservationNode fresh = listener();
    for (Advert next : adverts) {
      fresh.sent(AUTHOR, 500, true, false);
      fresh.received(AUTHOR, 500, false, true);
      hole.consume(fresh.hear(next, next.number() * PERIOD));
    }
  }

  /** The balances alone. It takes the advertisements in turn, and then starts with new accounts. */
  @Benchmark
  public void checkBalances() {
    if (turn % ROUNDS == 0) {
      accounts.accounts.clear();
    }
    observer.checkBalances(accounts, adverts.get(turn++ % ROUNDS), false);
  }

  /**
   * It takes the same advertisements in turn, or only the peer would find its input in the cache.
   */
  @Benchmark
  public long plainSum() {
    long sum = 0;
    for (Advert.Entry entry : adverts.get(turn++ % ROUNDS).entries()) {
      sum += total(entry.own().counters()) + total(entry.own().total());
      sum += total(entry.quoted().counters()) + total(entry.quoted().total());
    }
    return sum;
  }

  private static long total(Counters c) {
    return c.sOut() + c.oOut() + c.iOut() + c.dIn() + c.iIn() + c.oIn();
  }
}
