package dev.nadir.formula.internal;

/** The error function, to a relative error below 1e-15. */
final class ErrorFunction {
  /** The derivative at 0, 2/√π. */
  static final double SLOPE_AT_ZERO = 2 / Math.sqrt(Math.PI);

  /** Up to here the alternating series loses less than two bits to cancellation. */
  private static final double SERIES_LIMIT = 1.25;

  private static final int SERIES_TERMS = 22;

  /** From here the complement is less than half a unit in the last place of 1. */
  private static final double SATURATION = 6;

  /** The continued fraction reaches rounding in MIN_DEPTH + DEPTH_SCALE / x² levels. */
  private static final int MIN_DEPTH = 4;

  private static final double DEPTH_SCALE = 100;

  private ErrorFunction() {}

  static double erf(double x) {
    double size = Math.abs(x);
    if (size >= SERIES_LIMIT) {
      return Math.copySign(size >= SATURATION ? 1 : 1 - complement(size), x);
    }
    // Maclaurin's series, Σ (−x²)ⁿ / (n! (2n + 1)), by Horner's rule.
    double sum = 0;
    for (int n = SERIES_TERMS; n >= 0; n--) {
      sum = 1.0 / (2 * n + 1) - x * x / (n + 1) * sum;
    }
    return SLOPE_AT_ZERO * sum * x;
  }

  /** Returns 1 − erf(x), by the even part of Laplace's continued fraction. */
  private static double complement(double x) {
    double square = x * x;
    double tail = 0;
    for (int k = MIN_DEPTH + (int) (DEPTH_SCALE / square); k >= 1; k--) {
      tail = k * (k - 0.5) / (square + 2 * k + 0.5 - tail);
    }
    return SLOPE_AT_ZERO / 2 * x * Math.exp(-square) / (square + 0.5 - tail);
  }
}
