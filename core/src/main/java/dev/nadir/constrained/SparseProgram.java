package dev.nadir.constrained;

import dev.nadir.function.Bounds;
import dev.nadir.internal.Require;
import java.util.Optional;

/**
 * A whole nonlinear program with sparse derivatives, for {@link PrimalDualInteriorPoint}: minimise
 * f(x) within bounds, where each c(x) is zero or at most zero. No method may change or keep x.
 */
public interface SparseProgram {
  /** The places of a matrix's entries, in any order. Those in one place are summed. */
  final class Pattern {
    final int[] rows, columns;

    /** Copies each entry's row and column, which count from 0. */
    public Pattern(int[] rows, int[] columns) {
      Require.sameSize("the pattern's columns", columns.length, rows.length);
      this.rows = rows.clone();
      this.columns = columns.clone();
    }
  }

  /** Returns the limits of every variable. */
  Bounds bounds();

  /** Returns the number of constraints. */
  int constraints();

  /** Returns whether a constraint must be zero, and not merely at most zero. */
  boolean isEquality(int constraint);

  /** Returns the Jacobian's pattern, with a row per constraint and a column per variable. */
  Pattern jacobianPattern();

  /**
   * Returns f(x), and writes its gradient, the constraints' values, and the Jacobian's entries in
   * their pattern's order. The arrays arrive as zeros. NaN marks a point outside the domain.
   */
  double evaluate(double[] x, double[] gradient, double[] values, double[] jacobian);

  /** Returns one triangle of the Lagrangian's Hessian; by default none, and it is estimated. */
  default Optional<Pattern> hessianPattern() {
    return Optional.empty();
  }

  /** Writes the Hessian of f + Σ λ·c in its pattern's order. The entries arrive as zeros. */
  default void hessian(double[] x, double[] multipliers, double[] entries) {
    throw new UnsupportedOperationException(
        "a program with a Hessian pattern must give its entries");
  }
}
