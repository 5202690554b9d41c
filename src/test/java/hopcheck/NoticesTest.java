package hopcheck;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class NoticesTest {
  @Test
  void everyLibraryThatTheJarBundlesHasItsNotice() throws IOException {
    String pom = Files.readString(Path.of("pom.xml"));
    List<String> bundled =
        Pattern.compile("(?s)<dependency>.*?<artifactId>(.*?)</artifactId>(.*?)</dependency>")
            .matcher(pom.substring(0, pom.indexOf("</dependencies>")))
            .results()
            .filter(dependency -> !dependency.group(2).contains("<scope>test"))
            .map(dependency -> dependency.group(1))
            .toList();
    assertThat(bundled).contains("picocli").doesNotContain("jqwik");
    assertThat(Path.of("src/main/resources/META-INF/THIRD-PARTY.txt")).content().contains(bundled);
  }
}
