package hopcheck.report;

import com.fasterxml.jackson.databind.JsonNode;
import hopcheck.result.Finding;
import hopcheck.text.Words;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A command's result for one file, as the HTML and JUnit reports need it. The code is the exit code
 * that this file alone would give.
 */
public record FileResult(
    String file,
    String title,
    int code,
    Duration time,
    Report report,
    Supplier<Pictures> pictures) {
  record Expected(String text, Finding.Standing status, String instead) {
    boolean met() {
      return status == Finding.Standing.MET;
    }
  }

  List<Expected> expectations() {
    return json()
        .path("expectations")
        .valueStream()
        .map(
            e ->
                new Expected(
                    e.get("expect").asText(),
                    Words.choose("status", e.get("status").asText(), Finding.Standing.values()),
                    e.path("instead").asText()))
        .toList();
  }

  Map<String, String> properties() {
    Map<String, String> properties = new LinkedHashMap<>();
    json()
        .path("properties")
        .forEachEntry((name, verdict) -> properties.put(name, verdict.asText()));
    return properties;
  }

  /** The remarks on the attacks or violations, then the caveats, each as a sentence. */
  List<String> remarks() {
    JsonNode json = json();
    Stream<JsonNode> remarks = json.findValues("remarks").stream().flatMap(JsonNode::valueStream);
    return Stream.concat(
            remarks.map(remark -> remark.asText() + ".").distinct(),
            json.path("caveats").valueStream().map(caveat -> Page.caveat(caveat.asText())))
        .toList();
  }

  Optional<String> error() {
    return Stream.of("error", "no-verdict")
        .map(json()::path)
        .filter(JsonNode::isTextual)
        .map(JsonNode::asText)
        .findFirst();
  }

  /** The verdict in a few words. It names violated properties even if they were expected. */
  String headline() {
    JsonNode json = json();
    List<String> violated = violated();
    if (code > 1) {
      return code == 2 ? "Bad input" : "No verdict";
    } else if (!violated.isEmpty()) {
      return Words.list(violated, "and")
          + (violated.size() == 1 ? " is violated" : " are violated");
    } else if (json.path("ranking").has(0)) {
      return "An adversary does most harm at " + json.get("ranking").get(0).get("name").asText();
    } else if (json.has("headline")) {
      return json.get("headline").asText();
    } else if (json.has("points")) {
      long ok = json.get("points").valueStream().mapToLong(point -> point.get("ok").asLong()).sum();
      return ok + " of " + Words.count(json.get("runs").asLong(), "run") + " as expected";
    } else if (code == 1) {
      return "Not as expected";
    } else if (json.has("properties")) {
      return json.has("states")
          ? "No attack within the bounds"
          : "No property is violated in this run";
    }
    return json.path("exposure").has(0)
        ? RouteText.seenOnOneLink(json.get("exposure").get(0).decimalValue())
        : "Every pair with a route has its policy";
  }

  List<String> violated() {
    return properties().entrySet().stream()
        .filter(p -> p.getValue().equals("violated"))
        .map(Map.Entry::getKey)
        .toList();
  }

  private JsonNode json() {
    return report.json().get();
  }
}
