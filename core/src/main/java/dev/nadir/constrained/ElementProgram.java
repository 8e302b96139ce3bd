package dev.nadir.constrained;

import dev.nadir.function.Bounds;
import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import dev.nadir.function.SparseSmooth;
import dev.nadir.function.TwiceSmooth;
import dev.nadir.internal.Indices;
import dev.nadir.internal.Require;
import dev.nadir.internal.SparseHessian;
import dev.nadir.linalg.Dense;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An objective and a list of constraints as one sparse program. Each is called on its own
 * variables.
 */
final class ElementProgram implements SparseProgram {
  /** The most entries that are taken from Hessians that are given as dense matrices. */
  private static final long MAX_DENSE_ENTRIES = 4_000_000;

  private final Bounds bounds;
  private final List<Constraint> constraints;

  /** The objective, then the constraints. */
  private final Smooth[] functions;

  private final int[][] variables;

  /** One per function, or none at all. */
  private final List<SparseHessian> hessians = new ArrayList<>();

  ElementProgram(Smooth objective, List<Constraint> all, Bounds bounds, int dimension) {
    this.bounds = bounds;
    constraints = all.stream().filter(constraint -> !constraint.isBound()).toList();
    functions = new Smooth[1 + constraints.size()];
    variables = new int[functions.length][];
    int[] every = Indices.upTo(dimension);
    long entries = 0, dense = 0;
    for (int k = 0; k < functions.length; k++) {
      Smooth given = k == 0 ? objective : constraints.get(k - 1).function();
      functions[k] = given instanceof SparseSmooth sparse ? sparse.local() : given;
      variables[k] = given instanceof SparseSmooth sparse ? sparse.variables() : every;
      for (int variable : variables[k]) {
        Require.between("a function's variable", variable, 0, dimension - 1);
      }
      entries += variables[k].length;
      dense +=
          functions[k] instanceof SparseHessian.Source
              ? 0
              : (long) variables[k].length * variables[k].length;
    }
    Require.heap(
        100.0 * entries,
        "the constraints' Jacobian, unless each names its variables by SparseSmooth,");
    for (int k = 0;
        k < functions.length && hessians.size() == k && dense <= MAX_DENSE_ENTRIES;
        k++) {
      hessianOf(functions[k], variables[k].length).ifPresent(hessians::add);
    }
    if (hessians.size() < functions.length) {
      hessians.clear();
    }
  }

  private static Optional<SparseHessian> hessianOf(Smooth function, int size) {
    if (function instanceof SparseHessian.Source source) {
      return source.sparseHessian();
    } else if (function instanceof TwiceSmooth twice) {
      Pattern triangle = HessianModel.triangle(size);
      return Optional.of(
          new SparseHessian(
              triangle.rows,
              triangle.columns,
              x -> {
                double[][] matrix = new double[size][size];
                twice.hessian(x, matrix);
                return HessianModel.entries(matrix, triangle);
              }));
    }
    return Optional.empty();
  }

  @Override
  public Bounds bounds() {
    return bounds;
  }

  @Override
  public int constraints() {
    return constraints.size();
  }

  @Override
  public boolean isEquality(int constraint) {
    return constraints.get(constraint).isEquality();
  }

  @Override
  public Pattern jacobianPattern() {
    IntStream.Builder rows = IntStream.builder(), columns = IntStream.builder();
    for (int k = 1; k < functions.length; k++) {
      for (int variable : variables[k]) {
        rows.add(k - 1);
        columns.add(variable);
      }
    }
    return new Pattern(rows.build().toArray(), columns.build().toArray());
  }

  @Override
  public double evaluate(double[] x, double[] gradient, double[] values, double[] jacobian) {
    for (int k = 1, next = 0; k < functions.length; k++) {
      double[] slope = new double[variables[k].length];
      values[k - 1] = functions[k].evaluate(Dense.pick(x, variables[k]), slope);
      System.arraycopy(slope, 0, jacobian, next, slope.length);
      next += slope.length;
    }
    double[] slope = new double[variables[0].length];
    double value = functions[0].evaluate(Dense.pick(x, variables[0]), slope);
    Dense.place(slope, variables[0], gradient);
    return value;
  }

  @Override
  public Optional<Pattern> hessianPattern() {
    IntStream.Builder rows = IntStream.builder(), columns = IntStream.builder();
    for (int k = 0; k < hessians.size(); k++) {
      SparseHessian own = hessians.get(k);
      for (int e = 0; e < own.rows().length; e++) {
        rows.add(variables[k][own.rows()[e]]);
        columns.add(variables[k][own.columns()[e]]);
      }
    }
    return hessians.isEmpty()
        ? Optional.empty()
        : Optional.of(new Pattern(rows.build().toArray(), columns.build().toArray()));
  }

  @Override
  public void hessian(double[] x, double[] multipliers, double[] entries) {
    for (int k = 0, next = 0; k < hessians.size(); k++) {
      double weight = k == 0 ? 1 : multipliers[k - 1];
      int count = hessians.get(k).rows().length;
      if (weight != 0 && count > 0) {
        double[] own = hessians.get(k).values().apply(Dense.pick(x, variables[k]));
        for (int e = 0; e < count; e++) {
          entries[next + e] = weight * own[e];
        }
      }
      next += count;
    }
  }
}
