package hopcheck.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** A JSON object from a file, which remembers where each item of its top-level lists stands. */
public final class JsonInput {
  private static final JsonMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(Source.DEEPEST).build())
                  .build())
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          // Python writes NaN for a missing number.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private final Source source;
  private final ObjectNode root = MAPPER.createObjectNode();
  private final IdentityHashMap<JsonNode, Place> places = new IdentityHashMap<>();

  /** Takes an item of a top-level list. */
  public interface Items {
    void take(String list, JsonNode item, Place place);
  }

  private final Items items;

  public JsonInput(Source source) {
    this(source, null);
  }

  /**
   * Streams the items of the top-level lists to {@code taker}. The root's lists then stay empty,
   * which saves memory.
   */
  public JsonInput(Source source, @Nullable Items taker) {
    this.source = source;
    this.items = taker == null ? this::keep : taker;
    try (JsonParser json = MAPPER.createParser(source.text())) {
      read(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public JsonNode root() {
    return root;
  }

  public Place place(JsonNode item) {
    return places.getOrDefault(item, source.at(1, 1));
  }

  private void read(JsonParser json) throws IOException {
    try {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw at(json.currentTokenLocation()).error("expected a JSON object", "");
      }
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String name = json.currentName();
        if (root.has(name)) {
          throw at(json.currentTokenLocation()).error("'" + name + "' is given twice", "");
        }
        if (json.nextToken() == JsonToken.START_ARRAY) {
          root.putArray(name);
          while (json.nextToken() != JsonToken.END_ARRAY) {
            Place place = at(json.currentTokenLocation());
            items.take(name, MAPPER.readTree(json), place);
          }
        } else {
          Place place = at(json.currentTokenLocation());
          root.set(name, MAPPER.readTree(json));
          places.put(root.get(name), place);
        }
      }
      if (json.nextToken() != null) {
        throw at(json.currentTokenLocation()).error("text after the end of the JSON object", "");
      }
    } catch (JsonProcessingException e) {
      String reason =
          e.getOriginalMessage().replaceFirst("(?s) \\((start marker|for |from ).*", "");
      throw at(json.currentLocation())
          .syntaxError(
              reason.contains("nesting depth")
                  ? "lists and objects are nested more than " + Source.DEEPEST + " deep"
                  : "not valid JSON: " + reason);
    } catch (NumberFormatException e) {
      throw at(json.currentLocation()).error("this number is out of range", "");
    }
  }

  private void keep(String list, JsonNode item, Place place) {
    root.withArrayProperty(list).add(item);
    places.put(item, place);
  }

  private Place at(JsonLocation location) {
    return source.at(location.getLineNr(), location.getColumnNr());
  }
}
