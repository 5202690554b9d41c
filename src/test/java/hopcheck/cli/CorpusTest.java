package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import hopcheck.Exhaustive;
import hopcheck.Fixtures;
import hopcheck.Thorough;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The scenarios and real networks that are kept outside the project. */
@Thorough
class CorpusTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "honest-discovery",
        "two-faced-relay",
        "two-faced-relay-hardened",
        "tampered-prefix",
        "tunnel",
        "overheard-reply",
        "leipzig-most-reliable",
        "three-paths",
        "dropper"
      })
  void aScenarioWorksUnderTheCommandsOfItsFirstLine(String name) throws IOException {
    Path file = Fixtures.corpus("scenarios/" + name + ".hop");
    for (String command :
        Files.readAllLines(file).get(0).substring(1).replaceFirst(";.*", "").split(",", -1)) {
      assertThat(
              Invocation.of(command.strip(), file, "--json").exits(0).json().get("ok").asBoolean())
          .isTrue();
    }
  }

  @Test
  void onePathCannotCarryWhatThreeDo() {
    JsonNode run =
        Invocation.of(
                "run",
                Fixtures.corpus("scenarios/three-paths.hop"),
                "--set",
                "epsilon=100",
                "--json")
            .exits(1)
            .json();
    assertThat(run.at("/figures/drop-rate").asDouble()).isBetween(0.615, 0.625);
  }

  @Test
  void theAttackOnAbileneIsFoundSavedAndRun() {
    Path file = Fixtures.corpus("scenarios/abilene.hop");
    Path attack = folder.resolve("a.hop");
    Invocation.of("run", file).exits(0);
    assertThat(Invocation.of("check", file, "--attack", attack).exits(0).out())
        .contains("New York accepts");
    JsonNode route = Invocation.of("run", attack, "--json").exits(0).json().at("/routes/0");
    assertThat(route.get("actual").asInt())
        .isEqualTo(400 * route.get("hops").asInt())
        .isNotEqualTo(route.get("metric").asInt());
  }

  @Test
  @Exhaustive
  void hardenedHoldsOnAbilene() {
    Invocation check =
        Invocation.of(
                "check",
                Fixtures.corpus("scenarios/abilene.hop"),
                "--set",
                "variant=hardened",
                "--json")
            .exits(1);
    assertThat(check.json().get("properties"))
        .hasToString("{\"accuracy\":\"holds\",\"link-accuracy\":\"holds\"}");
  }

  @Test
  void runDiscoversRoutesAcrossTheWorld() throws IOException {
    String text =
        "network from \"%s\"; protocol srp-qos { using distance }; discover 6308 -> 1"
            .formatted(Fixtures.corpus("topologies/backbone/world.json"));
    Path file = Files.writeString(folder.resolve("world.hop"), text);
    JsonNode run = Invocation.of("run", file, "--json").exits(0).json();
    assertThat(run.get("routes"))
        .isNotEmpty()
        .allMatch(route -> route.get("metric").equals(route.get("actual")));
    assertThat(run.at("/figures/rreq-sent").asInt()).isBetween(3800, 3814);
    assertThat(Invocation.of("check", file).exits(3).out()).contains("too large", "fuzz");
  }
}
