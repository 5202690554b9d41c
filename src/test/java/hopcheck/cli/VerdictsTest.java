package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import hopcheck.Thorough;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A verdict passes nothing that is broken, accuses nothing that is sound, and says what it is
 * about.
 */
@Execution(ExecutionMode.CONCURRENT)
class VerdictsTest {
  private static final String LINE = "network { S -- M -- T metric 40 }; discover S -> T; ";
  private static final String TWO_FACED =
      "on rreq { relay { metric 1 }; relay }; on rrep { relay }";
  private static final String BYSTANDER =
      "network { S -- A -- T; S -- M -- A }; protocol dv-srp; discover S -> T; adversary M { on overheard rrep from A { relay to S { shorten 1 } } }; ";

  @TempDir Path folder;

  private Invocation invoke(String command, String scenario, Object... options) throws IOException {
    Path file = Files.writeString(folder.resolve("scenario.hop"), scenario);
    return Invocation.of(Stream.concat(Stream.of(command, file), Stream.of(options)).toArray());
  }

  /** What a script does by 'forge' or 'relay' alone is within TLC's one edit. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          M -- S -- T | delay-ordered                  | edits 1 | on rreq { forge rrep }               | expect optimality violated
          M -- S -- T | delay-ordered { timing local } | edits 1 | on rreq { forge rrep }               | expect optimality violated
          S -- M -- T | delay-ordered { timing local } | edits 0 | on rreq { relay }; on rrep { relay } | property p { not path contains M }; expect p violated
          M -- S -- T | s-aodv { without signature }   | edits 1 | on rreq { forge rrep }               | expect freshness violated
          M -- S -- T | dv-srp { without reply-mac, forward-list, origin } | requests 0 | on rreq { forge rrep } | expect freshness violated
          """)
  void tlcTriesWhatAScriptSendsWithNoFieldEdited(
      String network, String protocol, String limit, String rules, String expected)
      throws IOException {
    String scenario =
        "network { %s }; protocol %s; discover S -> T; %s; adversary M { %s"
            .formatted(network, protocol, expected, limit);
    invoke("run", scenario + "; " + rules + " }").exits(0);
    // With a script that does nothing, only the search can find the attack.
    invoke("check", scenario + "; on rreq { drop } }", "--runs", 0, "--engine", "tlc").exits(0);
  }

  @Test
  void anAdversaryThatMayNotRelayIsNoDisagreement() throws IOException {
    String scenario =
        "network { S -- M -- T }; protocol s-aodv { ordering delay }; adversary M { requests 0 }; discover S -> T; expect length holds";
    assertThat(invoke("check", scenario, "--runs", 0).exits(3).out())
        .doesNotContain("disagree")
        .contains("no route");
  }

  @Test
  void aHoldsUnderDriftSaysWhichClocksWereNotTried() throws IOException {
    String scenario = "network { S -- T }; protocol delay-ordered { drift 50% }; discover S -> T";
    assertThat(invoke("check", scenario, "--runs", 0).exits(0).out())
        .contains("less than the whole drift", "accept 1 different route.");
  }

  @Test
  void aScriptBeyondTheLimitsIsTheVerdictAndItsSavedFormReplays() throws IOException {
    String limited =
        LINE + "protocol srp-qos; expect accuracy holds; adversary M { requests 1; %s }";
    invoke("check", limited.formatted("")).exits(0);

    Path attack = folder.resolve("attack.hop");
    JsonNode json =
        invoke("check", limited.formatted(TWO_FACED), "--json", "--attack", attack).exits(1).json();
    assertThat(json.at("/attacks/0/source").asText()).isEqualTo("script");
    assertThat(json.at("/attacks/0/story").toString())
        .contains("S accepts S -- M -- T with metric 41");
    assertThat(Invocation.of("run", attack).exits(0).out()).contains("Steps:");
  }

  @ParameterizedTest
  @CsvSource({"0, tlc, tlc", "0, smt, smt", "2000, smt, fuzz"})
  void anAttackNamesItsSource(int runs, String engine, String source) throws IOException {
    JsonNode json =
        invoke(
                "check",
                LINE + "protocol srp-qos; adversary M; expect accuracy violated",
                "--json",
                "--engine",
                engine,
                "--runs",
                runs)
            .exits(0)
            .json();
    assertThat(json.at("/attacks/0/source").asText()).isEqualTo(source);
  }

  @Test
  void aPlainRunCountsToo() throws IOException {
    String scenario =
        "network { S -- A -- T; S -- M -- T }; protocol gtsr { game online }; discover S -> T; adversary M { costs 0 }; expect delivery holds";
    assertThat(invoke("check", scenario).exits(1).out())
        .contains("found in the scenario's own run");
  }

  @Test
  void aBaselinesPropertyIsViolatedOrHolds() throws IOException {
    String aodv = LINE + "protocol aodv; adversary M { on rreq { forge rrep } }; ";
    invoke("check", aodv + "expect freshness violated").exits(0);
    invoke("check", aodv).exits(1);
    invoke("check", aodv + "expect loop-freedom holds").exits(0);
  }

  @Test
  void whatIsExpectedOfTheProtocolThatIsNotSearchedIsUnknown() throws IOException {
    String both =
        "network { S -- A -- T capacity 1Mbps }; protocol srp; protocol flow-conservation { packets 1 }; send S -> T rate 100kbps for 2s; expect soundness holds; ";
    invoke("check", both).exits(0);
    JsonNode json = invoke("check", both + "expect freshness holds", "--json").exits(3).json();
    assertThat(json.get("properties"))
        .hasToString("{\"soundness\":\"holds\",\"freshness\":\"unknown\"}");
    assertThat(json.at("/expectations/1/met").asBoolean()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "check", "fuzz"})
  void aVerdictSaysWhatItIsAbout(String command) throws IOException {
    String scenario = LINE + "protocol srp-qos { epsilon 2 }; expect freshness holds";
    Object[] options = {"--set", "variant=hardened", "--without", "prefix", "--seed", 7};
    assertThat(invoke(command, scenario, options).exits(0).out())
        .contains(
            "Protocol srp-qos, variant hardened, epsilon 2, without prefix, seed 7.",
            "Options: --set variant=hardened --without prefix --seed 7");
    JsonNode json =
        invoke(command, scenario, Stream.concat(Stream.of(options), Stream.of("--json")).toArray())
            .json();
    assertThat(json.at("/about/settings/aggregate").asText()).isEqualTo("add");
    assertThat(json.at("/about/without")).hasToString("[\"prefix\"]");
    assertThat(json.get("not-judged"))
        .hasToString(
            command.equals("run") ? "[]" : "[\"loop-freedom\",\"accuracy\",\"link-accuracy\"]");
  }

  @Test
  void soDoesItsPage() throws IOException {
    Path page = folder.resolve("page.html");
    invoke("run", BYSTANDER, "--seed", 7, "--report", page).exits(1);
    String header = Files.readString(page).replaceFirst("(?s)</header>.*", "");
    assertThat(header)
        .contains("Protocol dv-srp, variant published, seed 7.", "needs the default reading");
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "check"})
  void anAccuracyThatPassesOverAFalseRouteSaysSo(String command) throws IOException {
    String scenario =
        LINE + "protocol srp-qos { variant hardened }; expect accuracy holds; adversary M { %s }";
    assertThat(invoke(command, scenario.formatted("")).exits(0).out()).doesNotContain("But");
    assertThat(
            invoke(
                    command,
                    scenario.formatted(
                        "can repeat; on every rreq { repeat }; on every rrep { repeat }"))
                .exits(0)
                .out())
        .contains("But S -- T is accepted and does not exist");
  }

  @Test
  void aRunWithNoRouteSaysSo() throws IOException {
    String scenario = LINE + "protocol srp; adversary M { on rreq { %s } }";
    assertThat(invoke("run", scenario.formatted("relay")).exits(0).out()).doesNotContain("But");
    assertThat(invoke("run", scenario.formatted("drop")).exits(0).out())
        .contains("But no route was accepted");
  }

  @Test
  void anAttackIsShownAndSavedBeforeTheSearchEnds() {
    Path attack = folder.resolve("attack.hop");
    List<String> events = new ArrayList<>();
    Writer watcher =
        new StringWriter() {
          @Override
          public void write(String text, int from, int length) {
            events.add(Files.exists(attack) ? text : "");
          }
        };
    // The note about the checkpoint marks the start of TLC's search for the other property.
    PrintWriter out = new PrintWriter(watcher, true);
    String[] arguments = {
      "check",
      "examples/two-faced-relay.hop",
      "--attack",
      attack.toString(),
      "--checkpoint",
      folder.resolve("saved").toString()
    };
    assertThat(Main.execute(out, out, false, arguments)).isZero();
    assertThat(String.join("", events))
        .containsSubsequence("Attack, found", "starting afresh", "holds");
  }

  @Thorough
  @Test
  void anAttackSaysSoIfItNeedsTheDefaultReadingOfIndependence() throws IOException {
    assertThat(invoke("run", BYSTANDER).exits(1).out()).contains("needs the default reading");
    assertThat(invoke("run", BYSTANDER, "--set", "independence=strict").exits(0).out())
        .contains("independence strict at M");
    invoke("check", BYSTANDER + "expect length holds", "--set", "independence=strict").exits(0);

    String twoFaced = LINE + "protocol srp-qos; adversary M { %s; " + TWO_FACED + " }";
    assertThat(invoke("run", twoFaced.formatted("edits 1")).exits(1).out())
        .doesNotContain("default reading");
    invoke("run", twoFaced.formatted("independence strict")).exits(1);
  }

  @ParameterizedTest
  @CsvSource({
    "independence strict; can collude, is not independent",
    "independence stirct, did you mean 'strict'?",
    "on rrep { relay { mac rerp } }, did you mean 'rrep'?",
    "'on rrep { relay { mac rrep, 2 } }', expected a fingerprint"
  })
  void newWordsAreChecked(String line, String message) throws IOException {
    assertThat(invoke("run", LINE + "protocol srp; adversary M { " + line + " }").exits(2).err())
        .contains(message);
  }

  @ParameterizedTest
  @CsvSource({"rrep, 1", "forged, 0"})
  void aRequestCanCarryTheAuthenticatorOfAReply(String mac, int routes) throws IOException {
    String scenario =
        """
        network { S -- M -- A -- N -- T }; protocol srp; adversary M, N; discover S -> T
        steps {
          S discovers T; M sends rreq { nodes M }; A receives rreq from M
          N sends rreq { nodes M, N }; T receives rreq from N; A receives rreq from N
          N sends rreq { query 2; nodes N; mac %s }; A receives rreq from N
          M sends rrep to S { query 1; nodes M, N }
          S receives rreq from M; S receives rrep from M
        }
        """;
    assertThat(invoke("run", scenario.formatted(mac), "--json").exits(routes).json().get("routes"))
        .hasSize(routes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run  | network { S -- A -- M; A -- T }; protocol aodv; adversary M { on rreq { forge rrep } }; discover S -> T every 1s for 3s
          fuzz | network { S -- A -- M; A -- T }; protocol aodv; adversary M; discover S -> T every 1s for 3s
          fuzz | network { S -- A -- M -- B -- T; M -- C }; protocol s-aodv; adversary M; discover S -> T
          """)
  void noLoopIsSeenWhereTheBytesFitAPathWithout(String command, String scenario)
      throws IOException {
    invoke(command, scenario + "; expect loop-freedom holds").exits(0);
  }

  @ParameterizedTest
  @CsvSource({"'', loop-freedom", "route-id new, length"})
  void aLoopCountsOnlyIfItIsOnTheAcceptedRoute(String edit, String violated) throws IOException {
    String scenario =
        """
        network { S -- M -- T; M -- A }; protocol dv-srp; discover S -> T
        adversary M {
          can aim
          on rreq from S { relay to S, A; relay to A, T { inflate 2 } }
          on rrep from T { relay to A { %s }; delay 20ms; relay to S { inflate 2 } }
          on rrep from A { drop }
        }
        """;
    JsonNode verdicts = invoke("run", scenario.formatted(edit), "--json").json().get("properties");
    assertThat(verdicts.properties())
        .filteredOn(entry -> entry.getValue().asText().equals("violated"))
        .map(Map.Entry::getKey)
        .containsExactly(violated);
  }

  @Test
  void aRejectedFrameThatTheAttackDoesNotNeedGetsNoRemark() throws IOException {
    String scenario =
        "network { S -- M -- T metric 40; M -- A -- T metric 40 }; protocol srp-qos; discover S -> T; adversary M { "
            + TWO_FACED
            + "; on overheard rrep { relay to A } }";
    assertThat(invoke("run", scenario).exits(1).out()).doesNotContain("default reading");
  }

  @Test
  void aSavedAttackReplaysUnderTheStrictReadingUnlessItNeedsTheOther() throws IOException {
    Invocation.of("run", "src/test/resources/attack.v1.hop", "--set", "independence=strict")
        .exits(0);
    Path attack = folder.resolve("attack.hop");
    invoke("check", BYSTANDER + "expect length violated", "--attack", attack).exits(0);
    Invocation.of("run", attack).exits(0);
    Invocation.of("run", attack, "--set", "independence=strict").exits(1);
  }

  @Thorough
  @Test
  void fuzzAndTlcGiveTheSameBenefitOfTheDoubt() throws IOException {
    String scenario =
        "network { S -- A -- M -- T }; protocol dv-srp { without route-length }; adversary M; discover S -> T";
    JsonNode searched = invoke("check", scenario, "--json", "--runs", 0).json().get("properties");
    assertThat(
            invoke("fuzz", scenario, "--json")
                .json()
                .get("properties")
                .toString()
                .replace("unknown", "holds"))
        .isEqualTo(searched.toString());
  }

  /** The stored file names its reply's path, as attacks of the first release do. */
  @Test
  void aStoredAttackWithAPathStillReplays() {
    assertThat(Invocation.of("run", "src/test/resources/hidden-repeater.v1.hop").exits(0).err())
        .contains("'path' changes nothing");
  }
}
