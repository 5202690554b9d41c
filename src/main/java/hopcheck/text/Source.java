package hopcheck.text;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file's text, with no byte-order mark and every line end made a newline. */
public record Source(String name, String text) {
  private static final int MAX_MEGABYTES = 256;
  private static final Pattern DECLARED_ENCODING =
      Pattern.compile("\\A<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w.-]*)");

  public Source {
    text = text.replace("\r\n", "\n").replace('\r', '\n');
    text = text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** Reads a file. One that cannot be opened is a {@link BadValue}, for the caller to place. */
  public static Source read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_MEGABYTES << 20);
      if (in.read() >= 0) {
        throw new BadValue("%s is larger than %d MB".formatted(file, MAX_MEGABYTES));
      }
      return decode(file.toString(), bytes);
    } catch (IOException e) {
      throw new BadValue("cannot read " + file + ": " + Output.reason(e));
    }
  }

  private static Source decode(String name, byte[] bytes) {
    Charset charset = charsetOf(bytes);
    CharBuffer text = CharBuffer.allocate(bytes.length);
    if (charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError()) {
      throw new Source(name, text.flip().toString())
          .end()
          .error("this is not " + charset + " text", "save the file as UTF-8");
    }
    return new Source(name, text.flip().toString());
  }

  private static Charset charsetOf(byte[] bytes) {
    int start = bytes.length < 2 ? 0xFFFF : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
    if (start == 0xFEFF || start == 0xFFFE) {
      return UTF_16;
    }
    if (start <= 0xFF || (start & 0xFF) == 0) {
      return start <= 0xFF ? UTF_16BE : UTF_16LE;
    }
    Matcher xml =
        DECLARED_ENCODING.matcher(new String(bytes, 0, Math.min(bytes.length, 200), UTF_8));
    return xml.find() && Charset.isSupported(xml.group(1)) ? Charset.forName(xml.group(1)) : UTF_8;
  }

  public Place at(int line, int column) {
    return new Place(this, Math.max(1, line), Math.max(1, column), 1);
  }

  private Place end() {
    int lineStart = text.lastIndexOf('\n') + 1;
    return at(
        1 + (int) text.chars().filter(c -> c == '\n').count(),
        1 + text.codePointCount(lineStart, text.length()));
  }

  String line(int number) {
    return text.lines().skip(number - 1L).findFirst().orElse("");
  }
}
