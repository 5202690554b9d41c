package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.api.Hopcheck;
import hopcheck.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** 'protocol from "FILE.tla"', as a user meets it. */
class ModulesTest {
  private static final String LISTED = Source.read(Path.of("examples/protocols/Listed.tla")).text();
  private static final String LINE = "network { S -- A -- M -- T }; discover S -> T; ";

  @TempDir Path folder;

  private Path scenario(String module, String rest) throws IOException {
    Files.writeString(folder.resolve("Listed.tla"), module);
    return Files.writeString(folder.resolve("a.hop"), "protocol from \"Listed.tla\"" + rest);
  }

  private static String changed(String part, String replacement) {
    assertThat(LISTED).contains(part);
    return LISTED.replace(part, replacement);
  }

  static List<Path> examples() throws IOException {
    return Fixtures.files("examples/protocols", ".hop");
  }

  @Thorough
  @ParameterizedTest
  @MethodSource("examples")
  void theSolverAloneGivesEachExampleItsPublishedVerdict(Path example) {
    Invocation.of("check", example, "--runs", 0, "--timeout", "10min").exits(0);
  }

  @Test
  void aLogSaysWhatAMacCovers() throws IOException {
    assertThat(Invocation.of("run", scenario(LISTED, "; " + LINE), "--log").exits(0).out())
        .contains("mac Mac(S, T, <<1, <<A, M>>>>)");
  }

  @Test
  void aLogShowsARouteThatNobodyAskedFor() throws IOException {
    String rest =
        " { without reply-mac }; network { T -- S -- M }; at 1s discover S -> T;"
            + " adversary M { at 1ms { forge rrep to S { source S; target T; query 1 } } }";
    assertThat(Invocation.of("run", scenario(LISTED, rest), "--log").out())
        .contains("S accepts a route that it has not asked for");
  }

  @Test
  void anAttackWithANumberBeyondTlcIsStillAnAttack() throws IOException {
    String module =
        changed("mac : Term]", "mac : Term, cost : Int]")
            .replace("mac |-> Proof(p)]", "mac |-> Proof(p), cost |-> 3]")
            .replace("[path |-> Path(p)]", "[path |-> Path(p), metric |-> p.cost]")
            .replace("\n=====", "\nProperties(r) == [small |-> r.metric < 65536 * 65536]\n=====");
    Path file = scenario(module, "; " + LINE + "adversary M; expect small violated");
    assertThat(Invocation.of("check", file, "--runs", 0).exits(0).out())
        .contains("beyond what TLC can represent")
        .doesNotContain("accepted by TLC");
  }

  @Test
  void aHugeHopCountIsNotTakenForASmallOne() throws IOException {
    // 65536 * 65536 is 0 in 32 bits.
    String module = changed("[path |-> Path(p)]", "[path |-> Path(p), hops |-> 65536 * 65536]");
    Path file =
        scenario(
            module, "; " + LINE + "property short { hops < 4294967296 }; expect short violated");
    Invocation.of("run", file).exits(0);
  }

  @Test
  void theManualShowsTheExampleAsItIs() {
    assertThat(Source.read(Path.of("docs/modules.md")).text())
        .contains(LISTED, Source.read(Path.of("examples/protocols/listed.hop")).text());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          Facts   == [seen ; Facts   == [[seen ; 8 ; syntax error
          Append(@, v) ; Append(@, 1) ; 18 ; declared as Seq(Name)
          !.nodes = Append(@, v) ; !.nodes = p.nods ; 18 ; has no field 'nods'
          {[kind |-> "seen"]} ; {[kind |-> "seen", by |-> v]} ; 17 ; declares no field 'by'
          p.mac = Proof(p) ; p.mac.body = <<>> ; 25 ; term
          p.mac = Proof(p) ; p.mac = p.source ; 25 ; a name
          sender = Last(Front(Path(p))) ; SUBSET {v} = {} ; 16 ; cannot use SUBSET
          sender = Last(Front(Path(p))) ; p.query * p.query > 1 ; 16 ; constant
          sender = Last(Front(Path(p))) ; \\E x : x = v ; 16 ; give it a finite set
          sender = Last(Front(Path(p))) ; Distance(v, sender) = 1 ; 16 ; Properties only
          THEN Ignore ; THEN TRUE ; 28 ; no step
          mac |-> Proof(p) ; mac |-> Sign(p.source, <<1>>) ; 0 ; key
          """)
  void aModuleThatBreaksTheContractIsRefusedAtItsLine(
      String part, String replacement, int line, String message) throws IOException {
    Path file = scenario(changed(part, replacement), "; " + LINE);
    assertThat(Invocation.of("run", file).exits(2).err())
        .contains("Listed.tla:" + (line > 0 ? line + ":" : ""), message);
  }

  @Test
  void aReadPastTheEndIsAnErrorWithThePacketThatCausesIt() throws IOException {
    Files.copy(Path.of("src/test/resources/Unguarded.tla"), folder.resolve("Unguarded.tla"));
    String text = "protocol from \"Unguarded.tla\"; network { M -- S -- T }; discover S -> T; ";
    Path file = Files.writeString(folder.resolve("a.hop"), text);
    Invocation.of("check", file).exits(0);
    Files.writeString(file, text + "adversary M");
    assertThat(Invocation.of("check", file, "--runs", 0).exits(2).err())
        .contains("Unguarded.tla:10:", "reply from M", "hops none");
  }

  @Test
  void anAttackIsSavedReplayedTracedAndDrawn() throws IOException {
    Path file = scenario(LISTED, "; " + LINE + "adversary M; expect freshness violated");
    Path attack = Files.createDirectory(folder.resolve("elsewhere")).resolve("attack.hop");
    Path trace = folder.resolve("attack.itf.json");
    Path page = folder.resolve("attack.html");
    assertThat(
            Invocation.of("check", file, "--runs", 0, "--attack", attack, "--report", page)
                .exits(0)
                .out())
        .contains("found by the solver, replayed in Java and accepted by TLC");
    assertThat(page).content().contains("freshness");
    Invocation.of("run", attack, "--trace", trace).exits(0);
    Invocation.of("conform", attack, "--trace", trace).exits(0);
    assertThat(Hopcheck.load(attack).run().routes()).isNotEmpty();
  }

  @Test
  void aScriptSendsOnlyTermsThatTheAdversaryCanMake() throws IOException {
    String script =
        "; "
            + LINE
            + "adversary M { on rrep { relay { mac %s } } }; expect S rejects rrep by reply-mac";
    Invocation.of("run", scenario(LISTED, script.formatted("forged"))).exits(0);
    Invocation.of("run", scenario(LISTED, script.formatted("\"Mac(M, S, <<1>>)\""))).exits(0);
    // This would be the right one for a list that leaves M out.
    Invocation.of("run", scenario(LISTED, script.formatted("\"Mac(S, T, <<1, <<A>>>>)\"; nodes A")))
        .exits(0);
  }

  @Test
  void settingsChecksAndPropertiesComeFromTheModule() throws IOException {
    String module =
        changed(
            "Start(q) ==",
            "Settings == [mostHops |-> 3]\nProperties(r) == [isShort |-> Len(r.path) <= Setting.mostHops + 1]\nStart(q) ==");
    Invocation.of("check", scenario(module, "; " + LINE + "expect isshort holds")).exits(0);
    Invocation.of("check", scenario(module, " { mosthops 2 }; " + LINE + "expect isshort violated"))
        .exits(0);
    assertThat(
            Invocation.of("run", scenario(module, " { without precursors }; " + LINE))
                .exits(2)
                .err())
        .contains("precursor'");
  }

  /** With no neighbour but the source, M can only forge a reply. */
  @Test
  void ablateNamesTheCheckThatStopsAForgery() throws IOException {
    Path file =
        scenario(
            LISTED,
            "; network { M -- S -- T }; discover S -> T; adversary M { requests 0 }; expect freshness holds");
    assertThat(Invocation.of("ablate", file).exits(0).out())
        .containsPattern("reply-mac +needed")
        .containsPattern("precursor +no attack");
  }

  @Test
  void aSweepDoesNotTakeUpTheRowsOfAnotherModule() throws IOException {
    Path csv = folder.resolve("a.csv");
    Path file = scenario(LISTED, "; " + LINE + "adversary M");
    Invocation.of("sweep", file, "--seeds", 2, "--out", csv).exits(0);
    String rows = Files.readString(csv);
    assertThat(rows).hasLineCount(3);
    Invocation.of("sweep", file, "--seeds", 2, "--out", csv).exits(0);
    assertThat(csv).hasContent(rows);
    Files.writeString(folder.resolve("Listed.tla"), changed("sender = Last", "sender # Last"));
    assertThat(Invocation.of("sweep", file, "--seeds", 2, "--out", csv).exits(2).err())
        .contains("a.csv");
    assertThat(csv).hasContent(rows);
  }

  @ParameterizedTest
  @CsvSource({"srp, 0", "srp-qos, 0", "gtsr, 2"})
  void aBuiltInModuleIsCopiedUnderItsNewName(String protocol, int code) throws IOException {
    Invocation.of("protocols", protocol, "--out", folder.resolve("Mine.tla")).exits(code);
    Path file =
        Files.writeString(
            folder.resolve("a.hop"),
            "protocol from \"Mine.tla\"; " + LINE + "expect route S -- A -- M -- T");
    Invocation.of("run", file).exits(code);
  }

  @Test
  void aRouteThatOnlyCountsHopsLeadsBackTheWayThatItsReplyCame() throws IOException {
    Files.copy(Path.of("examples/protocols/Counted.tla"), folder.resolve("Counted.tla"));
    String text =
"""
protocol from "Counted.tla"
network { S -- A -- M -- B -- T }
adversary M { on rrep { relay } }
send S -> T rate 80kbps for 1s
expect route S -- A -- M -- B -- T
expect route-metric = 4
expect delivery-ratio = 100%
""";
    Invocation.of("run", Files.writeString(folder.resolve("a.hop"), text)).exits(0);
  }

  /** Each of these attacks needs something that no honest run of its module has. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
    p.query = 7 ; <<v, v>> ; `` ; loop-freedom violated
    Len(p.nodes) >= 4 ; <<v, v>> ; `` ; loop-freedom violated
    ~Linked(sender, v) /\\ sender # v /\\ Distinct(<<sender, "S", "T", "M">>) ; <<v, v>> ; can spoof ; loop-freedom violated
    p.nodes # <<>> ; <<>> ; ``  ; no route
    """)
  void theSolverReachesOddCorners(String condition, String path, String power, String expected)
      throws IOException {
    String module =
        """
    ---- MODULE Listed ----
    EXTENDS Protocol
    Packets == [rreq |-> <<>>, rrep |-> [nodes : Seq(Name)]]
    Facts == [noted |-> <<>>]
    Start(q) == Broadcast([kind |-> "rreq"])
    Receive(v, memory, sender, p) ==
        IF p.kind = "rreq" \\/ v # p.source \\/ ~(%s) THEN Ignore
        ELSE Remembering({[kind |-> "noted", query |-> 0]}, Accept([path |-> %s, target |-> p.target]))
    ====
    """
            .formatted(condition, path);
    boolean forbids = !expected.contains("violated");
    String rest =
        "; network { M -- S -- T }; discover S -> T; adversary M { %s }; expect %s"
            .formatted(power, forbids ? "no route S -- T" : expected);
    assertThat(
            Invocation.of("check", scenario(module, rest), "--runs", 0)
                .exits(forbids ? 1 : 0)
                .out())
        .contains("VIOLATED");
  }

  @Test
  void everyNetworkGivesAProofAnAttackOrNoVerdict() throws IOException {
    String text =
        "every network; protocol srp-qos%s; adversary M%s; discover S -> T; expect accuracy %s";
    Path file =
        Files.writeString(
            folder.resolve("a.hop"), text.formatted(" { variant hardened }", "", "holds"));
    JsonNode proved =
        Invocation.of("check", file, "--json", "--max-hops", 4, "--runs", 0).exits(0).json();
    assertThat(proved.get("proved").toString()).isEqualTo("[\"accuracy\"]");
    assertThat(proved.get("proof").get("module-sha256").asText()).hasSize(64);
    Files.writeString(file, text.formatted("", "", "violated"));
    Invocation.of("check", file, "--runs", 0).exits(0);
    // With no packets there is no attack, but a proof allows any number.
    Files.writeString(file, text.formatted("", " { requests 0; replies 0 }", "holds"));
    assertThat(Invocation.of("check", file, "--runs", 0).exits(3).out())
        .contains("there is no proof");
  }

  static List<Path> savedAttacks() throws IOException {
    return Fixtures.files("src/test/resources/saved", ".v1.hop");
  }

  /** Release 80b9922 wrote these. Two name an authenticator by a hash of its text. */
  @ParameterizedTest
  @MethodSource("savedAttacks")
  void whatAnEarlierReleaseSavedStillReplaysAndValidates(Path attack) {
    Invocation.of("run", attack).exits(0);
    Invocation.of(
            "conform", attack, "--trace", attack.toString().replace(".v1.hop", ".v2.itf.json"))
        .exits(0);
  }
}
