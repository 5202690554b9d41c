package hopcheck.tla;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tla2sany.semantic.ASTConstants;
import tla2sany.semantic.AtNode;
import tla2sany.semantic.ExprOrOpArgNode;
import tla2sany.semantic.FormalParamNode;
import tla2sany.semantic.LetInNode;
import tla2sany.semantic.NumeralNode;
import tla2sany.semantic.OpApplNode;
import tla2sany.semantic.OpArgNode;
import tla2sany.semantic.OpDefNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.StringNode;
import tla2sany.semantic.SymbolNode;
import tlc2.tool.BuiltInOPs;
import tlc2.tool.ToolGlobals;
import tlc2.tool.impl.Tool;
import tlc2.value.impl.OpValue;
import util.UniqueString;

/**
 * Finds all that a TLA+ definition reads of the state, through every definition that it uses. The
 * result may be more than it needs, and is never less: a construct that is not known to be safe is
 * refused.
 */
final class DefinitionInputs {
  /**
   * A variable that is read.
   *
   * @param parameter the position of p if only variable[p] is read, and otherwise {@link #WHOLE}
   */
  record Input(UniqueString variable, int parameter) {}

  static final int WHOLE = -1;

  /** TLC computes these modules' operators in Java, from their arguments alone. */
  private static final Set<String> PURE_MODULES =
      Set.of("Naturals", "Integers", "Sequences", "FiniteSets");

  private static final Set<String> PURE_OPERATORS = Set.of(":>", "@@", "TLCEval");

  private final Tool tool;
  private final Set<OpDefNode> global;
  private final Set<Input> inputs = new LinkedHashSet<>();
  private final Set<List<Object>> visited = new HashSet<>();
  private boolean refused;

  private DefinitionInputs(Tool tool) {
    this.tool = tool;
    this.global = new HashSet<>(List.of(tool.getRootModule().getOpDefs()));
  }

  /**
   * Empty unless the definition is known to depend on its arguments and the current state alone.
   */
  static Optional<List<Input>> of(OpDefNode definition, Tool tool) {
    Map<SymbolNode, Integer> positions = new HashMap<>();
    for (FormalParamNode parameter : definition.getParams()) {
      if (parameter.getArity() > 0) {
        return Optional.empty();
      }
      positions.put(parameter, positions.size());
    }
    DefinitionInputs walk = new DefinitionInputs(tool);
    walk.expression(definition.getBody(), positions);
    Set<Input> all = Set.copyOf(walk.inputs);
    walk.inputs.removeIf(
        i -> i.parameter() != WHOLE && all.contains(new Input(i.variable(), WHOLE)));
    return walk.refused ? Optional.empty() : Optional.of(List.copyOf(walk.inputs));
  }

  /**
   * Walks an expression. The map gives each name that stands for a parameter of the cached
   * definition that parameter's position.
   */
  private void expression(SemanticNode node, Map<SymbolNode, Integer> parameters) {
    if (node instanceof OpApplNode application) {
      application(application, parameters);
    } else if (node instanceof LetInNode let) {
      for (OpDefNode local : let.getLets()) {
        expression(local.getBody(), parameters);
      }
      expression(let.getBody(), parameters);
    } else if (node instanceof OpArgNode argument) {
      if (argument.getOp() instanceof OpDefNode lambda && lambda.getName().equals("LAMBDA")) {
        expression(lambda.getBody(), parameters);
      } else {
        use(argument.getOp(), new ExprOrOpArgNode[0], parameters);
      }
    } else if (!(node instanceof NumeralNode
        || node instanceof StringNode
        || node instanceof AtNode)) {
      refused = true;
    }
  }

  private void application(OpApplNode node, Map<SymbolNode, Integer> parameters) {
    int builtIn = BuiltInOPs.getOpCode(node.getOperator().getName());
    ExprOrOpArgNode[] arguments = node.getArgs();
    if (BuiltInOPs.isAction(builtIn)
        || BuiltInOPs.isTemporal(builtIn)
        || builtIn == ToolGlobals.OPCODE_enabled) {
      refused = true;
    } else if (builtIn == ToolGlobals.OPCODE_fa
        && arguments[0] instanceof OpApplNode function
        && isVariable(function.getOperator())
        && position(arguments[1], parameters) != WHOLE) {
      inputs.add(new Input(function.getOperator().getName(), position(arguments[1], parameters)));
      return;
    } else if (builtIn == 0) {
      use(node.getOperator(), arguments, parameters);
    }
    for (SemanticNode bound : node.getBdedQuantBounds()) {
      expression(bound, parameters);
    }
    for (SemanticNode argument : arguments) {
      // The OTHER of a CASE has no condition.
      if (argument != null) {
        expression(argument, parameters);
      }
    }
  }

  /** Follows a name to what TLC takes it for, which the configuration can have replaced. */
  private void use(SymbolNode name, ExprOrOpArgNode[] arguments, Map<SymbolNode, Integer> outer) {
    Object meaning = tool.lookup(name);
    if (isVariable(name)) {
      inputs.add(new Input(name.getName(), WHOLE));
    } else if (meaning instanceof OpValue) {
      if (!PURE_MODULES.contains(name.getLocation().source())
          && !PURE_OPERATORS.contains(name.getName().toString())) {
        refused = true;
      }
    } else if (meaning instanceof OpDefNode definition && definition.getBody() != null) {
      // A definition in a LET also sees the enclosing parameters. Its body is walked at the LET
      // too.
      Map<SymbolNode, Integer> inner =
          new HashMap<>(global.contains(definition) ? Map.of() : outer);
      for (int i = 0; i < arguments.length; i++) {
        inner.put(definition.getParams()[i], position(arguments[i], outer));
      }
      if (visited.add(List.of(definition, inner))) {
        expression(definition.getBody(), inner);
      }
    } else if (meaning instanceof SymbolNode other
        && other.getKind() != ASTConstants.FormalParamKind
        && other.getKind() != ASTConstants.BuiltInKind) {
      refused = true;
    }
  }

  private static int position(SemanticNode node, Map<SymbolNode, Integer> parameters) {
    return node instanceof OpApplNode name
        ? parameters.getOrDefault(name.getOperator(), WHOLE)
        : WHOLE;
  }

  private static boolean isVariable(SymbolNode name) {
    return name.getKind() == ASTConstants.VariableDeclKind;
  }
}
