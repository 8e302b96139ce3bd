package dev.nadir.leastsquares;

import static dev.nadir.linalg.MachinePrecision.EPSILON;

import dev.nadir.function.VectorFunction;
import dev.nadir.function.internal.StreamedResiduals;
import dev.nadir.kernel.internal.ArrayKernels;
import dev.nadir.linalg.BoxedStep;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.IncrementalQr;
import dev.nadir.linalg.Svd;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The Gauss-Newton model ‖z + R·d‖²/2 at a point, where Q·R = J and z = Qᵀ·r. */
final class Linearization {
  /** Columns scaled to unit length count as dependent past this condition number. */
  static final double SINGULAR_CONDITION = 1e12;

  /** A parameter with more than this fraction in the null space takes part in a dependence. */
  static final double NULL_SPACE_TOLERANCE = 1e-6;

  private static final double WELL_CONDITIONED = 1e9;

  /** The rounding error of a residual, relative to the size of its terms. */
  static final double RESIDUAL_ERROR = 4 * EPSILON;

  final double[] x, z, gradient, columnNorms;
  final double[][] r;
  final double residualNorm;

  /** Half the sum of squares, unless another loss has replaced it. */
  double cost;

  /** The full rows, if the method keeps them. */
  @Nullable Jacobian rows;

  /** Whether the derivatives are a secant approximation. */
  boolean approximate;

  /** The length of r's part in the range of the free columns; set by {@link #restrict}. */
  double offset;

  double condition;
  int[] free = {};

  /** The Gauss-Newton step, if every variable is free and R is safely invertible. */
  double @Nullable [] fullStep;

  Linearization(double[] x, IncrementalQr factor) {
    this.x = x;
    int n = x.length;
    r = new double[n][];
    z = new double[n];
    columnNorms = new double[n];
    for (int i = 0; i < n; i++) {
      r[i] = Arrays.copyOf(factor.r[i], n);
      z[i] = factor.r[i][n];
      for (int j = i; j < n; j++) {
        columnNorms[j] += r[i][j] * r[i][j];
      }
    }
    Arrays.setAll(columnNorms, j -> Math.sqrt(columnNorms[j]));
    gradient = Dense.combine(r, z, n);
    cost = (Dense.dot(z, z) + factor.r[n][n] * factor.r[n][n]) / 2;
    residualNorm = Math.sqrt(2 * cost);
  }

  /** Returns the linearisation at a point outside the function's domain. */
  static Linearization undefined(ArrayKernels kernels, double[] x) {
    IncrementalQr factor = new IncrementalQr(kernels, x.length + 1);
    Arrays.stream(factor.r).forEach(row -> Arrays.fill(row, Double.NaN));
    return new Linearization(x, factor);
  }

  boolean isFinite() {
    return Double.isFinite(cost) && Dense.isFinite(columnNorms, gradient);
  }

  /** Returns the length of the rounding error in the function's residuals. */
  double rounding(VectorFunction function) {
    double size =
        residualNorm + (function instanceof StreamedResiduals streamed ? streamed.dataNorm() : 0);
    for (int j = 0; j < x.length; j++) {
      size += columnNorms[j] * Math.abs(x[j]);
    }
    return RESIDUAL_ERROR * size;
  }

  /** Finds the variables that the bounds leave free, and how much of r they could remove. */
  void restrict(double[] lower, double[] upper) {
    free = BoxedStep.free(gradient, Dense.plus(lower, -1, x), Dense.plus(upper, -1, x));
    if (free.length == x.length) {
      double[][] inverse = IncrementalQr.inverse(r, x.length);
      condition = 0;
      for (int j = 0; j < x.length; j++) {
        condition += columnNorms[j] * Dense.norm(inverse[j]);
      }
      if (condition < WELL_CONDITIONED) {
        offset = Dense.norm(z);
        fullStep = Dense.scaled(-1, Dense.times(inverse, z));
        return;
      }
    }
    Svd svd = decompose(free, unitScales());
    int rank = svd.rank(1 / SINGULAR_CONDITION);
    offset = Dense.norm(Dense.times(Arrays.copyOf(svd.left, rank), z));
    condition = rank == 0 ? 1 : svd.values[0] / svd.values[rank - 1];
  }

  /** Returns the columns' norms, with 1 for a column of zeros. */
  double[] unitScales() {
    double[] scales = new double[x.length];
    Arrays.setAll(scales, j -> columnNorms[j] > 0 ? columnNorms[j] : 1);
    return scales;
  }

  /** Decomposes the chosen columns of R, each divided by its unit. */
  Svd decompose(int[] columns, double[] units) {
    double[][] scaled = new double[x.length][];
    Arrays.setAll(scaled, i -> Dense.pick(Dense.over(r[i], units), columns));
    return new Svd(scaled, columns.length);
  }

  /** Returns the model's change over a step. */
  double change(double[] step) {
    double[] image = Dense.times(r, step);
    return Dense.dot(image, z) + Dense.dot(image, image) / 2;
  }

  Jacobian fullRows() {
    return Objects.requireNonNull(rows);
  }
}
