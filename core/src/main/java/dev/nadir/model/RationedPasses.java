package dev.nadir.model;

import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import java.util.Arrays;

/**
 * Certifies without reading most columns. The dual point is split into a combination of those of
 * the last two full passes, whose correlations are known, and a remainder. By Cauchy-Schwarz the
 * remainder moves a correlation by at most its norm times the column's spread, so a column that
 * stays below its threshold even then cannot affect the gap.
 */
final class RationedPasses {
  /** Past this share of the columns, a full pass costs little more and renews the bound. */
  private static final double MOST_READ = 0.3;

  private static final double ROUNDING = 1e-9;
  private static final Fused INNER =
      Fused.define(
          f -> {
            Term u = f.vector(), v = f.vector(), weight = f.vector(), zero = Term.of(0);
            f.sum(zero.ifLess(weight, u.times(v).over(weight), zero));
          });

  private final Residuals rows;
  private final Problem problem;

  /** Orthonormal: the last full pass's dual point, and what the one before adds to it. */
  private final Vector[] basis = new Vector[2];

  private final double[][] known;
  private final Vector remainder;
  private final int[] doubtful;

  RationedPasses(Residuals rows) {
    this.rows = rows;
    problem = rows.problem;
    Arrays.setAll(basis, b -> rows.memory.vector(rows.matrix.rows()));
    known = new double[2][problem.columns];
    remainder = rows.memory.vector(rows.matrix.rows());
    doubtful = new int[problem.columns];
  }

  /** Returns a certificate that holds at this lambda, and at any other only if it is complete. */
  Certificate certify(Coefficients point, double lambda, WorkingSet set) {
    double loss = rows.moveTo(point);
    Vector dual = rows.dualPoint();
    double first = inner(dual, basis[0]);
    double second = inner(dual, basis[1]);
    remainder.setCombination(1, dual, -first, basis[0]);
    remainder.addScaled(-second, basis[1]);
    double reach = Math.sqrt(inner(remainder, remainder));
    double rounding = ROUNDING * (reach + Math.abs(first) + Math.abs(second));
    double[] correlations = new double[problem.columns];
    int count = 0;
    for (int j = 0; j < correlations.length; j++) {
      correlations[j] = first * known[0][j] + second * known[1][j];
      double doubt =
          (reach + rounding) * problem.spreads[j] + rounding * Math.abs(problem.centres[j]);
      if (set.contains(j) || !(problem.pull(correlations[j]) + doubt < lambda * problem.l1[j])) {
        doubtful[count++] = j;
      }
    }
    boolean complete = count > MOST_READ * correlations.length;
    if (complete) {
      correlations = rows.products(rows.matrix, dual);
      remember(dual, correlations);
    } else {
      double[] exact = rows.products(Arrays.copyOf(doubtful, count), dual);
      for (int k = 0; k < count; k++) {
        correlations[doubtful[k]] = exact[k];
      }
    }
    return new Certificate(rows, point, loss, rows.imbalance(), correlations, complete);
  }

  private void remember(Vector dual, double[] correlations) {
    double norm = Math.sqrt(inner(dual, dual));
    double unit = norm > 0 ? 1 / norm : 0;
    double overlap = unit * inner(dual, basis[0]);
    basis[1].setCombination(1, basis[0], -overlap * unit, dual);
    double rest = Math.sqrt(inner(basis[1], basis[1]));
    // A nearly parallel vector would magnify the rounding in its correlations.
    double restUnit = rest > 1e-3 ? 1 / rest : 0;
    basis[1].setScaled(restUnit, basis[1]);
    basis[0].setScaled(unit, dual);
    for (int j = 0; j < correlations.length; j++) {
      known[1][j] = restUnit * (known[0][j] - overlap * unit * correlations[j]);
      known[0][j] = unit * correlations[j];
    }
  }

  /** Dual points carry the row weights once each, so their inner product divides by them. */
  private double inner(Vector u, Vector v) {
    return INNER.reduce(u, v, rows.weights);
  }
}
