package hopcheck.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import hopcheck.text.BadInput;
import hopcheck.text.Source;
import hopcheck.tla.TlcOptions;
import hopcheck.trace.ItfReader;
import hopcheck.trace.ItfWriter;
import hopcheck.trace.Mismatch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Execution(ExecutionMode.CONCURRENT)
class ItfTest {
  private static final Scenario SCENARIO =
      Fixtures.scenario(Path.of("examples/two-faced-relay.hop"));

  @TempDir Path folder;

  private String written(Scenario scenario) {
    Path file = folder.resolve("run.itf.json");
    ItfWriter.write(Run.trace(scenario).trace(), scenario, file);
    return Source.read(file).text();
  }

  private static ConformResult validate(String text, Scenario scenario) {
    return new Conformance(scenario, TlcOptions.DEFAULT)
        .validate(ItfReader.read(new Source("trace", text), scenario));
  }

  @Thorough
  @ParameterizedTest
  @ValueSource(
      strings = {
        "model-checking/srp-qos/tunnel",
        "model-checking/srp-qos/old-reply",
        "model-checking/srp-qos/hidden-repeater-published",
        "model-checking/srp-qos/two-independent-overhearing",
        "model-checking/srp-qos/early-request-without-mac",
        "model-checking/srp-qos/restored-reply",
        "model-checking/srp-qos/tunnel-through-a-correct-node",
        "model-checking/dv-srp/two-adversaries",
        "model-checking/delay-ordered/lie",
        "model-checking/gtsr/false-cost",
        "model-checking/dv-srp/tunnel",
        "model-checking/dv-srp/hidden-repeater",
        "examples/late-commitment",
        "examples/reply-flood"
      })
  void aScriptedRunIsABehaviourOfTheModel(String name) {
    Scenario scenario = Fixtures.scenario(Path.of(name + ".hop"));
    assertThat(Run.play(scenario).ok()).isTrue();
    ConformResult result = validate(written(scenario), scenario);
    assertThat(result.failures()).isEmpty();
    assertThat(result.accepted()).isOne();
  }

  /** The stored files stand for those that users keep, and must never be written again. */
  @ParameterizedTest
  @CsvSource({
    "two-faced-relay.v1, examples/two-faced-relay",
    "two-faced-relay.v2, examples/two-faced-relay",
    "two-faced-relay.v3, examples/two-faced-relay",
    "restored-metric.v1, model-checking/srp-qos/restored-reply",
    "false-limit.v1, model-checking/dv-srp/false-limit",
    "false-limit.v2, model-checking/dv-srp/false-limit",
    "hidden-repeater.v1, model-checking/dv-srp/hidden-repeater"
  })
  void aStoredTraceIsValid(String trace, String scenario) {
    assertThat(validate(stored(trace), Fixtures.scenario(Path.of(scenario + ".hop"))).failures())
        .isEmpty();
  }

  @Test
  void runWritesTheLatestVersion() {
    assertThat(written(SCENARIO)).isEqualTo(stored("two-faced-relay.v3"));
  }

  @Test
  void aTraceCanBePlainerThanOurs() {
    String plain =
        stored("two-faced-relay.v1")
            .replaceFirst("\"#meta\":\\{[^}]*},", "")
            .replaceAll("\\{\"#bigint\":\"(\\d+)\"}", "$1")
            .replaceAll("\"broken\":\\{[^}]*},", "");
    assertThat(validate(plain, SCENARIO).ok()).isTrue();
  }

  private static String stored(String name) {
    return Source.read(Path.of("src/test/resources", name + ".itf.json")).text();
  }

  /** The rules are those of Apalache's reader: a record has exactly the fields of its type. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "examples/two-faced-relay",
        "examples/late-commitment",
        "examples/delay-ordered",
        "model-checking/gtsr/failure"
      })
  void everyValueHasTheTypeThatTheTraceDeclares(String name) throws IOException {
    JsonNode trace =
        new ObjectMapper().readTree(written(Fixtures.scenario(Path.of(name + ".hop"))));
    JsonNode types = trace.at("/#meta/varTypes");
    assertThat(types.fieldNames())
        .toIterable()
        .containsExactlyElementsOf(trace.get("vars").valueStream().map(JsonNode::asText).toList());
    for (JsonNode state : trace.get("states")) {
      types.forEachEntry((variable, type) -> assertHasType(state.get(variable), type.asText()));
    }
  }

  private static void assertHasType(JsonNode value, String type) {
    String inner = type.replaceFirst("^(Set\\(|Seq\\(|\\[)(.*).$", "$2");
    if (type.startsWith("Str -> ")) {
      value
          .get("#map")
          .forEach(row -> assertHasType(row.get(1), type.substring("Str -> ".length())));
    } else if (type.matches("Se[tq]\\(.*")) {
      JsonNode items = type.startsWith("Set") ? value.get("#set") : value;
      assertThat(items.isArray()).isTrue();
      items.forEach(item -> assertHasType(item, inner));
    } else if (type.startsWith("[")) {
      List<String> fields = topLevel(inner);
      assertThat(value).hasSameSizeAs(fields);
      fields.stream()
          .map(field -> field.split(": ", 2))
          .forEach(field -> assertHasType(value.get(field[0]), field[1]));
    } else {
      assertThat(
              value.isTextual()
                  ? "Str"
                  : value.isBoolean() ? "Bool" : value.has("#bigint") ? "Int" : "?")
          .isEqualTo(type);
    }
  }

  private static List<String> topLevel(String fields) {
    List<String> parts = new ArrayList<>();
    for (String piece : fields.split(", ", -1)) {
      String last = parts.isEmpty() ? "" : parts.get(parts.size() - 1);
      if (last.replace("[", "").length() < last.replace("]", "").length()) {
        parts.set(parts.size() - 1, last + ", " + piece);
      } else {
        parts.add(piece);
      }
    }
    return parts;
  }

  @Test
  void aMismatchNamesTheStepTheFieldAndBothValues() {
    String text =
        written(SCENARIO)
            .replace("\"forwardList\":{\"#set\":[\"M\"]}", "\"forwardList\":{\"#set\":[]}");
    assertThat(validate(text, SCENARIO).failures().get(0).mismatch())
        .hasToString(
            "step 6 (action=receive, from=M, node=S): node S.relayed.forwardList is {} in the implementation and {M} in the model");
  }

  /** The step's whole frame is relabelled, in version 2 with the term of its authenticator. */
  @ParameterizedTest
  @ValueSource(strings = {"two-faced-relay.v1", "two-faced-relay.v2"})
  void anAdversaryCannotClaimAnAuthenticatorThatItNeverHeard(String name) {
    String text =
        stored(name)
            .lines()
            .map(
                line ->
                    line.contains("\"index\":2}")
                        ? line.replace("\"query\":{\"#bigint\":\"1\"}", "\"query\":7")
                        : line)
            .collect(Collectors.joining("\n"));
    Mismatch mismatch = validate(text, SCENARIO).failures().get(0).mismatch();
    assertThat(List.of(mismatch.step(), mismatch.model())).containsExactly(2, "not possible");
  }

  @ParameterizedTest
  @ValueSource(strings = {"two-faced-relay.v1", "two-faced-relay.v2"})
  void aFalseFlagIsAMismatch(String name) {
    String text = stored(name).replaceFirst("\"authentic\":true", "\"authentic\":false");
    assertThat(validate(text, SCENARIO).failures().get(0).mismatch().field()).endsWith("authentic");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (?s)"states":.*         | "states":[]}          | this trace is empty
          (?s),\\n\\{"#meta":\\{"index":1}.* | ]}         | this trace is empty
          "action":"receive"      | "action":"recieve"    | did you mean 'receive'?
          "from":"M","node":"T"   | "from":"M","node":"X" | no node with the id 'X'
          "from":"M","node":"T"   | "from":7,"node":"T"   | step.from has the wrong type
          "outcome":              | "result":             | unknown variable 'result'
          "version":1             | "version":4            | needs a later hopcheck
          "version":1             | "version":"4"          | needs a later hopcheck
          """)
  void aMalformedTraceIsBadInput(String pattern, String replacement, String message) {
    String text = stored("two-faced-relay.v1").replaceAll(pattern, replacement);
    assertThatThrownBy(() -> validate(text, SCENARIO))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(message);
  }

  @Test
  void aDamagedTraceIsReadOrRefusedCleanly() {
    String text = written(SCENARIO);
    Random random = new Random(4);
    for (int i = 0; i < 2000; i++) {
      try {
        assertThat(ItfReader.read(new Source("trace", Fixtures.mutated(text, random)), SCENARIO))
            .isNotNull();
      } catch (BadInput e) {
        assertThat(e.getMessage()).containsPattern("^trace:\\d+:\\d+: error: ");
      }
    }
  }
}
