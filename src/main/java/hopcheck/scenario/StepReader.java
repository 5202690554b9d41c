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
import java.util.List;
import java.util.Optional;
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
   * At one and the same time, links change before discoveries start. A flow implies a discovery
   * when it starts. Where nodes keep tables, all data implies one at the very start.
   */
  List<Scenario.Timed> timeline(boolean keepsTables, List<Scenario.Timed> mobility) {
    List<EventContext> events = scope.all(EventContext.class);
    List<DataContext> sends =
        scope.all(DataContext.class).stream()
            .filter(send -> keepsTables || !send.attribute().isEmpty())
            .sorted(Comparator.comparing(this::start))
            .toList();
    if (sends.isEmpty() && events.stream().allMatch(event -> event.discovery() == null)) {
      scope.missing("nothing happens in this scenario", "add a discovery, as in: discover S -> T");
    }
    List<Scenario.Timed> timeline = new ArrayList<>(mobility);
    scope.map(events, this::timed).forEach(timeline::addAll);
    for (DataContext send : sends) {
      for (Step.Discover implied : scope.quietly(() -> routesFor(send)).orElse(List.of())) {
        if (timeline.stream().map(Scenario.Timed::event).noneMatch(implied::equals)) {
          timeline.add(new Scenario.Timed(keepsTables ? Duration.ZERO : start(send), implied));
        }
      }
    }
    return timeline.stream()
        .sorted(
            Comparator.comparing(Scenario.Timed::time)
                .thenComparing(timed -> timed.event() instanceof Step.Discover))
        .toList();
  }

  List<Scenario.Data> data(List<Scenario.Timed> timeline, boolean hasSteps) {
    return scope.map(
        scope.all(DataContext.class),
        send -> {
          Step.Discover ends = discovery(ends(send));
          scope.require(
              !hasSteps,
              send,
              "data needs the clock, which steps replace",
              "leave out one or the other");
          scope.require(
              !send.attribute().isEmpty()
                  || timeline.stream().map(Scenario.Timed::event).anyMatch(ends::equals),
              send,
              "no route is sought between these ends",
              "add a 'discover' for them");
          return new Scenario.Data(
              send.AT() == null ? Duration.ZERO : scope.read(send.value(0), Dimension::duration),
              new Arc(ends.source(), ends.target()),
              new FlowReader(scope, send).read());
        });
  }

  private Duration start(DataContext send) {
    return Optional.ofNullable(send.AT())
        .flatMap(at -> scope.quietly(() -> scope.read(send.value(0), Dimension::duration)))
        .orElse(Duration.ZERO);
  }

  private List<Step.Discover> routesFor(DataContext send) {
    Step.Discover forth = discovery(ends(send));
    return new FlowReader(scope, send).read().filter(Flow::isTcp).isPresent()
        ? List.of(
            forth, new Step.Discover(/* source= */ forth.target(), /* target= */ forth.source()))
        : List.of(forth);
  }

  static List<ValueContext> ends(DataContext send) {
    return send.value().subList(send.value().size() - 2, send.value().size());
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
