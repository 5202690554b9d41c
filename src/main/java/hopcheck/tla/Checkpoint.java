package hopcheck.tla;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.text.Dimension;
import hopcheck.text.Output;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * The folder in which TLC saves a search, so that it can be resumed. Its name is a hash of the
 * model, so a different model never resumes from it.
 */
final class Checkpoint implements AutoCloseable {
  private final Path folder;
  private final FileChannel lock;
  private final Optional<Path> states;
  private final int threads;

  Checkpoint(Path parent, Map<String, String> files, TlcOptions options) throws IOException {
    String model =
        List.of(
                new TreeMap<>(files),
                options.jar().map(Output::real),
                options.coordinator().isPresent())
            .toString();
    folder =
        parent.toAbsolutePath().resolve("search-" + UUID.nameUUIDFromBytes(model.getBytes(UTF_8)));
    Files.createDirectories(folder);
    lock =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (!tryLock()) {
      lock.close();
      throw new IOException("another check is using " + folder);
    }
    states =
        list(folder.resolve("states")).stream()
            .findFirst()
            .filter(run -> isConsistent(run) && Files.exists(journal()));
    if (states.isEmpty()) {
      TlcMain.delete(folder.resolve("states").toFile());
      Output.write(journal(), options.threads() + "\n");
    }
    // TLC keeps a file for each thread, and needs as many to read them back.
    String firstLine = Files.readAllLines(journal()).stream().findFirst().orElse("");
    threads = (int) Dimension.whole(firstLine, 1, Integer.MAX_VALUE);
  }

  boolean resumes() {
    return states.isPresent();
  }

  int threads() {
    return threads;
  }

  /** Returns the file that has the number of threads, then each line that the model has printed. */
  Path journal() {
    return folder.resolve("journal");
  }

  /** Returns the lines that the model printed before this checkpoint. */
  List<String> modelOutput() throws IOException {
    return Files.readAllLines(journal()).stream().filter(TlcMain::isModelOutput).toList();
  }

  List<String> flags() {
    return List.of(
        resumes() ? "-recover" : "-metadir", states.orElse(folder.resolve("states")).toString());
  }

  Path folder() {
    return folder;
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private boolean tryLock() throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  /**
   * Whether a saved search is consistent. TLC writes .tmp files and then renames them, the queue's
   * first. If it is stopped between two renames, the files are from different checkpoints.
   */
  private static boolean isConsistent(Path run) {
    List<String> names =
        list(run).stream().map(file -> String.valueOf(file.getFileName())).toList();
    return names.containsAll(List.of("queue.chkpt", "vars.chkpt"))
        && (names.contains("queue.tmp") || names.stream().noneMatch(name -> name.endsWith(".tmp")));
  }

  private static List<Path> list(Path folder) {
    return Stream.of(Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0]))
        .map(File::toPath)
        .toList();
  }
}
