package hopcheck.network;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Lists, samples and counts the connected networks on a few nodes, all with two-way links. */
public final class ConnectedNetworks {
  private ConnectedNetworks() {}

  /**
   * Lists every connected network on these nodes, the sparsest first. Each comes once for every way
   * to give its links one of the choices of attributes.
   */
  public static Stream<Network> on(List<NodeId> nodes, List<Attributes> choices) {
    List<Arc> pairs = pairs(nodes);
    return IntStream.range(0, 1 << pairs.size())
        .mapToObj(
            chosen ->
                IntStream.range(0, pairs.size())
                    .filter(pair -> (chosen >> pair & 1) == 1)
                    .mapToObj(pairs::get)
                    .toList())
        .filter(links -> build(nodes, links, choices, 0).components() == 1)
        .sorted(Comparator.comparingInt(List::size))
        .flatMap(
            links ->
                LongStream.range(0, (long) Math.pow(choices.size(), links.size()))
                    .mapToObj(digits -> build(nodes, links, choices, digits)));
  }

  /** Returns an endless, repeatable stream of random connected networks of varying density. */
  public static Stream<Network> sample(List<NodeId> nodes, List<Attributes> choices) {
    RandomGenerator random = new SplittableRandom(nodes.size());
    return Stream.generate(
            () -> {
              double density = random.nextDouble(0.2, 0.7);
              List<Arc> links =
                  pairs(nodes).stream().filter(pair -> random.nextDouble() < density).toList();
              return build(nodes, links, choices, random.nextLong(Long.MAX_VALUE));
            })
        .filter(network -> network.components() == 1);
  }

  /**
   * Counts the networks that {@link #on} would give, up to Long.MAX_VALUE. From all networks it
   * subtracts those in which the first node reaches only some of the others.
   */
  public static long count(int nodes, int choices) {
    IntFunction<BigInteger> all = n -> BigInteger.valueOf(choices + 1L).pow(n * (n - 1) / 2);
    List<BigInteger> connected = new ArrayList<>(List.of(BigInteger.ZERO));
    for (int n = 1; n <= nodes; n++) {
      BigInteger count = all.apply(n);
      long ways = 1;
      for (int reached = 1; reached < n; reached++) {
        count =
            count.subtract(
                BigInteger.valueOf(ways)
                    .multiply(connected.get(reached))
                    .multiply(all.apply(n - reached)));
        ways = ways * (n - reached) / reached;
      }
      connected.add(count);
    }
    return connected.get(nodes).min(BigInteger.valueOf(Long.MAX_VALUE)).longValue();
  }

  public static Network complete(List<NodeId> nodes, Attributes attributes) {
    return build(nodes, pairs(nodes), List.of(attributes), 0);
  }

  private static List<Arc> pairs(List<NodeId> nodes) {
    return IntStream.range(0, nodes.size())
        .boxed()
        .flatMap(i -> nodes.stream().skip(i + 1L).map(other -> new Arc(nodes.get(i), other)))
        .toList();
  }

  /**
   * Builds a network. Each digit of {@code digits}, in base choices.size(), picks a link's
   * attributes.
   */
  private static Network build(
      List<NodeId> nodes, List<Arc> links, List<Attributes> choices, long digits) {
    NetworkBuilder builder = new NetworkBuilder();
    nodes.forEach(builder::mention);
    long rest = digits;
    for (Arc link : links) {
      builder.link(link, true, choices.get((int) (rest % choices.size())));
      rest /= choices.size();
    }
    return builder.build();
  }
}
