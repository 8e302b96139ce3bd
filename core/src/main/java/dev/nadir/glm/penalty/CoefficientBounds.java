package dev.nadir.glm.penalty;

import dev.nadir.function.Bounds;
import dev.nadir.glm.Coefficients;
import dev.nadir.glm.Standardization;
import dev.nadir.internal.Indices;
import dev.nadir.linalg.Dense;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The box that the coefficients lie in, which need not hold zero. A constant column is fixed at its
 * value nearest zero. A bound is active only where a coefficient equals it, so methods must land on
 * it exactly.
 */
public final class CoefficientBounds {
  private final double[] lower, upper;

  /** False spares loops over all columns from reading the limits. They skip constant columns. */
  private final boolean restricts;

  private final boolean cone;

  CoefficientBounds(@Nullable Bounds given, Standardization columns) {
    int n = columns.spreads.length;
    lower = given == null ? Dense.filled(n, Double.NEGATIVE_INFINITY) : given.lower();
    upper = given == null ? Dense.filled(n, Double.POSITIVE_INFINITY) : given.upper();
    restricts = given != null && given.restrictsAnything();
    for (int j = 0; j < n; j++) {
      if (columns.spreads[j] == 0) {
        fix(j);
      }
    }
    cone = !restricts || areZeroOrInfinite();
  }

  private CoefficientBounds(CoefficientBounds from, double[] factors) {
    lower = from.lower.clone();
    upper = from.upper.clone();
    restricts = true;
    for (int j = 0; j < factors.length; j++) {
      if (factors[j] > 0) {
        fix(j);
      }
    }
    cone = areZeroOrInfinite();
  }

  CoefficientBounds fixedWherePositive(double[] factors) {
    return new CoefficientBounds(this, factors);
  }

  CoefficientBounds recessionCone(Standardization columns) {
    return cone
        ? this
        : new CoefficientBounds(Bounds.of(zeroIfFinite(lower), zeroIfFinite(upper)), columns);
  }

  private static double[] zeroIfFinite(double[] limits) {
    return Arrays.stream(limits).map(limit -> Double.isFinite(limit) ? 0 : limit).toArray();
  }

  private void fix(int j) {
    double value = Math.min(upper[j], Math.max(lower[j], 0));
    lower[j] = value;
    upper[j] = value;
  }

  private boolean areZeroOrInfinite() {
    for (int j = 0; j < lower.length; j++) {
      if ((lower[j] != 0 && Double.isFinite(lower[j]))
          || (upper[j] != 0 && Double.isFinite(upper[j]))) {
        return false;
      }
    }
    return true;
  }

  public double lower(int j) {
    return lower[j];
  }

  public double upper(int j) {
    return upper[j];
  }

  /** Returns whether the user limited any coefficient. */
  public boolean restrictsAnything() {
    return restricts;
  }

  /** Returns whether they limit only signs. */
  public boolean isCone() {
    return cone;
  }

  public double clamp(int j, double w) {
    return !restricts ? w : w <= lower[j] ? lower[j] : w >= upper[j] ? upper[j] : w;
  }

  /** Returns the point of the box that is nearest zero. */
  public Coefficients nearestZero(double intercept) {
    if (cone) {
      return Coefficients.interceptOnly(intercept);
    }
    double[] values = new double[lower.length];
    for (int j = 0; j < values.length; j++) {
      values[j] = clamp(j, 0);
    }
    return new Coefficients(Indices.upTo(values.length), values, intercept);
  }

  boolean restrictsAny(int[] columns) {
    return Arrays.stream(columns)
        .anyMatch(j -> Double.isFinite(lower[j]) || Double.isFinite(upper[j]));
  }

  boolean allowZero(int[] columns) {
    for (int k = 0; k < columns.length && !cone; k++) {
      if (clamp(columns[k], 0) != 0) {
        return false;
      }
    }
    return true;
  }

  public boolean isFixed(int j) {
    return lower[j] == upper[j];
  }

  boolean isFixedAtZero(int j) {
    return lower[j] == 0 && upper[j] == 0;
  }

  public boolean isActive(int j, double w) {
    return restricts && (w <= lower[j] || w >= upper[j]);
  }

  /** As {@link #score}, for all columns; {@code out} may be the correlations. */
  void scores(double[] correlations, double[] out) {
    if (restricts) {
      Arrays.setAll(out, j -> score(j, correlations[j]));
      return;
    }
    for (int j = 0; j < out.length; j++) {
      out[j] = Math.abs(correlations[j]);
    }
  }

  double score(int j, double correlation) {
    return restricts
        ? Math.max(upper[j] > 0 ? correlation : 0, lower[j] < 0 ? -correlation : 0)
        : Math.abs(correlation);
  }

  /**
   * Returns the size of a negative gradient at w, or 0 if the multiplier of a bound balances it.
   */
  double unbalanced(int j, double w, double descent) {
    return blocks(j, w, descent) ? 0 : Math.abs(descent);
  }

  private boolean blocks(int j, double w, double descent) {
    return restricts && (descent > 0 ? w >= upper[j] : descent < 0 && w <= lower[j]);
  }

  /**
   * Splits each correlation on an active bound into the penalty's slope, which it leaves in place,
   * and a multiplier. Returns the sum of multiplier times bound: the box's support function there.
   *
   * @param slopes one per non-zero of the point
   */
  double removeMultipliers(Coefficients point, double[] slopes, double[] correlations) {
    double sum = 0;
    for (int k = 0; k < slopes.length; k++) {
      int j = point.columns[k];
      double multiplier = correlations[j] - slopes[k];
      if (blocks(j, point.values[k], multiplier)) {
        sum += multiplier * point.values[k];
        correlations[j] = slopes[k];
      }
    }
    return sum;
  }

  /**
   * Returns the limits of x, where w[j] = units[j]·x[j]. Other variables, and units of 0, are free.
   */
  public Bounds onVariables(double[] units) {
    double[] least = Dense.filled(units.length, Double.NEGATIVE_INFINITY);
    double[] greatest = Dense.filled(units.length, Double.POSITIVE_INFINITY);
    for (int j = 0; j < lower.length; j++) {
      if (units[j] > 0) {
        least[j] = lower[j] / units[j];
        greatest[j] = upper[j] / units[j];
      }
    }
    return Bounds.of(least, greatest);
  }

  /** Returns units·x, or the bound itself if x is on its limit in {@link #onVariables}. */
  public double coefficient(int j, double x, double unit) {
    if (unit == 0 || x <= lower[j] / unit) {
      return lower[j];
    }
    return x >= upper[j] / unit ? upper[j] : clamp(j, x * unit);
  }
}
