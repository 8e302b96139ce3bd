package dev.nadir.model;

import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Loss;

/** Penalised logistic regression, for targets of 0 and 1. */
public final class Logistic extends LinearModel<Logistic> {
  private Logistic(DataMatrix x, double[] y) {
    super(Loss.LOGISTIC, x, y);
  }

  /** Describes the fit of y on a copy of x, given as one array per row. */
  public static Logistic of(double[][] x, double[] y) {
    return of(DenseMatrix.ofRows(x), y);
  }

  /** Describes the fit of y on x, which is not copied. */
  public static Logistic of(DataMatrix x, double[] y) {
    for (int i = 0; i < y.length; i++) {
      if (y[i] != 0 && y[i] != 1) {
        throw new IllegalArgumentException("targets[" + i + "] must be 0 or 1, but is " + y[i]);
      }
    }
    return new Logistic(x, y);
  }
}
