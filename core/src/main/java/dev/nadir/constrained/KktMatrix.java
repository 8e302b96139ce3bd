package dev.nadir.constrained;

import dev.nadir.constrained.SparseProgram.Pattern;
import dev.nadir.linalg.sparse.SparseLdl;
import dev.nadir.linalg.sparse.SparseLdl.Factor;
import dev.nadir.solve.Run;
import java.util.Arrays;
import java.util.Optional;

/** The matrix [H Jᵀ; J 0] plus a diagonal, with the variables before the constraints. */
final class KktMatrix {
  final Pattern hessian;

  private final int n, unknowns, size, negatives;
  private final int[] rows, columns;
  private final SparseLdl analysis;

  /** Takes the Hessian's pattern, and its number of {@link HessianModel#pairs}. */
  KktMatrix(Run run, ScaledProgram program, Pattern hessian, int pairs) {
    this.hessian = hessian;
    n = program.n;
    unknowns = n + program.m;
    size = unknowns + 2 * pairs;
    negatives = program.m + pairs;
    Pattern jacobian = program.jacobian;
    int first = hessian.rows.length, diagonal = first + jacobian.rows.length;
    rows = Arrays.copyOf(hessian.rows, diagonal + unknowns);
    columns = Arrays.copyOf(hessian.columns, rows.length);
    for (int e = first; e < rows.length; e++) {
      rows[e] = e < diagonal ? n + jacobian.rows[e - first] : e - diagonal;
      columns[e] = e < diagonal ? jacobian.columns[e - first] : e - diagonal;
    }
    analysis = SparseLdl.analyse(size, rows, columns, () -> run.interruption().isPresent());
  }

  /**
   * Returns none if the run must end, or an entry is not finite.
   *
   * @param dropped the unknowns whose rows and columns become those of the identity
   */
  Optional<Factor> factor(
      double[] curvatures, double[] slopes, double[] diagonal, boolean[] dropped) {
    double[] values = Arrays.copyOf(curvatures, rows.length);
    System.arraycopy(slopes, 0, values, curvatures.length, slopes.length);
    int first = rows.length - unknowns;
    for (int e = 0; e < first; e++) {
      values[e] =
          (rows[e] < unknowns && dropped[rows[e]]) || (columns[e] < unknowns && dropped[columns[e]])
              ? 0
              : values[e];
    }
    for (int k = 0; k < unknowns; k++) {
      values[first + k] = !dropped[k] ? diagonal[k] : k < n ? 1 : -1;
    }
    return analysis.factor(values);
  }

  /** Returns whether the constraints are independent, and H is positive definite along them. */
  boolean hasInertiaOfMinimum(Factor factor) {
    return factor.zeros() == 0 && factor.negatives() == negatives;
  }

  /** Returns whether dependent constraints could explain a wrong inertia. */
  boolean mayLackRank(Factor factor) {
    return factor.zeros() > 0 || factor.negatives() < negatives;
  }

  /** The dropped unknowns come out as 0. */
  double[] solve(Factor factor, double[] right, boolean[] dropped) {
    double[] padded = new double[size];
    for (int k = 0; k < unknowns; k++) {
      padded[k] = dropped[k] ? 0 : right[k];
    }
    return Arrays.copyOf(factor.solve(padded), unknowns);
  }
}
