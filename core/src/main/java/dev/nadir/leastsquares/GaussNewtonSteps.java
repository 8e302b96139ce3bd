package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.function.VectorFunction;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;

/** Gauss-Newton steps, halved until the cost falls or, if not searching, until it is finite. */
final class GaussNewtonSteps extends FitSteps {
  private final boolean searching;
  private double share = 1;

  GaussNewtonSteps(Run run, VectorFunction function, Bounds bounds, boolean searching) {
    super(run, function, bounds);
    this.searching = searching;
  }

  @Override
  public double[] solve(int[] free, double[] fixed) {
    return Dense.scaled(share, new ScaledModel(this, free, fixed).gaussNewton());
  }

  @Override
  boolean accepts(double gain, double length) {
    boolean accepted = searching ? gain > 1e-4 : !Double.isNaN(gain);
    share = accepted ? 1 : share / 2;
    return accepted;
  }
}
