package hopcheck.game;

import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A request for next-hop tables. If the source or the target is left open, it stands for every node
 * that has a route.
 */
public final class Routing {
  /** How many tables are solved at once: enough for every core, and few enough to fit in memory. */
  private static final int BATCH = 16 * Runtime.getRuntime().availableProcessors();

  private final Network network;
  private final Method method;
  private final Game game;
  private final AtomicLong solved = new AtomicLong();
  private final Optional<NodeId> from;
  private final Optional<NodeId> to;
  private final List<NodeId> targets;
  private final long pairs;

  /** Fails with a {@code BadValue} if there is no route at all. */
  public Routing(
      Network network,
      GameParameters terms,
      Method method,
      Optional<NodeId> from,
      Optional<NodeId> to) {
    this.network = network;
    this.method = method;
    this.game = new Game(network, terms, method);
    this.from = from;
    this.to = to;
    targets = to.map(List::of).orElseGet(() -> List.copyOf(network.nodes()));
    pairs = targets.parallelStream().mapToLong(target -> sources(target).size()).sum();
    if (isOnePair() && from.equals(to)) {
      throw new BadValue("a node needs no route to itself");
    } else if (pairs == 0) {
      throw new BadValue(
          "%s is unreachable from %s".formatted(name(to, "every node"), name(from, "every other")),
          network.components() > 1
              ? "the network falls into " + Words.count(network.components(), "part")
              : "look at the one-way links");
    }
  }

  public Network network() {
    return network;
  }

  public GameParameters terms() {
    return game.terms();
  }

  public Method method() {
    return method;
  }

  public boolean isOnePair() {
    return from.isPresent() && to.isPresent();
  }

  /** Whether the request has one table, whatever the network. */
  public boolean isOneTable() {
    return isOnePair() || (to.isPresent() && servesAllSources());
  }

  /** How many of the pairs asked for have a route. */
  public long pairs() {
    return pairs;
  }

  public long unreachablePairs() {
    long others = network.nodes().size() - 1L;
    return (isOnePair() ? 1 : from.isPresent() || to.isPresent() ? others : others * (others + 1))
        - pairs;
  }

  /** Solves on every core, and hands the tables over in order of target and source. */
  public void forEach(boolean withJourneys, Consumer<Table> consumer) {
    List<Supplier<Table>> batch = new ArrayList<>();
    Consumer<Supplier<Table>> plan =
        table -> {
          batch.add(table);
          if (batch.size() == BATCH) {
            solve(batch, consumer);
          }
        };
    for (NodeId target : targets) {
      List<NodeId> sources = sources(target);
      if (!servesAllSources()) {
        for (NodeId source : sources) {
          plan.accept(
              () ->
                  counted(
                      1,
                      game.solve(source, target)
                          .table(withJourneys ? List.of(source) : List.of())));
        }
      } else if (!sources.isEmpty()) {
        plan.accept(
            () ->
                counted(
                    sources.size(),
                    game.solveOnline(target).table(withJourneys ? sources : List.of())));
      }
    }
    solve(batch, consumer);
  }

  /** Compares this policy with the baselines, over all pairs. */
  public PolicyComparison compare() {
    return PolicyComparison.of(network, terms(), method, solved::addAndGet);
  }

  /** How many pairs have been solved so far. Any thread may ask. */
  public long pairsSolved() {
    return solved.get();
  }

  private Table counted(int pairs, Table table) {
    solved.addAndGet(pairs);
    return table;
  }

  private static void solve(List<Supplier<Table>> batch, Consumer<Table> consumer) {
    // Not a parallel stream, which would run in the pool of a caller that has one, and can starve
    // there.
    ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      batch.stream()
          .map(table -> CompletableFuture.supplyAsync(table, pool))
          .toList()
          .forEach(table -> consumer.accept(table.join()));
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      pool.shutdownNow();
    }
    batch.clear();
  }

  private boolean servesAllSources() {
    return from.isEmpty() && terms().kind() == GameParameters.Kind.ONLINE;
  }

  private List<NodeId> sources(NodeId target) {
    return game.sources(target).stream().filter(s -> from.orElse(s).equals(s)).toList();
  }

  private String name(Optional<NodeId> node, String otherwise) {
    return node.map(found -> network.format(found)).orElse(otherwise);
  }
}
