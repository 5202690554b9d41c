package hopcheck.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import hopcheck.text.Csv;
import hopcheck.text.Output;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A sweep's CSV file. Rows are added whole as their runs end, so an interruption loses none. */
final class Journal implements AutoCloseable {
  private final Path file;
  private final Columns columns;
  private final FileChannel channel;

  Journal(Path file, Columns columns) throws IOException {
    this.file = file;
    this.columns = columns;
    Output.requireRegular(file);
    Files.createDirectories(Output.folderOf(file));
    channel =
        FileChannel.open(
            file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
  }

  /**
   * Locks the file and returns the rows that it has so far. A header may stand before any row, so
   * that shards' files can be concatenated. It fails, and changes nothing, if a row is not this
   * sweep's.
   */
  List<List<String>> resume(Predicate<List<String>> ours) throws IOException {
    if (channel.tryLock() == null) {
      throw new IOException("another sweep is writing it. Give each shard a file of its own");
    }
    byte[] bytes = Channels.newInputStream(channel).readAllBytes();
    int whole = bytes.length;
    while (whole > 0 && bytes[whole - 1] != '\n') {
      whole--;
    }
    List<String> lines = new String(bytes, 0, whole, UTF_8).replace("\uFEFF", "").lines().toList();
    if (lines.isEmpty() && !Csv.row(columns.header()).startsWith(new String(bytes, UTF_8))) {
      throw foreign(1);
    }
    List<List<String>> rows = new ArrayList<>();
    List<String> heading = List.of();
    RowMigration migration = columns.migration();
    for (int i = 0; i < lines.size(); i++) {
      List<String> cells = Csv.cells(lines.get(i));
      if (migration.isHeader(cells)) {
        heading = cells;
      } else if (cells.size() == heading.size() && ours.test(migration.upgrade(heading, cells))) {
        rows.add(migration.upgrade(heading, cells));
      } else if (i == 0 || !lines.get(i).isBlank()) {
        throw foreign(i + 1);
      }
    }
    channel.truncate(whole);
    if (!columns.isCurrent(heading)) {
      add(columns.header());
    }
    return rows;
  }

  void add(List<String> row) throws IOException {
    for (ByteBuffer bytes = UTF_8.encode(Csv.row(row)); bytes.hasRemaining(); ) {
      channel.write(bytes);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private BadInput foreign(int line) {
    return new BadValue(
            "this line is not as this sweep writes it: the scenario, the options or the grid differ, or another program has saved the file",
            "choose another --out, or remove the file to start again")
        .in(file + ":" + line);
  }
}
