package hopcheck.text;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/** A file's text, with no byte-order mark and every line end made a newline. */
public record Source(String name, String text) {
  /** How deep the lists, objects or elements of any file may be nested. */
  public static final int DEEPEST = 100;

  private static final int MOST_MEGABYTES = 256;

  public Source {
    text = text.replace("\r\n", "\n").replace('\r', '\n');
    text = text.startsWith("\uFEFF") ? text.substring(1) : text;
    // DOS ends a file with Ctrl-Z.
    text = text.endsWith("\032") ? text.substring(0, text.length() - 1) : text;
  }

  /**
   * Reads a file, which may be gzipped. If it cannot be opened, throws a {@link BadValue}, to which
   * the caller adds where the file was named.
   */
  public static Source read(Path file) {
    int most = MOST_MEGABYTES << 20;
    try (InputStream in = Files.newInputStream(file)) {
      // A pipe has no size until it has been read.
      if (Files.size(file) <= most) {
        byte[] bytes = Files.isRegularFile(file) ? in.readAllBytes() : in.readNBytes(most);
        if (in.read() < 0) {
          return decode(file.toString(), isGzip(bytes) ? unpack(file, bytes, most) : bytes);
        }
      }
      throw new BadValue(file + " is larger than the limit of " + MOST_MEGABYTES + " MB");
    } catch (IOException e) {
      throw new BadValue("cannot read " + file + ": " + Output.reason(e));
    }
  }

  /** Decodes the bytes as UTF-8, unless a byte-order mark says otherwise. */
  private static Source decode(String name, byte[] bytes) throws IOException {
    BOMInputStream in =
        BOMInputStream.builder()
            .setByteArray(bytes)
            .setByteOrderMarks(
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get();
    String charset = Objects.requireNonNullElse(in.getBOMCharsetName(), "UTF-8");
    ByteBuffer rest = ByteBuffer.wrap(bytes);
    try {
      return new Source(name, Charset.forName(charset).newDecoder().decode(rest).toString());
    } catch (CharacterCodingException e) {
      throw new Source(name, new String(bytes, 0, rest.position(), charset))
          .end()
          .error(
              "this is not " + charset + " text",
              "save the file as UTF-8. Unpack an archive, and save a workbook's sheet as CSV");
    }
  }

  private static boolean isGzip(byte[] bytes) {
    return bytes.length > 1 && bytes[0] == 0x1F && bytes[1] == (byte) 0x8B;
  }

  /**
   * Decompresses gzip data. It first measures the content without keeping it, so that a small file
   * that unpacks to too much is refused before it fills the heap.
   */
  private static byte[] unpack(Path file, byte[] packed, int most) {
    try (InputStream trial = new GZIPInputStream(new ByteArrayInputStream(packed), 1 << 16);
        InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed), 1 << 16)) {
      long length = trial.skip(most + 1L);
      if (length > most) {
        throw new BadValue(file + " unpacks to more than the limit of " + MOST_MEGABYTES + " MB");
      }
      byte[] bytes = new byte[(int) length];
      new DataInputStream(in).readFully(bytes);
      return bytes;
    } catch (IOException e) {
      throw new BadValue("cannot unpack " + file + ": its gzip data is damaged or cut short");
    }
  }

  /** Reads a UTF-8 file that is packaged in the jar, by its name relative to a class. */
  public static String resource(Class<?> owner, String name) {
    try (InputStream in = Objects.requireNonNull(owner.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Place at(int line, int column) {
    return new Place(this, Math.max(1, line), Math.max(1, column), 1);
  }

  public Place end() {
    int lineStart = text.lastIndexOf('\n') + 1;
    return at(
        1 + (int) text.chars().filter(c -> c == '\n').count(),
        1 + text.codePointCount(lineStart, text.length()));
  }

  String line(int number) {
    return text.lines().skip(number - 1L).findFirst().orElse("");
  }
}
