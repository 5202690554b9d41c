package hopcheck.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.game.PolicyComparison;
import hopcheck.game.Routing;
import hopcheck.game.Table;
import hopcheck.network.Network;
import hopcheck.network.file.NetworkFile;
import hopcheck.result.RunResult;
import hopcheck.search.Ablation;
import hopcheck.search.CheckResult;
import hopcheck.search.ConformResult;
import hopcheck.search.Fuzzer;
import hopcheck.sim.Attack;
import hopcheck.sweep.Summary;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * One result as text and as JSON. Each form is made only when it is asked for.
 *
 * @param about the lines that say which configuration the result is about
 */
public record Report(Supplier<List<String>> text, Supplier<ObjectNode> json, List<String> about) {
  Report(Supplier<List<String>> text, Supplier<ObjectNode> json) {
    this(text, json, List.of());
  }

  /** Returns this report with a heading that names its configuration. */
  public Report about(About subject) {
    return new Report(
        () -> new Page().paragraph(subject.lines()).paragraph(text.get()).lines(),
        () -> subject.addTo(json.get()),
        subject.lines());
  }

  /** Formats one attack. The reports of check and fuzz begin with these, in the order found. */
  public static List<String> of(Attack attack) {
    return SearchText.attacks(List.of(attack)).lines();
  }

  /** The lines of a check's report that say what its verdicts cover. */
  public static List<String> scope(CheckResult result) {
    return SearchText.limits(result);
  }

  /** The lines of a random search's report that say what its verdicts cover. */
  public static List<String> scope(Fuzzer.Result result) {
    return SearchText.limits(result);
  }

  public static Report of(RunResult result) {
    return new Report(() -> RunText.of(result), () -> Json.of(result));
  }

  public static Report of(CheckResult result) {
    return new Report(() -> SearchText.of(result), () -> Json.of(result));
  }

  public static Report of(Ablation result) {
    return new Report(() -> SearchText.of(result), () -> Json.of(result));
  }

  public static Report of(Fuzzer.Result result) {
    return new Report(() -> SearchText.of(result), () -> Json.of(result));
  }

  public static Report of(ConformResult result) {
    return new Report(() -> ConformText.of(result), () -> Json.of(result));
  }

  public static Report of(NetworkFile file) {
    int nodes = file.network().nodes().size();
    int links = file.network().links().size();
    int components = file.network().components();
    String counts =
        String.join(
            ", ",
            Words.count(nodes, "node"),
            Words.count(links, "link"),
            Words.count(components, "component"));
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("nodes", nodes).put("links", links).put("components", components);
    List<String> attributes = file.network().statedAttributes().stream().map(Words::of).toList();
    attributes.forEach(json.putArray("attributes")::add);
    file.notes().forEach(json.putArray("notes")::add);
    List<String> lines = new ArrayList<>(List.of(counts));
    if (!attributes.isEmpty()) {
      lines.add("links have " + Words.list(attributes, "and"));
    }
    lines.addAll(file.notes());
    return new Report(() -> lines, json::deepCopy);
  }

  /** Reports routing tables. The list is empty if they went to a file, and then so is the text. */
  public static Report of(Routing routing, List<Table> tables) {
    RouteText text = new RouteText(routing);
    return new Report(
        () -> {
          Page page = new Page();
          tables.forEach(table -> page.paragraph(text.of(table)));
          return page.lines();
        },
        () -> RouteJson.of(routing, tables));
  }

  public static Report of(Summary summary, List<String> figures) {
    return new Report(() -> SweepReport.text(summary, figures), () -> SweepReport.json(summary));
  }

  /** Reports a sweep that puts the adversary at each node of this network in turn. */
  public static Report of(Summary summary, List<String> figures, Network network) {
    HarmReport report = new HarmReport(summary, figures, network);
    return new Report(report::text, report::json);
  }

  /**
   * Reports how much traffic each policy exposes to an attacker. With --json, 'route' gives the
   * tables instead.
   */
  public static Report of(PolicyComparison comparison) {
    return new Report(
        () -> ComparisonText.of(comparison),
        () ->
            JsonNodeFactory.instance
                .objectNode()
                .put("headline", ComparisonText.headline(comparison)));
  }

  /** Reports a file that gave no result. It has no text, as the error went to standard error. */
  public static Report ofError(String message) {
    return new Report(
        List::of,
        () -> JsonNodeFactory.instance.objectNode().put("ok", false).put("error", message));
  }
}
