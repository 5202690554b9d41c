package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.Child;
import hopcheck.Thorough;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A search that is shared out, or stopped and resumed, ends as a plain one does. */
@Timeout(300)
@Thorough
class LongSearchTest {
  private static final String ADDRESS = "hopcheck worker (127\\.0\\.0\\.1:\\d+)";
  @TempDir static Path folder;
  private static Path scenario;
  private static JsonNode local;

  @BeforeAll
  static void searchLocally() throws IOException {
    scenario =
        Files.writeString(
            folder.resolve("a.hop"),
            """
        network grid of 2 by 3 nodes; protocol gtsr { game online }
        adversary 1; discover 0 -> 5; expect cycle-freedom holds
        """);
    local =
        comparable(
            Invocation.of("check", scenario, "--json", "--runs", 0, "--engine", "tlc")
                .exits(0)
                .json());
  }

  private static Child serve(Object file) throws IOException {
    return Child.hopcheck(
        folder,
        List.of("-Dhopcheck.progressMillis=200"),
        "check",
        file,
        "--json",
        "--runs",
        0,
        "--serve",
        "--listen",
        "127.0.0.1:0");
  }

  private static Child worker(Child server) throws Exception {
    return Child.hopcheck(folder, List.of(), "worker", server.await(ADDRESS), "--workers", 1);
  }

  private static JsonNode result(Child check) throws Exception {
    return comparable(new ObjectMapper().readTree(check.exits(0).out()));
  }

  /** TLC's estimate depends on how often it met each state again, and so on who did the work. */
  private static JsonNode comparable(JsonNode result) {
    assertThat(((ObjectNode) result).remove("collision-probability").asDouble())
        .isBetween(1e-30, 1e-6);
    // These say how TLC came to work alone.
    ((ObjectNode) result).remove("no-solver");
    ((ObjectNode) result.get("about")).remove("options");
    return result;
  }

  @Test
  void twoWorkersReachTheSameStates() throws Exception {
    try (Child server = serve(scenario);
        Child one = worker(server);
        Child two = worker(server)) {
      assertThat(result(server)).isEqualTo(local);
      assertThat(List.of(one.exits(0).err(), two.exits(0).err()))
          .allMatch(err -> err.contains("exploring"));
    }
  }

  @Test
  void aKilledWorkersStatesGoToTheOther() throws Exception {
    try (Child server = serve(scenario);
        Child doomed = worker(server)) {
      server.await("TLC: ([1-9][\\d,]{2,}) states");
      try (Child other = worker(server)) {

        doomed.kill();
        assertThat(result(server)).isEqualTo(local);
        assertThat(server.err()).contains("lost a worker");
        other.exits(0);
      }
    }
  }

  @Test
  void aWorkersAttackIsReplayedAndTheOtherPropertyStillSettled() throws Exception {
    Path unscripted =
        Files.writeString(
            folder.resolve("b.hop"),
            "network { S -- M -- T metric 40 }; protocol srp-qos; adversary M; discover S -> T; expect freshness holds; expect accuracy violated");
    try (Child server = serve(unscripted);
        Child worker = worker(server)) {
      JsonNode result = result(server);
      assertThat(result.get("properties"))
          .hasToString("{\"freshness\":\"holds\",\"accuracy\":\"violated\"}");
      assertThat(result.at("/attacks/0/source").asText()).isEqualTo("tlc");
      assertThat(result.get("states"))
          .isEqualTo(
              Invocation.of(
                      "check", unscripted, "--json", "--runs", 0, "--engine", "tlc", "--workers", 1)
                  .exits(0)
                  .json()
                  .get("states"));
      worker.exits(0);
    }
  }

  @Test
  void aStoppedSearchResumesFromItsCheckpoint() throws Exception {
    Path saved = folder.resolve("saved");
    try (Child first =
        Child.hopcheck(
            folder,
            List.of(),
            "check",
            scenario,
            "--checkpoint",
            saved,
            "--checkpoint-every",
            "1h",
            "--timeout",
            "1s",
            "--workers",
            1)) {
      assertThat(first.exits(3).out()).contains("resumes from its checkpoint");
    }
    Invocation other =
        Invocation.of("check", "examples/two-faced-relay.hop", "--checkpoint", saved).exits(0);
    assertThat(other.err()).contains("starting afresh");
    Invocation second =
        Invocation.of("check", scenario, "--json", "--runs", 0, "--checkpoint", saved).exits(0);
    assertThat(second.err()).contains("resuming");
    assertThat(comparable(second.json())).isEqualTo(local);
    assertThat(saved).isEmptyDirectory();
  }

  @Test
  void theDefaultAddressIsLoopbackAndNoneStandsForAll() {
    assertThat(
            Arguments.address("--listen", Arguments.DEFAULT_ADDRESS)
                .getAddress()
                .isLoopbackAddress())
        .isTrue();
    assertThatThrownBy(() -> Arguments.address("--listen", "0.0.0.0"))
        .hasMessageContaining("every address");
  }
}
