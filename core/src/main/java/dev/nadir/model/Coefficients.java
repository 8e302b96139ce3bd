package dev.nadir.model;

import dev.nadir.kernel.internal.Indices;
import java.util.Arrays;

/** The non-zero coefficients of a linear model, and its intercept. */
final class Coefficients {
  final int[] columns;
  final double[] values;
  final double intercept;

  /** Keeps the non-zeros among the first {@code columns.length} values. */
  Coefficients(int[] columns, double[] values, double intercept) {
    int[] keptColumns = new int[columns.length];
    double[] keptValues = new double[columns.length];
    int count = 0;
    for (int k = 0; k < columns.length; k++) {
      if (values[k] != 0) {
        keptColumns[count] = columns[k];
        keptValues[count++] = values[k];
      }
    }
    this.columns = Arrays.copyOf(keptColumns, count);
    this.values = Arrays.copyOf(keptValues, count);
    this.intercept = intercept;
  }

  static Coefficients interceptOnly(double intercept) {
    return new Coefficients(new int[0], new double[0], intercept);
  }

  double[] dense(int size) {
    double[] all = new double[size];
    for (int k = 0; k < columns.length; k++) {
      all[columns[k]] = values[k];
    }
    return all;
  }

  double penalty(Problem problem, double lambda) {
    Coefficients felt =
        problem.groups == null
            ? this
            : new Coefficients(
                Indices.upTo(problem.columns),
                problem.groups.levelled(dense(problem.columns), 1),
                0);
    double sum = 0;
    for (int k = 0; k < felt.columns.length; k++) {
      sum += problem.penalty(felt.columns[k], felt.values[k], lambda);
    }
    return sum;
  }
}
