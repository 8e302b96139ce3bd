package dev.nadir.leastsquares;

import dev.nadir.function.FiniteDifferences;
import dev.nadir.function.VectorFunction;
import dev.nadir.solve.Run;

/**
 * Minimises half the sum of squares, or another loss, of any residuals. To weight a residual,
 * multiply it by the root of its weight. {@link FiniteDifferences} supplies a missing Jacobian.
 */
public final class NonlinearLeastSquares extends ResidualSolver<NonlinearLeastSquares> {
  private int[] linear = {};

  private NonlinearLeastSquares() {}

  /** Returns the solver with the squared loss and the automatic method. */
  public static NonlinearLeastSquares defaults() {
    return new NonlinearLeastSquares();
  }

  /** Names the parameters in which the residuals are jointly linear, for variable projection. */
  public NonlinearLeastSquares linearIn(int... parameters) {
    return with(copy -> copy.linear = parameters.clone());
  }

  /** Fits from a start, which is first moved within the bounds. */
  public Estimate minimize(VectorFunction residuals, double... start) {
    try (Run run = Run.start(this, (long) residuals.size() * start.length)) {
      return fit(run, residuals, () -> linear, start);
    }
  }
}
