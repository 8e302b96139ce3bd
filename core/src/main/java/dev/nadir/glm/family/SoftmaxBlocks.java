package dev.nadir.glm.family;

import dev.nadir.linalg.Dense;

/** The second derivatives of the multinomial loss: a row's weight times diag(p) − p·pᵀ. */
final class SoftmaxBlocks implements RowBlocks {
  private final double[][] p, weighted;

  /** Takes the probabilities by class, to which nobody may write afterwards. */
  SoftmaxBlocks(double[][] p, double[] weights) {
    this.p = p;
    weighted = new double[p.length][];
    for (int a = 0; a < p.length; a++) {
      weighted[a] = Dense.each(p[a], weights);
    }
  }

  @Override
  public double[] block(int a, int b) {
    // Summing the other classes keeps the digits of 1 − p.
    double[] factors = new double[p[a].length], own = weighted[a];
    for (int c = 0; c < p.length; c++) {
      if (a == b ? c != a : c == b) {
        Dense.add(factors, a == b ? 1 : -1, p[c]);
      }
    }
    for (int i = 0; i < factors.length; i++) {
      factors[i] *= own[i];
    }
    return factors;
  }

  @Override
  public void weigh(double[][] change) {
    double[] means = new double[change[0].length];
    for (int a = 0; a < p.length; a++) {
      SoftmaxDatafit.addProducts(p[a], change[a], means);
    }
    for (int a = 0; a < p.length; a++) {
      double[] own = change[a], weights = weighted[a];
      for (int i = 0; i < own.length; i++) {
        own[i] = weights[i] * (own[i] - means[i]);
      }
    }
  }
}
