package hopcheck.smt;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.scenario.Expectation;
import hopcheck.scenario.Overrides;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import hopcheck.search.Trials;
import hopcheck.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A proof must clear what the papers prove, and nothing that has an attack. */
class ProofTest {
  static List<String> proved(Scenario scenario, List<String> properties) {
    try (Deadline deadline = ModelsTest.patient()) {
      return Proofs.of(
              scenario,
              Instances.of(scenario, SolverOptions.DEFAULT).toList(),
              properties,
              SolverOptions.DEFAULT,
              deadline,
              false)
          .proved()
          .stream()
          .filter(properties::contains)
          .toList();
    }
  }

  /**
   * The first two rows are the paper's lemma and the two-faced relay. Each row after them has an
   * attack in findings.md.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    S -- M -- T | variant hardened | adversary M | loop-freedom freshness accuracy link-accuracy
    S -- M -- T | variant published | adversary M | loop-freedom freshness
    S -- M -- T | variant hardened | adversary M { can repeat } | loop-freedom accuracy link-accuracy
    S -- M -- T; S -> T | variant hardened | adversary M | loop-freedom accuracy link-accuracy
    S -- M -- N -- T | variant hardened | adversary M, N | loop-freedom
    S -- M -- T | variant hardened; without reply-mac | adversary M |
          S -- M -- T         | variant hardened                    | adversary M; at 1s link S -- M down; at 2s discover S -> T | loop-freedom freshness accuracy link-accuracy
          S -- M -- T         | variant hardened; without request-mac | adversary M; at 1s link M -- T down; at 2s discover S -> T | loop-freedom accuracy link-accuracy
          S -- M -- T         | variant hardened; error 0.25; measurement random | adversary M | loop-freedom freshness accuracy link-accuracy
    """)
  void itClearsOnlyWhatHoldsOnEveryNetwork(
      String network, String settings, String rest, String expected) {
    Scenario scenario = Fixtures.srpQos(network, settings, rest);
    assertThat(String.join(" ", proved(scenario, scenario.properties())))
        .isEqualTo(expected == null ? "" : expected);
  }

  @Test
  void itAsksWhichStepLeftAFact(@TempDir Path folder) throws IOException {
    String module =
        """
    ---- MODULE Kept ----
    EXTENDS Protocol
    Packets == [rreq |-> <<>>, rrep |-> <<>>]
    Facts == [heard |-> [by : Name]]
    Start(q) == Broadcast([kind |-> "rreq"])
    Receive(v, memory, sender, p) ==
        IF p.kind = "rreq" THEN Remembering({[kind |-> "heard", by |-> %s]}, Nothing)
        ELSE IF v = p.source /\\ \\E f \\in memory : f.by = p.target THEN Accept([path |-> <<v, p.target>>]) ELSE Ignore
    ====
    """;
    for (String by : List.of("sender", "p.target")) {
      Files.writeString(folder.resolve("Kept.tla"), module.formatted(by));
      Scenario scenario =
          Fixtures.file(
                  "network { S -- M -- T }; protocol from \"Kept.tla\"; adversary M; discover S -> T",
                  folder,
                  Overrides.NONE)
              .scenario();
      assertThat(proved(scenario, List.of("freshness"))).hasSize(by.equals("sender") ? 1 : 0);
    }
  }

  /**
   * One forged reply meets each condition, and so has a loop accepted. The last needs an adversary
   * named Gw.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "(IF p.nodes # <<>> THEN {n \\in {f.by : f \\in memory} \\cup {v} : n # p.nodes[1] \\/ n = v} ELSE {}) = {}",
        "p.query = 7 /\\ \\A t \\in (IF p.query # 7 THEN {} ELSE 1..2) \\X memory : t[1] > 0",
        "LET some == {f \\in memory : f.by # v} IN \\E f \\in some : \\E g \\in some : f # g",
        "Cardinality(memory) > 2",
        "sender = \"Gw\""
      })
  void noFormOfAConditionHidesAStep(String condition, @TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("Odd.tla"),
        """
    ---- MODULE Odd ----
    EXTENDS Protocol
    Packets == [rreq |-> <<>>, rrep |-> [nodes : Seq(Name)]]
    Facts == [heard |-> [by : Name]]
    Start(q) == Broadcast([kind |-> "rreq"])
    Receive(v, memory, sender, p) ==
        IF p.kind = "rreq" THEN Remembering({[kind |-> "heard", by |-> sender]}, Nothing)
        ELSE IF %s THEN Accept([path |-> <<v, v>>]) ELSE Ignore
    ====
    """
            .formatted(condition));
    Scenario scenario =
        Fixtures.file(
                "every network; protocol from \"Odd.tla\"; adversary at any node; discover S -> T",
                folder,
                Overrides.NONE)
            .scenario();
    assertThat(proved(scenario, List.of("loop-freedom"))).isEmpty();
  }

  static List<Path> claims() throws IOException {
    List<Path> files = new ArrayList<>(Fixtures.files("model-checking", ".hop"));
    files.addAll(Fixtures.files("examples", ".hop"));
    for (String folder : List.of("bounds", "verdicts", "modules", "scripts", "tables")) {
      Path cases = Path.of(System.getProperty("hopcheck.corpus", "none"), "cases", folder);
      if (Files.isDirectory(cases)) {
        // Some of these are bad input on purpose, but none that expects a violation.
        Fixtures.files(cases.toString(), ".hop").stream()
            .filter(file -> Source.read(file).text().contains(" violated"))
            .forEach(files::add);
      }
    }
    files.removeIf(
        file ->
            Fixtures.scenario(file).expectations().stream()
                .noneMatch(e -> e instanceof Expectation.OfProperty verdict && !verdict.holds()));
    files.removeIf(file -> Instances.uncovered(Fixtures.scenario(file)).isPresent());
    return files;
  }

  @Thorough
  @ParameterizedTest
  @MethodSource("claims")
  void noKnownAttackIsProvedImpossible(Path claim) {
    Scenario scenario = Fixtures.scenario(claim);
    List<String> violated =
        scenario.expectations().stream()
            .filter(e -> e instanceof Expectation.OfProperty verdict && !verdict.holds())
            .map(e -> ((Expectation.OfProperty) e).property())
            .toList();
    assertThat(proved(scenario, violated)).isEmpty();
  }

  static Stream<String> weakened() {
    return Stream.of("srp", "srp-qos")
        .flatMap(
            protocol ->
                Fixtures.discovery(protocol, "S -- T", "", "").vocabulary().checks().stream()
                    .map(
                        check ->
                            "protocol %s { without %s%s }"
                                .formatted(
                                    protocol,
                                    check,
                                    protocol.equals("srp") ? "" : "; variant hardened")));
  }

  /** Every route of a random run is one that the formula allows, and every violation too. */
  @Thorough
  @ParameterizedTest
  @MethodSource("weakened")
  void nothingThatRandomRunsDoIsProvedImpossible(String protocol) {
    String text =
        protocol
            + "; network { S -- A -- M -- B -- T; A -- B; S -- M }; adversary M; discover S -> T\n";
    Scenario scenario = Fixtures.scenario(text);
    Trials trials = Trials.play(scenario, scenario.properties(), 500, attack -> {});
    assertThat(proved(scenario, scenario.properties())).noneMatch(trials::violates);
    List<String> routes =
        trials.routes().stream()
            .filter(path -> path.size() <= 7 && scenario.network().nodes().containsAll(path))
            .map(scenario.network()::path)
            .distinct()
            .limit(6)
            .toList();
    Scenario forbidding =
        Fixtures.scenario(
            text
                + routes.stream()
                    .map(route -> "expect no route " + route + "\n")
                    .collect(Collectors.joining()));
    assertThat(
            proved(forbidding, forbidding.ownProperties().stream().map(OwnProperty::name).toList()))
        .isEmpty();
    assertThat(routes).isNotEmpty();
  }
}
