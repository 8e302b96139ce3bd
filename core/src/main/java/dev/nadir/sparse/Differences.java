package dev.nadir.sparse;

import java.util.Arrays;

/** The matrix B of differences of some order. */
final class Differences {
  final int order;

  /** One row of B. */
  final double[] stencil;

  Differences(int order) {
    this.order = order;
    stencil = transposed(new double[] {1});
  }

  double[] of(double[] x) {
    double[] d = x.clone();
    for (int pass = 1; pass <= order; pass++) {
      for (int i = 0; i + pass < d.length; i++) {
        d[i] = d[i + 1] - d[i];
      }
    }
    return Arrays.copyOf(d, x.length - order);
  }

  /**
   * Returns the trace of (I + lambda·BᵀB)⁻¹ for a signal of this length. The eigenvalues of BᵀB are
   * exact for order 1, and asymptotic above it.
   */
  double smootherTrace(double lambda, int length) {
    double trace = order;
    for (int j = 1; j <= length - order; j++) {
      double sine = 2 * Math.sin(Math.PI * (j + (order - 1) / 2.0) / (2.0 * length));
      double term = lambda;
      for (int pass = 0; pass < order; pass++) {
        term *= sine * sine;
      }
      trace += 1 / (1 + term);
    }
    return trace;
  }

  double[] transposed(double[] u) {
    double[] x = Arrays.copyOf(u, u.length + order);
    for (int pass = 0; pass < order; pass++) {
      for (int i = x.length - 1; i >= 0; i--) {
        x[i] = (i > 0 ? x[i - 1] : 0) - x[i];
      }
    }
    return x;
  }
}
