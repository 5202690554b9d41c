package hopcheck.tla;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.result.NoVerdict;
import hopcheck.text.BadInput;
import hopcheck.text.Output;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.rmi.Remote;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A child JVM that runs TLC in a folder of its own. Closing it, or Ctrl-C, removes both. */
final class TlcProcess implements AutoCloseable {
  static final List<Class<?>> CHILD_CLASSES =
      List.of(
          TlcMain.class,
          TlcCluster.class,
          CachedDefinition.class,
          DefinitionInputs.class,
          ValueKey.class);

  private static final String TLC_CLASS = "tlc2/TLC.class";

  /** A disk with less free space counts as full. TLC deletes a few small files when it fails. */
  private static final long FULL_BELOW_BYTES = 1 << 20;

  private final Thread onShutdown = new Thread(this::cleanUp);
  private @Nullable Path folder;
  private @Nullable Process process;
  private boolean closed;
  private volatile boolean stopped;

  TlcProcess() {
    Runtime.getRuntime().addShutdownHook(onShutdown);
  }

  /** Writes the files into a temporary folder and starts TLC there. Returns its output. */
  synchronized BufferedReader start(
      Map<String, String> files,
      Map<String, String> properties,
      List<String> arguments,
      TlcOptions options)
      throws IOException {
    if (closed) {
      throw new IOException("interrupted");
    }
    Path tlc = options.jar().isPresent() ? checked(options.jar().get()) : bundledJar();
    Path work = createFolder(files);
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-XX:+UseParallelGC",
            "-XX:-UsePerfData",
            "-XX:+ExitOnOutOfMemoryError",
            "-Xss64m",
            "-Xmn128m",
            // Huge pages save about a tenth of the time. Only Linux has the option.
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UseTransparentHugePages",
            "-Xlog:disable",
            // TLC's interpreter is a few huge methods that call each other. With less inlining,
            // Java compiles them seconds sooner, and they run no slower.
            "-XX:FreqInlineSize=50"));
    command.addAll(List.of("-Djava.io.tmpdir=" + work, "-Duser.language=en", "-Duser.country=US"));
    if (options.brief()) {
      command.add("-XX:TieredStopAtLevel=1");
    }
    command.add("-Duser.home=" + work);
    // INSTANCE substitutes for variables, which the cache would not see, so it is off for those.
    boolean instances = files.values().stream().anyMatch(text -> text.contains("INSTANCE"));
    command.add("-D" + TlcMain.CACHE + "=" + (options.jar().isEmpty() && !instances));
    properties.forEach((name, value) -> command.add("-D" + name + "=" + value));
    command.addAll(List.of("-cp", "." + File.pathSeparator + tlc, TlcMain.class.getName()));
    command.addAll(arguments);
    process =
        new ProcessBuilder(command).directory(work.toFile()).redirectErrorStream(true).start();
    return process.inputReader(UTF_8);
  }

  private Path createFolder(Map<String, String> files) {
    try {
      Path work = Files.createTempDirectory("hopcheck-").toAbsolutePath();
      folder = work;
      for (Map.Entry<String, String> file : files.entrySet()) {
        Files.writeString(work.resolve(file.getKey()), file.getValue());
      }
      for (Class<?> host : CHILD_CLASSES) {
        for (Class<?> member : host.getNestMembers()) {
          copy(member, work);
        }
      }
      // A newer TLC sends its makers usage statistics, unless a file in its home says not to.
      Files.writeString(
          Files.createDirectory(work.resolve(".tlaplus")).resolve("esc.txt"), "NO_STATISTICS\n");
      return work;
    } catch (IOException e) {
      throw new NoVerdict(Output.temporaryFolderFault(Output.reason(e)));
    }
  }

  /**
   * After TLC has failed, reports a full disk if there is one. TLC's own message often hides that.
   */
  synchronized void blameFullFolder() {
    if (folder != null && folder.toFile().getUsableSpace() < FULL_BELOW_BYTES) {
      throw new NoVerdict(Output.temporaryFolderFault("no space left on device"));
    }
  }

  /** Ends TLC. What it has printed can still be read. */
  synchronized void stop() {
    stopped = true;
    if (process != null) {
      process.toHandle().destroyForcibly();
    }
  }

  boolean isStopped() {
    return stopped;
  }

  synchronized void checkpoint() {
    try {
      if (process != null) {
        process.getOutputStream().write(0);
        process.getOutputStream().flush();
      }
    } catch (IOException e) {
      // TLC has ended, and its output says how.
    }
  }

  @Override
  public void close() {
    cleanUp();
    try {
      Runtime.getRuntime().removeShutdownHook(onShutdown);
    } catch (IllegalStateException e) {
      // Ctrl-C has begun the shutdown: let it end this thread, which has nothing true to report.
      while (true) {
        LockSupport.park();
      }
    }
  }

  private synchronized void cleanUp() {
    closed = true;
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
    if (folder != null) {
      TlcMain.delete(folder.toFile());
    }
  }

  private static void copy(Class<?> type, Path work) throws IOException {
    String name = type.getName().replace('.', '/') + ".class";
    Files.createDirectories(work.resolve(name).resolveSibling(""));
    try (InputStream in = TlcMain.class.getResourceAsStream("/" + name)) {
      Files.copy(Objects.requireNonNull(in), work.resolve(name));
    }
  }

  /**
   * Fails unless this TLC can distribute a search. In newer releases, workers cannot reach its set
   * of state fingerprints.
   */
  static void requireDistributed(Path jar) {
    try (URLClassLoader classes =
        new URLClassLoader(
            new URL[] {checked(jar).toUri().toURL()}, ClassLoader.getPlatformClassLoader())) {
      if (Remote.class.isAssignableFrom(classes.loadClass("tlc2.tool.fp.FPSet"))) {
        return;
      }
    } catch (IOException | ClassNotFoundException | LinkageError e) {
      // A jar whose classes do not load cannot serve workers either.
    }
    throw new BadInput(
        "error: the TLC in "
            + jar
            + " cannot share a search with workers, as its FPSet is not remote\n  hint: leave out --tla2tools, or search on one machine");
  }

  static Path checked(Path jar) {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      if (zip.getEntry(TLC_CLASS) == null) {
        throw new IOException("it has no " + TLC_CLASS);
      }
      return jar.toAbsolutePath();
    } catch (IOException e) {
      throw new BadInput("error: cannot use " + jar + " as tla2tools.jar: " + Output.reason(e));
    }
  }

  private static Path bundledJar() throws IOException {
    try {
      return Path.of(tlc2.TLC.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IOException(e);
    }
  }
}
