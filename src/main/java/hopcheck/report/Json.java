package hopcheck.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.game.Table;
import hopcheck.harness.Route;
import hopcheck.harness.Unaccounted;
import hopcheck.result.Caveat;
import hopcheck.result.Finding;
import hopcheck.result.Reason;
import hopcheck.result.RunResult;
import hopcheck.result.Verdict;
import hopcheck.scenario.Figure;
import hopcheck.search.Ablation;
import hopcheck.search.CheckResult;
import hopcheck.search.ConformResult;
import hopcheck.search.Fuzzer;
import hopcheck.sim.Attack;
import hopcheck.text.Dimension;
import hopcheck.text.Source;
import hopcheck.text.Words;
import hopcheck.trace.Mismatch;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Results as JSON. The keys are a contract: add to them, and change none. */
final class Json {
  private Json() {}

  static ObjectNode of(RunResult run) {
    ObjectNode json = verdicts(run.ok(), run.properties(), run.findings());
    strings(json.putArray("adversaries"), run.adversaries());
    ArrayNode routes = json.putArray("routes");
    for (Route route : run.routes()) {
      ObjectNode entry = routes.addObject();
      strings(entry.putArray("path"), route.path());
      entry.put("hops", route.hops()).put("metric", plain(route.metric()));
      entry.put("actual", route.actual().map(Json::plain).orElse(null));
    }
    if (!run.policies().isEmpty()) {
      ArrayNode policies = json.putArray("policies");
      for (Table policy : run.policies()) {
        ObjectNode entry = policies.addObject().put("from", policy.source().orElseThrow().text());
        RouteJson.next(entry.put("to", policy.target().text()), policy.next());
      }
    }
    if (!run.caveats().isEmpty()) {
      run.caveats().forEach(json.putArray("caveats")::add);
    }
    if (!run.notes().isEmpty()) {
      run.notes().forEach(json.putArray("notes")::add);
    }
    strings(json.putArray("remarks"), run.remarksOn(run.properties().keySet()));
    ArrayNode rejections = json.putArray("rejections");
    for (RunResult.RejectionCount r : run.rejections()) {
      rejections
          .addObject()
          .put("node", r.node().text())
          .put("packet", r.kind().name())
          .put("check", r.check())
          .put("count", r.count());
    }
    figures(json, run.figures());
    ArrayNode flows = json.putArray("flows");
    for (RunResult.FlowResult flow : run.flows()) {
      ObjectNode entry = flows.addObject().put("source", flow.ends().from().text());
      figures(entry.put("target", flow.ends().to().text()), flow.figures());
    }
    ObjectNode distrust = json.putObject("distrust");
    run.distrust().forEach((node, level) -> distrust.put(node.text(), level));
    ArrayNode ranking = json.putArray("ranking");
    for (Unaccounted node : run.ranking()) {
      ObjectNode entry = ranking.addObject().put("node", node.node().text());
      entry.put("share", plain(Dimension.rounded(node.share())));
      entry.put("missing", node.missing()).put("traffic", node.traffic());
    }
    run.untested().forEach(json.putObject("untested")::put);
    return json;
  }

  private static void figures(ObjectNode json, Map<Figure, BigDecimal> values) {
    ObjectNode figures = json.putObject("figures");
    values.forEach((figure, value) -> figures.put(figure.name(), plain(value)));
  }

  static ObjectNode of(CheckResult check) {
    ObjectNode json = verdicts(check.ok(), check.properties(), check.findings());
    coverage(json, check);
    json.put("runs", check.runs()).put("states", check.extent().states());
    if (check.complete()) {
      json.put("collision-probability", check.extent().collision());
    }
    ArrayNode attacks = attacks(json.putArray("attacks"), check.attacks());
    check
        .unreplayed()
        .forEach(property -> attacks.addObject().put("property", property).put("replayed", false));
    json.put("cases", check.extent().cases());
    if (check.countsCases()) {
      check.extent().violatingCases().forEach(json.putObject("violating-cases")::put);
    }
    json.put("witnesses", check.routes()).put("vacuous", check.vacuous());
    return limits(json, check, check.noVerdict());
  }

  private static void coverage(ObjectNode json, CheckResult check) {

    strings(json.putArray("engines"), check.engines().stream().map(Words::of).toList());
    ObjectNode scope = json.putObject("scope");
    for (String property : check.properties().keySet()) {
      scope.put(property, check.coversAnyPacket() ? "any-packet" : "edits");
    }
    check.whyNotSolver().ifPresent(why -> json.put("no-solver", why.text()));
    strings(json.putArray("proved"), check.proved());
    check
        .proof()
        .ifPresent(
            proof ->
                json.putObject("proof")
                    .put("claim", proof.text())
                    .put("max-hops", proof.items())
                    .put("module-sha256", proof.module())
                    .put(
                        "release",
                        Source.resource(Json.class, "/hopcheck/api/version.txt").strip()));
  }

  static ObjectNode of(Ablation ablation) {
    CheckResult baseline = ablation.baseline();
    ObjectNode json = verdicts(ablation.ok(), baseline.properties(), baseline.findings());
    coverage(json, baseline);
    ObjectNode checks = json.putObject("checks");
    ablation.checks().forEach((check, need) -> checks.put(check, Words.of(need)));
    ObjectNode attacks = json.putObject("attacks");
    ablation
        .without()
        .forEach((check, result) -> attacks(attacks.putArray(check), result.attacks()));
    return limits(json, baseline, ablation.noVerdict());
  }

  /** Adds a search's bounds, its caveats and the reason for any missing verdict. */
  private static ObjectNode limits(ObjectNode json, CheckResult check, Optional<Reason> noVerdict) {
    strings(json.putArray("bounds"), SearchText.bounds(check));
    return limits(json, check.caveats(), noVerdict);
  }

  private static ObjectNode limits(
      ObjectNode json, List<Caveat> caveats, Optional<Reason> noVerdict) {
    strings(json.putArray("caveats"), SearchText.texts(caveats));
    noVerdict.ifPresent(reason -> json.put("no-verdict", reason.text()));
    return json;
  }

  static ObjectNode of(Fuzzer.Result fuzz) {
    ObjectNode json = verdicts(fuzz.ok(), fuzz.properties(), fuzz.findings());
    attacks(json.put("runs", fuzz.runs()).putArray("attacks"), fuzz.attacks());
    return limits(json, fuzz.caveats(), fuzz.noVerdict());
  }

  static ObjectNode of(ConformResult result) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("ok", result.ok());
    json.put("traces", result.traces()).put("accepted", result.accepted());
    json.put("behaviours", result.behaviours()).put("replayed", result.replayed());
    json.put("corrupted", result.corrupted()).put("rejected", result.rejected());
    result.ownRun().ifPresent(accepted -> json.put("own-run", accepted));
    if (result.solver().isPresent()) {
      json.put("solver-routes", result.solver().get().routes());
      strings(json.putArray("solver-missing"), result.solver().get().missing());
    }
    json.put("steps", result.steps());
    result.coverage().forEach(json.putObject("coverage")::put);
    strings(json.putArray("uncovered"), result.uncovered());
    ArrayNode failures = json.putArray("mismatches");
    for (ConformResult.Failure failure : result.failures()) {
      Mismatch mismatch = failure.mismatch();
      failures
          .addObject()
          .put("trace", failure.trace())
          .put("step", mismatch.step())
          .put("action", mismatch.action())
          .put("field", mismatch.field())
          .put("implementation", mismatch.implementation())
          .put("model", mismatch.model());
    }
    return json;
  }

  private static ObjectNode verdicts(
      boolean ok, Map<String, Verdict> verdicts, List<Finding> findings) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("ok", ok);
    ObjectNode properties = json.putObject("properties");
    verdicts.forEach((name, verdict) -> properties.put(name, Words.of(verdict)));
    ArrayNode expectations = json.putArray("expectations");
    for (Finding finding : findings) {
      ObjectNode entry =
          expectations.addObject().put("expect", finding.expectation()).put("met", finding.met());
      entry.put("status", Words.of(finding.status()));
      finding.instead().ifPresent(found -> entry.put("instead", found));
    }
    return json;
  }

  private static ArrayNode attacks(ArrayNode json, List<Attack> attacks) {
    for (Attack attack : attacks) {
      for (Map.Entry<String, String> violation : attack.violations().entrySet()) {
        ObjectNode entry =
            json.addObject().put("property", violation.getKey()).put("replayed", true);
        entry
            .put(
                "source",
                attack.origin() == Attack.Origin.SMT_ALONE ? "smt" : Words.of(attack.origin()))
            .put("reason", violation.getValue());
        strings(entry.putArray("story"), attack.story());
        strings(entry.putArray("remarks"), attack.remarks());
      }
    }
    return json;
  }

  private static void strings(ArrayNode json, List<?> items) {
    items.forEach(item -> json.add(item.toString()));
  }

  /** Makes a whole number print as 80, and not as 8E+1. */
  static BigDecimal plain(BigDecimal number) {
    return number.scale() < 0 && number.scale() > -20 ? number.setScale(0) : number;
  }
}
