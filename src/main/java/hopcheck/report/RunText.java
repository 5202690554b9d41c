package hopcheck.report;

import hopcheck.game.Table;
import hopcheck.harness.Route;
import hopcheck.harness.Unaccounted;
import hopcheck.network.Network;
import hopcheck.result.RunResult;
import hopcheck.result.Verdict;
import hopcheck.scenario.Figure;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** A run, as text. */
final class RunText {
  /** A long run accepts thousands of routes, which would bury its figures. */
  private static final int MOST_LISTED = 20;

  private static final int MOST_RANKED = 10;

  private static final List<Figure> OF_A_FLOW =
      List.of(
          Figure.SENT,
          Figure.DELIVERED,
          Figure.DELIVERY_RATIO,
          Figure.of(Figure.Drop.NO_ROUTE),
          Figure.of(Figure.Drop.ADVERSARY),
          Figure.DISCOVERIES_FAILED,
          Figure.OVERHEAD);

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
                ? List.of(
                    run.figures().getOrDefault(Figure.DELIVERED, BigDecimal.ZERO).signum() > 0
                        ? "none is left at the end"
                        : "none")
                : firstOf(run.routes(), route -> route(network, route)))
        .section("Rejections:", firstOf(run.rejections(), r -> rejection(network, r)))
        .section(
            "Distrust, summed over the correct nodes:",
            Page.table(run.distrust(), network::name, (node, level) -> level.toString()))
        .section("Traffic that nodes cannot account for, the largest share first:", ranking(run))
        .section(
            "Figures:",
            Page.table(
                run.figures(), Figure::name, (figure, value) -> figure.dimension().print(value)))
        .section("Flows:", flows(run))
        .section(
            "Properties, in this run alone:",
            Page.table(
                run.properties(),
                name -> name,
                (name, verdict) -> Page.word(verdict) + reason(run, name, verdict)))
        .paragraph(
            run.remarksOn(run.properties().keySet()).stream().map(remark -> remark + ".").toList())
        .caveats(run.caveats())
        .findings(run.findings())
        .lines();
  }

  private static <T> List<String> firstOf(List<T> items, Function<T, String> format) {
    List<String> lines = new ArrayList<>(items.stream().limit(MOST_LISTED).map(format).toList());
    if (items.size() > MOST_LISTED) {
      lines.add("and " + (items.size() - MOST_LISTED) + " more, which --json lists");
    }
    return lines;
  }

  private static String reason(RunResult run, String property, Verdict verdict) {
    if (verdict == Verdict.VIOLATED) {
      return ": " + run.violations().get(property);
    }
    String why = run.untested().get(property);
    String measured = run.held().getOrDefault(property, "");
    return why != null
        ? ", but could not have failed: " + why
        : measured.isEmpty() ? "" : ": " + measured;
  }

  private static List<String> ranking(RunResult run) {
    List<List<String>> rows = new ArrayList<>();
    for (Unaccounted node : run.ranking().stream().limit(MOST_RANKED).toList()) {
      rows.add(
          List.of(
              run.network().name(node.node()),
              String.format(Locale.ROOT, "%.2f%%", 100 * node.share()),
              String.format(
                  Locale.ROOT,
                  node.missing() > node.traffic()
                      ? "%,d, which is more than its traffic of %s"
                      : "%,d of %s",
                  node.missing(),
                  Words.count(node.traffic(), "byte"))));
    }
    return rows.isEmpty() ? List.of() : Page.columns(rows);
  }

  /** The main figures of each flow, if there are several. */
  private static List<String> flows(RunResult run) {
    if (run.flows().size() < 2) {
      return List.of();
    }
    List<Figure> shown =
        OF_A_FLOW.stream()
            .filter(figure -> run.flows().stream().anyMatch(f -> f.figures().containsKey(figure)))
            .toList();
    List<List<String>> rows = new ArrayList<>();
    rows.add(Stream.concat(Stream.of(""), shown.stream().map(Figure::name)).toList());
    for (RunResult.FlowResult flow : run.flows()) {
      Network network = run.network();
      List<String> row = new ArrayList<>();
      row.add(network.name(flow.ends().from()) + " -> " + network.name(flow.ends().to()));
      for (Figure figure : shown) {
        BigDecimal value = flow.figures().get(figure);
        row.add(
            value == null
                ? "-"
                : figure
                    .dimension()
                    .print(value.setScale(3, RoundingMode.HALF_EVEN).stripTrailingZeros()));
      }
      rows.add(row);
    }
    return Page.columns(rows);
  }

  static String route(Network network, Route route) {
    return network.path(route.path()) + "  (" + belief(route) + ")";
  }

  /** What the source believes of a route, and the truth if that differs. */
  static String belief(Route route) {
    BigDecimal actual = route.actual().orElse(null);
    String truth =
        actual == null
            ? ", but no real route"
            : actual.compareTo(route.metric()) == 0
                ? ""
                : ", really " + Dimension.NUMBER.print(actual);
    return "%s, metric %s%s"
        .formatted(Words.count(route.hops(), "hop"), Dimension.NUMBER.print(route.metric()), truth);
  }

  private static String rejection(Network network, RunResult.RejectionCount rejection) {
    return "%s rejects %s by %s%s"
        .formatted(
            network.name(rejection.node()),
            rejection.kind().name(),
            rejection.check(),
            rejection.count() == 1 ? "" : ", " + Words.count(rejection.count(), "time"));
  }
}
