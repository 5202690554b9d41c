package hopcheck.report;

import hopcheck.result.Verdict;
import hopcheck.search.Ablation;
import hopcheck.search.CheckResult;
import hopcheck.search.Engines;
import hopcheck.search.Fuzzer;
import hopcheck.sim.Attack;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The results of check, ablate and fuzz, as text. */
final class SearchText {
  private SearchText() {}

  static List<String> of(CheckResult check) {
    return attacks(check.attacks())
        .paragraph(verdicts(check))
        .paragraph(scope(check))
        .section(
            check.coverage().isAnyPacket()
                ? "Bounds:"
                : "Bounds (" + Words.count(check.states(), "state") + "):",
            check.bounds())
        .paragraph(witness(check))
        .paragraph(noVerdict(check.noVerdict()))
        .findings(check.findings())
        .lines();
  }

  static Page attacks(List<Attack> attacks) {
    Page page = new Page();
    attacks.forEach(attack -> page.attack("Attack, " + origin(attack), attack));
    return page;
  }

  private static String origin(Attack attack) {
    return switch (attack.origin()) {
      case SCRIPT -> "found in the scenario's own run";
      case FUZZ -> "found at random and shrunk";
      case TLC -> "found by TLC and replayed in Java";
      case SMT -> "found by the solver, replayed in Java and accepted by TLC";
    };
  }

  static List<String> of(Ablation ablation) {
    Page page =
        new Page()
            .section("With the scenario's checks:", verdicts(ablation.baseline()))
            .section(
                "Each check switched off"
                    + (ablation.properties().isEmpty()
                        ? ""
                        : ", judged by " + Words.list(ablation.properties(), "and"))
                    + ":",
                Page.table(ablation.checks(), name -> name, (name, need) -> need(need)));
    ablation
        .without()
        .forEach(
            (check, result) ->
                result.attacks().stream()
                    .findFirst()
                    .ifPresent(
                        attack ->
                            page.attack(
                                "Without "
                                    + check
                                    + (attack.origin().isSearch() ? "" : ", " + origin(attack)),
                                attack)));
    return page.paragraph(scope(ablation.baseline()))
        .section("Bounds:", ablation.baseline().bounds())
        .paragraph(caveats(ablation.baseline()).toList())
        .paragraph(noVerdict(ablation.noVerdict()))
        .findings(ablation.baseline().findings())
        .lines();
  }

  static List<String> of(Fuzzer.Result fuzz) {
    Page page =
        attacks(fuzz.attacks())
            .paragraph(
                Page.table(
                    fuzz.properties(),
                    name -> name,
                    (name, verdict) ->
                        Page.word(verdict)
                            + (verdict == Verdict.UNKNOWN ? ": no violation found" : "")));

    return page.paragraph(
            List.of(
                Words.count(fuzz.runs(), "random run")
                    + ". A random search cannot show that a property holds."))
        .findings(fuzz.findings())
        .lines();
  }

  private static List<String> verdicts(CheckResult check) {
    return Page.table(
        check.properties(),
        name -> name,
        (name, verdict) ->
            Page.word(verdict)
                + switch (verdict) {
                  case HOLDS -> " within the bounds";
                  case VIOLATED ->
                      check.countsCases()
                          ? " in "
                              + check.violatingCases().get(name)
                              + " of "
                              + Words.count(check.cases(), "case")
                          : "";
                  case UNKNOWN -> "";
                });
  }

  private static List<String> witness(CheckResult check) {
    if (!check.properties().containsValue(Verdict.HOLDS)) {
      return List.of();
    }
    List<String> evidence = new ArrayList<>();
    if (check.runs() > 0) {
      evidence.add(Words.count(check.runs(), "random run") + " came first.");
    }
    if (!check.coverage().isAnyPacket()) {
      evidence.add(
          String.format(
              Locale.ROOT,
              "TLC puts the chance that a fingerprint collision hid a state at %.1e.",
              check.collision()));
    } else if (check.coverage().engines().contains(Engines.Engine.TLC)) {
      evidence.add("TLC agrees, after " + Words.count(check.states(), "state") + " with one edit.");
    }
    return Stream.concat(Stream.of(check.works(), String.join(" ", evidence)), caveats(check))
        .filter(line -> !line.isEmpty())
        .toList();
  }

  /** Which packets a "holds" is about. */
  private static List<String> scope(CheckResult check) {
    if (!check.properties().containsValue(Verdict.HOLDS)) {
      return List.of();
    }
    return List.of(
        check
            .coverage()
            .whyNotSolver()
            .map(
                why ->
                    "'holds' covers only the packets within the edits below. The solver, which tries every packet, was not used: "
                        + why
                        + ".")
            .orElse(
                "'holds' covers every packet that an adversary can make with its keys and what it has heard."));
  }

  private static Stream<String> caveats(CheckResult check) {
    return check.caveats().stream().map(caveat -> "But " + caveat + ".");
  }

  private static List<String> noVerdict(Optional<String> reason) {
    return reason.map(why -> "No verdict: " + why + ".").stream().toList();
  }

  private static String need(Ablation.Need need) {
    return switch (need) {
      case NEEDED -> "needed";
      case NO_ATTACK_FOUND -> "no attack found within the bounds";
      case UNKNOWN -> "unknown";
      case SWITCHED_OFF -> "off in the scenario";
    };
  }
}
