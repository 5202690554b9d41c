package hopcheck.scenario;

import hopcheck.harness.Protocol;
import hopcheck.harness.Setting;
import hopcheck.harness.Vocabulary;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.RouteError;
import hopcheck.scenario.grammar.HopParser.LetContext;
import hopcheck.scenario.grammar.HopParser.StatementContext;
import hopcheck.scenario.grammar.HopParser.ValueContext;
import hopcheck.scenario.grammar.HopParser.ValuesContext;
import hopcheck.scenario.grammar.HopParser.WordContext;
import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import hopcheck.text.Place;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;

/** What all parts of the reader share: variables, node names, and the faults found so far. */
final class Scope {
  /** Abandons a statement that depends on something whose fault has been reported already. */
  static final class AlreadyReported extends RuntimeException {}

  private record Fault(int line, BadInput error) {}

  private static final int MOST_FAULTS = 20;
  private static final Pattern ESCAPE = Pattern.compile("\\\\([\\\\\"]|u\\p{XDigit}{4})");

  private final Source source;
  private final Overrides overrides;
  private final List<Fault> faults = new ArrayList<>();
  private final Map<String, String> variables = new HashMap<>();
  private final Map<String, WordContext> unusedVariables = new LinkedHashMap<>();
  private final Set<String> identities = new HashSet<>();
  private final List<StatementContext> statements;
  private final boolean wellFormed;
  private @Nullable Network network;
  private @Nullable Protocol protocol;

  Scope(Source source, Overrides overrides) {
    this.source = source;
    this.overrides = overrides;
    statements = new Syntax(source, (error, line) -> faults.add(new Fault(line, error))).parse();
    wellFormed = faults.isEmpty();
    each(LetContext.class, this::define);
  }

  Overrides overrides() {
    return overrides;
  }

  <T extends StatementContext> List<T> all(Class<T> type) {
    return statements.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** Returns the statements of any of these types, in the order of the file. */
  List<StatementContext> allOf(Class<?>... types) {
    return statements.stream().filter(s -> List.of(types).contains(s.getClass())).toList();
  }

  <T extends StatementContext> void each(Class<T> type, Consumer<T> action) {
    each(all(type), action);
  }

  /** Reads each item. A fault is recorded at its item, and reading goes on with the next. */
  <T extends ParserRuleContext> void each(List<T> items, Consumer<T> action) {
    for (T item : items) {
      try {
        action.accept(item);
      } catch (BadInput e) {
        faults.add(new Fault(item.start.getLine(), e));
      } catch (BadValue e) {
        faults.add(new Fault(item.start.getLine(), e.at(place(item))));
      } catch (AlreadyReported e) {
        // One message for one fault is enough.
      }
    }
  }

  /** Reads each item as {@link #each} does, and returns the results of those with no fault. */
  <T extends ParserRuleContext, R> List<R> map(List<T> items, Function<T, R> reader) {
    List<R> results = new ArrayList<>();
    each(items, item -> results.add(reader.apply(item)));
    return List.copyOf(results);
  }

  /** Reads something and ignores any fault, which a later reading will report. */
  <R> Optional<R> quietly(Supplier<R> reader) {
    try {
      return Optional.of(reader.get());
    } catch (BadInput | BadValue | AlreadyReported e) {
      return Optional.empty();
    }
  }

  /** Reads a statement that may stand only once. */
  <T extends StatementContext, R> Optional<R> once(
      String what, List<T> found, Function<T, R> reader) {
    return map(
            found,
            statement -> {
              require(statement.equals(found.get(0)), statement, "a second " + what, "keep one");
              return reader.apply(statement);
            })
        .stream()
        .findFirst();
  }

  void require(boolean condition, ParserRuleContext where, String message, String hint) {
    if (!condition) {
      throw place(where).error(message, hint);
    }
  }

  /** Reports that something is absent, unless it may be in a statement with a syntax error. */
  void missing(String message, String hint) {
    if (wellFormed) {
      faults.add(new Fault(Integer.MAX_VALUE, source.at(1, 1).error(message, hint)));
    }
  }

  /** Applies a command-line override, and records any fault under the option's name. */
  void option(String origin, Runnable action) {
    try {
      action.run();
    } catch (BadValue e) {
      faults.add(new Fault(0, e.in(source.name() + ": " + origin)));
    }
  }

  boolean faultless() {
    return faults.isEmpty();
  }

  void finish() {
    if (faultless()) {
      for (WordContext word : unusedVariables.values()) {
        String name = word.getText();
        BadInput unused = place(word).error("'" + name + "' is never used", "use it as $" + name);
        faults.add(new Fault(word.start.getLine(), unused));
      }
    }
    reportFaults();
  }

  void reportFaults() {
    if (!faultless()) {
      throw new BadInput(
          faults.stream()
              .sorted(Comparator.comparingInt(Fault::line))
              .limit(MOST_FAULTS)
              .map(Fault::error)
              .toList());
    }
  }

  Place place(ParserRuleContext where) {
    return Syntax.place(source, where.start);
  }

  Set<String> variableNames() {
    return variables.keySet();
  }

  String text(ValueContext value) {
    String text = value.getText();
    if (value.VARIABLE() != null) {
      return variable(value, text.substring(1));
    } else if (value.STRING() == null) {
      return text;
    }
    return ESCAPE
        .matcher(text.substring(1, text.length() - 1))
        .replaceAll(escape -> unescape(escape.group(1)));
  }

  <T> T read(ValueContext value, Function<String, T> parser) {
    return at(value, () -> parser.apply(text(value)));
  }

  String choose(String what, WordContext word, Collection<String> known) {
    return at(word, () -> Words.choose(what, word.getText(), known));
  }

  /** Runs a reader, and reports its {@link BadValue}, if any, at this part of the file. */
  <T> T at(ParserRuleContext where, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (BadValue e) {
      throw e.at(place(where));
    }
  }

  NodeId node(ValueContext value) {
    return read(value, name -> ifWellFormed(() -> network().find(name)));
  }

  /**
   * Reads the name of a node, of an adversary's identity, or of the non-existent node that
   * adversaries make up.
   */
  NodeId name(ValueContext value) {
    return isMadeUp(text(value)) ? new NodeId(text(value)) : node(value);
  }

  boolean isName(String text) {
    return isMadeUp(text) || network().knows(text);
  }

  /** Makes a further name of an adversary known. */
  NodeId addIdentity(ValueContext value) {
    require(
        !isName(text(value)),
        value,
        "this name is taken",
        "an identity is a new name. To use a node's, an adversary needs 'can spoof'");
    require(!text(value).isEmpty(), value, "an identity needs a name", "");
    identities.add(text(value));
    return new NodeId(text(value));
  }

  private boolean isMadeUp(String name) {
    return name.equals(network().stranger().text()) || identities.contains(name);
  }

  List<NodeId> nodes(@Nullable ValuesContext values) {
    return values == null ? List.of() : values.value().stream().map(this::node).toList();
  }

  PacketKind packet(WordContext word) {
    return at(word, () -> vocabulary().packet(word.getText()));
  }

  /** Reads a kind of packet where a route error will do too, if the protocol can repair routes. */
  PacketKind packetOrError(WordContext word) {
    return isError(word) ? RouteError.KIND : packet(word);
  }

  boolean isError(WordContext word) {
    return Words.lower(word.getText()).equals(RouteError.KIND.name())
        && vocabulary().settings().contains(Setting.REPAIR);
  }

  void use(Network chosen) {
    network = chosen;
  }

  void use(Protocol chosen) {
    protocol = chosen;
  }

  Network network() {
    return Optional.ofNullable(network).orElseThrow(AlreadyReported::new);
  }

  Vocabulary vocabulary() {
    return protocol().vocabulary();
  }

  Protocol protocol() {
    return Optional.ofNullable(protocol).orElseThrow(AlreadyReported::new);
  }

  /**
   * Looks a name up. After a syntax error a failure is not reported, as the broken statement may be
   * the one that defines the name.
   */
  private <T> T ifWellFormed(Supplier<T> lookUp) {
    try {
      return lookUp.get();
    } catch (BadValue e) {
      throw wellFormed ? e : new AlreadyReported();
    }
  }

  private void define(LetContext let) {
    String name = let.word().getText();
    require(!variables.containsKey(name), let.word(), "'" + name + "' is defined twice", "");
    variables.put(name, overrides.set().getOrDefault(name, text(let.value())));
    unusedVariables.put(name, let.word());
  }

  private String variable(ValueContext where, String name) {
    unusedVariables.remove(name);
    Supplier<String> lookUp =
        () ->
            Optional.ofNullable(variables.get(name))
                .orElseThrow(() -> Words.unknown("variable", name, variables.keySet()));
    return at(where, () -> ifWellFormed(lookUp));
  }

  private static String unescape(String escape) {
    return Matcher.quoteReplacement(
        escape.length() == 1
            ? escape
            : Character.toString(Integer.parseInt(escape.substring(1), 16)));
  }
}
