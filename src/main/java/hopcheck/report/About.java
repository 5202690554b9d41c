package hopcheck.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.harness.Setting;
import hopcheck.network.NodeId;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Scenario;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The configuration that a verdict is about. Reports include it, so that a copied or stored verdict
 * cannot be mistaken for one about another configuration.
 *
 * @param settings the value of every protocol setting, the variant among them
 * @param stated the names of the settings that the scenario or the command line gives
 * @param without the checks that are switched off
 * @param strict the adversaries declared with 'independence strict', which may not use a frame that
 *     fails their checks
 * @param options the command-line options that can affect the verdict, as they were given
 * @param unjudged the protocol's properties that the command gives no verdict for
 */
public record About(
    String protocol,
    Map<String, String> settings,
    Set<String> stated,
    List<String> without,
    List<String> strict,
    long seed,
    List<String> options,
    List<String> unjudged) {

  public static About of(Scenario scenario, List<String> judged, List<String> options) {
    Map<String, String> settings = new LinkedHashMap<>();
    for (Setting<?> setting : scenario.vocabulary().settings()) {
      settings.put(
          setting.name(),
          scenario.settings().stated().getOrDefault(setting.name(), setting.fallback()));
    }
    return new About(
        scenario.protocol().parts().stream()
            .map(part -> part.vocabulary().name())
            .collect(Collectors.joining(" with ")),
        settings,
        scenario.settings().stated().keySet(),
        List.copyOf(scenario.settings().without()),
        scenario.adversaries().stream()
            .filter(Adversary::strict)
            .map(adversary -> adversary.node().map(NodeId::text).orElse("any node"))
            .toList(),
        scenario.seed(),
        options,
        scenario.properties().stream().filter(property -> !judged.contains(property)).toList());
  }

  /** Formats the heading of a text report. It shows the variant and the stated settings only. */
  public List<String> lines() {
    List<String> parts = new ArrayList<>(List.of("Protocol " + protocol));
    variant().ifPresent(variant -> parts.add("variant " + variant));
    settings.forEach(
        (name, value) -> {
          if (stated.contains(name) && !name.equals(Setting.VARIANT.name())) {
            parts.add(name + " " + value);
          }
        });
    if (!without.isEmpty()) {
      parts.add("without " + Words.list(without, "and"));
    }
    if (!strict.isEmpty()) {
      parts.add("independence strict at " + Words.list(strict, "and"));
    }
    parts.add("seed " + seed);
    List<String> lines = new ArrayList<>(List.of(String.join(", ", parts) + "."));
    if (!options.isEmpty()) {
      lines.add("Options: " + String.join(" ", options));
    }
    if (!unjudged.isEmpty()) {
      lines.add("Not judged: " + Words.list(unjudged, "and") + ".");
    }
    return new Page().paragraph(lines).lines();
  }

  ObjectNode addTo(ObjectNode result) {
    ObjectNode json = result.putObject("about").put("protocol", protocol);
    variant().ifPresent(variant -> json.put("variant", variant));
    settings.forEach(json.putObject("settings")::put);
    without.forEach(json.putArray("without")::add);
    strict.forEach(json.putArray("strict")::add);
    options.forEach(json.put("seed", seed).putArray("options")::add);
    unjudged.forEach(result.putArray("not-judged")::add);
    return result;
  }

  private Optional<String> variant() {
    return Optional.ofNullable(settings.get(Setting.VARIANT.name())).map(Words::lower);
  }
}
