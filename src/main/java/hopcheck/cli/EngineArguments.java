package hopcheck.cli;

import hopcheck.search.Engine;
import hopcheck.search.Engines;
import hopcheck.smt.SolverOptions;
import hopcheck.text.BadInput;
import hopcheck.text.Words;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose between TLC and the SMT solver, and set the solver's bounds. */
final class EngineArguments {
  private static final int MOST_HOPS = 300;

  @Option(
      names = "--engine",
      paramLabel = "tlc|smt",
      description =
          "Search with this engine alone (default: the solver, where it covers the scenario).")
  @Nullable String engine;

  @Option(
      names = "--max-hops",
      paramLabel = "N",
      description =
          "The longest list in a packet, such as a route, for the solver (default: by the network).")
  @Nullable Integer maxHops;

  @Option(
      names = "--made-up-query",
      description = "Let the solver's adversaries make a query up, even where that is slow.")
  boolean madeUpQuery;

  Engines engines() {
    Optional<Engine.Kind> forced =
        Arguments.optional(
            "--engine", engine, word -> Words.choose("engine", word, Engine.Kind.values()));
    if (forced.equals(Optional.of(Engine.Kind.TLC)) && (maxHops != null || madeUpQuery)) {
      throw new BadInput(
          "error: --max-hops and --made-up-query are for the solver, which --engine tlc leaves out");
    }
    return new Engines(
        forced,
        new SolverOptions(
            Arguments.positiveIfGiven("--max-hops", maxHops, MOST_HOPS), madeUpQuery));
  }
}
