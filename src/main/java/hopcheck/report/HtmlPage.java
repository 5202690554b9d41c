package hopcheck.report;

import hopcheck.text.Source;
import hopcheck.text.Words;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes results as one HTML page, which needs no other file and no network. */
public final class HtmlPage {
  private static final String CHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
  private static final List<String> SCRIPTS =
      List.of("placement.js", "network.js", "sequence.js", "sweep.js", "page.js");
  private static final int MOST_LINES = 10_000;

  private HtmlPage() {}

  public static void write(String command, List<FileResult> results, Consumer<String> out) {
    String title =
        results.size() == 1 ? heading(results.get(0)) : Words.count(results.size(), "file");
    out.accept(
        """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
        <title>%s - hopcheck %s</title>
        <style>%s</style>
        </head>
        <body>
        """
            .formatted(Markup.xml(title), command, Source.resource(HtmlPage.class, "page.css")));
    if (results.size() > 1) {
      contents(results, out);
    }
    boolean plots = false;
    for (int i = 0; i < results.size(); i++) {
      Pictures pictures = results.get(i).pictures().get();
      plots |= pictures.hasPlots();
      out.accept("<article id=\"file-" + i + "\">\n");
      verdict(command, results.get(i), out);
      details(results.get(i), pictures, out);
      out.accept("</article>\n");
    }
    // The library that draws plots is a megabyte, so other pages go without it.
    Stream.concat(plots ? Stream.of(CHARTS) : Stream.empty(), SCRIPTS.stream())
        .forEach(
            script ->
                out.accept("<script>" + Source.resource(HtmlPage.class, script) + "</script>\n"));
    out.accept("</body>\n</html>\n");
  }

  private static void contents(List<FileResult> results, Consumer<String> out) {
    long good = results.stream().filter(result -> result.code() == 0).count();
    out.accept(
        "<header class=\"%s\"><h1>%s of %s files as expected</h1><ul>\n"
            .formatted(good == results.size() ? "good" : "bad", good, results.size()));
    for (int i = 0; i < results.size(); i++) {
      FileResult result = results.get(i);
      out.accept(
          "<li><a href=\"#file-%s\">%s</a>: %s%s</li>\n"
              .formatted(
                  i,
                  Markup.xml(result.file()),
                  Markup.xml(result.headline()),
                  result.code() == 0 ? "" : " <b>(not as expected)</b>"));
    }
    out.accept("</ul></header>\n");
  }

  private static void verdict(String command, FileResult result, Consumer<String> out) {
    String scope = command.equals("check") ? " within the bounds" : " in this run";
    String tone =
        result.code() > 1
            ? "unknown"
            : command.equals("route")
                ? "neutral"
                : result.code() == 0 && result.violated().isEmpty() ? "good" : "bad";
    out.accept(
        "<header class=\"%s\"><h1>%s</h1>\n<p>%s <small>hopcheck %s %s</small></p>\n<ul class=\"chips\">"
            .formatted(
                tone,
                Markup.xml(result.headline()),
                Markup.xml(result.title()),
                command,
                Markup.xml(result.file())));
    for (Map.Entry<String, String> property : result.properties().entrySet()) {
      String verdict = property.getValue();
      out.accept(
          "<li class=\"%2$s\">%1$s %2$s%3$s</li>"
              .formatted(
                  Markup.xml(property.getKey()), verdict, verdict.equals("holds") ? scope : ""));
    }
    List<FileResult.Expected> expected = result.expectations();
    expected.stream()
        .filter(e -> !e.met())
        .forEach(
            e -> out.accept("<li class=\"violated\">not met: " + Markup.xml(e.text()) + "</li>"));
    if (!expected.isEmpty() && expected.stream().allMatch(FileResult.Expected::met)) {
      out.accept("<li>" + Words.count(expected.size(), "expectation") + " met</li>");
    }
    out.accept("</ul>\n");
    for (String line : result.report().about()) {
      out.accept("<p><small>" + Markup.xml(line) + "</small></p>\n");
    }
    result.remarks().forEach(remark -> out.accept("<p>" + Markup.xml(remark) + "</p>\n"));
    result.error().ifPresent(error -> out.accept("<pre>" + Markup.xml(error) + "</pre>\n"));
    out.accept("</header>\n");
  }

  private static void details(FileResult result, Pictures pictures, Consumer<String> out) {
    // Escape what could end the script element, and lone surrogates, which UTF-8 cannot encode.
    out.accept(
        "<script type=\"application/json\">"
            + Pattern.compile("[<>&\\p{Cs}]")
                .matcher(pictures.json().toString())
                .replaceAll(c -> "\\\\u" + HexFormat.of().toHexDigits(c.group().charAt(0)))
            + "</script>\n");
    List<String> lines = result.report().text().get();
    if (!lines.isEmpty()) {
      out.accept(
          "<section><h2>In full</h2><pre>"
              + Markup.xml(lines.subList(0, Math.min(lines.size(), MOST_LINES)))
              + (lines.size() > MOST_LINES
                  ? "\n... and " + Words.count(lines.size() - MOST_LINES, "more line")
                  : "")
              + "</pre></section>\n");
    }
  }

  private static String heading(FileResult result) {
    return result.title().isEmpty() ? result.file() : result.title();
  }
}
