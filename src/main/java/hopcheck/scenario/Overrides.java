package hopcheck.scenario;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** What the command line changes in a scenario. */
public record Overrides(Map<String, String> set, List<String> without, OptionalLong seed) {
  public static final Overrides NONE = new Overrides(Map.of(), List.of(), OptionalLong.empty());
}
