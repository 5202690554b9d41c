package hopcheck.cli;

import hopcheck.network.file.NetworkFile;
import hopcheck.report.NetworkFormat;
import hopcheck.report.Report;
import hopcheck.text.Output;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "topology",
    description = "Say what was read from each network file, or convert one.",
    footer = {
      "  hopcheck topology links.csv meshviewer.json",
      "  hopcheck topology Abilene.gml --out abilene.svg"
    })
final class TopologyCommand extends FileCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "NETWORK",
      description = "A network file, or a .hop file for its network.")
  List<Path> paths = new ArrayList<>();

  @Mixin NetworkOptions layout = new NetworkOptions();

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write a .hop, .graphml, .dot or .svg.")
  @Nullable Path out;

  @Override
  List<Path> files() {
    return paths;
  }

  @Override
  List<OutputKind> ownOutputs() {
    return List.of(OutputKind.NETWORK);
  }

  @Override
  Outcome process(Path file) {
    Optional<NetworkFormat> format =
        Optional.ofNullable(out).map(name -> Arguments.format(name, NetworkFormat.values()));
    NetworkFile read = network(file, layout);
    if (out != null) {
      Output.write(out, writer -> format.orElseThrow().write(read.network(), Output.into(writer)));
    }
    return new Outcome("", Status.OK, Report.of(read));
  }
}
