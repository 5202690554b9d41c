package hopcheck.tla;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The reduced search must find the same verdicts as the plain one, and more than that the very same
 * routes. A comparison says something about a rule only if the rule prunes steps in it, so each
 * case names the rules that it exercises, and every rule in spec/ needs a case.
 */
@Execution(ExecutionMode.CONCURRENT)
class ReductionTest {
  private static final Pattern RULE = Pattern.compile("Applies\\(\"([\\w-]+)\"\\)");

  private static final String FOUR = "every connected network of 4 nodes { metric 40 }";

  /** The rules that prune steps in each scenario. */
  static Stream<Arguments> exercises() {
    return """
        lazy-reading lazy-sending wasted-frame dry-run dead-end | network { S -- M -- T }; protocol srp; adversary M { requests 1; replies 1 }
        lazy-reading lazy-sending | network { S -- A -- T; S -- M -- T }; protocol srp-qos; adversary M { requests 1; replies 1; edits 0 }
        wasted-frame | network { S -- M -- T }; protocol dv-srp { max-nodes 3 }; adversary M { can lag; requests 1; replies 1 }
        node-by-node | network { S -- A -- T; S -- M -- T }; protocol delay-ordered { scale 3ms }; adversary M { requests 1; replies 0 }
        echo-first lazy-reading forget-history | network { S -- A -- T; S -- M -- T }; protocol gtsr { game online }; adversary M { costs 1 }
        link-apart | network { S -- A -- T }; protocol flow-conservation { packets 2 }
        one-cheater | network { S -- M -- T -- N }; protocol flow-conservation { packets 1 }; adversary M, N { adverts 1; edits 0 }
        unbalanced-claim blatant-claim caught-stops last-claim | network { S -- M -- T }; protocol flow-conservation { packets 1 }; adversary M { adverts 1; edits 0 }
        cheaters-apart | network { S -- M -- T }; protocol flow-conservation { packets 1; without drain }; adversary M { adverts 1; edits 0 }
        """
        .lines()
        .map(line -> line.split(" \\| ", 2))
        .map(cells -> Arguments.of(List.of(cells[0].split(" ", -1)), scenario(cells[1]), cells[1]));
  }

  @Thorough
  @ParameterizedTest(name = "{0} in {2}")
  @MethodSource("exercises")
  void eachRulePrunesStepsAndNoRoute(List<String> rules, Scenario scenario, String text) {
    Search reduced = search(scenario, true, Set.of());
    assertSameFindings(scenario, reduced, search(scenario, false, Set.of()));
    for (String rule : rules) {
      Search without = search(scenario, true, Set.of(rule));
      assertSameFindings(scenario, reduced, without);
      assertThat(reduced.ending().steps())
          .as(rule + " in " + text)
          .isLessThan(without.ending().steps());
    }
  }

  /** A witness shows only next hops, so this compares the costs that nodes end with. */
  @Thorough
  @ParameterizedTest
  @ValueSource(
      strings = {
        "network { S -- A -- T; S -- M -- T; A -- M delay 3ms }; adversary M",
        "network { S -- A -- T; S -- M -- A }; adversary M { can aim; edits 0 }",
        "network { S -- M -- N -- T -- S }; adversary M, N { costs 1 }"
      })
  void theLastWordLeavesOutNoSettledState(String text) {
    Cases cases = Cases.of(scenario(text + "; protocol gtsr { game online }"));
    Printed with = new Printed();
    Printed without = new Printed();
    assertThat(settle(cases, "{}", with).steps())
        .isLessThan(settle(cases, "{\"last-word\"}", without).steps());
    assertThat(with.values).hasSizeGreaterThan(2).isEqualTo(without.values);
  }

  private static Tlc.Ending settle(Cases cases, String rulesOff, Printed listener) {
    Map<String, String> files = cases.files("GtsrReduced", cases.text(List.of()), List.of());
    String definitions =
        """
        Off == %s
        None == {}
        Shown == settled => PrintT(ToString(<<[v \\in Correct |-> known[v]]>>))
        """;
    files.put("MCRun.tla", Cases.module("MCRun", "MC", definitions.formatted(rulesOff)));
    files.put(
        "MCRun.cfg",
        """
        CONSTANTS Cases <- MCCases RulesOff <- Off Judged <- None
        INIT ReducedInit NEXT ReducedNext VIEW ReducedView INVARIANT Shown
        """);
    Tlc.Ending ending = Tlc.run(files, List.of(), TlcOptions.DEFAULT, listener);
    assertThat(ending.cutShort()).isEmpty();
    return ending;
  }

  @Test
  void everyRuleHasSuchACase() throws IOException {
    Map<String, Set<String>> exercised = new HashMap<>();
    exercised.put("GtsrReduced.tla", new HashSet<>(Set.of("last-word")));

    exercises()
        .map(Arguments::get)
        .forEach(
            row -> {
              Map<String, String> modules = new HashMap<>();
              Cases cases = Cases.of((Scenario) row[1]);
              cases.include(cases.models().get(0).reduction().orElseThrow(), modules);
              modules
                  .keySet()
                  .forEach(
                      name ->
                          ((List<?>) row[0])
                              .forEach(
                                  rule ->
                                      exercised
                                          .computeIfAbsent(name, n -> new HashSet<>())
                                          .add(rule.toString())));
            });
    for (Path module : Fixtures.files("spec", ".tla")) {
      List<String> rules =
          RULE.matcher(Files.readString(module)).results().map(rule -> rule.group(1)).toList();
      assertThat(exercised.getOrDefault(module.getFileName().toString(), Set.of()))
          .as(module.toString())
          .containsAll(rules);
      assertThat(rules.isEmpty() && module.toString().endsWith("Reduced.tla"))
          .as(module + " names no rule")
          .isFalse();
    }
  }

  static Stream<String> scenarios() {
    Stream<String> quick =
        Stream.of(
            FOUR + "; protocol srp-qos { variant hardened }; adversary M { replies 1; edits 0 }",
            "every connected network of 3 nodes; protocol srp-qos; adversary M",
            "network { S -- T -- M; S -> M }; protocol srp-qos { without duplicates }; adversary M { replies 1 }",
            "every connected network of 3 nodes; protocol srp { without precursor, reply-mac }; adversary M { requests 1; replies 1 }",
            "network { S -- M -- T }; protocol dv-srp; adversary M { replies 1 }",
            "network { S -- M -- T; S -- T metric 3 }; protocol srp-qos { ordering delay }; adversary M { requests 1; replies 1 }");
    Stream<String> slow =
        Stream.of(
            "network { S -- N -- M -- T }; protocol srp-qos { variant hardened }; adversary N { requests 1; replies 1 }; adversary M { can repeat; requests 1; replies 1 }",
            "network { S -- T -- M }; protocol srp-qos { without reply-mac, forward-list }; adversary M { edits 2; requests 0; replies 1 }",
            "network { S -- A -- M -- T }; protocol srp-qos; adversary M { can repeat; can aim; edits 0 }",
            "network { S -- M -- A -- N -- T }; protocol srp-qos; adversary M, N { can collude; requests 1; replies 1; edits 0 }",
            "network { S -- M -- T loss 1% }; protocol srp-qos { without reply-mac, successor }; adversary M { replies 1 }",
            "network { S -- M -- T }; protocol srp-qos; adversary M { replies 1; edits 0 }; at 1s link M -- T down; at 2s discover S -> T",
            FOUR + "; protocol srp; adversary M { requests 1; replies 1; edits 0 }",
            "every connected network of 3 nodes { loss 0 or 1% }; protocol srp { without duplicates, forward-list }; adversary M { can aim; can repeat; requests 1; replies 1; edits 0 }",
            "network { S -- M -- T }; protocol srp { without reply-mac }; adversary M { requests 1; replies 1; edits 2 }",
            "network { S -- M -- T }; protocol srp; adversary M { independence strict; replies 1 }",
            "network { S -- M -- N -- T }; protocol srp; adversary M, N { requests 1; replies 1 }",
            "network { S -- M -- A -- N -- T }; protocol srp; adversary M, N { requests 1; replies 1 }",
            "network { S -- M -- A -- N -- T }; protocol srp; adversary M, N { can collude; requests 1; replies 1 }",
            "network { S -- A -- M -- T }; protocol srp; adversary M { requests 1; replies 1 }; at 1s link A -- M down; at 2s link A -- M up",
            "network { S -- A -- M -- T }; protocol srp; adversary M { replies 1; edits 0 }; at 2s discover T -> S",
            FOUR + "; protocol dv-srp; adversary M { requests 1; replies 1; edits 0 }",
            "every connected network of 3 nodes; protocol dv-srp { max-nodes 2 }; adversary M { requests 1; replies 1; edits 0 }",
            "network { S -- A -- M -- T }; protocol dv-srp { max-nodes 3 }; adversary M { can aim; replies 1; edits 0 }",
            "network { S -- M -- T }; protocol dv-srp; adversary M { requests 1; replies 1 }; at 0s link M -- T up",
            "network { S -- M -- T }; protocol dv-srp; adversary M { can aim; can repeat; replies 1; edits 0 }",
            "network { S -- M -- T loss 1% }; protocol dv-srp { without route-length }; adversary M { replies 1; edits 0 }",
            "network { S -- M -- N -- T }; protocol dv-srp; adversary M, N { can collude; requests 1; replies 1; edits 0 }",
            "network { S -- M -- N -- T }; protocol dv-srp; adversary M, N { requests 1; replies 1; edits 0 }",
            "every connected network of 4 nodes { delay 0ms }; protocol srp-qos { ordering delay }; adversary M { requests 1; replies 1; edits 0 }",
            "every connected network of 4 nodes; protocol gtsr { game online; penalty 0; failures 1 }",
            "every connected network of 3 nodes { loss 0 or 1% }; protocol gtsr { game online }",
            "network { S -- A -- T; S -- B -- T }; protocol gtsr { game online }; at 1s link A -- T down",
            "network { S -- M -- T }; protocol flow-conservation { packets 1; without slack }; adversary M { adverts 1; edits 0 }",
            "network { S -- M -- T }; protocol flow-conservation { packets 1; without slack, node-balance }; adversary M { adverts 1; edits 0 }",
            FOUR + "; protocol srp-qos; adversary M { requests 1; replies 1 }",
            FOUR + "; protocol srp-qos; adversary M { replies 1 }",
            FOUR + "; protocol srp-qos { variant hardened }; adversary M { replies 1 }",
            FOUR
                + "; protocol dv-srp { variant hardened }; adversary M { requests 1; replies 1; edits 0 }",
            "network { S -- A -- M -- T }; protocol dv-srp; adversary M { requests 1; replies 1 }");
    return Fixtures.EXHAUSTIVE ? Stream.concat(quick, slow) : quick;
  }

  @Thorough
  @ParameterizedTest
  @MethodSource("scenarios")
  void bothSearchesFindTheSameRoutes(String text) {
    Scenario scenario = scenario(text);
    Search reduced = search(scenario, true, Set.of());
    Search plain = search(scenario, false, Set.of());
    assertSameFindings(scenario, reduced, plain);
    assertThat(reduced.states()).isLessThan(plain.states());
  }

  private static Scenario scenario(String text) {
    return Fixtures.scenario(text + "; discover S -> T");
  }

  private static void assertSameFindings(Scenario scenario, Search reduced, Search other) {
    assertThat(reduced.witnesses()).isNotEmpty().isEqualTo(other.witnesses());
    for (String property : scenario.properties()) {
      assertThat(reduced.casesViolating(property)).isEqualTo(other.casesViolating(property));
    }
  }

  private static Search search(Scenario scenario, boolean reduced, Set<String> rulesOff) {
    // A property that nothing violates keeps the search from stopping early.
    List<String> properties =
        Stream.concat(scenario.properties().stream(), Stream.of("none")).toList();

    Search search = new Search(scenario, Cases.of(scenario), properties, reduced).without(rulesOff);
    assertThat(
            search.run(
                new TlcOptions(
                    Optional.of(Duration.ofHours(1)),
                    OptionalInt.empty(),
                    Optional.empty(),
                    line -> {})))
        .isEmpty();
    return search;
  }
}
