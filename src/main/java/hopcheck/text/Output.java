package hopcheck.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.function.Consumer;

/** Writes files whole or not at all. */
public final class Output {
  /** Writes the content of a file. */
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private Output() {}

  public static void write(Path file, String text) {
    write(file, out -> out.write(text));
  }

  public static void write(Path file, Content content) {
    try {
      requireRegular(file);
      Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
      Files.createDirectories(folderOf(target));
      Path draft = target.resolveSibling(".hopcheck-" + ProcessHandle.current().pid() + ".tmp");
      draft.toFile().deleteOnExit();
      try {
        try (Writer out = Files.newBufferedWriter(draft)) {
          content.writeTo(out);
        }
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } catch (UncheckedIOException e) {
        throw Objects.requireNonNull(e.getCause());
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw cannotWrite(file, e);
    }
  }

  /** Fails as {@link #write} would, but leaves nothing behind. For use before long work. */
  public static void probe(Path file) {
    try {
      requireRegular(file);
      Path folder = folderOf(real(file));
      while (!Files.exists(folder) && folder.getParent() != null) {
        folder = folder.getParent();
      }
      if (!Files.isDirectory(folder)) {
        throw new FileAlreadyExistsException(folder.toString());
      }
      Files.delete(Files.createTempFile(folder, ".hopcheck-", ".tmp"));
    } catch (IOException e) {
      throw cannotWrite(file, e);
    }
  }

  /** The folder that holds a file, with symbolic links resolved where it exists. */
  public static Path folderOf(Path file) {
    Path folder = file.toAbsolutePath().resolveSibling("");
    try {
      return folder.toRealPath();
    } catch (IOException e) {
      return folder.normalize();
    }
  }

  /** Returns a canonical path for comparing files, whether the file exists or not. */
  public static Path real(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException e) {
      return file.toAbsolutePath().normalize();
    }
  }

  /** Refuses to write to a folder, a device or a pipe. The file need not exist. */
  public static void requireRegular(Path file) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new IOException("not a regular file");
    }
  }

  public static BadInput cannotWrite(Path file, IOException cause) {
    return new BadInput("error: cannot write " + file + ": " + reason(cause));
  }

  /** Says what is wrong with the temporary folder, and how to choose another. */
  public static String temporaryFolderFault(String reason) {
    return "cannot use the temporary folder %s: %s. Choose another with JAVA_TOOL_OPTIONS=-Djava.io.tmpdir=FOLDER"
        .formatted(System.getProperty("java.io.tmpdir"), reason);
  }

  /** Adapts a writer for code that hands over text in pieces and throws no checked exception. */
  public static Consumer<String> into(Writer out) {
    return piece -> {
      try {
        out.write(piece);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  public static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    } else if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof FileAlreadyExistsException) {
      return "a file stands where a folder is needed";
    }
    String reason = e instanceof FileSystemException fault ? fault.getReason() : e.getMessage();
    return Words.lower(String.valueOf(reason));
  }
}
