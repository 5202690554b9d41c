package hopcheck.scenario;

import hopcheck.network.Mobility;
import hopcheck.network.Movement;
import hopcheck.network.NodeId;
import hopcheck.network.Shape;
import hopcheck.scenario.grammar.HopParser.MoveContext;
import hopcheck.scenario.grammar.HopParser.StatementContext;
import hopcheck.scenario.grammar.HopParser.SwitchingContext;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;

/** Reads 'move' and 'switch', which set a network in motion. */
record MobilityReader(Scope scope, long seed) {
  Topology apply(Topology still) {
    List<StatementContext> found = scope.allOf(MoveContext.class, SwitchingContext.class);
    return scope.once("kind of mobility", found, written -> moving(still, written)).orElse(still);
  }

  /** A note if the network stands still for more than a fifth of the time up to the last data. */
  static List<String> notes(Scenario scenario) {
    Duration traffic =
        scenario.data().stream()
            .map(send -> send.time().plus(send.flow().map(Flow::length).orElse(Duration.ZERO)))
            .max(Duration::compareTo)
            .orElse(Duration.ZERO);
    Duration end =
        scenario.topology() instanceof Topology.Moving moving
            ? moving.mobility().end()
            : Duration.ZERO;
    return end.isZero() || traffic.minus(end).compareTo(traffic.dividedBy(5)) <= 0
        ? List.of()
        : List.of(
            "the movement ends at %s, but the traffic lasts until %s. In between, the network stands still"
                .formatted(Printer.time(end), Printer.time(traffic)));
  }

  private Topology moving(Topology still, StatementContext statement) {
    if (still instanceof Topology.Every || still instanceof Topology.Moving) {
      throw new BadValue("this needs one network that does not move already");
    }
    return statement instanceof MoveContext move
        ? move(still, move)
        : switching(still, (SwitchingContext) statement);
  }

  private Topology move(Topology still, MoveContext move) {
    if (!(still instanceof Topology.Generated area && area.shape().kind() == Shape.Kind.RANDOM)) {
      throw new BadValue(
          "nodes need an area to move in",
          "as in: network random of 50 nodes in 1km by 1km with range 250m");
    }
    BigDecimal slowest = scope.read(move.slowest, Dimension.SPEED::parse);
    Movement.Waypoints model =
        new Movement.Waypoints(
            slowest,
            move.fastest == null ? slowest : scope.read(move.fastest, Dimension.SPEED::parse),
            move.pause == null ? Duration.ZERO : scope.read(move.pause, Dimension::duration),
            scope.read(move.length, Dimension::duration));
    return new Topology.Moving(
        still,
        "move at %s to %s pausing %s for %s"
            .formatted(
                Dimension.SPEED.print(slowest),
                Dimension.SPEED.print(model.fastest()),
                Printer.time(model.pause()),
                Printer.time(model.length())),
        model.over(area.shape(), area.attributes(), seed));
  }

  private Topology switching(Topology still, SwitchingContext written) {
    scope.use(still.network());
    List<NodeId> nodes = scope.nodes(written.values());
    Duration mean = scope.read(written.value(0), Dimension::duration);
    Duration length = scope.read(written.value(1), Dimension::duration);
    String names =
        nodes.stream().map(node -> Printer.word(node.text())).collect(Collectors.joining(", "));
    return new Topology.Moving(
        still,
        "switch %s every %s for %s".formatted(names, Printer.time(mean), Printer.time(length)),
        Mobility.switching(still.network(), nodes, mean, length, seed));
  }
}
