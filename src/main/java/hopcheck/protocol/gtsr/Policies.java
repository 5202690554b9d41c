package hopcheck.protocol.gtsr;

import hopcheck.game.CertifiedPolicy;
import hopcheck.game.Game;
import hopcheck.game.GameParameters;
import hopcheck.game.Method;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * The offline game, solved for whichever links are up. The two baselines, ECMP and one shortest
 * path, are computed here too.
 */
public final class Policies {
  /**
   * A solution. Its value is the game's, or for a baseline the length of a path, and is empty if
   * there is no route.
   */
  public record Policy(Router.FlowLabel flow, Optional<BigDecimal> value) {}

  private final GameParameters terms;
  private final Method method;
  private Network network;
  private Set<Arc> down = Set.of();
  private Game game;

  public Policies(GameParameters terms, Method method, Network network) {
    this.terms = terms;
    this.method = method;
    this.network = network;
    this.game = game(network);
  }

  /**
   * Replaces the links' attributes. Section 3.2.1 lets p follow distrust, which the model leaves
   * out.
   */
  public void load(Network changed) {
    network = changed;
    game = game(network.keeping(link -> !down.contains(link)));
  }

  /**
   * Operator Solved. The solver of package {@code game} finds the flow that solves (18), and (14)
   * turns that flow into each node's split.
   */
  public Policy of(NodeId source, NodeId target, Set<Arc> nowDown) {
    if (!nowDown.equals(down)) {
      down = nowDown;
      game = game(network.keeping(link -> !nowDown.contains(link)));
    }
    Map<NodeId, Split> splits = new HashMap<>();
    Optional<BigDecimal> value = Optional.empty();
    if (game.sources(target).contains(source)) {
      CertifiedPolicy solution = game.solve(source, target);
      solution
          .table(List.of())
          .reached()
          .forEach((node, hops) -> splits.put(node, new Split(hops)));
      value = Optional.of(method.isOptimal() ? solution.value(source) : length(source, splits));
    }
    return new Policy(new Router.FlowLabel(target, splits), value);
  }

  /** The length of a baseline's paths, which are all equally long. */
  private BigDecimal length(NodeId source, Map<NodeId, Split> splits) {
    BigDecimal length = BigDecimal.ZERO;
    for (NodeId at = source; splits.containsKey(at); ) {
      Arc link = new Arc(at, Objects.requireNonNull(splits.get(at)).hops().iterator().next());
      length = length.add(network.attribute(link, terms.using()));
      at = link.to();
    }
    return length;
  }

  private Game game(Network up) {
    return new Game(up, terms, method);
  }
}
