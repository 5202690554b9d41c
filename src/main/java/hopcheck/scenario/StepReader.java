package hopcheck.scenario;

import hopcheck.harness.Step;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.scenario.grammar.HopParser.ActionStepContext;
import hopcheck.scenario.grammar.HopParser.DataContext;
import hopcheck.scenario.grammar.HopParser.DeliveryStepContext;
import hopcheck.scenario.grammar.HopParser.DiscoverStepContext;
import hopcheck.scenario.grammar.HopParser.EventContext;
import hopcheck.scenario.grammar.HopParser.LinkChangeContext;
import hopcheck.scenario.grammar.HopParser.LinkStepContext;
import hopcheck.scenario.grammar.HopParser.RepeatsContext;
import hopcheck.scenario.grammar.HopParser.SendStepContext;
import hopcheck.scenario.grammar.HopParser.StepContext;
import hopcheck.scenario.grammar.HopParser.StepsContext;
import hopcheck.scenario.grammar.HopParser.TickStepContext;
import hopcheck.scenario.grammar.HopParser.ValueContext;
import hopcheck.scenario.grammar.HopParser.WakeStepContext;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the timeline's events, and the steps that order them among deliveries and moves. */
final class StepReader {
  private static final int MOST_REPEATS = 100_000;

  private final Scope scope;
  private final PacketReader packets;

  StepReader(Scope scope, PacketReader packets) {
    this.scope = scope;
    this.packets = packets;
  }

  /**
   * Builds the timeline. At equal times, links change before discoveries start. A flow implies a
   * discovery when it starts. Where nodes keep tables, all data implies one at the very start.
   */
  List<Scenario.Timed> timeline(
      boolean keepsTables, List<Scenario.Timed> mobility, List<Scenario.Data> data) {
    List<EventContext> events = scope.all(EventContext.class);
    if (events.stream().allMatch(event -> event.discovery() == null)
        && scope.all(DataContext.class).stream()
            .allMatch(send -> !keepsTables && send.attribute().isEmpty() && send.drawn == null)) {
      scope.missing("nothing happens in this scenario", "add a discovery, as in: discover S -> T");
    }
    List<Scenario.Timed> timeline = new ArrayList<>(mobility);
    scope.map(events, this::timed).forEach(timeline::addAll);
    Set<Step.Event> planned = new HashSet<>();
    timeline.forEach(timed -> planned.add(timed.event()));
    for (Scenario.Data send :
        data.stream().sorted(Comparator.comparing(Scenario.Data::time)).toList()) {
      for (Arc ends : keepsTables || send.flow().isPresent() ? send.ways() : List.<Arc>of()) {
        Step.Discover implied = new Step.Discover(ends.from(), ends.to());
        if (planned.add(implied)) {
          timeline.add(new Scenario.Timed(keepsTables ? Duration.ZERO : send.time(), implied));
        }
      }
    }
    scope.each(
        DataContext.class,
        send ->
            scope.require(
                !send.attribute().isEmpty()
                    || send.drawn != null
                    || scope
                        .quietly(() -> discovery(ends(send)))
                        .map(planned::contains)
                        .orElse(true),
                send,
                "no route is sought between these ends",
                "add a 'discover' for them"));
    return timeline.stream()
        .sorted(
            Comparator.comparing(Scenario.Timed::time)
                .thenComparing(timed -> timed.event() instanceof Step.Discover))
        .toList();
  }

  /** The data that the 'send' statements stand for. */
  List<Scenario.Data> data(Draws draws) {
    return scope.map(scope.all(DataContext.class), send -> data(send, draws)).stream()
        .flatMap(List::stream)
        .toList();
  }

  private List<Scenario.Data> data(DataContext send, Draws draws) {
    List<Arc> pairs =
        send.drawn != null ? draws.pairs(send.drawn) : List.of(discovery(ends(send)).ends());
    scope.require(
        scope.all(StepsContext.class).isEmpty(),
        send,
        "data needs the clock, which steps replace",
        "leave out one or the other");
    Duration start =
        send.start == null ? Duration.ZERO : scope.read(send.start, Dimension::duration);
    Optional<Flow> flow = new FlowReader(scope, send).read();
    scope.require(
        flow.isPresent() || send.drawn == null,
        send,
        "these flows need a rate and a length",
        "as in: rate 16kbps for 60s");
    return pairs.stream().map(ends -> new Scenario.Data(start, ends, flow)).toList();
  }

  /** The two ends that a 'send' names, or none if it draws them. */
  static List<ValueContext> ends(DataContext send) {
    return send.drawn == null ? List.of(send.from, send.to) : List.of();
  }

  List<Step> steps(StepsContext block, List<Adversary> adversaries) {
    scope.require(
        scope.protocol().parts().size() == 1,
        block,
        "steps go with one protocol",
        "leave the other out");
    return scope.map(block.step(), step -> step(step, adversaries));
  }

  private List<Scenario.Timed> timed(EventContext written) {
    Duration start =
        written.value() == null ? Duration.ZERO : scope.read(written.value(), Dimension::duration);
    Step.Event event =
        written.discovery() != null
            ? discovery(written.discovery().value())
            : change(written.linkChange());
    RepeatsContext repeats = written.repeats();
    if (repeats == null) {
      return List.of(new Scenario.Timed(start, event));
    }
    Duration interval = scope.read(repeats.value(0), Dimension::duration);
    Duration length = scope.read(repeats.value(1), Dimension::duration);
    scope.require(
        !interval.isZero() && !length.isZero() && length.dividedBy(interval) <= MOST_REPEATS,
        repeats,
        "a discovery repeats from 1 to " + Words.count(MOST_REPEATS, "time"),
        "");
    return Stream.iterate(Duration.ZERO, time -> time.compareTo(length) < 0, interval::plus)
        .map(time -> new Scenario.Timed(start.plus(time), event))
        .toList();
  }

  private Step.Discover discovery(List<ValueContext> ends) {
    Step.Discover discovery = new Step.Discover(scope.node(ends.get(0)), scope.node(ends.get(1)));
    scope.require(
        !discovery.source().equals(discovery.target()),
        ends.get(1),
        "a node needs no route to itself",
        "");
    return discovery;
  }

  private Step.LinkChange change(LinkChangeContext written) {
    Arc arc = new Arc(scope.node(written.value(0)), scope.node(written.value(1)));
    Step.LinkChange change =
        new Step.LinkChange(arc, written.arrow().getText().equals("--"), written.UP() != null);
    Network network = scope.network();
    scope.require(
        !change.arcs(network).isEmpty(),
        written.value(0),
        "the network has no such link",
        "add it to the network: a link whose first change is 'up' starts down");
    scope.require(
        change.arcs(network).stream()
            .allMatch(a -> network.attribute(a, Attribute.LOSS).compareTo(BigDecimal.ONE) < 0),
        written.value(0),
        "this link loses everything, so it is always down",
        "");
    return change;
  }

  private Step step(StepContext step, List<Adversary> adversaries) {
    if (step instanceof LinkStepContext link) {
      return change(link.linkChange());
    } else if (step instanceof DiscoverStepContext discover) {
      return discovery(discover.value());
    } else if (step instanceof DeliveryStepContext delivery) {
      Arc arc = new Arc(scope.node(delivery.value(1)), scope.node(delivery.value(0)));
      return new Step.Delivery(arc, scope.packet(delivery.word()), delivery.LOSES() != null);
    } else if (step instanceof WakeStepContext wake) {
      return new Step.Wake(scope.node(wake.value()));
    } else if (step instanceof ActionStepContext action) {
      if (scope.protocol().dataMonitor().isEmpty()) {
        throw Words.unknown(
            "step",
            action.WORD().getText(),
            List.of("discovers", "receives", "loses", "sends", "wakes"));
      }
      return new Step.Action(
          Optional.ofNullable(action.value()).map(scope::node),
          Words.lower(action.WORD().getText()),
          action.fields() == null
              ? List.of()
              : scope.map(
                  action.fields().field(),
                  field -> {
                    PacketReader.requirePlain(scope, field);
                    return packets.edit(field, true);
                  }));
    } else if (step instanceof TickStepContext tick) {
      return new Step.Tick(scope.read(tick.value(), Dimension::duration));
    }
    SendStepContext send = (SendStepContext) step;
    NodeId node = scope.node(send.value(0));
    Adversary sender =
        adversaries.stream()
            .filter(adversary -> adversary.node().equals(Optional.of(node)))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadValue(
                        "only an adversary chooses what to send",
                        "a correct node acts when it 'receives'"));
    Optional<NodeId> as = Optional.ofNullable(send.value(1)).map(scope::name);
    if (as.isPresent() && !sender.identities().contains(as.get())) {
      packets.requireRepeating(sender.powers(), send.value(1));
    }
    PacketKind kind = scope.packet(send.word());
    return new Step.Send(
        node,
        kind,
        as,
        packets.receivers(send.values(), kind, sender.powers()),
        packets.edits(send.fields(), kind));
  }
}
