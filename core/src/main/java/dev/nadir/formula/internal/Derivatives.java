package dev.nadir.formula.internal;

import static dev.nadir.formula.internal.Operation.ADD;
import static dev.nadir.formula.internal.Operation.CHAIN;
import static dev.nadir.formula.internal.Operation.COS;
import static dev.nadir.formula.internal.Operation.COSH;
import static dev.nadir.formula.internal.Operation.DIVIDE;
import static dev.nadir.formula.internal.Operation.EXP;
import static dev.nadir.formula.internal.Operation.LESS;
import static dev.nadir.formula.internal.Operation.LOG;
import static dev.nadir.formula.internal.Operation.MULTIPLY;
import static dev.nadir.formula.internal.Operation.NEGATE;
import static dev.nadir.formula.internal.Operation.POWER;
import static dev.nadir.formula.internal.Operation.SIGN;
import static dev.nadir.formula.internal.Operation.SIN;
import static dev.nadir.formula.internal.Operation.SINH;
import static dev.nadir.formula.internal.Operation.SQRT;
import static dev.nadir.formula.internal.Operation.SUBTRACT;

import dev.nadir.internal.SparseHessian;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Reverse-mode differentiation that appends its result to the graph. A derivative is then a node
 * like any other: it can be differentiated again, or evaluated over columns.
 */
public final class Derivatives {
  /** A Hessian that takes more steps than this to write out is as good as dense. */
  private static final int MAX_HESSIAN_STEPS = 1_000_000;

  private final Graph graph;
  private final int zero;
  private final int one;

  public Derivatives(Graph graph) {
    this.graph = graph;
    zero = graph.constant(0);
    one = graph.constant(1);
  }

  /** Returns the root, then its derivative with respect to each of the first n variables. */
  public int[] valueAndGradient(int root, int n) {
    int[] adjoints = new int[root + 1];
    int[] result = new int[n + 1];
    Arrays.fill(adjoints, zero);
    Arrays.fill(result, zero);
    adjoints[root] = one;
    result[0] = root;
    for (int k = root; k >= 0; k--) {
      Node node = graph.node(k);
      if (node.operation() == Operation.VARIABLE && node.first() < n) {
        result[1 + node.first()] = adjoints[k];
      } else if (adjoints[k] != zero && !node.operation().isLeaf()) {
        accumulate(adjoints, k, node.first(), byFirst(node, k));
        if (node.operation().isBinary()) {
          accumulate(adjoints, k, node.second(), bySecond(node, k));
        }
      }
    }
    return result;
  }

  /** Returns the Hessian times the vector in variables n to 2n − 1, as one more reverse sweep. */
  public int[] hessianProduct(int root, int n) {
    int[] first = valueAndGradient(root, n);
    int slope = zero;
    for (int j = 0; j < n; j++) {
      slope = graph.apply(ADD, slope, graph.apply(CHAIN, first[1 + j], graph.variable(n + j)));
    }
    return Arrays.copyOfRange(valueAndGradient(slope, n), 1, n + 1);
  }

  /**
   * Differentiates each entry of the gradient by a reverse sweep over only the nodes that it reads.
   * So for a sum of small terms the time is linear. Returns none if it would take too long.
   */
  public Optional<SparseHessian> sparseHessian(int root, int n) {
    int[] gradient = valueAndGradient(root, n);
    IntStream.Builder rows = IntStream.builder(),
        columns = IntStream.builder(),
        entries = IntStream.builder();
    long stepsLeft = MAX_HESSIAN_STEPS + 20L * graph.size();
    for (int j = 0; j < n; j++) {
      TreeMap<Integer, Integer> adjoints = new TreeMap<>();
      adjoints.put(gradient[1 + j], one);
      while (!adjoints.isEmpty()) {
        int k = adjoints.lastKey(), adjoint = Objects.requireNonNull(adjoints.remove(k));
        Node node = graph.node(k);
        if (stepsLeft-- == 0) {
          return Optional.empty();
        } else if (adjoint != zero && node.operation() == Operation.VARIABLE && node.first() <= j) {
          rows.add(j);
          columns.add(node.first());
          entries.add(adjoint);
        } else if (adjoint != zero && !node.operation().isLeaf()) {
          accumulate(adjoints, node.first(), graph.apply(CHAIN, adjoint, byFirst(node, k)));
          if (node.operation().isBinary()) {
            accumulate(adjoints, node.second(), graph.apply(CHAIN, adjoint, bySecond(node, k)));
          }
        }
      }
    }
    return Optional.of(
        new SparseHessian(
            rows.build().toArray(),
            columns.build().toArray(),
            new Program(graph, entries.build().toArray())::run));
  }

  private void accumulate(Map<Integer, Integer> adjoints, int argument, int term) {
    adjoints.put(argument, graph.apply(ADD, adjoints.getOrDefault(argument, zero), term));
  }

  private void accumulate(int[] adjoints, int user, int argument, int partial) {
    adjoints[argument] =
        graph.apply(ADD, adjoints[argument], graph.apply(CHAIN, adjoints[user], partial));
  }

  private int byFirst(Node node, int self) {
    int a = node.first();
    int b = node.second();
    return switch (node.operation()) {
      case ADD, SUBTRACT -> one;
      case MULTIPLY, CHAIN -> b;
      case DIVIDE -> inverse(b);
      case POWER -> graph.apply(CHAIN, b, graph.apply(POWER, a, graph.apply(SUBTRACT, b, one)));
      case MIN -> graph.apply(LESS, a, b);
      case MAX -> graph.apply(LESS, b, a);
      case ATAN2 -> graph.apply(DIVIDE, b, graph.apply(ADD, square(a), square(b)));
      case NEGATE -> graph.constant(-1);
      case ABS -> graph.apply(SIGN, a);
      case SQRT -> graph.apply(DIVIDE, graph.constant(0.5), self);
      case CBRT -> graph.apply(DIVIDE, graph.constant(1.0 / 3), square(self));
      case EXP -> self;
      case EXPM1 -> graph.apply(EXP, a);
      case LOG -> inverse(a);
      case LOG1P -> inverse(graph.apply(ADD, one, a));
      case SIN -> graph.apply(COS, a);
      case COS -> graph.apply(NEGATE, graph.apply(SIN, a));
      case TAN -> graph.apply(ADD, one, square(self));
      case ASIN -> arcSlope(a);
      case ACOS -> graph.apply(NEGATE, arcSlope(a));
      case ATAN -> inverse(graph.apply(ADD, one, square(a)));
      case SINH -> graph.apply(COSH, a);
      case COSH -> graph.apply(SINH, a);
      case TANH -> square(inverse(graph.apply(COSH, a)));
      case ERF ->
          graph.apply(
              MULTIPLY,
              graph.constant(ErrorFunction.SLOPE_AT_ZERO),
              graph.apply(EXP, graph.apply(NEGATE, square(a))));
      case LGAMMA -> graph.apply(Operation.DIGAMMA, a);
      case DIGAMMA -> graph.apply(Operation.TRIGAMMA, a);
      case TRIGAMMA -> throw new IllegalStateException("lgamma has only two derivatives here");
      case LESS, SIGN, CONSTANT, VARIABLE -> zero;
    };
  }

  private int bySecond(Node node, int self) {
    int a = node.first();
    int b = node.second();
    return switch (node.operation()) {
      case ADD -> one;
      case SUBTRACT -> graph.constant(-1);
      case MULTIPLY, CHAIN -> a;
      case DIVIDE -> graph.apply(CHAIN, self, graph.apply(NEGATE, inverse(b)));
      case POWER -> graph.apply(CHAIN, self, graph.apply(LOG, a));
      case MIN, MAX -> graph.apply(SUBTRACT, one, byFirst(node, self));
      case ATAN2 ->
          graph.apply(DIVIDE, graph.apply(NEGATE, a), graph.apply(ADD, square(a), square(b)));
      default -> zero;
    };
  }

  private int arcSlope(int a) {
    return inverse(graph.apply(SQRT, graph.apply(SUBTRACT, one, square(a))));
  }

  private int square(int a) {
    return graph.apply(MULTIPLY, a, a);
  }

  private int inverse(int a) {
    return graph.apply(DIVIDE, one, a);
  }
}
