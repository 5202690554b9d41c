package hopcheck.tla;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;

/**
 * Starts TLC in the child process, and ends it when the parent is gone, even by SIGKILL. This class
 * is copied there alone, so it may use nothing else of hopcheck's.
 */
final class TlcMain {
  private TlcMain() {}

  public static void main(String[] arguments) throws Exception {
    Thread orphanWatch = new Thread(TlcMain::outliveParent);
    orphanWatch.setDaemon(true);
    orphanWatch.start();
    tlc2.TLC.main(arguments);
  }

  /** Deletes as much as it can. */
  static void delete(File file) {
    for (File child : Objects.requireNonNullElse(file.listFiles(), new File[0])) {
      delete(child);
    }
    file.delete();
  }

  private static void outliveParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      // A broken pipe means the same as its end.
    }
    delete(new File(System.getProperty("java.io.tmpdir")));
    Runtime.getRuntime().halt(1);
  }
}
