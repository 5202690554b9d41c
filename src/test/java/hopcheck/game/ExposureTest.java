package hopcheck.game;

import static hopcheck.game.Boards.S;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ExposureTest {
  @Property(tries = 400, seed = "67")
  void itIsTheWorstOfAllSetsOfLinks(@ForAll long seed) {
    Random random = new Random(seed);
    Network network = Boards.random(random, 9);
    GameParameters terms =
        random.nextBoolean()
            ? Boards.online(1000)
            : Boards.offline(0.2, GameParameters.Scanned.LINKS);
    Table table =
        Boards.solve(network, terms, Boards.pick(random, Method.FAST, Method.FAST, Method.ECMP));
    Map<List<Arc>, Double> paths = new HashMap<>();
    Boards.paths(network, S).forEach(p -> paths.put(Boards.links(p), Boards.probability(table, p)));
    paths.values().removeIf(share -> share == 0);
    ToDoubleFunction<List<Arc>> seen =
        watched ->
            paths.entrySet().stream()
                .filter(path -> !Collections.disjoint(path.getKey(), watched))
                .mapToDouble(Map.Entry::getValue)
                .sum();
    List<Arc> used = paths.keySet().stream().flatMap(List::stream).distinct().toList();
    List<List<Arc>> sets = List.of(List.of());
    Table.Journey journey = table.journeys().get(0);
    for (Table.Exposure exposure : journey.exposure()) {
      sets =
          sets.stream()
              .flatMap(
                  set -> used.stream().map(l -> Stream.concat(set.stream(), Stream.of(l)).toList()))
              .toList();
      double worst = sets.stream().mapToDouble(seen).max().orElseThrow();
      assertThat(exposure.exact()).isTrue();
      assertThat(exposure.share().doubleValue()).isCloseTo(worst, within(1e-9));
      assertThat(seen.applyAsDouble(exposure.links())).isCloseTo(worst, within(1e-9));
    }
    assertThat(journey.hops().doubleValue())
        .isCloseTo(
            paths.entrySet().stream().mapToDouble(p -> p.getKey().size() * p.getValue()).sum(),
            within(1e-9));
  }

  @Test
  void withNoBudgetItGivesBoundsOnBothSides() {
    Game game =
        new Game(
            Boards.network("random of 150 nodes in 1km by 1km with range 200m"),
            Boards.online(1000),
            Method.FAST);
    int to = game.vertex(new NodeId("60"));
    double[] route = CostsToGo.solve(game.online(), to).route();
    int inexact = 0;
    for (NodeId source : game.sources(new NodeId("60"))) {
      Eavesdropper eavesdropper = new Eavesdropper(game.graph(), route, game.vertex(source), to);
      Eavesdropper.Worst exact = eavesdropper.watching(3, Eavesdropper.BUDGET);
      Eavesdropper.Worst hurried = eavesdropper.watching(3, 0);
      assertThat(exact.bound())
          .isEqualTo(exact.share())
          .isBetween(hurried.share(), hurried.bound() + 1e-12);
      inexact += hurried.bound() > hurried.share() ? 1 : 0;
    }
    assertThat(inexact).isPositive();
  }
}
