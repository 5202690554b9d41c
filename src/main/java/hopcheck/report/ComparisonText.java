package hopcheck.report;

import hopcheck.game.Method;
import hopcheck.game.PolicyComparison;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The summary that 'route' prints for all pairs. */
final class ComparisonText {
  private static final int MOST_PLACES = 10;

  private ComparisonText() {}

  static List<String> of(PolicyComparison comparison) {
    String place = comparison.place();
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("policy", "mean exposure", "pairs seen whole", "pairs that gain")));
    comparison
        .rows()
        .forEach(
            row ->
                rows.add(
                    List.of(
                        name(row.method()),
                        RouteText.percent(BigDecimal.valueOf(row.mean())),
                        share(row.whole(), comparison),
                        row.method() == Method.SHORTEST ? "-" : share(row.gaining(), comparison))));
    List<List<String>> places =
        comparison.unavoidable().entrySet().stream()
            .limit(MOST_PLACES)
            .map(
                one ->
                    List.of(
                        one.getKey().stream()
                            .map(comparison.network()::name)
                            .collect(Collectors.joining(" -- ")),
                        share(one.getValue(), comparison) + " of the pairs"))
            .toList();
    return new Page()
        .paragraph(
            List.of(
                "All "
                    + Words.count(comparison.pairs(), "pair")
                    + (comparison.rows().get(0).method().isOptimal()
                        ? ", with GTSR's " + Words.of(comparison.terms().kind()) + " game."
                        : "."),
                "A pair's exposure is the share of its packets that one watched %s can see. It gains if that is less than on one shortest path."
                    .formatted(place)))
        .paragraph(Page.columns(rows))
        .section(
            "No policy avoids %s%s:"
                .formatted(
                    Words.count(comparison.unavoidable().size(), place),
                    comparison.unavoidable().size() > MOST_PLACES ? ", such as these" : ""),
            places.isEmpty() ? List.of() : Page.columns(places))
        .paragraph(
            (places.isEmpty() ? "No " + place + " is on every path of a pair. " : "")
                + "For the tables, give --from or --to, --out FILE or --json.")
        .lines();
  }

  static String headline(PolicyComparison comparison) {
    PolicyComparison.Row best = comparison.rows().get(0);
    return "With %s, %s of the pairs are exposed less than on a shortest path"
        .formatted(name(best.method()), share(best.gaining(), comparison));
  }

  static String name(Method method) {
    return method.isOptimal() ? "GTSR" : method == Method.ECMP ? "ECMP" : "shortest path";
  }

  static String share(long pairs, PolicyComparison comparison) {
    return RouteText.percent(BigDecimal.valueOf((double) pairs / (double) comparison.pairs()));
  }
}
