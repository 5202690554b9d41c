package hopcheck.scenario;

import hopcheck.harness.Settings;
import hopcheck.harness.Vocabulary;
import hopcheck.scenario.grammar.HopParser.ExpectContext;
import hopcheck.scenario.grammar.HopParser.FieldContext;
import hopcheck.scenario.grammar.HopParser.StepsContext;
import hopcheck.scenario.grammar.HopParser.VerdictContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Opens the scenarios and saved attacks that earlier releases wrote, with the meaning they had. */
public final class ScenarioMigration {
  /** The field by which format 1 named the one path that a reply had come by. Traces had it too. */
  public static final String PATH = "path";

  private static final Set<String> HAD_PATH = Set.of("dv-srp", "aodv", "s-aodv", "aran");
  private static final String HAD_EPSILON_OF_ONE = "srp-qos";
  private static final String EPSILON = "epsilon";

  private final Scope scope;
  private boolean droppedPath;

  ScenarioMigration(Scope scope) {
    this.scope = scope;
  }

  public static boolean hadPath(Vocabulary protocol) {
    return HAD_PATH.contains(protocol.name());
  }

  /**
   * A saved attack as an earlier release would have printed it, which left a default epsilon out.
   */
  public static Scenario withoutDefaults(Scenario saved) {
    SortedMap<String, String> stated = new TreeMap<>(saved.settings().stated());
    stated.remove(EPSILON);
    return saved.with(new Settings(stated, saved.settings().without()));
  }

  /**
   * The settings of a file in the form that --attack writes: steps, and only violations to expect.
   * Today such a file states each default that depends on the links. A file that does not is from a
   * release with fixed defaults, so it gets those.
   */
  Optional<Settings> ofSavedAttack(Settings settings) {
    List<ExpectContext> expected = scope.all(ExpectContext.class);
    if (scope.all(StepsContext.class).isEmpty()
        || expected.isEmpty()
        || !expected.stream()
            .allMatch(e -> e.expectation() instanceof VerdictContext v && v.HOLDS() == null)) {
      return Optional.empty();
    }
    SortedMap<String, String> stated = new TreeMap<>(settings.stated());
    if (scope.vocabulary().name().equals(HAD_EPSILON_OF_ONE)) {
      stated.putIfAbsent(EPSILON, "1");
    }
    return Optional.of(new Settings(stated, settings.without()));
  }

  /** The edits of a routing packet, without any edit of 'path', which no longer has a meaning. */
  List<FieldContext> withoutPath(List<FieldContext> edits) {
    List<FieldContext> kept = new ArrayList<>(edits);
    droppedPath |=
        hadPath(scope.vocabulary())
            && kept.removeIf(edit -> edit.word().getText().equalsIgnoreCase(PATH));
    return kept;
  }

  List<String> notes() {
    return droppedPath
        ? List.of(
            "'path' changes nothing: a reply is judged by every path that its bytes could have come by")
        : List.of();
  }
}
