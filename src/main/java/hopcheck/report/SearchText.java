package hopcheck.report;

import hopcheck.result.Bound;
import hopcheck.result.Caveat;
import hopcheck.result.Reason;
import hopcheck.result.Verdict;
import hopcheck.search.Ablation;
import hopcheck.search.CheckResult;
import hopcheck.search.Engine;
import hopcheck.search.Fuzzer;
import hopcheck.sim.Attack;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The results of check, ablate and fuzz, as text. */
final class SearchText {
  private SearchText() {}

  static List<String> of(CheckResult check) {
    return attacks(check.attacks())
        .paragraph(verdicts(check))
        .paragraph(limits(check))
        .findings(check.findings())
        .lines();
  }

  /** What the verdicts cover, the bounds, the caveats, and why a verdict is missing. */
  static List<String> limits(CheckResult check) {
    boolean allProved = check.proved().size() == check.properties().size();
    return new Page()
        .paragraph(scope(check))
        .section(
            check.coversAnyPacket()
                ? "Bounds:"
                : "Bounds (" + Words.count(check.extent().states(), "state") + "):",
            allProved ? List.of() : bounds(check))
        .paragraph(witness(check))
        .paragraph(noVerdict(check.noVerdict()))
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
      case SMT_ALONE ->
          "found by the solver and replayed in Java, but beyond what TLC can represent";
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
                Page.table(ablation.checks(), SearchText::need));
    for (Map.Entry<String, CheckResult> without : ablation.without().entrySet()) {
      if (!without.getValue().attacks().isEmpty()) {
        Attack attack = without.getValue().attacks().get(0);
        String origin = attack.origin().isSearch() ? "" : ", " + origin(attack);
        page.attack("Without " + without.getKey() + origin, attack);
      }
    }
    return page.paragraph(scope(ablation.baseline()))
        .section("Bounds:", bounds(ablation.baseline()))
        .caveats(texts(ablation.baseline().caveats()))
        .paragraph(noVerdict(ablation.noVerdict()))
        .findings(ablation.baseline().findings())
        .lines();
  }

  static List<String> of(Fuzzer.Result fuzz) {
    return attacks(fuzz.attacks())
        .paragraph(
            Page.table(
                fuzz.properties(),
                verdict ->
                    verdict == Verdict.UNKNOWN
                        ? "unknown: no violation found"
                        : Page.word(verdict)))
        .paragraph(limits(fuzz))
        .findings(fuzz.findings())
        .lines();
  }

  static List<String> limits(Fuzzer.Result fuzz) {
    return new Page()
        .paragraph(
            Words.count(fuzz.runs(), "random run")
                + ". A random search cannot show that a property holds.")
        .caveats(texts(fuzz.caveats()))
        .paragraph(noVerdict(fuzz.noVerdict()))
        .lines();
  }

  static List<String> bounds(CheckResult check) {
    return check.bounds().stream().map(Bound::text).toList();
  }

  static List<String> texts(List<Caveat> caveats) {
    return caveats.stream().map(Caveat::text).toList();
  }

  private static List<String> verdicts(CheckResult check) {
    return Page.table(
        check.properties(),
        name -> name,
        (name, verdict) -> Page.word(verdict) + extent(check, name, verdict));
  }

  /** The words after a verdict: what "holds" covers, or in how many cases it is violated. */
  private static String extent(CheckResult check, String property, Verdict verdict) {
    if (verdict == Verdict.VIOLATED
        && check.countsCases()
        && check.extent().violatingCases().containsKey(property)) {
      return " in "
          + check.extent().violatingCases().get(property)
          + " of "
          + Words.count(check.extent().cases(), "case");
    }
    boolean untested =
        check.caveats().stream()
            .anyMatch(
                caveat ->
                    caveat instanceof Caveat.NothingToJudge idle
                        && idle.property().equals(property));
    return verdict != Verdict.HOLDS
        ? ""
        : check
                .proof()
                .filter(proof -> proof.properties().contains(property))
                .map(
                    proof ->
                        " on every network"
                            + (proof.items() == 0
                                ? ""
                                : ", with lists of up to " + Words.count(proof.items(), "item")))
                .orElse(" within the bounds")
            + (untested ? ", but could not have failed" : "");
  }

  private static List<String> witness(CheckResult check) {
    if (!check.properties().containsValue(Verdict.HOLDS)) {
      return List.of();
    }
    List<String> evidence = new ArrayList<>();
    if (check.runs() > 0) {
      evidence.add(Words.count(check.runs(), "random run") + " came first.");
    }
    if (!check.coversAnyPacket()) {
      evidence.add(
          String.format(
              Locale.ROOT,
              "TLC puts the chance that a fingerprint collision hid a state at %.1e.",
              check.extent().collision()));
    } else if (check.engines().contains(Engine.Kind.TLC)) {
      evidence.add(
          "TLC agrees, after " + Words.count(check.extent().states(), "state") + " with one edit.");
    }
    return Stream.concat(
            Stream.of(check.outcomes().get(0).witnesses().summary(), String.join(" ", evidence)),
            texts(check.caveats()).stream().map(Page::caveat))
        .filter(line -> !line.isEmpty())
        .toList();
  }

  /** Says which of an adversary's packets a verdict of "holds" covers. */
  private static List<String> scope(CheckResult check) {
    List<String> scope =
        new ArrayList<>(check.proof().map(proof -> proof.text() + ".").stream().toList());
    if (Collections.frequency(check.properties().values(), Verdict.HOLDS) > check.proved().size()) {
      scope.add(searched(check));
    }
    return scope;
  }

  private static String searched(CheckResult check) {
    Optional<Reason> whyNotSolver = check.whyNotSolver();
    return whyNotSolver.isEmpty()
        ? "'holds' covers every packet that an adversary can make with its keys and what it has heard."
        : "'holds' covers only the packets within the edits below. The solver, which tries every packet, was not used: "
            + whyNotSolver.get().text()
            + ".";
  }

  private static List<String> noVerdict(Optional<Reason> reason) {
    return reason.map(why -> "No verdict: " + why.text() + ".").stream().toList();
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
