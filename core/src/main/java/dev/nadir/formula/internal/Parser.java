package dev.nadir.formula.internal;

import dev.nadir.formula.FormulaException;
import dev.nadir.internal.Indices;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads infix text by recursive descent. Only nesting recurses, and that is limited. */
public final class Parser {
  public static final int MAX_CHARACTERS = 1_000_000;
  public static final int MAX_NESTING = 200;

  private static final Pattern NUMBER =
      Pattern.compile("(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
  private static final List<String> FUNCTIONS =
      List.of(
          ("abs acos asin atan atan2 cbrt cos cosh erf exp expm1 lgamma ln log log10 log1p log2"
                  + " max min pow sign sin sinh sqrt tan tanh")
              .split(" ", -1));

  private final String text;
  private final Graph graph = new Graph();
  private final Map<String, Integer> variables = new LinkedHashMap<>();
  private int at;
  private int nesting;

  public Parser(String text) {
    this.text = text;
    if (text.length() > MAX_CHARACTERS) {
      at = MAX_CHARACTERS;
      throw error("a formula may have at most " + MAX_CHARACTERS + " characters");
    }
  }

  /** Returns the names met so far; a name's place is its variable's number. */
  public List<String> names() {
    return List.copyOf(variables.keySet());
  }

  /** Returns the index of the next character. */
  public int position() {
    return at;
  }

  /** Reads one expression. */
  public Program expression() {
    return new Program(graph, sum());
  }

  /** Returns the first output of one program less that of another, both read by this parser. */
  public Program difference(Program left, Program right) {
    int[] same = Indices.upTo(variables.size());
    return new Program(
        graph,
        graph.apply(Operation.SUBTRACT, graph.include(left, same), graph.include(right, same)));
  }

  /** Consumes the symbol if it comes next. */
  public boolean accept(String symbol) {
    skipSpaces();
    boolean found = text.startsWith(symbol, at);
    at += found ? symbol.length() : 0;
    return found;
  }

  /** Refuses anything that is left. */
  public void end() {
    skipSpaces();
    if (at < text.length()) {
      boolean operand = Character.isLetterOrDigit(text.charAt(at)) || text.charAt(at) == '(';
      throw error(operand ? "expected an operator; write products with *" : "unexpected " + next());
    }
  }

  /** Returns an error that points at the next character. */
  public FormulaException error(String problem) {
    return new FormulaException(text, at, problem);
  }

  private int sum() {
    int sum = product();
    while (true) {
      if (accept("+")) {
        sum = graph.apply(Operation.ADD, sum, product());
      } else if (acceptMinus()) {
        sum = graph.apply(Operation.SUBTRACT, sum, product());
      } else {
        return sum;
      }
    }
  }

  private int product() {
    int product = signed();
    while (true) {
      if (accept("*")) {
        product = graph.apply(Operation.MULTIPLY, product, signed());
      } else if (accept("/")) {
        product = graph.apply(Operation.DIVIDE, product, signed());
      } else {
        return product;
      }
    }
  }

  private int signed() {
    if (nesting++ > MAX_NESTING) {
      throw error("a formula may nest at most " + MAX_NESTING + " deep");
    }
    int node =
        acceptMinus() ? graph.apply(Operation.NEGATE, signed()) : accept("+") ? signed() : power();
    nesting--;
    return node;
  }

  private boolean acceptMinus() {
    return accept("-") || accept("−");
  }

  private int power() {
    int base = operand();
    return accept("^") || accept("**") ? graph.apply(Operation.POWER, base, signed()) : base;
  }

  private int operand() {
    if (accept("(")) {
      int inner = sum();
      expect(")");
      return inner;
    }
    if (accept("`")) {
      int close = text.indexOf('`', at);
      if (close <= at) {
        throw error("expected a name and a closing `");
      }
      String name = text.substring(at, close);
      at = close + 1;
      return variable(name);
    }
    if (at < text.length() && (Character.isLetter(text.charAt(at)) || text.charAt(at) == '_')) {
      return named();
    }
    Matcher number = NUMBER.matcher(text).region(at, text.length());
    if (!number.lookingAt()) {
      throw error("expected a number, a name or ( but found " + next());
    }
    double value = Double.parseDouble(number.group());
    if (Double.isInfinite(value)) {
      throw error("the number is too large");
    }
    at = number.end();
    return graph.constant(value);
  }

  private int named() {
    int start = at;
    while (at < text.length()
        && (Character.isLetterOrDigit(text.charAt(at)) || "_.".indexOf(text.charAt(at)) >= 0)) {
      at++;
    }
    String name = text.substring(start, at);
    if (!accept("(")) {
      return name.equals("pi") ? graph.constant(Math.PI) : variable(name);
    }
    if (!FUNCTIONS.contains(name)) {
      at = start;
      throw error("'" + name + "' is none of the functions " + String.join(", ", FUNCTIONS));
    }
    int call = call(name, sum());
    expect(")");
    return call;
  }

  private int call(String name, int argument) {
    if (name.equals("log2") || name.equals("log10")) {
      int base = graph.constant(Math.log(name.equals("log2") ? 2 : 10));
      return graph.apply(Operation.DIVIDE, graph.apply(Operation.LOG, argument), base);
    }
    Operation operation =
        switch (name) {
          case "ln" -> Operation.LOG;
          case "pow" -> Operation.POWER;
          default -> Operation.valueOf(name.toUpperCase(Locale.ROOT));
        };
    if (!operation.isBinary()) {
      return graph.apply(operation, argument);
    }
    expect(",");
    return graph.apply(operation, argument, sum());
  }

  private int variable(String name) {
    Integer known = variables.putIfAbsent(name, variables.size());
    return graph.variable(known == null ? variables.size() - 1 : known);
  }

  private void expect(String symbol) {
    if (!accept(symbol)) {
      throw error("expected '" + symbol + "' but found " + next());
    }
  }

  private String next() {
    return at == text.length() ? "the end" : "'" + Character.toString(text.codePointAt(at)) + "'";
  }

  private void skipSpaces() {
    while (at < text.length()
        && (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at)))) {
      at++;
    }
  }
}
