package hopcheck.harness.conservation;

import hopcheck.harness.Audit;
import hopcheck.harness.Bounds;
import hopcheck.harness.Model;
import hopcheck.harness.MonitorDeployment;
import hopcheck.harness.Pretence;
import hopcheck.harness.Specification;
import hopcheck.harness.Step;
import hopcheck.harness.TransitionSystem;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Flow conservation on one network, and its model there. */
record ConservationDeployment(ConservationSettings options, Network network, long seed)
    implements MonitorDeployment, Specification {
  private static final List<String> EDITS =
      List.of(
          "a cheater drops any packet, and advertises any input from upstream and any output on each link",
          "an edit changes one other counter by 1 or 2, in an advertisement with no other lie, or forges one",
          "a cheater never leaves a link out of an advertisement, and never replays or passes on another's",
          "a cheater misroutes only if it 'can misroute', and then to a correct neighbour off the path. It makes no link up, quotes its neighbours truly, and sends nothing in a dropped packet's place unless it 'can duplicate'");

  @Override
  public TransitionSystem system(
      List<Arc> pairs,
      Set<Arc> down,
      List<Step.LinkChange> changes,
      Map<NodeId, Powers> adversaries) {
    requireTotals(!down.isEmpty() || !changes.isEmpty());
    return new ConservationSystem(this, pairs, new Outages(network, down, changes), adversaries);
  }

  private void requireTotals(boolean linksChange) {
    if (linksChange && options.published()) {
      throw new BadValue(
          "the model of the published variant has links that never change", "use 'run'");
    }
  }

  @Override
  public Audit<?> audit(Map<NodeId, Set<Pretence>> adversaries, int largestPacket) {
    return new TimedAudit(this, adversaries, largestPacket);
  }

  @Override
  public Timing timing() {
    return Timing.TIMERS;
  }

  @Override
  public Specification specification() {
    return this;
  }

  @Override
  public Model model(Bounds bounds) {
    ModelUnits units = ModelUnits.of(options, network, bounds.discoveries(), bounds.adversaries());
    if (!units.isComplete()) {
      throw new BadValue(
          "this network has too many paths for the model",
          "use 'fuzz', or the part of it around the cheater");
    }
    boolean linksChange = bounds.outages().stream().anyMatch(down -> !down.isEmpty());
    requireTotals(linksChange);
    boolean strict = options.suspects() == ConservationSettings.Suspects.CHEATERS;
    Value.Fields constants =
        Value.fields(
            Map.of(
                "paths", Value.set(units.paths(), path -> Value.sequence(path, Value::of)),
                "packets", Value.of(units.packets()),
                "period", Value.of(ModelUnits.PERIOD),
                "strict", Value.of(strict),
                "first",
                    Value.table(
                        network.nodes(),
                        v -> Value.of(network.neighbours(v).stream().findFirst().orElse(v))),
                "without", Value.set(options.stated().without(), Value::of)));
    List<String> conditions =
        List.of(
            "one flow at a time, of up to "
                + Words.count(units.packets(), "packet")
                + ", over any loop-free path",
            "time is in ticks: a link carries one packet in a tick, and a correct node advertises every 1 or 2",
            "nothing is lost, and an advertisement takes no time");
    List<String> edits = new ArrayList<>(EDITS);
    bounds.adversaries().stream()
        .sorted()
        .forEach(adversary -> edits.add(tolerance(units, adversary)));
    if (linksChange) {
      edits.add(
          "links change in the stated order, at any moment when no packet has yet to cross them");
      edits.add(
          "as links change, correct nodes advertise only every 2 ticks, in one order, and to greet a neighbour");
      edits.add(
          "a cheater's tolerance grows by "
              + Words.count(units.outOfTouch(), "packet")
              + " for each neighbour that ends out of range, or has missed its last advertisement");
    }
    idle(bounds.adversaries(), strict).forEach(edits::add);
    Model model = Model.of("FlowConservation", constants, Set.of(), conditions, edits);
    // The reduced model does not follow an adversary far enough to see which correct nodes it can
    // get distrusted.
    return strict ? model.unreduced() : model;
  }

  /** A note on each property that cannot fail with adversaries at these nodes. */
  private Stream<String> idle(List<NodeId> adversaries, boolean strict) {
    Set<NodeId> suspects = new HashSet<>(adversaries);
    adversaries.forEach(
        adversary -> suspects.addAll(strict ? List.of() : network.neighbours(adversary)));
    Stream.Builder<String> idle = Stream.builder();
    if (suspects.containsAll(network.nodes())) {
      idle.add("soundness judges nobody, as every node is a cheater or next to one");
    }
    if (network.arcs().keySet().stream()
        .allMatch(link -> adversaries.contains(link.from()) || adversaries.contains(link.to()))) {
      idle.add("accumulation judges no link, as none joins two correct nodes");
    }
    return idle.build();
  }

  private String tolerance(ModelUnits units, NodeId adversary) {
    long tolerance = units.tolerance(network, adversary);
    return tolerance >= units.packets()
        ? "detection does not judge %s, whose tolerance is %s"
            .formatted(network.format(adversary), Words.count(tolerance, "packet"))
        : "detection judges %s only if it drops more than %s"
            .formatted(network.format(adversary), Words.count(tolerance, "packet"));
  }

  @Override
  public String witnessSummary(List<Value> witnesses) {
    return "The protocol still works: data arrives with nobody distrusted"
        + (catches(witnesses)
            ? ", and a node that drops more than the tolerance can be caught."
            : ".");
  }

  @Override
  public Map<String, String> untested(List<Value> witnesses) {
    return catches(witnesses)
        ? Map.of()
        : Map.of(ConservationMonitor.DETECTION, "no node can drop more than the tolerance here");
  }

  private static boolean catches(List<Value> witnesses) {
    return witnesses.stream().anyMatch(witness -> witness.get("shows").toString().equals("catch"));
  }

  @Override
  public List<String> advice() {
    return List.of("'edits 0' and fewer 'packets' make the search smaller");
  }
}
