package dev.nadir.formula;

import dev.nadir.formula.internal.Graph;
import dev.nadir.formula.internal.Parser;
import dev.nadir.formula.internal.Program;
import dev.nadir.function.TwiceSmooth;
import dev.nadir.function.VectorFunction;
import dev.nadir.internal.Indices;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * An infix expression over named variables, of at most a million characters and nested at most 200
 * deep. Immutable.
 *
 * <p>It has {@code + - * / ^ **}, {@code pi}, and the functions abs, acos, asin, atan, atan2, cbrt,
 * cos, cosh, erf, exp, expm1, lgamma, ln, log (natural), log10, log1p, log2, max, min, pow, sign,
 * sin, sinh, sqrt, tan and tanh. {@code -x^2} is {@code -(x^2)}. Any text between backticks is a
 * name.
 */
public final class Formula {
  private final String text;
  private final List<String> names;
  private final Program program;

  Formula(String text, List<String> names, Program program) {
    this.text = text;
    this.names = names;
    this.program = program;
  }

  /**
   * Reads a formula.
   *
   * @throws FormulaException if the text is none
   */
  public static Formula parse(String text) {
    Parser parser = new Parser(text);
    Program program = parser.expression();
    parser.end();
    return new Formula(text, parser.names(), program);
  }

  /** Returns the variables, in order of first use. */
  public List<String> names() {
    return names;
  }

  /**
   * Returns the function of these variables, which must include all of {@link #names()}. It is a
   * {@link dev.nadir.function.SparseSmooth} too.
   */
  public TwiceSmooth of(List<String> variables) {
    return of(numbers(variables));
  }

  /** Compiles the formula over only the variables that its value depends on. */
  PlacedFormula of(Map<String, Integer> numbers) {
    int[] read = program.variables().stream().toArray(), own = Indices.pick(places(numbers), read);
    int[] renumbered = new int[names.size()];
    for (int k = 0; k < read.length; k++) {
      renumbered[read[k]] = k;
    }
    Graph graph = new Graph();
    Program value = new Program(graph, graph.include(program, renumbered));
    return new PlacedFormula(new FormulaFunction(value, read.length), own, numbers.size());
  }

  /** Returns several formulas as one function, with its exact Jacobian. */
  public static VectorFunction system(List<Formula> formulas, List<String> variables) {
    Map<String, Integer> numbers = numbers(variables);
    return VectorFunction.of(formulas.stream().map(formula -> formula.of(numbers)).toList());
  }

  /**
   * Returns the formula as a model of data, to be evaluated over whole columns. Every name that is
   * not one of these parameters is a column.
   */
  public ColumnModel over(List<String> parameters) {
    return new ColumnModel(this, parameters);
  }

  int addTo(Graph graph, List<String> variables) {
    return graph.include(program, places(numbers(variables)));
  }

  static Map<String, Integer> numbers(List<String> variables) {
    Map<String, Integer> numbers = new LinkedHashMap<>();
    for (String variable : variables) {
      if (numbers.put(variable, numbers.size()) != null) {
        throw new IllegalArgumentException("'" + variable + "' names two variables");
      }
    }
    return numbers;
  }

  private int[] places(Map<String, Integer> numbers) {
    int[] places = new int[names.size()];
    for (int k = 0; k < places.length; k++) {
      Integer place = numbers.get(names.get(k));
      if (place == null) {
        throw new IllegalArgumentException(
            "'" + names.get(k) + "' is none of the variables " + numbers.keySet());
      }
      places[k] = place;
    }
    return places;
  }

  @Override
  public String toString() {
    return text;
  }
}
