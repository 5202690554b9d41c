package hopcheck.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"UTF-8, true", "UTF-8, false", "UTF-16LE, true", "UTF-16BE, true", "UTF-32LE, true"})
  void encodingsAndLineEndsReadAlike(String charset, boolean mark) throws IOException {
    Path file =
        Files.write(
            folder.resolve("a"),
            ((mark ? "\uFEFF" : "") + "a\r\nZürich\rb").getBytes(Charset.forName(charset)));
    assertThat(Source.read(file).text()).isEqualTo("a\nZürich\nb");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252, Öland",
    "windows-1251, Москва",
    "Shift_JIS, 東京都",
    "windows-1253, Αθήνα"
  })
  void aCodePageIsRefusedAtItsPlace(String charset, String name) throws IOException {
    Path file =
        Files.write(folder.resolve("a"), ("a\n-" + name).getBytes(Charset.forName(charset)));
    assertThatThrownBy(() -> Source.read(file))
        .hasMessageContaining(":2:2: error: this is not UTF-8");
  }

  @Test
  void aFailedWriteKeepsTheOldFileAndLeavesNoOther() throws IOException {
    Path file = Files.writeString(folder.resolve("a"), "old");
    Output.Content failing =
        out -> {
          out.write("half");
          throw new IOException("Disk full");
        };
    assertThatThrownBy(() -> Output.write(file, failing))
        .isInstanceOf(BadInput.class)
        .hasMessageEndingWith("disk full");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("a");
  }
}
