package hopcheck.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Detects a file's character encoding, and decodes it. */
final class Decoding {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Pattern DECLARED_ENCODING =
      Pattern.compile("\\A<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w.-]*)");

  /**
   * Bytes that rule out Windows-1252: a whole word outside ASCII, which suggests another script; a
   * UTF-8 sequence, which suggests damaged UTF-8; or a control character.
   */
  private static final Pattern NOT_WESTERN =
      Pattern.compile("[\\x80-\\xFF]{4}|[\\xC2-\\xC5\\xE2][\\x80-\\xBF]|[\\x00-\\x08]");

  /**
   * How the files of each packing program start. A gzip file gets here only if it was packed twice.
   */
  private static final Map<String, String> PACKERS =
      Map.of(
          "bzip2",
          "BZh[1-9]1AY&SY",
          "xz",
          "\\xFD7zXZ",
          "zstd",
          "\\(\\xB5/\\xFD",
          "gzip",
          "\\x1F\\x8B");

  private Decoding() {}

  static Source decode(String name, byte[] bytes) {
    String start = new String(bytes, 0, Math.min(bytes.length, 300), StandardCharsets.ISO_8859_1);
    if (start.startsWith("PK\3\4")
        || start.startsWith("ustar", 257)
        || start.startsWith("\320\317\021")) {
      throw new BadValue(
          name + " is a workbook or an archive, and not text",
          "unpack it, or save the sheet as CSV");
    }
    PACKERS.forEach(
        (program, magic) -> {
          if (Pattern.compile(magic).matcher(start).lookingAt()) {
            throw new BadValue(
                name + " is packed with " + program, "unpack it with: " + program + " -d FILE");
          }
        });
    Charset charset = charsetOf(start);
    int valid = validBytes(bytes, charset);
    if (valid == bytes.length) {
      return new Source(name, new String(bytes, charset));
    } else if (charset.equals(UTF_8)
        && !start.startsWith("\357\273\277")
        && validBytes(bytes, WESTERN) == bytes.length
        && !NOT_WESTERN.matcher(new String(bytes, StandardCharsets.ISO_8859_1)).find()) {
      return new Source(
          name,
          new String(bytes, WESTERN),
          List.of("read " + Place.printable(name) + " as Windows-1252, as it is not UTF-8"));
    }
    throw new Source(name, new String(bytes, 0, valid, charset))
        .end()
        .error("this is not " + charset + " text", "save the file as UTF-8");
  }

  private static int validBytes(byte[] bytes, Charset charset) {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer scratch = CharBuffer.allocate(1 << 14);
    while (decoder.decode(in, scratch.clear(), true).isOverflow()) {
      // Keep decoding until the end, or until the first invalid byte.
    }
    return in.position();
  }

  private static Charset charsetOf(String start) {
    if (start.startsWith("\377\376\0\0") || start.startsWith("\0\0\376\377")) {
      return Charset.forName("UTF-32");
    } else if (start.startsWith("\377\376") || start.startsWith("\376\377")) {
      return StandardCharsets.UTF_16;
    } else if (start.length() > 1 && (start.charAt(0) == 0 || start.charAt(1) == 0)) {
      return start.charAt(0) == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    Matcher xml = DECLARED_ENCODING.matcher(start);
    // A declaration that reads as ASCII is not in UTF-16, whatever it says.
    return xml.find()
            && Charset.isSupported(xml.group(1))
            && !xml.group(1).matches("(?i)utf-?(16|32).*")
        ? Charset.forName(xml.group(1))
        : UTF_8;
  }
}
