package dev.nadir.function;

import dev.nadir.internal.Require;
import dev.nadir.kernel.SparseMatrix;

/**
 * Several functions of one point that give their Jacobian as a sparse matrix, so that a large fit
 * takes time and memory in proportion to its stored entries.
 */
public interface SparseVectorFunction extends VectorFunction {
  /**
   * Writes the values at x and returns the Jacobian, with a row for each value and a column for
   * each variable. Which entries it stores may differ between calls. It must not change or keep x.
   */
  SparseMatrix jacobian(double[] x, double[] values);

  @Override
  default void evaluate(double[] x, double[] values) {
    jacobian(x, values);
  }

  @Override
  default void evaluate(double[] x, double[] values, double[][] columns) {
    SparseMatrix jacobian = jacobian(x, values);
    Require.sameSize("a column of the Jacobian", jacobian.rows(), size());
    Require.sameSize("a row of the Jacobian", jacobian.columns(), x.length);
    for (int j = 0; j < x.length; j++) {
      jacobian.copyColumn(j, columns[j]);
    }
  }
}
