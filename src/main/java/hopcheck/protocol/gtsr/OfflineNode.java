package hopcheck.protocol.gtsr;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Cost;
import hopcheck.protocol.Effect;
import hopcheck.protocol.Packet;
import hopcheck.protocol.Value;
import hopcheck.scenario.Flow;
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

/** Section 3.3.2: a source knows the state of every link, and computes the whole policy. */
final class OfflineNode implements Router {
  private final NodeId self;
  private final Policies solver;
  private final Optional<Duration> recompute;
  private final RandomGenerator random;
  private final Map<NodeId, Policies.Policy> policies = new HashMap<>();

  /** The targets whose policy is out of date. */
  private final Set<NodeId> due = new TreeSet<>();

  private Set<Arc> down = Set.of();

  OfflineNode(NodeId self, Policies solver, Optional<Duration> recompute, RandomGenerator random) {
    this.self = self;
    this.solver = solver;
    this.recompute = recompute;
    this.random = random;
  }

  /** Action Discover. */
  @Override
  public List<Effect> discover(NodeId target) {
    Policies.Policy policy = solver.of(self, target, down);
    policies.put(target, policy);
    return List.of(new Effect.Routed(target, policy.flow()));
  }

  @Override
  public List<Effect> receive(NodeId sender, Packet packet) {
    return List.of(new Effect.Ignore());
  }

  /** Action Wake. */
  @Override
  public List<Effect> wake(Timer timer) {
    List<Effect> effects = new ArrayList<>(List.of(new Effect.Remark("computes its policy again")));
    due.forEach(target -> effects.addAll(discover(target)));
    due.clear();
    return effects;
  }

  /** Action Relink. */
  @Override
  public List<Effect> notice(Set<Arc> nowDown) {
    down = nowDown;
    if (recompute.isEmpty() || policies.isEmpty()) {
      return List.of();
    }
    due.addAll(policies.keySet());
    return List.of(new Effect.SetTimer(recompute.get(), Due.TIMER, Optional.empty()));
  }

  @Override
  public Flow flow(NodeId target) {
    Policies.Policy policy = policies.get(target);
    return policy == null ? new Flow(target, Map.of()) : policy.flow();
  }

  @Override
  public Split split(Flow flow) {
    return flow.policy().getOrDefault(self, Split.NOWHERE);
  }

  @Override
  public Optional<BigDecimal> value(NodeId target) {
    return Optional.ofNullable(policies.get(target)).flatMap(Policies.Policy::value);
  }

  @Override
  public Optional<NodeId> forward(Label label) {
    return split((Flow) label).draw(random);
  }

  @Override
  public Map<Cost, Long> costs() {
    return Map.of(Cost.TABLE_ENTRIES, (long) links().size());
  }

  @Override
  public Value.Fields state() {
    return Router.state(List.of(), due, links());
  }

  private List<Value> links() {
    return policies.values().stream().flatMap(policy -> policy.flow().links()).toList();
  }
}
