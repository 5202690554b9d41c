package hopcheck.cli;

import hopcheck.network.Attributes;
import hopcheck.network.NetworkFile;
import hopcheck.report.Report;
import hopcheck.text.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "topology", description = "Say what was read from each network file.")
final class TopologyCommand extends FileCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "NETWORK",
      description = "A GML, GraphML or node-link JSON file.")
  List<Path> paths = new ArrayList<>();

  @Override
  List<Path> files() {
    return paths;
  }

  @Override
  Outcome process(Path file) {
    return new Outcome(
        "", Status.OK, Report.of(NetworkFile.read(Source.read(file), Attributes.NONE)));
  }
}
