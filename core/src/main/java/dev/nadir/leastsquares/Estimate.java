package dev.nadir.leastsquares;

import dev.nadir.kernel.internal.Indices;
import dev.nadir.kernel.internal.Require;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.Svd;
import dev.nadir.linalg.Triangle;
import dev.nadir.solve.Result;
import dev.nadir.solve.Solution;
import dev.nadir.solve.Summary;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fitted parameters and their uncertainty, from the factored Jacobian and scaled by the residual
 * variance. They ignore bounds. What cannot be estimated is NaN: the errors of parameters that
 * cannot be identified, and all errors of an l1 or maximum-norm fit.
 */
public final class Estimate implements Solution {
  private final Summary summary;
  private final double[] parameters;
  private final double[][] covariance;
  private final boolean[] unidentified;
  private final double rss;
  private final int rank, freedom;

  /**
   * @param at the linearisation at the result's point
   * @param scatter the sum of squares that, over the degrees of freedom, scales the covariance
   */
  Estimate(Result result, @Nullable Linearization at, int rows, double rss, double scatter) {
    summary = result.summary();
    parameters = result.point();
    this.rss = rss;
    int n = parameters.length;
    unidentified = new boolean[n];
    double[][] root = new double[n][];
    if (at == null || !at.isFinite()) {
      rank = 0;
      Arrays.setAll(root, j -> new double[] {Double.NaN});
    } else if (at.fullStep != null) {
      rank = n;
      root = Triangle.inverse(at.r, n);
    } else {
      double[] scales = at.unitScales();
      Svd svd = at.decompose(Indices.upTo(n), scales);
      rank = svd.rank(1 / Linearization.SINGULAR);
      double[][] loadings = Dense.transpose(svd.right);
      for (int j = 0; j < n; j++) {
        unidentified[j] = Dense.norm(Arrays.copyOfRange(loadings[j], rank, n)) > 1e-6;
        root[j] =
            Dense.scaled(1 / scales[j], Dense.over(Arrays.copyOf(loadings[j], rank), svd.values));
      }
    }
    freedom = rows - rank;
    covariance = Dense.products(root, root);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        covariance[i][j] *=
            freedom == 0 || unidentified[i] || unidentified[j] ? Double.NaN : scatter / freedom;
      }
    }
  }

  /** Returns a copy of the parameters. */
  public double[] parameters() {
    return parameters.clone();
  }

  /** Returns each parameter's standard error. */
  public double[] standardErrors() {
    return IntStream.range(0, parameters.length)
        .mapToDouble(j -> Math.sqrt(covariance[j][j]))
        .toArray();
  }

  /** Returns a copy of the parameters' covariance matrix. */
  public double[][] covariance() {
    return Dense.copy(covariance);
  }

  /** Returns each parameter's lower and upper limit by Student's t, at a level such as 0.95. */
  public double[][] confidenceIntervals(double level) {
    double t = StudentT.twoSided(Require.strictlyBetween("level", level, 0, 1), freedom);
    double[] errors = standardErrors();
    return Dense.transpose(
        new double[][] {Dense.plus(parameters, -t, errors), Dense.plus(parameters, t, errors)});
  }

  /** Returns the sum of the squared residuals. */
  public double rss() {
    return rss;
  }

  /** Returns the number of residuals less the rank. */
  public int degreesOfFreedom() {
    return freedom;
  }

  /** Returns the root of {@link #rss()} over the degrees of freedom. */
  public double residualStandardDeviation() {
    return freedom == 0 ? Double.NaN : Math.sqrt(rss / freedom);
  }

  /**
   * Returns the Jacobian's rank: with unit columns, its singular values above 1e-12 of the first.
   */
  public int rank() {
    return rank;
  }

  /** Returns the places of the parameters that can change, together, without changing the fit. */
  public int[] unidentified() {
    return IntStream.range(0, parameters.length).filter(j -> unidentified[j]).toArray();
  }

  @Override
  public Summary summary() {
    return summary;
  }

  @Override
  public String toString() {
    return Arrays.toString(parameters) + " " + summary;
  }
}
