package hopcheck.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Writes results as JUnit XML: a test suite for each file, and a test case for each expectation.
 */
public final class JUnitXml {
  private record Case(String name, String tag, String message) {}

  private JUnitXml() {}

  public static void write(String command, List<FileResult> results, Consumer<String> out) {
    List<List<Case>> suites = results.stream().map(result -> cases(command, result)).toList();
    out.accept("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    out.accept(
        "<testsuites name=\"hopcheck %s\"%s>\n"
            .formatted(command, counts(suites.stream().flatMap(List::stream).toList())));
    for (int i = 0; i < results.size(); i++) {
      FileResult result = results.get(i);
      String file = Markup.xml(result.file());
      out.accept(
          "  <testsuite name=\"%s\"%s time=\"%s\">\n"
              .formatted(
                  file, counts(suites.get(i)), BigDecimal.valueOf(result.time().toMillis(), 3)));
      for (Case test : suites.get(i)) {
        String fault =
            test.tag().isEmpty()
                ? ""
                : "<%s message=\"%s\"/>".formatted(test.tag(), Markup.xml(test.message()));
        out.accept(
            "    <testcase classname=\"%s\" name=\"%s\">%s</testcase>\n"
                .formatted(file, Markup.xml(test.name()), fault));
      }
      out.accept(
          "    <system-out>"
              + Markup.xml(result.report().text().get())
              + "</system-out>\n  </testsuite>\n");
    }
    out.accept("</testsuites>\n");
  }

  /** Lists a file's test cases. If its exit code is not 0, at least one of them fails. */
  private static List<Case> cases(String command, FileResult result) {
    List<Case> cases = new ArrayList<>();
    String tag = result.code() == 1 ? "failure" : "error";
    String why = result.error().orElseGet(result::headline);
    for (FileResult.Expected expected : result.expectations()) {
      String name = "expect " + expected.text();
      cases.add(
          switch (expected.status()) {
            case MET -> new Case(name, "", "");
            case NOT_MET -> new Case(name, "failure", expected.instead());
            case NOT_REFUTED -> new Case(name, "skipped", expected.instead());
            case UNKNOWN -> new Case(name, "error", result.error().orElse(expected.instead()));
          });
    }
    if (cases.isEmpty()
        || (result.code() != 0 && cases.stream().noneMatch(test -> test.tag().equals(tag)))) {
      cases.add(new Case(command, result.code() == 0 ? "" : tag, why));
    }
    return cases;
  }

  private static String counts(List<Case> cases) {
    Function<String, Long> tagged =
        tag -> cases.stream().filter(test -> test.tag().equals(tag)).count();
    return " tests=\"%s\" failures=\"%s\" errors=\"%s\" skipped=\"%s\""
        .formatted(
            cases.size(), tagged.apply("failure"), tagged.apply("error"), tagged.apply("skipped"));
  }
}
