package hopcheck.cli;

import hopcheck.harness.Protocol;
import hopcheck.modular.ModuleProtocol;
import hopcheck.module.ModuleFiles;
import hopcheck.report.Catalogue;
import hopcheck.report.Report;
import hopcheck.text.BadValue;
import hopcheck.text.Output;
import hopcheck.text.Words;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "protocols",
    description = "List each protocol's settings, checks, properties and figures.",
    footer = {
      "  hopcheck protocols",
      "  hopcheck protocols srp-qos --json",
      "  hopcheck protocols srp --out Mine.tla"
    })
final class ProtocolsCommand implements Runnable {
  @Spec @Nullable CommandSpec spec;

  @Parameters(paramLabel = "PROTOCOL", description = "A name or a FILE.tla. Without one, all.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--json",
      description = "Print one JSON object for each protocol, one on each line.")
  boolean json;

  @Option(
      names = "--out",
      paramLabel = "FILE.tla",
      description =
          "Write a copy of the protocol's module, to change and use with 'protocol from'.")
  @Nullable Path out;

  /** Writes a copy of a protocol's module, renamed after the file as TLA+ requires. */
  private void writeModule(Path file) {
    Map<String, String> modules = new TreeMap<>();
    Protocol.registered()
        .forEach(
            one ->
                one.builtInModule()
                    .ifPresent(module -> modules.put(one.vocabulary().name(), module)));
    String module = names.size() == 1 ? modules.get(Words.lower(names.get(0))) : null;
    String name = String.valueOf(file.getFileName());
    if (module == null) {
      throw new BadValue(
              "name one protocol that has a module to copy",
              "use " + Words.list(modules.keySet(), "or"))
          .in("--out");
    } else if (!name.matches("\\w*[A-Za-z]\\w*\\.tla")) {
      throw new BadValue("expected a name of letters and digits that ends in .tla, found " + name)
          .in("--out");
    } else if (Files.exists(file)) {
      throw new BadValue(file + " exists, and may have your changes", "choose another name")
          .in("--out");
    }
    Output.write(file, ModuleFiles.renamed(module, name.replace(".tla", "")));
    Objects.requireNonNull(spec)
        .commandLine()
        .getErr()
        .println("note: use it with: protocol from \"" + name + "\"");
  }

  @Override
  public void run() {
    if (out != null) {
      writeModule(out);
      return;
    }
    Map<String, Report> all = new LinkedHashMap<>();
    Protocol.registered()
        .forEach(protocol -> all.put(protocol.vocabulary().name(), Catalogue.of(protocol)));
    StringJoiner text = new StringJoiner(json ? "\n" : "\n\n");
    for (String name : names.isEmpty() ? all.keySet() : names) {
      Report report =
          name.endsWith(".tla")
              ? Catalogue.of(new ModuleProtocol(Path.of(name)))
              : Objects.requireNonNull(
                  all.get(
                      Arguments.parse(
                          "protocols",
                          name,
                          word -> Words.choose("protocol", word, all.keySet()))));
      text.add(json ? report.json().get().toString() : String.join("\n", report.text().get()));
    }
    Objects.requireNonNull(spec).commandLine().getOut().println(text);
  }
}
