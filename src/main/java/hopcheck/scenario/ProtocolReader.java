package hopcheck.scenario;

import hopcheck.harness.Deployment;
import hopcheck.harness.Protocol;
import hopcheck.harness.ProtocolPair;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.modular.ModuleProtocol;
import hopcheck.scenario.grammar.HopParser.FieldContext;
import hopcheck.scenario.grammar.HopParser.ProtocolContext;
import hopcheck.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the protocol statement, and applies the command line's settings to it. */
final class ProtocolReader {
  private static final String WITHOUT = "without";

  private final Scope scope;
  private final Path folder;
  private final Map<Protocol, ProtocolContext> places = new LinkedHashMap<>();
  private Settings settings = Settings.DEFAULT;

  ProtocolReader(Scope scope, Path folder) {
    this.scope = scope;
    this.folder = folder;
  }

  Settings settings() {
    return settings;
  }

  /** Reads one routing protocol, one that watches the data, or one of each. */
  Optional<Protocol> read(List<ProtocolContext> statements, List<Protocol> protocols) {
    List<String> names = protocols.stream().map(protocol -> protocol.vocabulary().name()).toList();
    SortedMap<Boolean, Protocol> chosen = new TreeMap<>();
    scope.each(
        statements,
        statement -> {
          Protocol protocol =
              statement.file != null
                  ? scope.read(statement.file, file -> new ModuleProtocol(folder.resolve(file)))
                  : protocols.get(
                      names.indexOf(
                          scope.read(
                              statement.name, name -> Words.choose("protocol", name, names))));
          scope.require(
              chosen.putIfAbsent(protocol.routing().isEmpty(), protocol) == null,
              statement,
              "a second protocol",
              "keep one");
          places.put(protocol, statement);
          scope.use(protocol);
          if (statement.fields() != null) {
            scope.each(statement.fields().field(), this::field);
          }
        });
    Optional<Protocol> all =
        chosen.values().stream()
            .reduce(
                (routing, other) -> new ProtocolPair(routing, other.dataMonitor().orElseThrow()));
    if (all.isPresent()) {
      scope.use(all.get());
      Overrides overrides = scope.overrides();
      overrides
          .set()
          .forEach((name, value) -> scope.option("--set " + name, () -> override(name, value)));
      overrides
          .without()
          .forEach(check -> scope.option("--without", () -> switchOff(check(check))));
      scope.each(
          statements.subList(0, 1),
          first ->
              scope.require(
                  all.get().parts().size() > 1 || !settings.states(Setting.DISTRUST),
                  first,
                  "no protocol here raises distrust",
                  "add a second one that does"));
      Protocol both = all.get();
      both.dataMonitor()
          .map(places::get)
          .ifPresent(line -> scope.each(List.of(line), one -> checkMonitor(both, one)));
    }
    return all;
  }

  private void checkMonitor(Protocol both, ProtocolContext statement) {
    scope.require(
        settings.get(Setting.MONITORING) || both.routing().isPresent(),
        statement,
        "with 'monitoring off' this scenario has no protocol",
        "add a routing protocol");
    scope.require(
        !settings.states(Setting.AVOID) || settings.get(Setting.REPAIR),
        statement,
        "'avoid' needs a source that looks for another route",
        both.keepsTables()
            ? "for this routing protocol, use its setting 'distrust'"
            : "add 'repair on' to the routing protocol's block");
  }

  /**
   * Sets each protocol up, with any fault at its own line. Returns the routing, or else the only
   * protocol.
   */
  Optional<Deployment> deploy(long seed, Topology topology, ScenarioMigration migration) {
    settings =
        migration
            .ofSavedAttack(settings)
            .orElseGet(() -> scope.protocol().withDefaults(settings, topology.extremes()));
    List<Deployment> parts = new ArrayList<>();
    for (Protocol part : scope.protocol().parts()) {
      scope.each(
          List.of(Objects.requireNonNull(places.get(part))),
          statement -> parts.add(part.deploy(settings.of(part), scope.network(), seed)));
    }
    return scope.faultless() ? Optional.of(parts.get(0)) : Optional.empty();
  }

  private void field(FieldContext field) {
    String name =
        meansAccounts(field.word().getText())
            ? Setting.ACCOUNTS.name()
            : scope.choose("setting", field.word(), settingNames(List.of(WITHOUT)));
    PacketReader.requirePlain(scope, field);
    scope.require(!field.value().isEmpty(), field, "'" + name + "' needs a value", "");
    if (name.equals(WITHOUT)) {
      scope.each(field.value(), value -> switchOff(scope.read(value, this::check)));
      return;
    }
    scope.require(!settings.stated().containsKey(name), field, "'" + name + "' is set twice", "");
    String value = field.value().stream().map(scope::text).collect(Collectors.joining(" "));
    settings = scope.at(field.value(0), () -> with(name, value));
  }

  private boolean meansAccounts(String word) {
    List<String> names = settingNames(List.of());
    return Words.lower(word).equals(Setting.VARIANT.name())
        && !names.contains(Setting.VARIANT.name())
        && names.contains(Setting.ACCOUNTS.name());
  }

  private void override(String name, String value) {
    if (meansAccounts(name) && !scope.variableNames().contains(name)) {
      settings = settings.with(Setting.ACCOUNTS, value);
    } else if (!scope.variableNames().contains(name) && !name.equals(Adversary.INDEPENDENCE)) {
      if (!settingNames(List.of()).contains(Words.lower(name))) {
        throw Words.unknown("variable or setting", name, settingNames(scope.variableNames()));
      }
      settings = with(Words.lower(name), value);
    }
  }

  private Settings with(String name, String value) {
    int index = settingNames(List.of()).indexOf(name);
    return settings.with(scope.vocabulary().settings().get(index), value);
  }

  private String check(String name) {
    return Words.choose("check", name, scope.vocabulary().checks());
  }

  private void switchOff(String check) {
    settings = settings.switchingOff(List.of(check));
  }

  private List<String> settingNames(Collection<String> others) {
    return Stream.concat(scope.vocabulary().settings().stream().map(Setting::name), others.stream())
        .toList();
  }
}
