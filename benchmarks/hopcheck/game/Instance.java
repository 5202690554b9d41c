package hopcheck.game;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.network.file.NetworkFile;
import hopcheck.scenario.ScenarioFile;
import hopcheck.text.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultDirectedWeightedGraph;
import org.jgrapht.graph.DefaultWeightedEdge;

/** A network with seeded pairs of nodes, as hopcheck and as JGraphT take it. */
record Instance(Network network, List<Arc> pairs, Graph<Integer, DefaultWeightedEdge> peer) {
  static final int PAIRS = 4;

  private static final Map<String, Instance> MADE = new HashMap<>();

  /** A number of nodes, placed at random with eight neighbours each on average, or a file. */
  static Instance of(String name) {
    return MADE.computeIfAbsent(name, Instance::make);
  }

  Game game(GameParameters.Kind kind, double epsilon, Method method) {
    return game(network, kind, epsilon, method);
  }

  private static Game game(
      Network network, GameParameters.Kind kind, double epsilon, Method method) {
    Optional<Double> usual = Optional.empty();
    return new Game(
        network,
        GameParameters.of(
            kind, epsilon, usual, usual, GameParameters.Scanned.LINKS, Attribute.METRIC),
        method);
  }

  private static Instance make(String name) {
    Network network =
        name.matches("\\d+")
            ? generate(Integer.parseInt(name))
            : NetworkFile.read(Source.read(Path.of(name)), Attributes.NONE, false).network();
    Game game = game(network, GameParameters.Kind.OFFLINE, 0, Method.FAST);
    List<NodeId> nodes = List.copyOf(network.nodes());
    SplittableRandom random = new SplittableRandom(1);
    List<Arc> pairs = new ArrayList<>();
    while (pairs.size() < PAIRS) {
      NodeId target = nodes.get(random.nextInt(nodes.size()));
      List<NodeId> sources = game.sources(target);
      if (!sources.isEmpty()) {
        pairs.add(new Arc(sources.get(random.nextInt(sources.size())), target));
      }
    }
    Graph<Integer, DefaultWeightedEdge> peer =
        new DefaultDirectedWeightedGraph<>(DefaultWeightedEdge.class);
    nodes.forEach(node -> peer.addVertex(game.vertex(node)));
    network.arcs().keySet().forEach(l -> peer.addEdge(game.vertex(l.from()), game.vertex(l.to())));
    return new Instance(network, pairs, peer);
  }

  private static Network generate(int nodes) {
    String text =
        "network random of %s nodes in %2$sm by %2$sm with range 160m"
            .formatted(nodes, Math.round(100 * Math.sqrt(nodes)));
    return ScenarioFile.network(new Source("random.hop", text), Path.of("")).network();
  }
}
