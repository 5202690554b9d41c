package hopcheck.scenario;

import hopcheck.network.file.SizeCheck;
import hopcheck.scenario.grammar.HopLexer;
import hopcheck.scenario.grammar.HopParser;
import hopcheck.scenario.grammar.HopParser.ScenarioContext;
import hopcheck.scenario.grammar.HopParser.StatementContext;
import hopcheck.text.BadInput;
import hopcheck.text.Place;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/**
 * Parses a scenario. On a syntax error it explains the fault, takes the statement out and starts
 * again, so that one fault gives one message and the rest of the file is still read.
 */
final class Syntax {
  private static final int MOST_ERRORS = 20;

  /** The parser and the evaluator recurse, so more operators than this could overflow the stack. */
  private static final int MOST_OPERATORS = 200;

  private static final Set<String> OPERATORS =
      Set.of(
          "(",
          "+",
          "-",
          "*",
          "/",
          "%",
          "=",
          "!=",
          "<",
          "<=",
          ">",
          ">=",
          "contains",
          "not",
          "and",
          "or");
  private static final String TYPOGRAPHY = "\u2013\u2014\u2212\u2192\u2018\u2019\u201D\u00AB\u00BB";
  private static final List<Integer> KEYWORDS = types(type -> literal(type).matches("\\w+"));
  private static final List<Integer> SYMBOLS = types(type -> literal(type).matches("\\W+"));

  private final Source source;
  private final ObjIntConsumer<BadInput> report;

  /** Each syntax error goes to the report, with its line number. */
  Syntax(Source source, ObjIntConsumer<BadInput> report) {
    this.source = source;
    this.report = report;
  }

  static List<Token> tokens(String text) {
    return new ArrayList<>(new HopLexer(CharStreams.fromString(text)).getAllTokens());
  }

  static Place place(Source source, Token token) {
    int length = token.getStopIndex() - token.getStartIndex() + 1;
    return new Place(source, token.getLine(), token.getCharPositionInLine() + 1, length);
  }

  /** Returns the statements that have no syntax error. */
  List<StatementContext> parse() {
    if (source.text().length() > SizeCheck.SAFE_LENGTH) {
      countNodesAndLinks();
    }
    List<Token> tokens = tokens(source.text() + "\n");
    if (!expressionsFit(tokens)) {
      return List.of();
    }
    for (int errors = 0; errors < MOST_ERRORS; errors++) {
      try {
        return parse(tokens).statement();
      } catch (ParseCancellationException e) {
        int fault = faultIndex(e);
        if (fault >= tokens.size()) {
          Token open =
              context(tokens, fault).stream()
                  .filter(t -> t.getType() == HopLexer.OPEN)
                  .reduce((a, b) -> b)
                  .orElseThrow();
          report.accept(
              place(source, open).error("this '{' is never closed", "add a '}'"), open.getLine());
          break;
        }
        report.accept(
            explain(context(tokens, fault), tokens.get(fault)), tokens.get(fault).getLine());
        removeStatement(tokens, fault);
      }
    }
    return List.of();
  }

  /**
   * Counts the operators and brackets from where an expression can start to the end of its line or
   * block.
   */
  private boolean expressionsFit(List<Token> tokens) {
    boolean inExpression = false;
    boolean inProperty = false;
    int operators = 0;
    for (Token token : tokens) {
      int type = token.getType();
      inProperty = type == HopLexer.PROPERTY || (inProperty && type != HopLexer.CLOSE);
      inExpression |= inProperty || type == HopLexer.WHERE || token.getText().equals("(");
      if (type == HopLexer.END || type == HopLexer.OPEN || type == HopLexer.CLOSE) {
        inExpression = false;
        operators = 0;
      } else if (inExpression
          && OPERATORS.contains(Words.lower(token.getText()))
          && ++operators > MOST_OPERATORS) {
        report.accept(
            place(source, token)
                .error(
                    "this expression is too long or too deep",
                    "it can have " + MOST_OPERATORS + " operators and brackets"),
            token.getLine());
        return false;
      }
    }
    return true;
  }

  private void countNodesAndLinks() {
    SizeCheck sizeCheck = new SizeCheck();
    HopLexer lexer = new HopLexer(CharStreams.fromString(source.text()));
    for (Token before = lexer.nextToken(), token; before.getType() != Token.EOF; before = token) {
      token = lexer.nextToken();
      if (List.of("--", "->").contains(token.getText())) {
        token = lexer.nextToken();
        sizeCheck.link(before.getText(), token.getText());
      }
    }
    sizeCheck.finish();
  }

  private static ScenarioContext parse(List<Token> tokens) {
    HopParser parser = new HopParser(new CommonTokenStream(new ListTokenSource(tokens)));
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    return parser.scenario();
  }

  private static int faultIndex(ParseCancellationException e) {
    return e.getCause() instanceof RecognitionException cause
        ? cause.getOffendingToken().getTokenIndex()
        : 0;
  }

  /**
   * Returns the tokens that decide what may stand at an index: its statement so far, and the heads
   * of the blocks that are still open.
   */
  private static List<Token> context(List<Token> tokens, int index) {
    List<Token> kept = new ArrayList<>();
    Deque<Integer> blockStarts = new ArrayDeque<>(List.of(0));
    for (Token token : tokens.subList(0, index)) {
      if (token.getType() == HopLexer.END || token.getType() == HopLexer.CLOSE) {
        kept.subList(blockStarts.getFirst(), kept.size()).clear();
      }
      if (token.getType() != HopLexer.END) {
        kept.add(token);
      }
      if (token.getType() == HopLexer.OPEN) {
        blockStarts.push(kept.size());
      } else if (token.getType() == HopLexer.CLOSE) {
        blockStarts.pop();
      }
    }
    return kept;
  }

  private static void removeStatement(List<Token> tokens, int fault) {
    int start = fault;
    for (int depth = 0; start > 0; start--) {
      int type = tokens.get(start - 1).getType();
      if (depth == 0 && (type == HopLexer.END || type == HopLexer.OPEN)) {
        break;
      }
      depth -= nesting(type);
    }
    int end = fault;
    for (int depth = 0; end < tokens.size() - 1; end++) {
      int type = tokens.get(end).getType();
      if (depth == 0 && (type == HopLexer.END || type == HopLexer.CLOSE)) {
        break;
      }
      depth += nesting(type);
    }
    tokens.subList(start, Math.max(end, start + 1)).clear();
  }

  private static int nesting(int type) {
    return type == HopLexer.OPEN ? 1 : type == HopLexer.CLOSE ? -1 : 0;
  }

  private BadInput explain(List<Token> before, Token fault) {
    List<Token> through = append(before, fault);
    for (int i = through.size() - 1; i >= 0; i--) {
      Optional<BadInput> misspelling = misspelling(through, i);
      if (misspelling.isPresent()) {
        return misspelling.get();
      }
    }
    if (fault.getType() == HopLexer.STRAY && "\"\u201C\u201E".contains(fault.getText())) {
      return place(source, fault)
          .error("this string is never closed", "end it with \" on the same line");
    }
    if (fault.getType() == HopLexer.STRAY && TYPOGRAPHY.contains(fault.getText())) {
      return place(source, fault)
          .error(
              "'" + fault.getText() + "' is a typographic sign, as a word processor puts it in",
              "write links with -- or ->, and quote with \"");
    }
    String found = fault.getText().equals("\n") ? "end of the line" : "'" + fault.getText() + "'";
    String advice =
        fault.getType() == HopLexer.STRAY
                || (fault.getText().matches("[-+*/%()]")
                    && before.stream()
                        .noneMatch(
                            t ->
                                t.getText().equals("(")
                                    || t.getType() == HopLexer.WHERE
                                    || t.getType() == HopLexer.PROPERTY))
            ? "; a name with other signs needs quotes"
            : !before.isEmpty()
                    && Stream.of(before.get(before.size() - 1), fault)
                        .allMatch(word -> word.getText().matches("\\p{Lu}\\p{L}+"))
                ? "; a name with a space needs quotes"
                : "";
    return place(source, fault)
        .error("unexpected " + found, "expected " + Words.list(expected(before), "or") + advice);
  }

  /** Reports the word at the index as misspelt, if a similar keyword would parse in its place. */
  private Optional<BadInput> misspelling(List<Token> tokens, int index) {
    Token word = tokens.get(index);
    // A keyword that the parser has accepted is rightly spelt, and the fault lies after it.
    boolean isRefusedKeyword = index == tokens.size() - 1 && KEYWORDS.contains(word.getType());
    if (word.getType() != HopLexer.WORD && !isRefusedKeyword) {
      return Optional.empty();
    }
    List<String> fitting = new ArrayList<>();
    for (int keyword : KEYWORDS) {
      if (Words.suggestion(word.getText(), List.of(literal(keyword))).isPresent()) {
        List<Token> mended = new ArrayList<>(tokens);
        mended.set(index, token(keyword));
        if (canContinue(mended) && !needsNoKeyword(mended, index)) {
          fitting.add(literal(keyword));
        }
      }
    }
    return Words.suggestion(word.getText(), fitting)
        .map(hint -> place(source, word).error("unknown word '" + word.getText() + "'", hint));
  }

  private static boolean needsNoKeyword(List<Token> tokens, int index) {
    List<Token> plain = new ArrayList<>(tokens);
    plain.set(index, token(HopLexer.WORD));
    return canContinue(plain);
  }

  private static List<String> expected(List<Token> before) {
    IntPredicate fits = type -> canContinue(append(before, token(type)));
    List<String> expected = new ArrayList<>();
    boolean anyWord = fits.test(HopLexer.WORD);
    if (anyWord) {
      expected.add(fits.test(HopLexer.STRING) ? "a name or a value" : "a word");
    }
    Stream.concat(anyWord ? Stream.empty() : KEYWORDS.stream(), SYMBOLS.stream())
        .filter(fits::test)
        .forEach(type -> expected.add("'" + literal(type) + "'"));
    if (fits.test(HopLexer.END)) {
      expected.add("the end of the line");
    }
    return expected;
  }

  private static boolean canContinue(List<Token> tokens) {
    try {
      return parse(tokens) != null;
    } catch (ParseCancellationException e) {
      return faultIndex(e) >= tokens.size();
    }
  }

  private static Token token(int type) {
    return new CommonToken(type, literal(type));
  }

  private static List<Token> append(List<Token> tokens, Token last) {
    return Stream.concat(tokens.stream(), Stream.of(last)).toList();
  }

  private static String literal(int type) {
    return Objects.requireNonNullElse(HopLexer.VOCABULARY.getLiteralName(type), "")
        .replace("'", "");
  }

  private static List<Integer> types(IntPredicate wanted) {
    return IntStream.rangeClosed(1, HopLexer.VOCABULARY.getMaxTokenType())
        .filter(wanted)
        .boxed()
        .toList();
  }
}
