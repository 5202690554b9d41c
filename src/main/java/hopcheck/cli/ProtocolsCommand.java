package hopcheck.cli;

import hopcheck.harness.Protocol;
import hopcheck.report.Catalogue;
import hopcheck.report.Report;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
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
    StringJoiner text = new StringJoiner(json ? "\n" : "\n\n");
    for (String name : names.isEmpty() ? all.keySet() : names) {
      String known =
          Arguments.parse("protocols", name, word -> Words.choose("protocol", word, all.keySet()));
      Report report = Objects.requireNonNull(all.get(known));
      text.add(json ? report.json().get().toString() : String.join("\n", report.text().get()));
    }
    Objects.requireNonNull(spec).commandLine().getOut().println(text);
  }
}
