package hopcheck.cli;

import hopcheck.harness.Protocol;
import hopcheck.report.Catalogue;
import hopcheck.report.Report;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "protocols",
    description = "List each protocol's settings, checks, properties and figures.",
    footer = {"  hopcheck protocols", "  hopcheck protocols srp-qos --json"})
final class ProtocolsCommand implements Runnable {
  @Spec @Nullable CommandSpec spec;

  @Parameters(paramLabel = "PROTOCOL", description = "Without one, all.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--json",
      description = "Print one JSON object for each protocol, one on each line.")
  boolean json;

  @Override
  public void run() {
    Map<String, Report> all = new LinkedHashMap<>();
    Protocol.registered()
        .forEach(protocol -> all.put(protocol.vocabulary().name(), Catalogue.of(protocol)));
    try {
      String text =
          (names.isEmpty() ? all.keySet() : names)
              .stream()
                  .map(
                      name ->
                          Objects.requireNonNull(
                              all.get(Words.choose("protocol", name, all.keySet()))))
                  .map(
                      report ->
                          json
                              ? report.json().get().toString()
                              : String.join("\n", report.text().get()))
                  .collect(Collectors.joining(json ? "\n" : "\n\n"));
      Objects.requireNonNull(spec).commandLine().getOut().println(text);
    } catch (BadValue e) {
      throw e.in("protocols");
    }
  }
}
