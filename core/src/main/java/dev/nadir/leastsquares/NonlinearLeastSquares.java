package dev.nadir.leastsquares;

import dev.nadir.function.FiniteDifferences;
import dev.nadir.function.SparseVectorFunction;
import dev.nadir.function.VectorFunction;
import dev.nadir.solve.Run;

/**
 * Minimises half the sum of squares, or another loss, of any residuals. To weight a residual,
 * multiply it by the root of its weight. {@link FiniteDifferences} supplies a missing Jacobian.
 *
 * <p>The trust region and Levenberg-Marquardt keep the Jacobian of a {@link SparseVectorFunction}
 * sparse if it has over 500 parameters, or over 50 million entries when dense. The {@link Estimate}
 * then computes standard errors on first request, up to 5000 parameters and 50 million entries.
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
    long rows = residuals.size();
    boolean sparse =
        residuals instanceof SparseVectorFunction
            && SparseFit.isLarge(residuals.size(), start.length);
    try (Run run = Run.start(this, sparse ? rows + start.length : rows * start.length)) {
      return fit(run, residuals, () -> linear, start);
    }
  }
}
