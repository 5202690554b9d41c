package hopcheck.report;

import hopcheck.game.Table;
import hopcheck.harness.Route;
import hopcheck.network.Network;
import hopcheck.result.RunResult;
import hopcheck.result.Verdict;
import hopcheck.scenario.Figure;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.List;

/** A run, as text. */
final class RunText {
  private RunText() {}

  static List<String> of(RunResult run) {
    Network network = run.network();
    Page page = new Page().section("Steps:", Page.numbered(run.story()));
    for (Table policy : run.policies()) {
      page.section(
          "Next hops from " + RouteText.ends(network, policy) + ":",
          RouteText.nextHops(network, policy));
    }
    return page.section(
            "Routes accepted:",
            run.routes().isEmpty() && run.policies().isEmpty() && !run.figures().isEmpty()
                ? List.of("none")
                : run.routes().stream().map(route -> route(network, route)).toList())
        .section("Rejections:", run.rejections().stream().map(r -> rejection(network, r)).toList())
        .section(
            "Distrust, summed over the correct nodes:",
            Page.table(run.distrust(), network::name, (node, level) -> level.toString()))
        .section(
            "Figures:",
            Page.table(
                run.figures(), Figure::name, (figure, value) -> figure.dimension().print(value)))
        .section(
            "Properties, in this run alone:",
            Page.table(
                run.properties(),
                name -> name,
                (name, verdict) ->
                    Page.word(verdict)
                        + (verdict == Verdict.VIOLATED ? ": " + run.violations().get(name) : "")))
        .paragraph(
            run.remarksOn(run.properties().keySet()).stream().map(remark -> remark + ".").toList())
        .caveats(run.caveats())
        .findings(run.findings())
        .lines();
  }

  static String route(Network network, Route route) {
    BigDecimal actual = route.actual().orElse(null);
    String truth =
        actual == null
            ? ", but no real route"
            : actual.compareTo(route.metric()) == 0
                ? ""
                : ", really " + Dimension.NUMBER.print(actual);
    return "%s  (%s, metric %s%s)"
        .formatted(
            network.path(route.path()),
            Words.count(route.hops(), "hop"),
            Dimension.NUMBER.print(route.metric()),
            truth);
  }

  private static String rejection(Network network, RunResult.Rejection rejection) {
    return "%s rejects %s by %s%s"
        .formatted(
            network.name(rejection.node()),
            rejection.kind().name(),
            rejection.check(),
            rejection.count() == 1 ? "" : ", " + Words.count(rejection.count(), "time"));
  }
}
