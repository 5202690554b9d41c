package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Child;
import hopcheck.Thorough;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Past a limit the answer is a refusal, also in a small heap. */
class LimitsTest {
  @TempDir Path folder;

  private void assertRefused(String command, Path file, String message) throws Exception {
    try (Child child = Child.hopcheck(folder, List.of("-Xmx256m"), command, file)) {
      assertThat(child.exits(2).err()).contains(message).doesNotContain("\tat ");
    }
  }

  @Test
  void aHugeFile() throws Exception {
    Path file = folder.resolve("huge");
    try (java.io.RandomAccessFile sparse = new java.io.RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(300L << 20);
    }
    assertRefused("topology", file, "limit of 256 MB");
  }

  @Thorough
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a.csv | 'from,to\\n'     | 'a#,b#\\n'                        | ''
      a.gml | graph [          | ' edge [ source "a#" target # ]'  | ]
      a.json| '{"links":['     | '{"source":"a#","target":#},'     | '{"source":1,"target":2}]}'
      a.xml | <graphml><graph> | '<edge source="a#" target="#"/>'  | </graph></graphml>
      a.hop | network {        | 'a# -- #;'                        | }
      """)
  void tooManyNodes(String name, String head, String link, String tail) throws Exception {
    Path file = folder.resolve(name);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(head.replace("\\n", "\n"));
      for (int i = 0; i <= 500_000; i++) {
        out.write(link.replace("\\n", "\n").replace("#", Integer.toString(i)));
      }
      out.write(tail);
    }
    assertRefused("topology", file, "limit of 1,000,000 nodes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a.gml  | graph [     | ' a [' | nested
      a.json | '{"links":' | [      | nested
      a.xml  | <graphml>   | <a>    | nested
      a.hop  | network     | {      | error
      """)
  void deepNesting(String name, String head, String level, String message) throws IOException {
    Path file = Files.writeString(folder.resolve(name), head + level.repeat(200_000));
    assertThat(Invocation.of("topology", file).exits(2).err())
        .contains(message)
        .hasSizeLessThan(3000);
  }

  @Test
  void plainEscapesHaveNoLimitOnAnyJdk() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("escapes.xml"),
            "<graphml><graph><desc>%s</desc><edge source='a' target='b'/></graph></graphml>"
                .formatted("&amp;".repeat(200_000)));
    assertThat(Invocation.of("topology", file, "--json").exits(0).json().get("links").asInt())
        .isEqualTo(1);
  }

  @Test
  void entitiesThatMultiply() throws Exception {
    String entities =
        IntStream.range(1, 12)
            .mapToObj(i -> "<!ENTITY e" + i + " '" + ("&e" + (i - 1) + ";").repeat(10) + "'>")
            .collect(Collectors.joining());
    String xml =
        "<!DOCTYPE g [<!ENTITY e0 'ha'>"
            + entities
            + "]><graphml><graph><node id='&e11;'/></graph></graphml>";
    assertRefused("topology", Files.writeString(folder.resolve("a.xml"), xml), "not valid XML");
  }

  @Test
  void tooManyEvents() throws Exception {
    String text =
        "network { S -- T }; protocol shortest-path; send S -> T rate 10Gbps size 100B for 100h";
    assertRefused(
        "run", Files.writeString(folder.resolve("a.hop"), text), "limit of 10,000,000,000 events");
  }
}
