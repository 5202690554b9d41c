package hopcheck.module;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tla2sany.semantic.AtNode;
import tla2sany.semantic.LetInNode;
import tla2sany.semantic.NumeralNode;
import tla2sany.semantic.OpApplNode;
import tla2sany.semantic.OpArgNode;
import tla2sany.semantic.OpDeclNode;
import tla2sany.semantic.OpDefNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.StringNode;
import tla2sany.semantic.SymbolNode;

/** Walks the definitions that a protocol uses, and refuses TLA+ that the evaluator lacks. */
final class Constructs {
  private static final String PURE =
      "a node is a function of its memory and one packet, and Remembering adds to that memory";
  private static final String BOUNDED = "give it a finite set, as in \\E x \\in memory : ...";

  /** For each construct that people try, what to call it and what to write instead. */
  private static final Map<String, Map.Entry<String, String>> REFUSED =
      Map.ofEntries(
          Map.entry("'", Map.entry("a prime", PURE)),
          Map.entry("UNCHANGED", Map.entry("UNCHANGED", PURE)),
          Map.entry("$UnboundedForall", Map.entry("\\A with no set", BOUNDED)),
          Map.entry("$UnboundedExists", Map.entry("\\E with no set", BOUNDED)),
          Map.entry("$UnboundedChoose", Map.entry("CHOOSE with no set", BOUNDED)),
          Map.entry(
              "$SetOfFcns",
              Map.entry(
                  "a set of functions", "a type is Name, Int, Term or a Seq of one of those")),
          Map.entry(
              "SUBSET",
              Map.entry("SUBSET", "keep a set as one fact for each member, or as a sequence")),
          Map.entry(
              "STRING",
              Map.entry(
                  "STRING",
                  "a field holds no string. Use an Int, or another kind of packet or fact")),
          Map.entry(
              "^",
              Map.entry(
                  "a power", "only linear arithmetic can be searched, so multiply by a constant")),
          Map.entry("@@", Map.entry("@@", "write the record out, or change one with EXCEPT")),
          Map.entry(":>", Map.entry(":>", "write a record, or a function [x \\in S |-> ...]")));

  /** Every string that the module's definitions mention. */
  final Set<String> strings = new LinkedHashSet<>();

  /** The strings that are passed to Fails or On. {@code reasons} has those passed to Reject. */
  final Set<String> checks = new LinkedHashSet<>();

  final Set<String> reasons = new LinkedHashSet<>();

  /** Every integer in the definitions. {@code counts} says whether they use Cardinality. */
  final Set<Long> integers = new HashSet<>();

  boolean counts;

  private final Set<SymbolNode> visited = new HashSet<>();

  void visit(SymbolNode name) {
    String text = name.getName().toString();
    counts |= text.equals("Cardinality");
    if (name instanceof OpDeclNode && ModuleFiles.userLocation(name) != null) {
      throw new ModuleError(
          text + " is a constant or a variable of the module's own",
          "put a constant in Settings, and state in Facts");
    } else if (ModuleFiles.isBuiltIn(name)) {
      if (!Operators.BY_NAME.containsKey(text) && !Evaluator.CONSTRUCTS.contains(text)) {
        Map.Entry<String, String> words =
            REFUSED.getOrDefault(
                text, Map.entry(text, "docs/modules.md lists what a module may use"));
        throw new ModuleError("a protocol's module cannot use " + words.getKey(), words.getValue());
      }
    } else if (name instanceof OpDefNode definition && visited.add(name)) {
      visit(definition.getBody());
    }
  }

  private void visit(@Nullable SemanticNode node) {
    if (node == null) {
      return;
    }
    try {
      if (node instanceof OpApplNode application) {
        visit(application);
      } else if (node instanceof LetInNode let) {
        visit(let.getBody());
      } else if (node instanceof OpArgNode operator) {
        if (Evaluator.CONSTRUCTS.contains(operator.getName().toString())) {
          throw new ModuleError(
              "this operator cannot be passed on as it is", "wrap it in a LAMBDA");
        }
        visit(operator.getOp());
      } else if (node instanceof StringNode string) {
        note(string.getRep().toString());
      } else if (node instanceof NumeralNode number && number.useVal()) {
        integers.add((long) number.val());
      } else if (!(node instanceof AtNode)) {
        throw new ModuleError(
            "a protocol's module cannot use a decimal, an integer past 32 bits, a label or an INSTANCE",
            "use small integers, and EXTENDS");
      }
    } catch (ModuleError e) {
      throw e.at(ModuleFiles.userLocation(node));
    }
  }

  private void visit(OpApplNode node) {
    String name = node.getOperator().getName().toString();
    visit(node.getOperator());
    boolean function = name.matches("\\$.*Fcn(Constructor|Spec)");
    if (function
        && (node.getBdedQuantBounds().length > 1
            || (node.getBdedQuantSymbolLists()[0].length > 1 && !node.isBdedQuantATuple()[0]))) {
      throw new ModuleError(
          "this function has several arguments", "define an operator, as in F(x, y) == ...");
    }
    if (node.getArgs().length > 0 && node.getArgs()[0] instanceof StringNode first) {
      if (name.equals("Fails") || name.equals("On")) {
        checks.add(first.getRep().toString());
      } else if (name.equals("Reject")) {
        reasons.add(first.getRep().toString());
      }
    }
    Stream.ofNullable(node.getBdedQuantBounds()).flatMap(Stream::of).forEach(this::visit);
    Stream.of(node.getArgs()).forEach(this::visit);
  }

  private void note(String string) {
    if (!string.matches("[\\w .-]*")) {
      throw new ModuleError("a string has only letters, digits, spaces and the signs . - _", "");
    }
    strings.add(string);
  }
}
