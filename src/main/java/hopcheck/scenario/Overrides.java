package hopcheck.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** What the command line changes in a scenario. */
public record Overrides(Map<String, String> set, List<String> without, OptionalLong seed) {
  public static final Overrides NONE = new Overrides(Map.of(), List.of(), OptionalLong.empty());

  /** These overrides as the options of a command line. */
  public List<String> options() {
    List<String> options = new ArrayList<>();
    set.forEach((name, value) -> options.add("--set " + name + "=" + value));
    without.forEach(check -> options.add("--without " + check));
    seed.ifPresent(number -> options.add("--seed " + number));
    return options;
  }
}
