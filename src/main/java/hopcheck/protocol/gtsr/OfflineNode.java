package hopcheck.protocol.gtsr;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Label;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A node of the offline game, section 3.3.2. A source knows the state of every link, and computes
 * the policy of all nodes for its own packets.
 */
public final class OfflineNode implements Router {
  private final NodeId self;
  private final Policies solver;

  /** How long after a link has changed a source has a new policy, if it ever does. */
  private final Optional<Duration> recompute;

  private final RandomGenerator random;
  private final Map<NodeId, Policies.Policy> policies = new HashMap<>();

  /** The targets whose policy is out of date. */
  private final Set<NodeId> due = new TreeSet<>();

  private Set<Arc> down = Set.of();

  /** A cache of the latest packet's label and next hops, which the next packet usually shares. */
  private @Nullable Label lastLabel;

  private Split lastSplit = Split.NOWHERE;

  public OfflineNode(
      NodeId self, Policies solver, Optional<Duration> recompute, RandomGenerator random) {
    this.self = self;
    this.solver = solver;
    this.recompute = recompute;
    this.random = random;
  }

  /** Action Discover: solves the game on the links that are up. */
  @Override
  public List<Effect<Advert>> discover(NodeId target) {
    Policies.Policy policy = solver.of(self, target, down);
    policies.put(target, policy);
    return List.of(new Effect.Routed<>(target, policy.flow()));
  }

  /** Nodes exchange nothing in the offline game. */
  @Override
  public List<Effect<Advert>> receive(NodeId sender, Advert advert) {
    return List.of(Effect.ignore());
  }

  /** Action Wake: computes the policies that are out of date again. */
  private List<Effect<Advert>> wake() {
    List<Effect<Advert>> effects = new ArrayList<>(List.of(Effect.note(Effect.Change.POLICY)));
    due.forEach(target -> effects.addAll(discover(target)));
    due.clear();
    return effects;
  }

  /** Action Relink: every policy is out of date, and the timer is set. */
  @Override
  public List<Effect<Advert>> onLinksChanged(Set<Arc> nowDown) {
    down = nowDown;
    if (recompute.isEmpty() || policies.isEmpty()) {
      return List.of();
    }
    due.addAll(policies.keySet());
    return List.of(new Effect.SetTimer<>(self, recompute.get(), Optional.empty(), this::wake));
  }

  @Override
  public FlowLabel flow(NodeId target) {
    Policies.Policy policy = policies.get(target);
    return policy == null ? new FlowLabel(target, Map.of()) : policy.flow();
  }

  @Override
  public Split split(FlowLabel flow) {
    return flow.policy().getOrDefault(self, Split.NOWHERE);
  }

  @Override
  public Optional<BigDecimal> value(NodeId target) {
    return Optional.ofNullable(policies.get(target)).flatMap(Policies.Policy::value);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // An equal label would only be looked up again.
  public Optional<NodeId> forward(Label label) {
    if (label != lastLabel) {
      lastLabel = label;
      lastSplit = split((FlowLabel) label);
    }
    return lastSplit.draw(random);
  }

  @Override
  public long tableEntries() {
    return nextHops().size();
  }

  @Override
  public Record state() {
    return new State(Set.of(), due, nextHops());
  }

  private Set<NextHop> nextHops() {
    return policies.values().stream()
        .flatMap(policy -> policy.flow().nextHops())
        .collect(Collectors.toSet());
  }
}
