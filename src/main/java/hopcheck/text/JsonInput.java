package hopcheck.text;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.IdentityHashMap;

/** A JSON object from a file, which remembers where each item of its top-level lists stands. */
public final class JsonInput {
  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          // Python writes NaN for a missing number.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private final Source source;
  private final ObjectNode root = MAPPER.createObjectNode();
  private final IdentityHashMap<JsonNode, Place> places = new IdentityHashMap<>();

  public JsonInput(Source source) {
    this.source = source;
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
          ArrayNode items = root.putArray(name);
          while (json.nextToken() != JsonToken.END_ARRAY) {
            items.add(placed(json));
          }
        } else {
          root.set(name, placed(json));
        }
      }
      if (json.nextToken() != null) {
        throw at(json.currentTokenLocation()).error("text after the end of the JSON object", "");
      }
    } catch (JsonProcessingException e) {
      String reason =
          e.getOriginalMessage().replaceFirst("(?s) \\((start marker|for |from ).*", "");
      throw at(json.currentLocation()).error("not valid JSON: " + reason, "");
    } catch (NumberFormatException e) {
      throw at(json.currentLocation()).error("this number is out of range", "");
    }
  }

  private JsonNode placed(JsonParser json) throws IOException {
    Place place = at(json.currentTokenLocation());
    JsonNode item = MAPPER.readTree(json);
    places.put(item, place);
    return item;
  }

  private Place at(JsonLocation location) {
    return source.at(location.getLineNr(), location.getColumnNr());
  }
}
