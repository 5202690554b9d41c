package hopcheck.scenario;

import hopcheck.harness.Protocol;
import hopcheck.network.Attributes;
import hopcheck.network.file.NetworkFile;
import hopcheck.text.Place;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * A scenario as read from a file, with the reader's notes for the user.
 *
 * @param stepPlaces where each step stands, for the faults that only playing them shows
 */
public record ScenarioFile(Scenario scenario, List<String> notes, List<Place> stepPlaces) {
  /** Reads a scenario, with paths relative to the folder. One {@code BadInput} has all faults. */
  public static ScenarioFile read(
      Source source, Path folder, Overrides overrides, List<Protocol> protocols) {
    return new ScenarioReader(new Scope(source, overrides), folder, protocols).read();
  }

  /**
   * The network of a network file, or of a .hop file that need have nothing else. Any file that the
   * .hop file reads is passed to {@code alsoRead}.
   */
  public static NetworkFile networkOf(
      Path file, Source source, Overrides overrides, Consumer<Path> alsoRead) {
    return isScenario(file)
        ? new ScenarioReader(new Scope(source, overrides), file.resolveSibling(""), List.of())
            .network(alsoRead)
        : NetworkFile.read(source, Attributes.NONE, false);
  }

  public static boolean isScenario(Path file) {
    return Words.lower(file.toString()).matches("(?s).*\\.hop(\\.gz)?");
  }

  /** The network alone, of a file that need have nothing else. */
  public static NetworkFile network(Source source, Path folder) {
    return networkOf(folder.resolve(".hop"), source, Overrides.NONE, input -> {});
  }
}
