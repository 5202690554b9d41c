package hopcheck.tla;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import tlc2.TLCGlobals;
import util.ToolIO;

/**
 * Starts TLC in the child process, and ends it when the parent is gone, even by SIGKILL. Only the
 * classes in {@link TlcProcess#CHILD_CLASSES} are copied there, so they may use nothing else of
 * hopcheck's.
 */
final class TlcMain {
  /** The property that says what the child is: local, server or worker. */
  static final String ROLE = "hopcheck.role";

  /** The property that names the file in which the model's output is kept for a resumed search. */
  static final String JOURNAL = "hopcheck.journal";

  /** The property that switches {@link CachedDefinition} on. It fits only the bundled TLC. */
  static final String CACHE = "hopcheck.cache";

  private static final long WAKE_MILLIS = 1000;

  private TlcMain() {}

  public static void main(String[] arguments) throws Exception {
    inBackground(TlcMain::listenToParent);
    ToolIO.out = new ModelOutput(System.getProperty(JOURNAL, ""));
    switch (System.getProperty(ROLE, "local")) {
      case "server" -> TlcCluster.serve(arguments);
      case "worker" ->
          TlcCluster.work(
              arguments[0], Integer.parseInt(arguments[1]), Integer.parseInt(arguments[2]));
      default -> {
        if (Boolean.getBoolean(CACHE)) {
          CachedDefinition.installBeforeSearch();
        }
        if (System.getProperty(JOURNAL) != null) {
          inBackground(TlcMain::wakeChecker);
        }
        tlc2.TLC.main(arguments);
      }
    }
  }

  /** Whether the model printed this line, and not TLC. */
  static boolean isModelOutput(String line) {
    return line.startsWith("\"<<") && line.endsWith(">>\"");
  }

  /** Deletes a file or a folder with its content, and ignores what cannot be deleted. */
  static void delete(File file) {
    if (!Files.isSymbolicLink(file.toPath())) {
      for (File child : Objects.requireNonNullElse(file.listFiles(), new File[0])) {
        delete(child);
      }
    }
    file.delete();
  }

  static void inBackground(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
  }

  /** Requests a checkpoint for each byte from the parent, and exits when the parent is gone. */
  private static void listenToParent() {
    try {
      while (System.in.read() >= 0) {
        TLCGlobals.forceChkpt();
      }
    } catch (IOException e) {
      // A broken pipe means the same as its end.
    }
    delete(new File(System.getProperty("java.io.tmpdir")));
    Runtime.getRuntime().halt(1);
  }

  /** Wakes TLC every second. By itself it looks for a requested checkpoint only once a minute. */
  private static void wakeChecker() {
    while (true) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(WAKE_MILLIS));
      Object checker = TLCGlobals.mainChecker;
      if (checker != null) {
        synchronized (checker) {
          checker.notifyAll();
        }
      }
    }
  }

  /**
   * TLC's output, without repeats of the lines that the model prints. Each of those reaches the
   * journal before TLC goes on, so a checkpoint is never ahead of the journal.
   */
  private static final class ModelOutput extends PrintStream {
    private final Set<String> printed = new HashSet<>();
    private final String journal;

    ModelOutput(String journal) {
      super(System.out, true, UTF_8);
      this.journal = journal;
    }

    @Override
    public synchronized void println(String line) {
      if (isModelOutput(line) && !printed.add(line)) {
        return;
      } else if (isModelOutput(line) && !journal.isEmpty()) {
        try (FileOutputStream file = new FileOutputStream(journal, true)) {
          file.write(("\n" + line).getBytes(UTF_8));
          file.getFD().sync();
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      super.println(line);
    }
  }
}
