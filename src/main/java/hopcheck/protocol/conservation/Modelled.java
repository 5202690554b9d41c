package hopcheck.protocol.conservation;

import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Attacker;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Model;
import hopcheck.protocol.Node;
import hopcheck.protocol.Position;
import hopcheck.protocol.Reach;
import hopcheck.protocol.Referee;
import hopcheck.protocol.Scene;
import hopcheck.protocol.Value;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The scheme with no routing beside it. There is a model, and nothing to run against the clock. */
record Modelled(Options options, Network network) implements Deployment {
  @Override
  public Optional<Model> model(Reach reach) {
    Scale scale = Scale.of(options, network, reach.discoveries(), reach.adversaries());
    if (!scale.isComplete()) {
      throw new BadValue(
          "this network has too many paths for the model",
          "use 'fuzz', or the part of it around the cheater");
    }
    boolean strict = options.suspects() == Options.Suspects.CHEATERS;
    return Optional.of(
        new Model(
            "FlowConservationEdits",
            "",
            // The reduction does not follow a cheater far enough to see whom it can smear.
            Optional.of("FlowConservationReduced").filter(name -> !strict),
            Value.fields(
                Map.of(
                    "paths",
                    Value.set(scale.paths(), path -> Value.sequence(path, Value::of)),
                    "packets",
                    Value.of(scale.packets()),
                    "period",
                    Value.of(Scale.PERIOD),
                    "strict",
                    Value.of(strict),
                    "first",
                    Value.table(
                        network.nodes(),
                        v -> Value.of(network.neighbours(v).stream().findFirst().orElse(v))),
                    "without",
                    Value.set(scale.off(), check -> Value.of(Words.of(check))))),
            Set.of(),
            List.of(
                "one flow at a time, of up to "
                    + Words.count(scale.packets(), "packet")
                    + ", over any loop-free path",
                "time is in ticks: a link carries one packet in a tick, and a correct node advertises every 1 or 2",
                "nothing is lost, and an advertisement takes no time"),
            Stream.concat(
                    Stream.of(
                        "a cheater drops any packet, and advertises any input from upstream and any output on each link",
                        "an edit changes one other counter by 1 or 2, in an advertisement with no other lie, or forges one",
                        "a cheater never leaves a link out of an advertisement, and never replays or passes on another's",
                        "a cheater never misroutes or makes a link up, quotes its neighbours truly, and sends nothing in a dropped packet's place unless it 'can duplicate'"),
                    Stream.concat(
                        reach.adversaries().stream()
                            .sorted()
                            .map(cheater -> tolerance(scale, cheater)),
                        idle(reach.adversaries(), strict)))
                .toList()));
  }

  /** The properties that cannot fail with these cheaters. */
  private Stream<String> idle(List<NodeId> cheaters, boolean strict) {
    Set<NodeId> suspects = new HashSet<>(cheaters);
    cheaters.forEach(cheater -> suspects.addAll(strict ? List.of() : network.neighbours(cheater)));
    Stream.Builder<String> idle = Stream.builder();
    if (suspects.containsAll(network.nodes())) {
      idle.add("soundness judges nobody, as every node is a cheater or next to one");
    }
    if (network.arcs().keySet().stream()
        .allMatch(link -> cheaters.contains(link.from()) || cheaters.contains(link.to()))) {
      idle.add("accumulation judges no link, as none joins two correct nodes");
    }
    return idle.build();
  }

  private String tolerance(Scale scale, NodeId cheater) {
    long tolerance = scale.tolerance(network, cheater);
    return tolerance >= scale.packets()
        ? "detection does not judge %s, whose tolerance is %s"
            .formatted(network.path(List.of(cheater)), Words.count(tolerance, "packet"))
        : "detection judges %s only if it drops more than %s"
            .formatted(network.path(List.of(cheater)), Words.count(tolerance, "packet"));
  }

  @Override
  public String works(List<Value> witnesses) {
    return "The protocol still works: data arrives with nobody distrusted"
        + (catches(witnesses)
            ? ", and a node that drops more than the tolerance can be caught."
            : ".");
  }

  @Override
  public List<String> caveats(List<Value> witnesses, Set<String> holding) {
    return holding.contains(Judge.DETECTION) && !catches(witnesses)
        ? List.of(
            "no node can drop more than the tolerance here, so detection has nothing to judge")
        : List.of();
  }

  private static boolean catches(List<Value> witnesses) {
    return witnesses.stream().anyMatch(witness -> witness.get("shows").toString().equals("catch"));
  }

  @Override
  public List<String> advice() {
    return List.of("'edits 0' and fewer 'packets' make the search smaller");
  }

  @Override
  public boolean settles() {
    return true;
  }

  @Override
  public Node node(NodeId id) {
    throw alone();
  }

  @Override
  public Attacker attacker(Position position) {
    throw alone();
  }

  @Override
  public Referee referee(Scene scene) {
    throw alone();
  }

  @Override
  public Value.Fields describe(Frame frame) {
    throw alone();
  }

  @Override
  public List<Edit> spell(Value.Fields description) {
    throw alone();
  }

  @Override
  public String tell(Frame frame) {
    throw alone();
  }

  private static BadValue alone() {
    return new BadValue(
        "flow-conservation runs beside a routing protocol",
        "add one, as in: protocol shortest-path");
  }
}
