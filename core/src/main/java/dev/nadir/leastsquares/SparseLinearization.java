package dev.nadir.leastsquares;

import static dev.nadir.linalg.MachinePrecision.EPSILON;

import dev.nadir.function.Bounds;
import dev.nadir.function.SparseVectorFunction;
import dev.nadir.internal.Require;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.linalg.BoxedStep;
import dev.nadir.linalg.Dense;
import java.util.Arrays;

/**
 * The residuals r and their sparse Jacobian J at a point. Changes of the cost are given over ‖r‖²,
 * and the gradient over ‖r‖, so that no square underflows.
 */
final class SparseLinearization {
  /** A shorter vector counts as zero, since dividing by its length could overflow. */
  private static final double SHORTEST = 1e-290;

  final double[] x, residuals, columnNorms;
  final SparseMatrix jacobian;
  final double residualNorm;

  /** The vector r/‖r‖, and Jᵀ times it: the gradient of ‖r‖. */
  final double[] direction, slopes;

  /** The length of the rounding error in the residuals, over ‖r‖. */
  final double rounding;

  /** Whether every residual is zero but for its own rounding error. */
  final boolean exact;

  /** The parameters that no bound holds. */
  final int[] free;

  SparseLinearization(SparseVectorFunction function, Bounds bounds, double[] x) {
    this.x = x;
    residuals = new double[function.size()];
    SparseMatrix given = function.jacobian(x, residuals);
    Require.sameSize("a column of the Jacobian", given.rows(), residuals.length);
    Require.sameSize("a row of the Jacobian", given.columns(), x.length);
    jacobian = withoutFixedColumns(given, bounds);
    residualNorm = Dense.norm(residuals);
    double unit = Math.max(residualNorm, SHORTEST);
    direction = Dense.scaled(1 / unit, residuals);
    slopes = transposedTimes(direction);
    columnNorms = new double[x.length];
    Arrays.setAll(columnNorms, this::columnNorm);
    double[] terms = termSizes(given);
    rounding = Linearization.RESIDUAL_ERROR * (1 + Dense.norm(terms) / unit);
    exact = residualNorm < SHORTEST || isWithinRounding(terms);
    free =
        BoxedStep.free(
            slopes, Dense.plus(bounds.lower(), -1, x), Dense.plus(bounds.upper(), -1, x));
  }

  /** A derivative by a fixed parameter, like that of sqrt(c) at 0, need not exist. */
  private static SparseMatrix withoutFixedColumns(SparseMatrix given, Bounds bounds) {
    int[] fixed = Estimate.fixedBy(bounds);
    if (fixed.length == 0) {
      return given;
    }
    int[] starts = new int[given.columns() + 1];
    int[] rows = new int[(int) given.storedEntries()];
    double[] values = new double[rows.length];
    Arrays.setAll(starts, given::columnStart);
    Arrays.setAll(rows, given::rowOf);
    Arrays.setAll(values, given::valueOf);
    for (int j : fixed) {
      Arrays.fill(values, starts[j], starts[j + 1], 0);
    }
    return SparseMatrix.ofColumns(given.rows(), starts, rows, values);
  }

  private double columnNorm(int j) {
    int from = jacobian.columnStart(j), to = jacobian.columnStart(j + 1);
    double largest = 0, squares = 0;
    for (int k = from; k < to; k++) {
      largest = Math.max(largest, Math.abs(jacobian.valueOf(k)));
    }
    if (largest < SHORTEST) {
      return 0;
    }
    double shrink = 1 / largest;
    for (int k = from; k < to; k++) {
      double entry = shrink * jacobian.valueOf(k);
      squares += entry * entry;
    }
    return largest * Math.sqrt(squares);
  }

  /** Returns |J|·|x|, which stands for the size of the terms that each residual sums. */
  private double[] termSizes(SparseMatrix given) {
    double[] sizes = new double[residuals.length];
    for (int j = 0; j < x.length; j++) {
      for (int k = given.columnStart(j); k < given.columnStart(j + 1); k++) {
        double term = Math.abs(given.valueOf(k) * x[j]);
        sizes[given.rowOf(k)] += Double.isFinite(term) ? term : 0;
      }
    }
    return sizes;
  }

  private boolean isWithinRounding(double[] terms) {
    for (int i = 0; i < terms.length; i++) {
      if (!(Math.abs(residuals[i]) <= EPSILON * terms[i])) {
        return false;
      }
    }
    return true;
  }

  double cost() {
    return residualNorm * residualNorm / 2;
  }

  boolean isFinite() {
    return Double.isFinite(cost()) && Dense.isFinite(columnNorms, slopes);
  }

  /** Returns the columns' norms, with 1 for a column of zeros. */
  double[] unitScales() {
    double[] scales = new double[x.length];
    Arrays.setAll(scales, j -> columnNorms[j] > 0 ? columnNorms[j] : 1);
    return scales;
  }

  /** Returns the cosine between r and each free column. None exceeds the relative offset. */
  double[] cosines() {
    return Dense.pick(Dense.over(slopes, unitScales()), free);
  }

  double[] times(double[] move) {
    double[] image = new double[residuals.length];
    for (int j = 0; j < move.length; j++) {
      for (int k = jacobian.columnStart(j); k < jacobian.columnStart(j + 1); k++) {
        image[jacobian.rowOf(k)] += jacobian.valueOf(k) * move[j];
      }
    }
    return image;
  }

  double[] transposedTimes(double[] weights) {
    double[] sums = new double[x.length];
    for (int j = 0; j < sums.length; j++) {
      for (int k = jacobian.columnStart(j); k < jacobian.columnStart(j + 1); k++) {
        sums[j] += jacobian.valueOf(k) * weights[jacobian.rowOf(k)];
      }
    }
    return sums;
  }

  /** Returns the change of the cost, over ‖r‖², if the residuals change by this much. */
  double relativeChange(double[] difference) {
    double[] relative = Dense.scaled(1 / residualNorm, difference);
    return Dense.dot(relative, direction) + Dense.dot(relative, relative) / 2;
  }

  /** Returns the change of the cost from here to there, over ‖r‖². */
  double relativeChange(SparseLinearization there) {
    return relativeChange(Dense.plus(there.residuals, -1, residuals));
  }
}
