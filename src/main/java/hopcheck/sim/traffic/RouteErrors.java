package hopcheck.sim.traffic;

import hopcheck.engine.Actions;
import hopcheck.engine.EventLog;
import hopcheck.engine.Links;
import hopcheck.engine.RuleBook;
import hopcheck.engine.World;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Edit;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.RouteError;
import hopcheck.node.RouteErrorFormat;
import hopcheck.node.RouteTable;
import hopcheck.scenario.Rule;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Makes, checks and passes on the route errors of 'repair on', and applies adversaries' rules. */
final class RouteErrors {
  /** A route error in transit. A real packet would name its route; this refers to it directly. */
  private record Carried(RouteError error, EndPair pair, EndPair.ActiveRoute route, int hops) {}

  private final Stage stage;
  private final World<?> world;
  private final RandomGenerator random;
  private final Links links;
  private final ForwardingNodes nodes;
  private final Map<Arc, EndPair> pairs;
  private final Consumer<EndPair> onRouteLost;
  private final RouteErrorFormat format;
  private final boolean repairs;

  /** {@code onRouteLost} is called when a source has given up its route. */
  RouteErrors(
      Stage stage,
      RandomGenerator random,
      ForwardingNodes nodes,
      Map<Arc, EndPair> pairs,
      Consumer<EndPair> onRouteLost) {
    this.stage = stage;
    this.world = stage.world();
    this.random = random;
    this.links = new Links(world, stage.events(), random);
    this.nodes = nodes;
    this.pairs = pairs;
    this.onRouteLost = onRouteLost;
    this.format = world.deployment().routeErrors();
    this.repairs = stage.scenario().repairs();
  }

  /**
   * Reports that a node could not forward a packet, with a route error if one is due. {@code
   * failed} is the next hop that did not work, or null if there was none.
   */
  void report(ForwardingNode at, DataPacket packet, @Nullable NodeId failed) {
    EndPair pair = packet.lane.pair();
    EndPair.ActiveRoute route = packet.route();
    pair.hasBroken = true;
    if (!repairs) {
      return;
    }
    long now = stage.events().now();
    Long last = route.reported.get(at.id());
    boolean hasOther =
        at.router().apply(route.label).filter(next -> !next.equals(failed)).isPresent();
    if (hasOther || (last != null && now - last < Rediscovery.SHORTEST_GAP)) {
      return;
    }
    route.reported.put(at.id(), now);
    RouteError error = format.make(pair.ends(), invalidate(at, pair, OptionalInt.empty()), at.id());
    Carried own = new Carried(error, pair, route, 0);
    handle(at, at.id(), own, () -> passBack(at, own));
  }

  /**
   * Forges an error about a flow's current route, which the adversary is assumed to know.
   *
   * @param ends the flow's source and target, unless the rule's edits name others
   */
  void forge(ForwardingNode at, RuleBook.Firing firing, Rule.Send send, Arc ends) {
    RuleBook rules = Objects.requireNonNull(at.rules());
    int madeUp = format.numbered() ? AdversaryMoves.FIRST_MADE_UP : 0;
    List<Edit> edits = rules.edits(send, firing, fieldsOf(ends, madeUp));
    Function<String, Optional<NodeId>> node =
        field -> Edit.find(edits, field).map(edit -> new NodeId(edit.value()));
    Arc named =
        new Arc(node.apply("source").orElse(ends.from()), node.apply("target").orElse(ends.to()));
    int sequence =
        rules.guarded(firing, () -> Edit.find(edits, "sequence").map(Edit::number).orElse(madeUp));
    EndPair pair = pairs.get(named);
    EndPair.ActiveRoute route = pair == null ? null : pair.route;
    if (!repairs || pair == null || route == null) {
      rules.remark(
          firing,
          "sent no route error, as "
              + (repairs
                  ? "no flow between those ends had a route"
                  : "that needs a flow and 'repair on'"));
      return;
    }
    NodeId name = send.as().orElse(at.id());
    NodeId to =
        send.to().stream()
            .findFirst()
            .orElseGet(() -> route.precursors.getOrDefault(at.id(), named.from()));
    // An adversary can sign only as itself or as one of its extra identities.
    NodeId signer = nodes.ownerOf(name).equals(at.id()) ? name : at.id();
    Carried forged = new Carried(format.make(named, sequence, signer), pair, route, 0);
    if (!transmit(at, name, to, forged)) {
      rules.remarkOutOfRange(firing, to);
    }
  }

  /** Sends an error one hop back towards the source. At the source, gives up the route instead. */
  private void passBack(ForwardingNode at, Carried carried) {
    EndPair pair = carried.pair();
    NodeId precursor = carried.route().precursors.get(at.id());
    if (at.id().equals(pair.source.id())) {
      if (carried.route().equals(pair.route)) {
        pair.route = null;
        log(at.id(), "lose-route", "gives up its route", carried, Map.of());
        onRouteLost.accept(pair);
      }
    } else if (precursor != null && carried.hops() < nodes.hopLimit()) {
      transmit(at, at.id(), precursor, carried);
    }
  }

  /** Returns whether the error can reach the node that it is for. */
  private boolean transmit(ForwardingNode from, NodeId name, NodeId to, Carried carried) {
    ForwardingNode receiver = nodes.get(nodes.ownerOf(to));
    log(
        from.id(),
        "send",
        "sends rerr to "
            + world.log().name(to)
            + (name.equals(from.id()) ? "" : " as " + world.log().name(name)),
        carried,
        Map.of("to", to.text()));
    Runnable arrive = () -> receive(receiver, name, carried);
    if (nodes.tunnels(from, receiver.id())) {
      stage.events().after(0, arrive);
      return true;
    }
    RouteError error = carried.error();
    stage.counts().sent(RouteError.KIND, error.ends(), error.size());
    boolean inRange = world.inRange(from.id()).contains(receiver.id());
    if (inRange) {
      links.cross(
          new Arc(from.id(), receiver.id()),
          arrived -> {
            if (arrived) {
              arrive.run();
            }
          });
    }
    return inRange;
  }

  private void receive(ForwardingNode at, NodeId sender, Carried carried) {
    RouteError error = carried.error();
    Optional<NodeId> successor = at.router().apply(carried.route().label);
    String name = "rerr from " + world.log().name(sender);
    RouteTable table = at.table();
    if (table != null
        && (successor.isEmpty() || table.ignoresError(error.ends().to(), error.sequence()))) {
      // The route is already invalid after another flow's error, or is newer than this error.
      log(
          at.id(),
          "ignore",
          "ignores " + name + ", which brings nothing new",
          carried,
          Map.of("sender", sender.text()));
      return;
    }
    Optional<String> failure =
        Checks.without(Set.of())
            .require(
                RouteError.Check.SUCCESSOR,
                () -> successor.equals(Optional.of(nodes.ownerOf(sender))))
            .require(RouteError.Check.SIGNATURE, () -> format.isSigned(error, sender, at.id()))
            .failure();
    if (failure.isPresent()) {
      stage.counts().reject(at.id(), RouteError.KIND, failure.get());
      log(
          at.id(),
          "reject",
          "rejects " + name + " by " + failure.get(),
          carried,
          Map.of("sender", sender.text(), "check", failure.get()));
      return;
    }
    log(at.id(), "receive", "receives " + name, carried, Map.of("sender", sender.text()));
    handle(at, sender, carried, () -> relay(at, carried));
  }

  private void relay(ForwardingNode at, Carried carried) {
    EndPair pair = carried.pair();
    int sequence = invalidate(at, pair, OptionalInt.of(carried.error().sequence()));
    RouteError onward = format.relay(carried.error(), sequence, at.id());

    passBack(at, new Carried(onward, pair, carried.route(), carried.hops() + 1));
  }

  /** Applies an adversary's rule to an error, then runs {@code normal} unless the rule drops it. */
  private void handle(ForwardingNode at, NodeId sender, Carried carried, Runnable normal) {
    RouteError error = carried.error();
    boolean own = sender.equals(at.id());
    Optional<RuleBook.Firing> firing =
        Optional.ofNullable(at.rules())
            .flatMap(
                rules ->
                    rules.match(
                        RouteError.KIND,
                        copies -> own == (copies == Rule.Copies.OWN),
                        sender,
                        stage.events().now(),
                        fieldsOf(error.ends(), error.sequence())));
    new Actions() {
      @Override
      public void after(long nanos, Runnable action) {
        stage.events().after(nanos, action);
      }

      @Override
      public void send(Rule.Send send) {
        forge(at, firing.orElseThrow(), send, error.ends());
      }
    }.play(firing.map(fired -> fired.rule().actions()).orElse(List.of()), random, normal);
  }

  private static int invalidate(ForwardingNode at, EndPair pair, OptionalInt reported) {
    RouteTable table = at.table();
    return table == null ? 0 : table.invalidate(pair.target.id(), reported);
  }

  /** The fields of a route error or of data, for a rule's expressions. */
  static RuleBook.Fields fieldsOf(Arc ends, int sequence) {
    return (field, neighbour) ->
        Optional.of(
            List.of(
                switch (field) {
                  case "source" -> ends.from().text();
                  case "target" -> ends.to().text();
                  default -> Integer.toString(sequence);
                }));
  }

  private void log(
      NodeId node, String event, String words, Carried carried, Map<String, String> more) {
    EventLog log = world.log();
    if (log.isOn()) {
      RouteError error = carried.error();
      Map<String, String> details = new TreeMap<>(more);
      details.put("packet", RouteError.KIND.name());
      String fields = format.numbered() ? "broken, sequence " + error.sequence() : "broken";
      log.add(node, event, words + log.inBrackets(error.ends(), fields), details);
    }
  }
}
