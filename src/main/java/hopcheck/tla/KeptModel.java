package hopcheck.tla;

import hopcheck.text.BadInput;
import hopcheck.text.Output;
import hopcheck.text.Source;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Writes a model into the folder of {@code --keep}. Users edit the modules there, so the folder has
 * a list of the checksums written, and a file is replaced only if its checksum is listed.
 */
public final class KeptModel {
  private static final String CHECKSUMS = ".hopcheck.sha256";

  private KeptModel() {}

  /** Writes all the files, or none if one of them would replace a user's work. */
  public static void write(Path folder, Map<String, String> files) {
    Path list = folder.resolve(CHECKSUMS);

    Set<String> own =
        new TreeSet<>(Files.exists(list) ? Source.read(list).text().lines().toList() : List.of());
    files.forEach((name, text) -> own.add(entry(name, text)));
    for (String name : files.keySet()) {
      Path file = folder.resolve(name);
      Output.probe(file);
      if (Files.exists(file)) {
        String text = Source.read(file).text();
        if (!own.contains(entry(name, text))) {
          throw new BadInput(
              "error: --keep would replace %s, which hopcheck did not write in this form\n  hint: choose another folder, or delete that file first"
                  .formatted(file));
        }
        // List the old checksum too, so that the next run accepts the file if this one is
        // interrupted.
        own.add(entry(name, text));
      }
    }
    Output.write(list, String.join("\n", own) + "\n");
    files.forEach((name, text) -> Output.write(folder.resolve(name), text));
  }

  /** A line as sha256sum prints it. */
  private static String entry(String name, String text) {
    return DigestUtils.sha256Hex(text) + "  " + name;
  }
}
