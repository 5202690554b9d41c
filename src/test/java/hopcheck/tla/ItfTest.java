package hopcheck.tla;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Fixtures;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import hopcheck.text.BadInput;
import hopcheck.text.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model-checking/srp-qos/tunnel",
        "model-checking/srp-qos/old-reply",
        "model-checking/srp-qos/hidden-repeater-published",
        "model-checking/srp-qos/two-independent-overhearing",
        "model-checking/srp-qos/early-request-without-mac",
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

  /** The stored file stands for those that users keep, and must never be written again. */
  @Test
  void aTraceOfVersionOneIsValidAndIsWhatRunWrites() {
    String stored = Source.read(Path.of("src/test/resources/two-faced-relay.v1.itf.json")).text();
    assertThat(written(SCENARIO)).isEqualTo(stored).contains("\"vars\"", "#bigint", "#set", "#map");
    String plain =
        stored
            .replaceAll("\\{\"#bigint\":\"(\\d+)\"}", "$1")
            .replaceAll("\"broken\":\\{[^}]*},", "");
    assertThat(validate(plain, SCENARIO).ok()).isTrue();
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

  @Test
  void anAdversaryCannotClaimAnAuthenticatorThatItNeverHeard() {
    String text =
        written(SCENARIO)
            .replaceFirst(
                "(?m)(\"index\":2}.*)\"query\":\\{\"#bigint\":\"1\"}(.*\"node\":\"M\")",
                "$1\"query\":7$2");
    Mismatch mismatch = validate(text, SCENARIO).failures().get(0).mismatch();
    assertThat(List.of(mismatch.step(), mismatch.model())).containsExactly(2, "not possible");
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
          "version":1             | "version":2           | needs a later hopcheck
          """)
  void aMalformedTraceIsBadInput(String pattern, String replacement, String message) {
    String text = written(SCENARIO).replaceAll(pattern, replacement);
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
