package dev.nadir.sparse;

import dev.nadir.firstorder.internal.PlainSteps;
import dev.nadir.function.Penalties;
import dev.nadir.function.Penalty;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.Workspace;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Minimizer;
import dev.nadir.solve.Run;

/**
 * Iterative hard thresholding: a gradient step, then all but the largest entries are zeroed. Each
 * step tries twice the length of the last, and backtracks until the objective falls as a quadratic
 * bound promises. The tolerance applies to {@code gradientMapping}, which is zero at an
 * L-stationary point; that need not be the best support.
 */
public final class HardThresholding extends Minimizer<HardThresholding> {
  private final Penalty projection;

  private HardThresholding(Penalty projection) {
    this.projection = projection;
  }

  /** Returns the method that keeps at most {@code count} non-zeros. */
  public static HardThresholding keeping(int count) {
    return onto(Penalties.sparse(count));
  }

  /** Returns the method for another set that is not convex, given by its projection. */
  public static HardThresholding onto(Penalty projection) {
    return new HardThresholding(projection);
  }

  @Override
  public String id() {
    return "iht";
  }

  @Override
  public String measure() {
    return "gradientMapping";
  }

  @Override
  public Iteration begin(Run run, Workspace memory, Smooth function, double[] start) {
    return new PlainSteps(run, memory, function, projection, start, 2);
  }
}
