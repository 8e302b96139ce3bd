package dev.nadir.formula.internal;

/**
 * log |Γ(x)| and its first two derivatives. A recurrence moves the argument to where a series is
 * accurate, and the reflection formula covers negative ones. The poles are 0, −1, −2, and so on.
 */
final class GammaFunction {
  private static final double EULER = 0.5772156649015329;
  private static final double LOG_ROOT_TWO_PI = 0.9189385332046728;

  /** The Bernoulli numbers B₂, B₄, ..., B₁₆. */
  private static final double[] BERNOULLI = {
    1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510
  };

  /** From here those numbers take the asymptotic series to rounding. */
  private static final double ASYMPTOTIC = 12;

  /** Within 1/2 of 2, each term of Taylor's series is at most a quarter of the last. */
  private static final int TAYLOR_DEGREE = 28;

  private static final double[] TAYLOR = taylorCoefficients();

  private GammaFunction() {}

  /** Returns log |Γ(x)|, which is +∞ at a pole. */
  static double logGamma(double x) {
    if (Double.isInfinite(x)) {
      return Double.POSITIVE_INFINITY;
    }
    if (x <= -0.5) {
      return Math.log(Math.PI / Math.abs(x * Math.sin(angle(x)))) - logGamma(-x);
    }
    if (x < 0.5) {
      return aboutTwo(x) - Math.log1p(x) - Math.log(Math.abs(x));
    }
    if (x < 1.5) {
      return aboutTwo(x - 1) - Math.log(x);
    }
    if (x < ASYMPTOTIC) {
      double product = 1;
      double y = x;
      while (y > 2.5) {
        y--;
        product *= y;
      }
      return aboutTwo(y - 2) + Math.log(product);
    }
    // Stirling's series.
    double sum = 0;
    for (int k = BERNOULLI.length; k >= 1; k--) {
      sum = sum / (x * x) + BERNOULLI[k - 1] / (2 * k * (2 * k - 1));
    }
    return (x - 0.5) * (Math.log(x) - 1) + (LOG_ROOT_TWO_PI - 0.5 + sum / x);
  }

  /** Returns the digamma function ψ(x), the first derivative, which is NaN at a pole. */
  static double digamma(double x) {
    if (x <= 0) {
      return x == Math.rint(x) ? Double.NaN : digamma(1 - x) - Math.PI / Math.tan(angle(x));
    }
    int steps = stepsToAsymptotic(x);
    double y = x + steps;
    double sum = 0;
    for (int k = BERNOULLI.length; k >= 1; k--) {
      sum = (sum + BERNOULLI[k - 1] / (2 * k)) / (y * y);
    }
    sum += 0.5 / y;
    for (int i = steps - 1; i >= 0; i--) {
      sum += 1 / (x + i);
    }
    return Math.log(y) - sum;
  }

  /** Returns the trigamma function ψ′(x), the second derivative, which is +∞ at a pole. */
  static double trigamma(double x) {
    if (x <= 0) {
      double ratio = Math.PI / Math.sin(angle(x));
      return ratio * ratio - trigamma(1 - x);
    }
    return hurwitzZeta(2, x);
  }

  /** Returns πx less a multiple of π. Reducing before the product keeps it accurate near poles. */
  private static double angle(double x) {
    return Math.PI * (x - Math.rint(x));
  }

  private static int stepsToAsymptotic(double x) {
    return (int) Math.max(0, Math.ceil(ASYMPTOTIC - x));
  }

  /** Returns log Γ(2 + z) for |z| ≤ 1/2, with a small relative error even near the zero. */
  private static double aboutTwo(double z) {
    double sum = 0;
    for (int k = TAYLOR_DEGREE; k >= 1; k--) {
      sum = (sum + TAYLOR[k]) * z;
    }
    return sum;
  }

  /** log Γ(2 + z) = (1 − γ) z + Σ ζ(k, 2) (−z)ᵏ / k, over k ≥ 2. */
  private static double[] taylorCoefficients() {
    double[] coefficients = new double[TAYLOR_DEGREE + 1];
    coefficients[1] = 1 - EULER;
    for (int k = 2; k <= TAYLOR_DEGREE; k++) {
      coefficients[k] = (k % 2 == 0 ? 1 : -1) * hurwitzZeta(k, 2) / k;
    }
    return coefficients;
  }

  /** Returns ζ(s, x) = Σ (x + i)⁻ˢ over i ≥ 0, with the tail by the Euler-Maclaurin formula. */
  private static double hurwitzZeta(int s, double x) {
    int steps = stepsToAsymptotic(x);
    double y = x + steps;
    double corrections = 0;
    double factor = s / (2 * y * y);
    for (int k = 1; k <= BERNOULLI.length; k++) {
      corrections += BERNOULLI[k - 1] * factor;
      factor *= (s + 2.0 * k - 1) * (s + 2 * k) / ((2.0 * k + 1) * (2 * k + 2) * y * y);
    }
    double sum = (corrections + 0.5 / y + 1.0 / (s - 1)) / Math.pow(y, s - 1);
    for (int i = steps - 1; i >= 0; i--) {
      sum += 1 / Math.pow(x + i, s);
    }
    return sum;
  }
}
