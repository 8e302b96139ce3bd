package dev.nadir.model;

import dev.nadir.glm.family.Families;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.DenseMatrix;

/**
 * Penalised logistic regression, for targets of 0 and 1. A target may also be a proportion, with
 * its number of trials as its weight.
 */
public final class Logistic extends LinearModel<Logistic> {
  private Logistic(DataMatrix x, double[] y) {
    super(Families.byId("logistic"), x, y);
  }

  /** Describes the fit of y on a copy of x, given as one array per row. */
  public static Logistic of(double[][] x, double[] y) {
    return of(DenseMatrix.ofRows(x), y);
  }

  /** Describes the fit of y on x, which is not copied. */
  public static Logistic of(DataMatrix x, double[] y) {
    return new Logistic(x, y);
  }
}
