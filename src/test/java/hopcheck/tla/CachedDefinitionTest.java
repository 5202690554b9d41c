package hopcheck.tla;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A cached result must be the one that TLC computes without the cache. */
class CachedDefinitionTest {
  /** Bodies of a definition of p and q, each of which reaches the state in another way. */
  private static final List<String> BODIES =
      List.of(
          "x",
          "f[p]",
          "<<f[p], f[q]>>",
          "<<f[p], f[\"a\"]>>",
          "At(q)",
          "Swapped(q, p, 1)",
          "{f[k] : k \\in {\"a\", \"b\"} \\ {p}}",
          "{k \\in 0..x : TRUE}",
          "[k \\in {\"a\", \"b\"} |-> f[k] + x]",
          "[f EXCEPT ![p] = @ + x]",
          "LET near(k) == f[k] + f[p] IN near(q)",
          "Apply(LAMBDA k : f[k] + f[q], p)",
          "Apply(At, p)",
          "SelectSeq(<<0, 1, 2>>, LAMBDA k : k > x)",
          "CASE p = q -> 0 [] OTHER -> x",
          "Replaced",
          "IF p \\in DOMAIN shape THEN shape[p] ELSE 0",
          "ToString(shape)",
          "TLCGet(1)",
          "ENABLED (x' = x /\\ x > 0)");

  private static final String MODULE =
      """
      ---- MODULE MCRun ----
      EXTENDS Integers, Sequences, TLC
      VARIABLES x, f, shape, agreed
      RECURSIVE Twice(_)
      \\* @cached
      Twice(n) == IF n = 0 THEN x ELSE (Twice(n - 1) + Twice(n - 1)) \\div 2
      At(k) == f[k]
      RECURSIVE Swapped(_, _, _)
      Swapped(a, b, n) == IF n = 0 THEN f[a] ELSE Swapped(b, a, n - 1)
      Apply(Op(_), k) == Op(k)
      Replaced == 0
      Replacement == x
      %s
      Agree == \\A p, q \\in {"a", "b"} : %s
      Shapes(n) == CASE n = 0 -> [k \\in {} |-> 0] [] n = 1 -> "a" :> 0 [] OTHER -> [a |-> 1, b |-> 0]
      Init == x = 0 /\\ f = [k \\in {"a", "b"} |-> 0] /\\ shape = Shapes(0) /\\ agreed = TRUE
      Next == /\\ x' \\in 0..2 /\\ f' \\in [{"a", "b"} -> 0..2] /\\ shape' = Shapes(x')
              /\\ agreed' = \\A p, q \\in {"a", "b"} : Cached2(p, q)' = Plain2(p, q)'
      Watched == TLCSet(1, x) /\\ agreed /\\ Agree /\\ Twice(60) = x
      ====
      """;

  private static final String READER =
      """
      ---- MODULE Reader ----
      VARIABLE x
      \\* @cached
      Read == x
      Get == Read
      ====
      """;

  private static Tlc.Ending check(String module, String configuration) {
    Map<String, String> files =
        Map.of(
            "MCRun.tla", module,
            "MCRun.cfg", configuration,
            "Reader.tla", READER);
    return Tlc.run(files, List.of(), TlcOptions.DEFAULT, new Printed());
  }

  /** Twice(60) takes 2^60 calls unless the cache is on. */
  @Test
  void noWayOfReadingTheStateEscapesTheKey() {
    String twins =
        IntStream.range(0, BODIES.size())
            .mapToObj(
                i ->
                    "\\* @cached\nCached%1$d(p, q) == %2$s\nPlain%1$d(p, q) == %2$s\n"
                        .formatted(i, BODIES.get(i)))
            .collect(Collectors.joining());
    String agree =
        IntStream.range(0, BODIES.size())
            .mapToObj(i -> "Assert(Cached%1$d(p, q) = Plain%1$d(p, q), %1$d)".formatted(i))
            .collect(Collectors.joining(" /\\ "));
    Tlc.Ending ending =
        check(
            MODULE.formatted(twins, agree),
            "CONSTANT Replaced <- Replacement\nINIT Init\nNEXT Next\nINVARIANT Watched\n");
    assertThat(ending.cutShort()).isEmpty();
    assertThat(ending.states()).hasValue(3 * 3 * 3);
  }

  @Test
  void anInstanceReadsItsOwnVariable() {
    String module =
        """
        ---- MODULE MCRun ----
        EXTENDS Integers, Reader
        VARIABLE y
        Other == INSTANCE Reader WITH x <- y
        Init == x = 0 /\\ y = 0
        Next == x' = x /\\ y' = (Other!Get + 1) % 5
        ====
        """;
    assertThat(check(module, "INIT Init\nNEXT Next\n").states()).hasValue(5);
  }

  /** A TLC that the user names runs without the cache, even if it is the bundled one. */
  @Thorough
  @ParameterizedTest
  @ValueSource(
      strings = {
        "every connected network of 3 nodes; protocol srp-qos; adversary M",
        "network { S -- M -- T }; protocol srp; adversary M { can spoof; requests 1; replies 1; edits 0 }",
        "network { S -- M -- T }; protocol dv-srp; adversary M { replies 1 }",
        "network { S -- A -- T; S -- M -- T }; protocol delay-ordered { scale 3ms }; adversary M { requests 1; replies 1 }",
        "network { S -- A -- T; S -- M -- T }; protocol gtsr { game online }; adversary M { costs 1 }; at 1s link A -- T down",
        "network { S -- A -- M -- T }; protocol flow-conservation { packets 1 }; adversary M { adverts 1 }"
      })
  void eachProtocolHasTheSameStatesWithoutTheCache(String text) throws Exception {
    Scenario scenario = Fixtures.scenario(text + "; discover S -> T");
    List<String> properties = new ArrayList<>(scenario.properties());
    properties.add("none");
    Path jar = Path.of(tlc2.TLC.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    List<Search> searches = new ArrayList<>();
    for (Optional<Path> named : List.of(Optional.<Path>empty(), Optional.of(jar))) {
      Search search = new Search(scenario, Cases.of(scenario), properties, true);
      TlcOptions options = new TlcOptions(Optional.empty(), OptionalInt.of(1), named, line -> {});
      assertThat(search.run(options.briefIf(true))).isEmpty();
      searches.add(search);
    }
    assertThat(searches.get(0).ending()).isEqualTo(searches.get(1).ending());
    assertThat(searches.get(0).witnesses()).isNotEmpty().isEqualTo(searches.get(1).witnesses());
  }
}
