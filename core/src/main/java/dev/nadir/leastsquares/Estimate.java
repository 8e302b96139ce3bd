package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.internal.Once;
import dev.nadir.internal.Require;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.IncrementalQr;
import dev.nadir.linalg.Svd;
import dev.nadir.solve.Result;
import dev.nadir.solve.Solution;
import dev.nadir.solve.Summary;
import dev.nadir.solve.internal.Notes;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fitted parameters and their uncertainty, from the factored Jacobian and scaled by the residual
 * variance, unless the measurement errors are known. What cannot be estimated is NaN: the errors of
 * parameters that are fixed or cannot be identified, and all errors of an l1 or maximum-norm fit.
 *
 * <p>A parameter with equal bounds is fixed: a constant of the model, which costs no degree of
 * freedom. One that merely ends on a bound was chosen by the data, and counts like any other; its
 * error and interval ignore the bound.
 *
 * <p>A large sparse fit factors its dense Jacobian only when errors, covariance, rank or degrees of
 * freedom are first asked for, which can take longer than the fit. Above 5000 parameters or 50
 * million entries it never does: its errors and intervals are NaN, {@link #covariance()} and {@link
 * #unidentified()} are empty, and {@link #rank()} is an upper bound, the number of non-zero columns
 * or of residuals, whichever is less.
 */
public final class Estimate implements Solution {
  private final Summary summary;
  private final List<String> notes;
  private final double[] parameters;

  private final Once<Factored> factored;
  private final boolean varianceIsKnown;
  private final int[] fixed, plateau;
  private final double rss, scaleSquares;
  private final int rows;

  /**
   * What the factored Jacobian shows.
   *
   * @param root F with F·Fᵀ = (JᵀJ)⁻¹, which the variance of a residual scales to the covariance
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared for equality.
  private record Factored(double[][] root, int[] unidentified, int rank) {}

  /**
   * @param at the linearisation at the result's point
   * @param scaleSquares the sum of squares that, over the degrees of freedom, scales the covariance
   */
  Estimate(
      Result result,
      @Nullable Linearization at,
      Bounds bounds,
      int[] plateau,
      int rows,
      double rss,
      double scaleSquares) {
    this(
        result,
        known(factor(at, bounds, result.point().length)),
        bounds,
        plateau,
        rows,
        rss,
        scaleSquares);
  }

  /** Describes a large sparse fit, whose dense linearisation is made when it is first needed. */
  Estimate(
      Result result,
      Supplier<Linearization> at,
      Bounds bounds,
      int[] plateau,
      int rows,
      double rss) {
    this(
        result,
        new Once<>(() -> factor(at.get(), bounds, bounds.dimension())),
        bounds,
        plateau,
        rows,
        rss,
        rss);
  }

  /** Describes a sparse fit that is too large to have a covariance matrix. */
  Estimate(Result result, Bounds bounds, int[] plateau, int rows, int rank, double rss) {
    this(
        result,
        known(new Factored(new double[0][], new int[0], rank)),
        bounds,
        plateau,
        rows,
        rss,
        Double.NaN);
  }

  private Estimate(
      Result result,
      Once<Factored> factored,
      Bounds bounds,
      int[] plateau,
      int rows,
      double rss,
      double scaleSquares) {
    summary = result.summary();
    notes = result.notes();
    parameters = result.point();
    this.factored = factored;
    this.plateau = plateau;
    this.rows = rows;
    this.rss = rss;
    this.scaleSquares = scaleSquares;
    fixed = fixedBy(bounds);
    varianceIsKnown = false;
  }

  private Estimate(Estimate fit, Summary summary, List<String> notes, boolean varianceIsKnown) {
    this.summary = summary;
    this.notes = notes;
    this.varianceIsKnown = varianceIsKnown;
    parameters = fit.parameters;
    factored = fit.factored;
    fixed = fit.fixed;
    plateau = fit.plateau;
    rows = fit.rows;
    rss = fit.rss;
    scaleSquares = fit.scaleSquares;
  }

  private static Once<Factored> known(Factored factored) {
    return new Once<>(() -> factored);
  }

  private static Factored factor(@Nullable Linearization at, Bounds bounds, int n) {
    boolean[] unidentified = new boolean[n];
    int rank;
    double[][] root = new double[n][];
    if (at == null || !at.isFinite()) {
      rank = 0;
      Arrays.setAll(root, j -> new double[] {Double.NaN});
    } else if (at.fullStep != null) {
      rank = n;
      root = IncrementalQr.inverse(at.r, n);
    } else {
      int[] fitted = IntStream.range(0, n).filter(j -> bounds.lower(j) < bounds.upper(j)).toArray();
      double[] scales = at.unitScales();
      Svd svd = at.decompose(fitted, scales);
      rank = svd.rank(1 / Linearization.SINGULAR_CONDITION);
      Arrays.fill(root, Dense.filled(Math.max(1, rank), Double.NaN));
      double[][] loadings = Dense.transpose(svd.right);
      for (int k = 0; k < fitted.length; k++) {
        int j = fitted[k];
        unidentified[j] =
            Dense.norm(Arrays.copyOfRange(loadings[k], rank, fitted.length))
                > Linearization.NULL_SPACE_TOLERANCE;
        if (!unidentified[j]) {
          root[j] =
              Dense.scaled(1 / scales[j], Dense.over(Arrays.copyOf(loadings[k], rank), svd.values));
        }
      }
    }
    return new Factored(root, IntStream.range(0, n).filter(j -> unidentified[j]).toArray(), rank);
  }

  private double variance() {
    if (varianceIsKnown) {
      return 1;
    }
    return degreesOfFreedom() == 0 ? Double.NaN : scaleSquares / degreesOfFreedom();
  }

  Estimate with(Summary other, String note) {
    List<String> all = Stream.concat(notes.stream(), Stream.of(note)).toList();
    return new Estimate(this, other, all, varianceIsKnown);
  }

  Estimate withKnownVariance() {
    return new Estimate(this, summary, notes, true);
  }

  static int[] fixedBy(Bounds bounds) {
    return IntStream.range(0, bounds.dimension())
        .filter(j -> bounds.lower(j) == bounds.upper(j))
        .toArray();
  }

  /** Returns a copy of the parameters. */
  public double[] parameters() {
    return parameters.clone();
  }

  /** Returns each parameter's standard error. */
  public double[] standardErrors() {
    double[][] root = factored.get().root;
    double variance = variance();
    return IntStream.range(0, parameters.length)
        .mapToDouble(
            j -> root.length == 0 ? Double.NaN : Math.sqrt(variance * Dense.dot(root[j], root[j])))
        .toArray();
  }

  /** Returns a copy of the parameters' covariance matrix. */
  public double[][] covariance() {
    double[][] root = factored.get().root;
    return Arrays.stream(Dense.products(root, root))
        .map(row -> Dense.scaled(variance(), row))
        .toArray(double[][]::new);
  }

  /**
   * Returns each parameter's lower and upper limit at a level such as 0.95: by Student's t, or by
   * the normal distribution if the measurement errors are known.
   */
  public double[][] confidenceIntervals(double level) {
    double t = criticalValue(level);
    double[] errors = standardErrors();
    return Dense.transpose(
        new double[][] {Dense.plus(parameters, -t, errors), Dense.plus(parameters, t, errors)});
  }

  /**
   * Returns the half-widths of pointwise confidence intervals for functions of the parameters, such
   * as the fitted curve at some points, by the delta method. The level and its distribution are as
   * in {@link #confidenceIntervals}. Fixed parameters add nothing; any other that has no standard
   * error makes the half-widths NaN.
   *
   * @param gradients for each function, its gradient at {@link #parameters()}
   */
  public double[] confidenceHalfWidths(double level, double[]... gradients) {
    double scale = criticalValue(level) * Math.sqrt(variance());
    double[][] root = factored.get().root;
    int[] free =
        IntStream.range(0, parameters.length)
            .filter(j -> Arrays.binarySearch(fixed, j) < 0)
            .toArray();
    double[] halfWidths = new double[gradients.length];
    for (int i = 0; i < gradients.length; i++) {
      Require.that(
          gradients[i].length == parameters.length, "a gradient needs one entry per parameter");
      if (root.length == 0) {
        halfWidths[i] = Double.NaN;
        continue;
      }
      // ‖Fᵀg‖ keeps the digits that gᵀ·covariance·g loses when parameters are correlated.
      double[] sum = new double[root[0].length];
      for (int j : free) {
        Dense.add(sum, gradients[i][j], root[j]);
      }
      halfWidths[i] = scale * Dense.norm(sum);
    }
    return halfWidths;
  }

  private double criticalValue(double level) {
    Require.strictlyBetween("level", level, 0, 1);
    return StudentT.twoSided(level, varianceIsKnown ? Integer.MAX_VALUE : degreesOfFreedom());
  }

  /** Returns the sum of the squared residuals. */
  public double rss() {
    return rss;
  }

  /** Returns the number of residuals less the rank. */
  public int degreesOfFreedom() {
    return rows - rank();
  }

  /** Returns the root of {@link #rss()} over the degrees of freedom. */
  public double residualStandardDeviation() {
    int freedom = degreesOfFreedom();
    return freedom == 0 ? Double.NaN : Math.sqrt(rss / freedom);
  }

  /**
   * Returns the rank of the Jacobian in the parameters that are not fixed: with unit columns, its
   * singular values above 1e-12 of the first.
   */
  public int rank() {
    return factored.get().rank;
  }

  /** Returns the places of the parameters that can change, together, without changing the fit. */
  public int[] unidentified() {
    return factored.get().unidentified.clone();
  }

  /** Returns the places of the parameters whose lower and upper bounds are equal. */
  public int[] fixed() {
    return fixed.clone();
  }

  /**
   * Returns the places of the parameters on which the model stopped depending, if the start led to
   * such a plateau and the fit did not go on to converge. Another start is then the remedy.
   */
  public int[] plateau() {
    return plateau.clone();
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public Summary summary() {
    return summary;
  }

  @Override
  public String toString() {
    return Arrays.toString(parameters) + " " + Notes.afterSummary(this);
  }
}
