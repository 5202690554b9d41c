package hopcheck.modular;

import hopcheck.crypto.KeyDirectory;
import hopcheck.harness.Deployment;
import hopcheck.harness.Field;
import hopcheck.harness.Protocol;
import hopcheck.harness.Route;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.harness.Vocabulary;
import hopcheck.module.ModuleFiles;
import hopcheck.module.Outline;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Setup;
import hopcheck.module.Type;
import hopcheck.network.Network;
import hopcheck.node.PacketKind;
import hopcheck.node.RouteError;
import hopcheck.term.TermBytes;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The protocol that a scenario loads with 'protocol from "FILE.tla"'. The scenario's names for its
 * settings, checks, packets and fields are the module's, in lower case.
 */
public final class ModuleProtocol implements Protocol {
  /** Names that hopcheck reserves for every protocol, so that no module's setting may have one. */
  private static final List<String> TAKEN =
      List.of(
          "without",
          "independence",
          Setting.REPAIR.name(),
          Setting.DISTRUST.name(),
          Setting.AVOID.name(),
          Setting.MONITORING.name());

  private final Path file;
  private final ProtocolModule module;
  private final Map<String, Setting<Object>> settings = new LinkedHashMap<>();
  private final Vocabulary vocabulary;
  private final Optional<ServiceLoader.Provider<JavaNode>> javaNode;

  /** Reads the module. If it breaks the contract in spec/Protocol.tla, the error names the line. */
  public ModuleProtocol(Path file) {
    this.file = file.toAbsolutePath().normalize();
    this.module = ProtocolModule.of(ModuleFiles.read(file));
    this.javaNode = UsersNode.providerFor(module.files().name());
    requireOwn("Settings", module.defaults().keySet(), TAKEN);
    requireOwn(
        "Packets",
        module.packets().keySet(),
        List.of(PacketKind.DATA.name(), RouteError.KIND.name(), "edits"));
    module.defaults().entrySet().stream()
        .filter(one -> !(one.getValue() instanceof Set))
        .forEach(
            one -> settings.put(one.getKey(), setting(Words.lower(one.getKey()), one.getValue())));
    Outline outline = module.outline(module.defaults());
    List<Setting<?>> all = new ArrayList<>(settings.values());
    all.add(Setting.REPAIR);
    this.vocabulary =
        new Vocabulary(
            String.valueOf(file.getFileName()),
            all,
            lower(outline.checks()),
            lower(outline.guards()),
            properties(outline),
            module.packets().keySet().stream()
                .map(kind -> kind(kind, outline))
                .sorted(Comparator.comparing(kind -> !kind.broadcast()))
                .toList(),
            fields());
  }

  private void requireOwn(String definition, Collection<String> names, List<String> taken) {
    List<String> lower = lower(names);
    if (lower.size() < names.size() || lower.stream().anyMatch(taken::contains)) {
      throw module.error(
          definition,
          "two of these names differ only in their case, or one is taken",
          "these are hopcheck's: " + Words.list(taken, "and"));
    }
  }

  private static List<String> lower(Collection<String> words) {
    return words.stream().map(Words::lower).distinct().toList();
  }

  /**
   * A setting of the module. A string value must be one that the module mentions, as any other is a
   * mistake that would go unnoticed.
   */
  private Setting<Object> setting(String name, Object fallback) {
    List<String> strings = module.strings();
    return new Setting<>(
        name,
        fallback.toString(),
        text ->
            fallback instanceof Long
                ? (Object) Dimension.whole(text, -Integer.MAX_VALUE, Integer.MAX_VALUE)
                : strings.stream()
                    .filter(text::equals)
                    .findFirst()
                    .or(() -> strings.stream().filter(text::equalsIgnoreCase).findFirst())
                    .orElseThrow(
                        () ->
                            new BadValue(
                                "the module never mentions the " + name + " '" + text + "'",
                                Words.suggestion(text, strings).orElse(""))));
  }

  private static PacketKind kind(String name, Outline outline) {
    boolean broadcast =
        outline.broadcast().getOrDefault(name, !name.equalsIgnoreCase(PacketKind.REPLY.name()));
    PacketKind words =
        Vocabulary.DISCOVERY.stream()
            .filter(usual -> usual.name().equalsIgnoreCase(name))
            .findFirst()
            .orElse(
                new PacketKind(
                    name, name, Words.lower(Words.count(2, name).substring(2)), broadcast));
    return new PacketKind(name, words.noun(), words.limit(), broadcast);
  }

  /**
   * The packets' fields, for scripts. A script refers to a field by name alone, so each name must
   * have one base type in all packets and facts.
   */
  private List<Field> fields() {
    Map<String, Type> types = new TreeMap<>();
    Map<String, Field> fields = new LinkedHashMap<>();
    Field.QUERY.forEach(field -> fields.put(field.name(), field));
    Stream.of(module.packets(), module.facts())
        .flatMap(kinds -> kinds.values().stream())
        .flatMap(kind -> kind.entrySet().stream())
        .forEach(
            field ->
                types.merge(
                    field.getKey(),
                    field.getValue(),
                    (one, other) -> {
                      if (one.base() != other.base()) {
                        throw module.error(
                            "Packets",
                            "field '%s' is declared as %s and as %s"
                                .formatted(field.getKey(), one, other),
                            "give the two different names");
                      }
                      return one.sequence() ? one : other;
                    }));
    requireOwn("Packets", types.keySet(), List.of());
    types.forEach(
        (name, type) -> {
          if (module.packets().values().stream().anyMatch(kind -> kind.containsKey(name))) {
            fields.putIfAbsent(
                name,
                new Field(
                    Words.lower(name),
                    name,
                    switch (type.base()) {
                      case NAME -> type.sequence() ? Field.Form.NODES : Field.Form.NODE;
                      case INT -> type.sequence() ? Field.Form.QUANTITIES : Field.Form.QUANTITY;
                      case TERM -> Field.Form.CREDENTIAL;
                    }));
          }
        });
    return List.copyOf(fields.values());
  }

  private List<String> properties(Outline outline) {
    return lower(
        Stream.concat(
                Route.JUDGED_BY_THE_ENGINE.stream()
                    .filter(
                        name ->
                            switch (name) {
                              case Route.TABLES ->
                                  module.facts().containsKey(ProtocolModule.TABLE_ENTRY);
                              case Route.LENGTH ->
                                  outline.tracesReplies() && outline.routeFields().contains("hops");
                              default -> outline.listsPath() || outline.tracesReplies();
                            }),
                outline.properties().stream())
            .toList());
  }

  @Override
  public Vocabulary vocabulary() {
    return vocabulary;
  }

  Optional<ServiceLoader.Provider<JavaNode>> javaNode() {
    return javaNode;
  }

  @Override
  public List<Path> files() {
    return module.files().sources().keySet().stream()
        .map(name -> name.equals(ModuleFiles.ROOT) ? file : file.resolveSibling(name + ".tla"))
        .toList();
  }

  @Override
  public boolean screens() {
    return true;
  }

  @Override
  public int runCost() {
    return 5;
  }

  @Override
  public Deployment deploy(Settings stated, Network network, long seed) {
    Map<String, Object> values = new TreeMap<>(module.defaults());
    settings.forEach((name, setting) -> values.put(name, stated.get(setting)));
    Setup setup = new Setup(module, values, check -> stated.without().contains(check), network);
    Outline outline = setup.outline();
    if (!properties(outline).equals(vocabulary.properties())
        || vocabulary.packets().stream()
            .anyMatch(
                kind ->
                    outline.broadcast().getOrDefault(kind.name(), kind.broadcast())
                        != kind.broadcast())) {
      throw new BadValue(
          "with these settings the module has other properties, or broadcasts other packets, than by default",
          "make those the same for all settings");
    }

    if (outline.hasTimers() && javaNode.isPresent()) {
      throw new BadValue(
          "a Java node cannot set timers, and this module does",
          "take the node off the class path");
    }
    KeyDirectory keys = new KeyDirectory(seed);
    keys.shareVerifications();
    return new ModuleDeployment(
        this,
        setup,
        keys,
        new TermBytes(seed),
        new ModuleSchema(module, vocabulary.fields(), network));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ModuleProtocol protocol
        && file.equals(protocol.file)
        && module.texts().equals(protocol.module.texts());
  }

  @Override
  public int hashCode() {
    return file.hashCode();
  }
}
