package hopcheck.protocol.gtsr;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.result.RunResult;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Measures the table of rounds in docs/gtsr.md. */
class RoundsTest {
  private static final int FAILURES = 10;

  @ParameterizedTest
  @CsvSource({
    "Abilene, zoo/Abilene.gml, 0, 3",
    "germany50, sndlib/germany50.json, 21, 34",
    "Grid of 10 by 10, , 0, 99",
    "Ring of 50, , 0, 25"
  })
  void theManualHasTheRounds(String name, String file, String source, String target)
      throws IOException {
    String text =
        "network %s; protocol gtsr { game online }; discover %s -> %s"
            .formatted(
                file == null
                    ? name + " nodes"
                    : "from \"" + Fixtures.corpus("topologies/" + file) + "\"",
                source,
                target);
    Scenario scenario = Fixtures.scenario(text);
    Network network = scenario.network();
    NodeId end = new NodeId(target);
    List<Network.Link> links = new ArrayList<>(network.links());
    Collections.shuffle(links, new Random(1));
    List<Integer> afterOne =
        links.stream()
            .limit(FAILURES)
            .map(link -> rounds(text + down(link.arc())))
            .sorted()
            .toList();
    String isolation =
        network.neighbours(end).stream()
            .map(n -> down(new Arc(end, n)))
            .collect(Collectors.joining());
    assertThat(Files.readString(Path.of("docs/gtsr.md")))
        .contains(
            "| %s | %s | %s | %s | %s, %s | %s |"
                .formatted(
                    name,
                    network.nodes().size(),
                    Collections.max(network.hopsFrom(end).values()),
                    rounds(text),
                    afterOne.get(FAILURES / 2),
                    afterOne.get(FAILURES - 1),
                    rounds(text + isolation)));
  }

  private static String down(Arc link) {
    return "; at 10s link %s -- %s down".formatted(link.from(), link.to());
  }

  private static int rounds(String scenario) {
    RunResult run = Run.play(Fixtures.scenario(scenario));
    assertThat(run.violations()).doesNotContainKey("convergence");
    return Fixtures.figure(run, "rounds").intValue();
  }
}
