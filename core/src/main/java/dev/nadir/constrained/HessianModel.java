package dev.nadir.constrained;

import dev.nadir.constrained.ScaledProgram.Point;
import dev.nadir.constrained.SparseProgram.Pattern;
import java.util.Arrays;

/** The Lagrangian's Hessian, or an estimate of it, as entries of the KKT matrix. */
interface HessianModel {
  Pattern pattern();

  double[] entries(Point at, double[] multipliers);

  /** Learns from a step, and from the change in the Lagrangian's gradient along it. */
  default void update(double[] step, double[] change) {}

  /**
   * Returns how many pairs of further unknowns it needs; each pair adds one negative eigenvalue.
   */
  default int pairs() {
    return 0;
  }

  static HessianModel of(ScaledProgram program) {
    Pattern pattern = program.hessian;
    if (pattern == null) {
      return program.n <= DampedBfgs.MAX_DENSE
          ? new DampedBfgs.Full(program.n)
          : new DampedBfgs.Limited(program.n, program.n + program.m);
    }
    return new HessianModel() {
      @Override
      public Pattern pattern() {
        return pattern;
      }

      @Override
      public double[] entries(Point at, double[] multipliers) {
        return program.hessianAt(pattern, at.x, multipliers);
      }
    };
  }

  static Pattern triangle(int size) {
    int[] rows = new int[size * (size + 1) / 2], columns = new int[rows.length];
    for (int i = 0, e = 0; i < size; i++) {
      for (int j = 0; j <= i; j++, e++) {
        rows[e] = i;
        columns[e] = j;
      }
    }
    return new Pattern(rows, columns);
  }

  static double[] entries(double[][] matrix, Pattern pattern) {
    double[] entries = new double[pattern.rows.length];
    Arrays.setAll(entries, e -> matrix[pattern.rows[e]][pattern.columns[e]]);
    return entries;
  }
}
