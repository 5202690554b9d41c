package hopcheck.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Fixtures;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.text.BadInput;
import hopcheck.text.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReaderTest {
  @ParameterizedTest
  @CsvSource({
    "delay-ordered { using reliability; kind distance }, Add 'kind reliability'",
    "delay-ordered { using reliability; kind reliability }, ''",
    "first-request { using delay; kind flow }, Add 'kind distance'",
    "srp-qos { using reliability; aggregate add }, Write 'aggregate product'",
    "srp-qos { using reliability; aggregate product }, ''",
    "shortest-path { using reliability }, taken as a link's time",
    "shortest-path { using delay }, ''"
  })
  void anAttributeThatIsRankedTheWrongWayRoundGetsANote(String protocol, String advice) {
    String text = "network { S -- T reliability 0.5 }; discover S -> T; protocol " + protocol;
    List<String> notes = Fixtures.file(text, Path.of(""), Overrides.NONE).notes();
    assertThat(notes).hasSize(advice.isEmpty() ? 0 : 1).allMatch(note -> note.contains(advice));
  }

  private static final String BASE = "network { S -- M -- T }\nprotocol srp-qos\ndiscover S -> T\n";

  @Test
  void anErrorShowsItsPlaceItsLineACaretAndASuggestion() {
    assertThatThrownBy(() -> Fixtures.scenario(BASE + "expect acuracy holds"))
        .hasMessage(
            """
            test.hop:4:8: error: unknown property 'acuracy'
              expect acuracy holds
                     ^^^^^^^
              hint: did you mean 'accuracy'?""");
  }

  @Test
  void faultsOfSyntaxAndOfMeaningAreReportedTogetherAndOnlyOnce() {
    String text =
        """
        netwrok { S -- M -- T }
        protocol srp-qos { epsilno 1; variant hard }
        adversary M { on rreq { rellay; relay } }
        discover S -> T now
        expect accuracy hold
        """;
    assertThatThrownBy(() -> Fixtures.scenario(text))
        .satisfies(
            e ->
                assertThat(e.getMessage().lines().filter(line -> line.contains("error:")))
                    .containsExactly(
                        "test.hop:1:1: error: unknown word 'netwrok'",
                        "test.hop:2:20: error: unknown setting 'epsilno'",
                        "test.hop:2:39: error: unknown variant 'hard'",
                        "test.hop:3:25: error: unknown word 'rellay'",
                        "test.hop:4:17: error: unexpected 'now'",
                        "test.hop:5:17: error: unknown word 'hold'"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          expect rout S -- T                                   | did you mean 'route'?
          expect accuracy holds now                            | expected the end of the line
          expect route-metirc = 1                              | did you mean 'route-metric'?
          expect setup-time < 5                                | expected a time such as 20ms
          expect S rejects rrep by prefx                       | did you mean 'prefix'?
          title "open                                          | this string is never closed
          adversary M {                                        | 4:13: error: this '{' is never closed
          }                                                    | unexpected '}'
          adversary m                                          | unknown node 'm'
          adversary S                                          | cannot be an adversary
          adversary M; adversary M                             | an adversary already
          adversary M { can fly }                              | use collude, aim, repeat, spoof, duplicate, misroute or lag
          adversary M { reqests 1 }                            | did you mean 'requests'?
          adversary M { requests 1.5 }                         | expected a whole number
          adversary M { on rreq { relay to T } }               | add 'can aim'
          adversary M { on rreq { repeat } }                   | add 'can repeat'
          adversary M { on rreq { tunnel to T } }              | add 'can collude'
          adversary M { can collude; on rreq { tunnel to T } } | must end at an adversary
          adversary M { on rreq { relay { metric high } } }    | expected a number
          adversary M { on rreq { relay { metric 1, 2 } } }    | takes one value
          adversary M { on rreq { drop; relay } }              | nothing after 'drop'
          adversary M { on rreq { relay; delay 1s } }          | has no effect
          adversary M { on rreq { relay }; on rreq { drop } }  | can never fire
          adversary M { at 1s { relay } }                      | no packet at hand
          at 1s link S -- T down                               | no such link
          discover S -> S                                      | no route to itself
          let x = 1                                            | 'x' is never used
          let size = 1; expect routes = $sise                  | did you mean 'size'?
          protocol srp-qos                                     | a second protocol
          network from "none.gml"                              | a second network
          steps { S sends rreq }                               | only an adversary
          """)
  void nothingIsIgnored(String line, String message) {
    assertThatThrownBy(() -> Fixtures.scenario(BASE + line))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          S -- T metric 1 metric 2 |                     | metric is given twice
          S -- T delay 5           |                     | expected a time
          S -- T loss 120%         |                     | loss is at most 1
          S -- T metric 0          | aggregate product   | link S -- T: a product needs metrics above 0
          S -- T                   | using distance      | link S -- T has no distance
          S -- T                   | epsilon 0           | epsilon is at least
          S -- T                   | epsilon 1 error 2   | expected a number
          S -- T                   | copies 2 each       | copies 2 per neighbour
          S -- T                   | measurement random  | no effect while 'error' is 0
          S -- T                   | without off-route   | unknown check
          """)
  void settingsThatCannotWorkAreRefused(String network, String settings, String message) {
    assertThatThrownBy(() -> Fixtures.srpQos(network, settings == null ? "" : settings, ""))
        .hasMessageContaining(message);
  }

  @Test
  void keywordsAreInAnyCaseAndNotReserved() {
    Scenario scenario =
        Fixtures.scenario(
            "NETWORK { route--no--Link -- \"a b\" -- 10.0.0.1 Metric 2 }; Protocol SRP-QoS\nDiscover route->10.0.0.1; expect no rejects RREP by Prefix");
    assertThat(scenario.network().nodes())
        .map(NodeId::text)
        .containsExactly("10.0.0.1", "Link", "a b", "no", "route");
    assertThat(scenario.expectations())
        .containsExactly(new Expectation.Rejects(new NodeId("no"), PacketKind.REPLY, "prefix"));
  }

  @Test
  void theCommandLineOverridesVariablesSettingsChecksAndTheSeed() {
    String text =
        "let m = 1\nseed 4\nnetwork { S -- T metric $m }\nprotocol srp-qos { epsilon 2 }\ndiscover S -> T";
    Overrides overrides =
        new Overrides(Map.of("m", "9", "epsilon", "3"), List.of("prefix"), OptionalLong.of(5));
    assertThat(Fixtures.file(text, Path.of(""), overrides).scenario())
        .isEqualTo(Fixtures.srpQos("S -- T metric 9", "epsilon 3; without prefix", "seed 5"));
    assertThatThrownBy(
            () ->
                Fixtures.file(
                    text,
                    Path.of(""),
                    new Overrides(Map.of("epsilom", "3"), List.of(), OptionalLong.empty())))
        .hasMessageContaining("did you mean 'epsilon'?");
  }

  @ParameterizedTest
  @CsvSource({
    "every connected network of 4 nodes; adversary M, 38",
    "every connected network of up to 4 nodes; adversary M, 42",
    "every connected network of up to 4 nodes; adversary at any node, 80",
    "network { S -- A -- B -- C -- T }; adversary at any node; adversary B, 2"
  })
  void aFamilyHasAllItsCases(String text, long count) {
    assertThat(
            Fixtures.scenario(text + "; protocol srp-qos; discover S -> T")
                .cases()
                .distinct()
                .count())
        .isEqualTo(count);
  }

  @Property(tries = 2500, seed = "2")
  void aDamagedScenarioIsReadOrRefusedCleanly(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<Path> files = Fixtures.files(random.nextBoolean() ? "model-checking" : "examples", ".hop");
    String text = Source.read(files.get(random.nextInt(files.size()))).text().replaceAll("#.*", "");
    try {
      assertThat(Fixtures.scenario(Fixtures.mutated(text, random)).network().nodes()).isNotEmpty();
    } catch (BadInput e) {
      assertThat(e.getMessage()).containsPattern("^test.hop:\\d+:\\d+: error: ");
    }
  }
}
