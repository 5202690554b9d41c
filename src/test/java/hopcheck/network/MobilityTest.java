package hopcheck.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import hopcheck.Fixtures;
import hopcheck.network.file.MovementFile;
import hopcheck.scenario.Overrides;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import hopcheck.text.BadInput;
import hopcheck.text.Source;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MobilityTest {
  private static final String PAIR =
      "$node_(a) set X_ 0\n$node_(a) set Y_ 0\n$node_(b) set X_ 500\n$node_(b) set Y_ 60\n";

  private static Mobility read(Source source, String km) {
    return MovementFile.read(source, Optional.empty(), note -> {})
        .within(new BigDecimal(km), () -> Attributes.NONE);
  }

  /** Vehicle 2 stands between the other two, which are out of each other's range. */
  @Test
  void aVehicleHasLinksOnlyWhileItsActivityFileSaysSo() {
    String text =
        IntStream.range(0, 3)
            .mapToObj(
                i ->
                    "$node_(%d) set X_ %d\n$node_(%1$d) set Y_ 0\n$ns_ at %d \"$node_(%1$d) setdest 0 0 0\"\n"
                        .formatted(i, List.of(0, 400, 200).get(i), i / 2 * 30))
            .collect(Collectors.joining());
    Source activity =
        new Source(
            "activity",
            "$ns_ at 30.0 \"$g(2) start\"; # SUMO-ID: car\n$ns_ at 45.0 \"$g(2) stop\"; # SUMO-ID: car\n");
    List<String> notes = new ArrayList<>();
    Function<Optional<Source>, Mobility> read =
        times ->
            MovementFile.read(new Source("moves", text), times, notes::add)
                .within(new BigDecimal("0.25"), () -> Attributes.NONE);
    assertThat(
            read.apply(Optional.of(activity)).changes().stream()
                .map(change -> change.time().toSeconds() + " " + change.up()))
        .containsExactly("30 true", "30 true", "45 false", "45 false");
    assertThat(notes).isEmpty();
    assertThat(read.apply(Optional.empty()).changes()).isEmpty();
    assertThat(notes)
        .singleElement()
        .asString()
        .contains("node 2 first moves at 30s", "activity file");
    Random random = new Random(19);
    for (int i = 0; i < 500; i++) {
      try {
        assertThat(
                read.apply(
                        Optional.of(
                            new Source("activity", Fixtures.mutated(activity.text(), random))))
                    .network()
                    .nodes())
            .hasSize(3);
      } catch (BadInput e) {
        assertThat(e.getMessage()).startsWith("activity:");
      }
    }
  }

  /** b passes a at 60 m, so it is within 100 m for 80 m on either side. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "$ns_ at 1 \"$node_(b) setdest -500 60 10\" | 43.0 up, 59.0 down",
        "$ns_ at 1 \"$node_(b) setdest 0 60 10\" | 43.0 up",
        "$ns_ at 50 \"$node_(b) setdest 9 9 0\"~$ns_ at 1 \"$node_(b) setdest -500 60 10\" | 43.0 up",
        "$ns_ at 7 \"$node_(b) set X_ 5\"~$ns_ at 9 \"$node_(a) set Y_ 999\" | 7.0 up, 9.0 down",
        "$ns at 1 {$node_(b) setdest 0 60 10} ;# braces | 43.0 up",
        "set v 10; set i b~$ns_ at 1 \\~ \"\\$node_($i) setdest 0 60 $v\" | 43.0 up",
        "$ns_ at 7 {~$node_(b) set X_ 5; $god_ set-dist 0 1 1~} | 7.0 up",
        "set god_ [God instance]; $ns_ initial_node_pos $node_(a) 20; $ns_ at 7 [list $node_(b) set X_ 5] | 7.0 up",
        "$ns_ at 1 \"$node_(b) setdest 0 60 10\"~$ns_ at 2 \"$node_(b) set Z_ 0\" | 43.0 up",
        "$node_(b) set Z_ 64~$ns_ at 1 \"$node_(b) setdest 0 60 10\" | 46.2 up",
        "$ns_ at 1 \"$node_(b) set X_ 0\"~$ns_ at 2 \"$node_(b) setdest 0 60 900 10\" | 1.0 up, 10.0 down",
        "$ns_ at 1 \"$node_(b) set X_ 0\"~$ns_ at 2 \"$node_(b) set Z_ -81\" | 1.0 up, 2.0 down",
        "$ns_ at 1 \"$node_(b) setdest 400 60 10\" # too far | ``"
      })
  void linksChangeWhenNodesCrossTheRange(String lines, String changes) {
    assertThat(
            read(new Source("moves", lines.replace('~', '\n') + "\n" + PAIR), "0.1")
                .changes()
                .stream()
                .map(c -> (double) c.time().toNanos() / 1e9 + (c.up() ? " up" : " down"))
                .collect(Collectors.joining(", ")))
        .isEqualTo(changes);
  }

  /** setdest writes down each change of a hop count, by its own geometry at 250 m. */
  @Test
  void theLinksAreThoseThatSetdestFound() {
    Source source = Source.read(Fixtures.corpus("topologies/mobility/scen-670x670-50-600-20-2"));
    Map<Set<String>, List<Double>> ours = new HashMap<>();
    read(source, "0.25").changes().stream()
        .filter(c -> c.up() && c.time().toSeconds() < 900)
        .forEach(
            c ->
                ours.computeIfAbsent(
                        Set.of(c.link().from().text(), c.link().to().text()),
                        k -> new ArrayList<>())
                    .add((double) c.time().toNanos() / 1e9));
    List<MatchResult> theirs =
        Pattern.compile("at (\\S+) \"\\$god_ set-dist (\\d+) (\\d+) 1\"")
            .matcher(source.text())
            .results()
            .toList();
    assertThat(theirs)
        .hasSize(ours.values().stream().mapToInt(List::size).sum())
        .hasSizeGreaterThan(100)
        .allSatisfy(
            up ->
                assertThat(ours.get(Set.of(up.group(2), up.group(3))))
                    .anyMatch(time -> Math.abs(time - Double.parseDouble(up.group(1))) < 1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "bonnmotion.ns_movements, 1",
    "default.ns_movements, 2",
    "scen-670x670-50-600-20-2, 50"
  })
  void realFilesAreRead(String name, int nodes) {
    assertThat(
            read(Source.read(Fixtures.corpus("topologies/mobility/" + name)), "0.25")
                .network()
                .nodes())
        .hasSize(nodes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "$node_(c) set X_ 1 | no position",
        "$node_(a) sit X_ 1 | no line of an ns-2",
        "$node_(a) set X_ far | far",
        "$ns_ at 1 \"$node_(a) set X_ 1 | never closed",
        "for {set i 0} {$i < 2} {incr i} {} | does not run",
        "$node_(a) random-motion 1 | no line of an ns-2",
        "$ns_ at -1 \"$node_(a) set X_ 1\" | from 0",
        "$ns_ at 1 \"$node_(a) setdest 1 1 -3\" | from 0"
      })
  void aFaultNamesItsLine(String line, String reason) {
    assertThatThrownBy(() -> read(new Source("moves", PAIR + line), "0.1"))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("moves:5", reason);
  }

  @ParameterizedTest
  @CsvSource({"$n(0), $n(1), 0 1", "$n0, $n1, n0 n1", "$car(0), $mast(0), car(0) mast(0)"})
  void aNodeIsNamedByItsIndexWhereThatIsEnough(String one, String other, String names) {
    String text = PAIR.replace("$node_(a)", one).replace("$node_(b)", other);
    assertThat(read(new Source("moves", text), "1").network().nodes())
        .map(NodeId::text)
        .containsExactly(names.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource({
    "move at 1m/s for 10s, 1",
    "switch 1 every 1s for 10s, 1",
    "move at 1m/s for 55s, 0",
    "switch 1 every 1s for 90s, 0"
  })
  void movementThatEndsLongBeforeTheTrafficGetsANote(String statement, int notes) {
    String text =
        "network random of 3 nodes in 9m by 9m with range 20m; protocol ecmp; send 0 -> 2 rate 8kbps for 60s;";
    assertThat(Fixtures.file(text + statement, Path.of(""), Overrides.NONE).notes())
        .hasSize(notes)
        .allMatch(note -> note.contains("ends at 10s, but the traffic lasts until 60s"));
  }

  @Test
  void aFilesMovementEndsWhenTheLastNodeArrives() {
    String text = PAIR + "$ns_ at 1 \"$node_(b) setdest 0 60 10\"";
    assertThat(read(new Source("moves", text), "1").end()).hasSeconds(51);
    assertThat(read(new Source("moves", PAIR), "1").end()).isZero();
  }

  @Test
  void switchingKeepsItsMeanInterval() {
    Scenario scenario =
        Fixtures.scenario(
            "network { S -- A -- T }; switch A every 1s for 4000s; protocol ecmp { recompute never }; send S -> T rate 80kbps for 4000s");
    assertThat(scenario.topology().changes().size() / 2.0).isCloseTo(4000, within(200.0));
    assertThat(Fixtures.figure(Run.play(scenario), "drop-rate").doubleValue())
        .isCloseTo(0.5, within(0.06));
  }

  @ParameterizedTest
  @ValueSource(strings = {"srp-qos", "dv-srp", "delay-ordered", "aodv", "gtsr"})
  void routesFollowNodesThatMove(String protocol) throws IOException {
    String text =
        Files.readString(Path.of("examples/waypoint.hop"))
            .replace(
                "srp-qos { repair on }",
                protocol + (protocol.equals("gtsr") ? "" : " { repair on }"))
            .replaceAll("expect.*", "")
            .replace("30 nodes", "20 nodes");
    Scenario scenario = Fixtures.scenario(text);
    assertThat(Fixtures.figure(Run.play(scenario), "drop-rate").doubleValue()).isLessThan(0.1);
    assertThat(scenario.topology().changes()).hasSizeGreaterThan(100);
    assertThat(Fixtures.scenario(new Printer(scenario).print(Path.of("")))).isEqualTo(scenario);
  }

  @Property(tries = 1000, seed = "3")
  void aDamagedMovementFileIsReadOrRefusedCleanly(@ForAll long seed) {
    String text = PAIR + "$ns_ at 1 \"$node_(b) setdest -500 60 10\"\n$god_ set-dist 0 1 2\n";
    try {
      assertThat(
              read(new Source("moves", Fixtures.mutated(text, new Random(seed))), "0.1").changes())
          .hasSizeLessThan(5);
    } catch (BadInput e) {
      assertThat(e.getMessage()).containsPattern("^moves:\\d+:\\d+: error: ");
    }
  }
}
