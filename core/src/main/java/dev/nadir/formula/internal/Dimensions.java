package dev.nadir.formula.internal;

import dev.nadir.linalg.Dense;
import dev.nadir.linalg.Svd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Dimensional analysis of a curve: the terms of a sum are of one size, the argument of exp or sin
 * is near 1, and the whole has the target's size. So k in exp(−k·t) has the size of 1/t.
 *
 * <p>The logarithm of a node's size is a linear form in those of the parameters, the columns and
 * the target, plus a constant. Each rule equates two forms, and all are solved by least squares.
 */
final class Dimensions {
  /** The weight of a rule that formulas often break, as a·x^p does. It only settles ties. */
  private static final double WEAK = 1e-2;

  private static final double RANK_TOLERANCE = 1e-9;

  private final int parameters, width;
  private final List<double[]> equations = new ArrayList<>();

  private Dimensions(int parameters, int columns) {
    this.parameters = parameters;
    width = parameters + columns + 2;
  }

  /**
   * Returns a row for each column, one for the target and one for the constant 1. Combined with the
   * logarithms of their sizes, and 1, the rows give the logarithms of the parameters' sizes.
   */
  static double[][] exponents(Graph graph, int root, int parameters, int columns) {
    Dimensions analysis = new Dimensions(parameters, columns);
    double[][] forms = new double[root + 1][];
    for (int k = 0; k <= root; k++) {
      forms[k] = analysis.form(graph, graph.node(k), forms);
    }
    analysis.equate(forms[root], analysis.term(parameters + columns, 1), WEAK);
    return analysis.solve();
  }

  private double[] form(Graph graph, Node node, double[][] forms) {
    double[] one = new double[width];
    if (node.operation() == Operation.VARIABLE) {
      return term(node.first(), 1);
    }
    if (node.operation() == Operation.CONSTANT) {
      double log = Math.log(Math.abs(node.constant()));
      return Double.isFinite(log) ? term(width - 1, log) : one;
    }
    double[] a = forms[node.first()], b = forms[node.second()];
    return switch (node.operation()) {
      case ADD, SUBTRACT, MIN, MAX -> {
        if (graph.is(node.first(), 0) || graph.is(node.second(), 0)) {
          yield graph.is(node.first(), 0) ? b : a;
        }
        equate(a, b, 1);
        yield isKnown(b) && (!isKnown(a) || graph.isConstant(node.first())) ? b : a;
      }
      case MULTIPLY, CHAIN -> Dense.plus(a, 1, b);
      case DIVIDE -> Dense.plus(a, -1, b);
      case NEGATE, ABS -> a;
      case SQRT -> Dense.scaled(1.0 / 2, a);
      case CBRT -> Dense.scaled(1.0 / 3, a);
      case SIGN -> one;
      case POWER -> {
        if (graph.isConstant(node.second())) {
          yield Dense.scaled(graph.node(node.second()).constant(), a);
        }
        equate(b, one, 1);
        equate(a, one, WEAK);
        yield a;
      }
      case ATAN2, LESS -> {
        equate(a, b, 1);
        yield one;
      }
      default -> {
        equate(a, one, 1);
        yield one;
      }
    };
  }

  private double[] term(int place, double coefficient) {
    double[] form = new double[width];
    form[place] = coefficient;
    return form;
  }

  private boolean isKnown(double[] form) {
    return Arrays.stream(form, 0, parameters).allMatch(exponent -> exponent == 0);
  }

  private void equate(double[] a, double[] b, double weight) {
    double[] equation = Dense.scaled(weight, Dense.plus(a, -1, b));
    if (Dense.isFinite(equation)) {
      equations.add(equation);
    }
  }

  private double[][] solve() {
    double[][] unknowns =
        equations.stream().map(row -> Arrays.copyOf(row, parameters)).toArray(double[][]::new);
    Svd svd = new Svd(unknowns, parameters);
    double[][] exponents = new double[width - parameters][];
    Arrays.setAll(
        exponents,
        k ->
            svd.solve(
                equations.stream().mapToDouble(row -> -row[parameters + k]).toArray(),
                svd.rank(RANK_TOLERANCE)));
    return exponents;
  }
}
