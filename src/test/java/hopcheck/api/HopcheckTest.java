package hopcheck.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HopcheckTest {
  private static final Path RELAY = Path.of("examples/two-faced-relay.hop");

  @ParameterizedTest
  @ValueSource(strings = {"## Model checking", "## Runs and games"})
  void aDocumentedExampleCompilesAndPrintsWhatThePageSays(String heading, @TempDir Path folder)
      throws Exception {
    String page = Files.readString(Path.of("docs/api.md")).split(heading, -1)[1];
    Path source = Files.writeString(folder.resolve("Example.java"), block(page, "java"));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", source.toString()))
        .isZero();
    try (Child example = new Child(folder, Child.java(List.of(), folder, "Example"))) {
      assertThat(example.exits(0).out()).isEqualTo(block(page, "text"));
    }
  }

  private static String block(String page, String language) {
    return page.split("```" + language + "\n", -1)[1].split("```", -1)[0];
  }

  @Test
  void settingSomethingLeavesTheOriginalAlone() {
    Hopcheck relay = Hopcheck.load(RELAY);
    assertThat(relay.set("variant", "hardened").seed(7).run().ok()).isFalse();
    assertThat(relay.run().routes()).containsExactly(List.of("S", "M", "T"));
    assertThat(relay.run().figures()).containsEntry("rreq-sent", 3.0);
  }

  @Test
  void theOnlineGameOnOneLinkCostsItsTimeAndItsPenalty(@TempDir Path folder) throws IOException {
    Hopcheck link =
        Hopcheck.load(Files.writeString(folder.resolve("a.csv"), "from,to,cost\nS,T,3"));
    assertThat(link.solveOnline("S", "T", 0.5, 10))
        .isEqualTo(new Hopcheck.Policy(8, Map.of("S", Map.of("T", 1.0))));
  }

  @Test
  void faultsComeAsOneKindOfException() {
    Stream.<Runnable>of(
            () -> Hopcheck.load(Path.of("none.hop")),
            () -> Hopcheck.load(RELAY).set("speed", "1").run(),
            () -> Hopcheck.load(RELAY).solveOffline("S", "nowhere", 0),
            () -> Hopcheck.load(RELAY).solveOffline("S", "T", Double.NaN),
            () -> Hopcheck.load(RELAY).solveOnline("S", "T", 2, 1))
        .forEach(call -> assertThatThrownBy(call::run).isInstanceOf(HopcheckException.class));
  }
}
