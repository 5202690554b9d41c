package hopcheck.sim.traffic;

import hopcheck.engine.EventQueue;
import hopcheck.engine.World;
import hopcheck.harness.DataPlaneListener;
import hopcheck.harness.Step;
import hopcheck.network.Arc;
import hopcheck.node.Label;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Flow;
import hopcheck.scenario.Scenario;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The scenario's data: starts each flow once it has its routes, and measures what arrives. */
public final class Traffic {
  public static final int ACK_BYTES = 40;

  private final EventQueue events;
  private final RandomGenerator random;
  private final Forwarding forwarding;
  private final FlowStatistics data = new FlowStatistics();
  private final FlowStatistics acks = new FlowStatistics();
  private final List<Connection> connections = new ArrayList<>();

  /** The two ends of one 'send' statement. */
  private final class Connection implements Transport.Port {
    private final Scenario.Data plan;
    private final DataPacket.Lane forth;
    private final DataPacket.Lane back;
    private @Nullable Transport transport;
    private long end;
    private long useful;

    Connection(Scenario.Data plan) {
      this.plan = plan;
      ForwardingNode source = forwarding.node(plan.ends().from());
      ForwardingNode target = forwarding.node(plan.ends().to());
      forth = new DataPacket.Lane(source, target, data, this::arrived);
      back = new DataPacket.Lane(target, source, acks, this::acknowledged);
    }

    void route(Arc ends, Label label, boolean best) {
      if (plan.flow().isEmpty()) {
        if (ends.equals(plan.ends())) {
          DataPacket.Lane lane =
              new DataPacket.Lane(forth.source, forth.target, data, packet -> {});
          lane.label = label;
          events.after(start() - now(), () -> forwarding.send(lane, 0, ""));
        }
        return;
      }
      Flow flow = plan.flow().get();
      forth.label = best && ends.equals(plan.ends()) ? label : forth.label;
      back.label = best && ends.equals(plan.ends().reversed()) ? label : back.label;
      if (transport == null && forth.label != null && (back.label != null || !flow.isTcp())) {
        end = EventQueue.later(start(), flow.length().toNanos());
        transport = Transport.of(flow, this, random);
        events.after(start() - now(), transport::start);
      }
    }

    private long start() {
      return Math.max(now(), plan.time().toNanos());
    }

    private void arrived(DataPacket packet) {
      long fresh = Objects.requireNonNull(transport).arrived(packet.content);
      useful += now() <= end ? fresh : 0;
    }

    private void acknowledged(DataPacket packet) {
      if (now() < end) {
        Objects.requireNonNull(transport).acknowledged(packet.content);
      }
    }

    double goodput() {
      return plan.flow()
          .map(
              flow ->
                  1e9
                      * Byte.SIZE
                      * flow.size()
                      * (double) useful
                      / (double) flow.length().toNanos())
          .orElse(0.0);
    }

    @Override
    public long now() {
      return events.now();
    }

    @Override
    public void at(long time, Runnable action) {
      if (time < end) {
        events.data(time, action);
      }
    }

    @Override
    public void send(Object segment) {
      forwarding.send(forth, plan.flow().orElseThrow().size(), segment);
    }

    @Override
    public void answer(Object ack) {
      forwarding.send(back, ACK_BYTES, ack);
    }
  }

  public Traffic(
      Scenario scenario,
      World<?> world,
      EventQueue events,
      Supplier<DataPlaneListener> listener,
      SplittableRandom random) {
    this.events = events;
    this.random = random.split();
    this.forwarding = new Forwarding(scenario, world, events, listener, random);
    scenario.data().forEach(plan -> connections.add(new Connection(plan)));
    world.observe(
        taken -> {
          if (taken.step() instanceof Step.LinkChange change) {
            forwarding.relink(change.arcs(world.network()));
          }
        });
  }

  public void route(Arc ends, Label label, boolean best) {
    connections.forEach(connection -> connection.route(ends, label, best));
  }

  /** Whether a flow has yet to start or to end, or a packet to arrive. */
  public boolean hasWork() {
    return connections.stream()
            .anyMatch(
                c -> c.plan.flow().isPresent() && (c.transport == null || events.now() < c.end))
        || forwarding.inFlight().findAny().isPresent();
  }

  public long inFlight() {
    return forwarding.inFlight().filter(packet -> packet.lane.statistics.equals(data)).count();
  }

  public Map<Figure, BigDecimal> figures() {
    if (connections.isEmpty()) {
      return Map.of();
    }
    Map<Figure, BigDecimal> figures = data.figures();
    if (connections.stream().anyMatch(connection -> connection.plan.flow().isPresent())) {
      double goodput = connections.stream().mapToDouble(Connection::goodput).sum();
      figures.put(Figure.GOODPUT, FlowStatistics.rounded(goodput));
    }
    figures.put(Figure.PACKET_HOPS, BigDecimal.valueOf(data.hops + acks.hops));
    return figures;
  }
}
