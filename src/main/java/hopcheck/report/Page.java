package hopcheck.report;

import hopcheck.result.Finding;
import hopcheck.result.Verdict;
import hopcheck.sim.Attack;
import hopcheck.text.Place;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds a text report from the pieces that the commands share. */
final class Page {
  private final List<String> lines = new ArrayList<>();

  List<String> lines() {
    return lines;
  }

  /** Adds a paragraph, unless it has no lines. */
  Page paragraph(List<String> content) {
    if (!content.isEmpty() && !lines.isEmpty()) {
      lines.add("");
    }
    content.forEach(line -> lines.add(Place.printable(line)));
    return this;
  }

  Page paragraph(String line) {
    return paragraph(List.of(line));
  }

  Page caveats(List<String> caveats) {
    return paragraph(caveats.stream().map(Page::caveat).toList());
  }

  static String caveat(String caveat) {
    return "But " + caveat + ".";
  }

  /** Adds a heading and its indented items, unless there are no items. */
  Page section(String heading, List<String> items) {
    return items.isEmpty()
        ? this
        : paragraph(
            Stream.concat(Stream.of(heading), items.stream().map(item -> "  " + item)).toList());
  }

  Page attack(String heading, Attack attack) {
    List<String> items = new ArrayList<>(numbered(attack.story()));
    attack.violations().forEach((property, why) -> items.add(property + ": " + why + "."));
    attack.remarks().forEach(remark -> items.add(remark + "."));
    return section(
        heading + attack.setting().map(setting -> ", " + setting).orElse("") + ":", items);
  }

  /** Lists each expectation that is not met, or else says how many are. */
  Page findings(List<Finding> findings) {
    List<String> unmet =
        listed(findings, Set.of(Finding.Standing.NOT_MET, Finding.Standing.UNKNOWN));
    List<String> unrefuted = listed(findings, Set.of(Finding.Standing.NOT_REFUTED));
    long met = findings.stream().filter(Finding::met).count();
    return paragraph(unrefuted)
        .paragraph(
            unmet.isEmpty() && met > 0
                ? List.of(Words.count(met, "expectation") + " met.")
                : List.of())
        .section("NOT MET, " + unmet.size() + " of " + findings.size() + ":", unmet);
  }

  private static List<String> listed(List<Finding> findings, Set<Finding.Standing> statuses) {
    return findings.stream()
        .filter(finding -> statuses.contains(finding.status()))
        .map(finding -> "expect " + finding.expectation() + ": " + finding.instead().orElseThrow())
        .toList();
  }

  static List<String> numbered(List<String> sentences) {
    int width = Integer.toString(sentences.size()).length();
    return IntStream.range(0, sentences.size())
        .mapToObj(i -> String.format(Locale.ROOT, "%" + width + "d. %s", i + 1, sentences.get(i)))
        .toList();
  }

  /** Formats a map as two aligned columns. */
  static <K, V> List<String> table(
      Map<K, V> rows, Function<K, String> name, BiFunction<K, V, String> value) {
    int width = rows.keySet().stream().map(name).mapToInt(String::length).max().orElse(0) + 2;
    return rows.entrySet().stream()
        .map(
            row ->
                ("%-" + width + "s%s")
                    .formatted(name.apply(row.getKey()), value.apply(row.getKey(), row.getValue())))
        .toList();
  }

  static <V> List<String> table(Map<String, V> rows, Function<V, String> value) {
    return table(rows, name -> name, (name, cell) -> value.apply(cell));
  }

  /** Formats rows of cells as aligned columns. */
  static List<String> columns(List<List<String>> rows) {
    String format =
        IntStream.range(0, rows.get(0).size())
            .map(i -> rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0) + 2)
            .mapToObj(width -> "%-" + width + "s")
            .collect(Collectors.joining());
    return rows.stream().map(row -> format.formatted(row.toArray()).stripTrailing()).toList();
  }

  static String word(Verdict verdict) {
    return verdict == Verdict.VIOLATED ? "VIOLATED" : Words.of(verdict);
  }
}
