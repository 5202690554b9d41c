package hopcheck.module;

import hopcheck.text.BadInput;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tla2sany.semantic.ModuleNode;
import tla2sany.semantic.OpDefNode;

/**
 * A protocol's TLA+ module that has been parsed, and that keeps to the contract in
 * spec/Protocol.tla. It holds the module's declarations. {@link Evaluation} applies its operators.
 */
public final class ProtocolModule {
  /** The fields that every packet and fact has beside its kind. */
  public static final Map<String, Type> QUERY =
      Collections.unmodifiableMap(
          new TreeMap<>(Map.of("source", Type.NAME, "target", Type.NAME, "query", Type.INT)));

  /** The kind of fact that is a routing table's entry. Property route-tables judges these. */
  public static final String TABLE_ENTRY = "tableEntry";

  static final String START = "StartWith";
  static final String RECEIVE = "Receive";
  static final String WAKE = "Wake";
  static final String PROPERTIES = "Properties";
  static final String TRUE_METRIC = "TrueMetric";
  static final String OBSERVED = "Observed";
  static final String SCREENS = "AdversaryScreens";
  static final String REMEMBERS = "AdversaryRemembers";

  /** The definitions that a module needs. */
  private static final List<String> NEEDED =
      List.of("Packets", "Facts", "Receive(v, memory, sender, p)");

  /**
   * The optional definitions. These are added to a module that lacks them, for TLC and the
   * evaluator alike.
   */
  private static final List<String> DEFAULTS =
      List.of(
          "Settings == <<>>",
          "StartWith(memory, q) == Start(q)",
          "Wake(v, memory, q) == Nothing",
          "ConfidentialFields == {}",
          "ReplyInnocence == <<>>",
          "HasTrueMetric(r) == TRUE",
          "BelievedCost(r) == IF \"metric\" \\in DOMAIN r THEN r.metric ELSE 0",
          "PathCost(p) == FoldLeft(+, 0, [i \\in 1..(Len(p) - 1) |-> Metric(p[i], p[i + 1])])",
          "ReplyLineage(heard, p) == [same |-> SameQuery(heard, p), computable |-> TRUE, returned |-> TRUE]",
          "ReplyForgeable(v, p) == FALSE",
          "ReplyAnswers(heard, p) == SameQuery(heard, p)",
          "Properties(r) == <<>>",
          "TrueMetric(r) == IF \"metric\" \\notin DOMAIN r THEN Len(r.path) - 1 ELSE FoldLeft(+, 0, [i \\in 1..(Len(r.path) - 1) |-> Metric(r.path[i], r.path[i + 1])])",
          "Observed(v, memory) == %s",
          "AdversaryScreens(v, memory, sender, p) == Receive(v, memory, sender, p)",
          "AdversaryRemembers(v, p) == {}");

  /** A cache of parsed modules. A sweep reads its scenario for each run, and parsing is slow. */
  private static final Map<ModuleFiles, ProtocolModule> READ = new ConcurrentHashMap<>();

  private static final Map<String, ProtocolModule> BUILT_IN = new ConcurrentHashMap<>();

  private final ModuleFiles files;
  private final ModuleFiles completed;
  private ModuleNode tree;
  private final Constructs constructs = new Constructs();
  private final Map<String, SortedMap<String, Type>> packets;
  private final Map<String, SortedMap<String, Type>> facts;
  private final Map<String, Object> defaults = new TreeMap<>();
  private final Map<Map<String, Object>, Outline> outlines = new ConcurrentHashMap<>();

  /** Parses a module. If it breaks the contract, throws a {@code BadInput} that names the line. */
  public static ProtocolModule of(ModuleFiles files) {
    return READ.computeIfAbsent(files, ProtocolModule::new);
  }

  /** One of the modules in spec/protocols. It is cached, as each case of a family asks for it. */
  public static ProtocolModule builtIn(String name) {
    return BUILT_IN.computeIfAbsent(name, first -> of(ModuleFiles.builtIn(name)));
  }

  private ProtocolModule(ModuleFiles files) {
    this.files = files;
    this.tree = files.parse();
    try {
      if (tree.getOpDef("Remembering") == null) {
        throw new ModuleError(
            "this module does not extend Protocol", "write EXTENDS Protocol after its first line");
      }
      NEEDED.forEach(this::visit);
      visit(tree.getOpDef(START) == null ? "Start(q)" : START + "(memory, q)");
      packets = kinds("Packets");
      facts = kinds("Facts");
      Map<String, Type> entry = facts.get(TABLE_ENTRY);
      if (entry != null
          && !(Type.NAME.equals(entry.get("to"))
              && Type.NAME.equals(entry.get("next"))
              && entry.getOrDefault("hops", Type.INT).equals(Type.INT))) {
        throw new ModuleError(
                "a tableEntry has the names 'to' and 'next', and may have the integer 'hops'", "")
            .at(definition("Facts").getLocation());
      }
      String byKind =
          facts.keySet().stream()
              .map(kind -> "%s |-> {fact \\in memory : fact.kind = \"%1$s\"}".formatted(kind))
              .collect(Collectors.joining(", "));
      completed =
          files.adding(
              DEFAULTS.stream()
                  .filter(form -> tree.getOpDef(nameIn(form)) == null)
                  .map(
                      form ->
                          withOwnNames(
                              form.replace(
                                  "%s", facts.isEmpty() ? "[facts |-> {}]" : "[" + byKind + "]")))
                  .toList());
      tree = completed.parse();
      DEFAULTS.forEach(this::visit);
      declaration("Settings").forEach(this::addDefault);
    } catch (ModuleError e) {
      throw located(e, "");
    }
  }

  private static String nameIn(String form) {
    return form.replaceFirst("[( ].*", "");
  }

  /**
   * Adds an underscore to each parameter of a default definition. TLA+ lets no parameter have the
   * name of a definition, and the user's module may define any of these names.
   */
  private static String withOwnNames(String definition) {
    return definition.replaceAll(
        "(?<![\\w.\"])(v|memory|sender|heard|p|q|r|i|fact)\\b(?! \\|->)", "$1_");
  }

  private void visit(String form) {
    String heading = form.replaceFirst(" ==.*", "");
    OpDefNode definition = tree.getOpDef(nameIn(form));
    if (definition == null) {
      throw new ModuleError(
          "this module does not define " + heading, "docs/modules.md has an example");
    } else if (definition.getArity()
        != (heading.contains("(") ? heading.split(",", -1).length : 0)) {
      throw new ModuleError(
              "hopcheck takes this name for " + heading, "give it those arguments, or another name")
          .at(definition.getLocation());
    }
    constructs.visit(definition);
  }

  /** The fields of a definition that is a record. TLA+ writes one with no fields as << >>. */
  private Map<String, Val> declaration(String name) {
    return fieldsOf(
        new Evaluation(this, new Symbols(List.of()), new Outline.Anywhere(Map.of())).call(name),
        name);
  }

  Map<String, Val> fieldsOf(Val record, String definition) {
    if (record instanceof Val.Fields fields) {
      return fields.fields();
    } else if (record.equals(Val.of(List.of())) || record.equals(Sets.of(List.of()))) {
      return Map.of();
    }
    throw ModuleError.expected("a record, or << >> for none", record)
        .at(definition(definition).getLocation());
  }

  private Map<String, SortedMap<String, Type>> kinds(String name) {
    Map<String, SortedMap<String, Type>> kinds = new LinkedHashMap<>();
    declaration(name)
        .forEach(
            (kind, record) -> {
              SortedMap<String, Type> types = new TreeMap<>(QUERY);
              fieldsOf(record, name)
                  .forEach(
                      (field, type) -> {
                        if (field.equals("kind")
                            || !(type instanceof Val.Domain domain)
                            || !QUERY.getOrDefault(field, domain.type()).equals(domain.type())) {
                          throw new ModuleError(
                                  "field '%s' of a %s cannot have this type".formatted(field, kind),
                                  "a type is Name, Int, Term or a Seq of one of those. kind, source, target and query need no declaration")
                              .at(record.record().origin());
                        }
                        types.put(field, domain.type());
                      });
              kinds.put(kind, types);
            });
    return kinds;
  }

  private void addDefault(String name, Val value) {
    if (value.equals(Sets.of(List.of()))) {
      // A setting that is a set starts empty. Only a built-in protocol can fill it.
      defaults.put(name, Set.of());
      return;
    }
    if (!value.isString() && !(value instanceof Val.Known && value.isA(Type.INT))) {
      throw ModuleError.expected("a string or an integer as the default of " + name, value)
          .at(definition("Settings").getLocation());
    }
    defaults.put(name, ((Val.Known) value).value());
  }

  public ModuleFiles files() {
    return files;
  }

  /** For each kind of packet, the types of its fields. Those of its query are among them. */
  public Map<String, SortedMap<String, Type>> packets() {
    return packets;
  }

  public Map<String, SortedMap<String, Type>> facts() {
    return facts;
  }

  /** Each setting's default, a Long or a String. */
  public Map<String, Object> defaults() {
    return defaults;
  }

  /** Whether any packet or fact has a sequence. */
  public boolean hasLists() {
    return Stream.of(packets, facts)
        .flatMap(all -> all.values().stream())
        .flatMap(kind -> kind.values().stream())
        .anyMatch(Type::sequence);
  }

  /** The largest integer that the protocol's definitions mention. */
  public long largestInteger() {
    return constructs.integers.stream().reduce(1L, Math::max);
  }

  /** Every string that the protocol's definitions mention. */
  public List<String> strings() {
    return List.copyOf(constructs.strings);
  }

  /** What the module does with these settings. Refuses it if they lead to a fault in its types. */
  public Outline outline(Map<String, Object> setting) {
    try {
      return outlines.computeIfAbsent(setting, given -> Outline.of(this, constructs, given));
    } catch (ModuleError e) {
      throw located(e, "");
    }
  }

  /** The text of each module for TLC, with the optional definitions added. */
  public Map<String, String> texts() {
    return completed.texts();
  }

  OpDefNode definition(String name) {
    return Objects.requireNonNull(tree.getOpDef(name));
  }

  /** The error at its place in the user's file. The context says which packet has led to it. */
  public BadInput located(ModuleError error, String context) {
    return files.place(error.location).error(error.getMessage() + context, error.hint);
  }

  /** An error about a whole definition. */
  public BadInput error(String definition, String message, String hint) {
    return files.place(definition(definition).getLocation()).error(message, hint);
  }
}
