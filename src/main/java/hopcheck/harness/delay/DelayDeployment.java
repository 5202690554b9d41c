package hopcheck.harness.delay;

import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Bounds;
import hopcheck.harness.GlobalState;
import hopcheck.harness.Model;
import hopcheck.harness.NodeChoice;
import hopcheck.harness.Position;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.harness.Specification;
import hopcheck.harness.Translation;
import hopcheck.harness.Vocabulary;
import hopcheck.module.Setup;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Distrust;
import hopcheck.node.Node;
import hopcheck.protocol.delay.DelayNode;
import hopcheck.protocol.delay.Delays;
import hopcheck.protocol.delay.Message;
import hopcheck.protocol.delay.Parameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One strategy of route discovery on one network, and its model there. */
record DelayDeployment(
    Vocabulary vocabulary, Settings settings, Delays delays, Clocks clocks, DelaySchema schema)
    implements RoutingDeployment<Message> {
  static final String MODULE = "DelayOrdered";

  @Override
  public Node<Message> node(NodeId id) {
    return new DelayNode(id, delays, clocks.paceOf(id));
  }

  @Override
  public AdversaryMoves<Message> adversary(Position position) {
    return new DelayAdversary(position, schema);
  }

  @Override
  public PropertyMonitor<Message> monitor(GlobalState state) {
    return new DelayMonitor(schema.network(), delays.weights());
  }

  @Override
  public void applyDistrust(Distrust distrust) {
    delays.weights().applyDistrust(distrust);
  }

  @Override
  public Timing timing() {
    return Timing.CLOCK;
  }

  @Override
  public Specification specification() {
    return new Specification() {
      @Override
      public Model model(Bounds bounds) {
        return new Tables(DelayDeployment.this, bounds).model();
      }

      @Override
      public List<String> caveats(List<String> holding) {
        return !holding.isEmpty()
                && Clocks.areDrawn(settings)
                && NodeChoice.canVary(schema.network())
            ? List.of(
                "a property could still fail where clocks err by less than the whole drift, under another seed")
            : List.of();
      }
    };
  }

  /** Empty unless metrics and delays are exact in the integers that the SMT solver uses. */
  @Override
  public Optional<Setup> module() {
    return Optional.of(new SolverLevels(this))
        .filter(SolverLevels::areExact)
        .map(SolverLevels::setup);
  }

  @Override
  public Translation translation() {
    return new SolverLevels(this);
  }

  @Override
  public List<String> notes() {
    Parameters parameters = delays.parameters();
    Network network = schema.network();
    List<String> notes = new ArrayList<>();
    if (!settings.states(Setting.USING)
        && parameters.metric().higherIsBetter()
        && network.arcs().values().stream()
            .noneMatch(link -> link.stated().containsKey(Attribute.METRIC))) {
      notes.add("no link has a metric, so all are alike. 'using' names another attribute to read");
    }
    Attribute using = settings.get(Setting.USING);
    String kind = DelaySettings.kindFor(using);
    using
        .noteOnRanking(parameters.metric().higherIsBetter(), "Add 'kind " + kind + "'")
        .ifPresent(notes::add);
    if (parameters.localFlow() && parameters.bound() < network.nodes().size()) {
      notes.add(
          "max-nodes is below the network's size, so by Theorem 1 the route need not be the best");
    }
    return notes;
  }
}
