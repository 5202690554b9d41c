package hopcheck.report;

import hopcheck.sim.Attack;
import hopcheck.sim.Fuzzer;
import hopcheck.sim.Verdict;
import hopcheck.text.Words;
import hopcheck.tla.Ablation;
import hopcheck.tla.CheckResult;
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
        .section("Bounds (" + Words.count(check.states(), "state") + "):", check.bounds())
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
                                    + (attack.origin() == Attack.Origin.TLC
                                        ? ""
                                        : ", " + origin(attack)),
                                attack)));
    return page.section("Bounds:", ablation.baseline().bounds())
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
    String evidence =
        String.format(
            Locale.ROOT,
            "%sTLC puts the chance that a fingerprint collision hid a state at %.1e.",
            check.runs() == 0 ? "" : Words.count(check.runs(), "random run") + " came first. ",
            check.collision());
    return Stream.concat(Stream.of(check.works(), evidence), caveats(check)).toList();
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
