package hopcheck.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.harness.Protocol;
import hopcheck.harness.Setting;
import hopcheck.harness.Vocabulary;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Figure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Lists a protocol's settings, checks, properties and figures, for the 'protocols' command. */
public final class Catalogue {
  private Catalogue() {}

  public static Report of(Protocol protocol) {
    Vocabulary words = protocol.vocabulary();
    Map<String, List<String>> lists = new LinkedHashMap<>();
    lists.put("checks", words.checks());
    lists.put("guards", words.guards());
    lists.put("properties", words.properties());
    lists.put("packets", words.packets().stream().map(PacketKind::name).toList());
    lists.put("fields", words.fieldNames());
    lists.put("figures", Figure.all(protocol).stream().map(Figure::name).toList());
    return new Report(() -> text(words, lists), () -> json(words, lists));
  }

  private static List<String> text(Vocabulary words, Map<String, List<String>> lists) {
    Map<String, String> settings = new LinkedHashMap<>();
    for (Setting<?> setting : words.settings()) {
      List<String> choices = setting.choices();
      settings.put(
          setting.name(), choices.isEmpty() ? setting.fallback() : String.join(" | ", choices));
    }
    Page page =
        new Page()
            .paragraph(List.of("protocol " + words.name()))
            .section(
                "Settings, the default first:",
                Page.table(settings, name -> name, (name, values) -> values));
    lists.forEach(
        (name, items) ->
            page.section(
                Character.toUpperCase(name.charAt(0))
                    + name.substring(1)
                    + (name.equals("guards") ? ", which cannot be switched off:" : ":"),
                wrapped(String.join(", ", items))));
    return page.lines();
  }

  private static List<String> wrapped(String text) {
    return Pattern.compile("\\S.{0,76}(?=\\s|$)")
        .matcher(text)
        .results()
        .map(line -> line.group())
        .toList();
  }

  private static ObjectNode json(Vocabulary words, Map<String, List<String>> lists) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("protocol", words.name());
    ObjectNode settings = json.putObject("settings");
    for (Setting<?> setting : words.settings()) {
      ObjectNode entry = settings.putObject(setting.name()).put("default", setting.fallback());
      setting.choices().forEach(entry.putArray("choices")::add);
    }
    lists.forEach((name, items) -> items.forEach(json.putArray(name)::add));
    return json;
  }
}
