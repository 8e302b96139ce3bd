package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.function.VectorFunction;
import dev.nadir.solve.Run;
import dev.nadir.solve.internal.Damping;

/**
 * Levenberg-Marquardt steps: (JᵀJ + μ·D²)·d = −Jᵀr, with μ updated from the gain ratio.
 *
 * <p>Source: Lu, <i>Practical Topics in Optimization</i>, section 7.2.
 */
class LevenbergMarquardtSteps extends FitSteps {
  /** Scaling makes the largest diagonal entry of JᵀJ 1, so this is the usual τ. */
  static final double FIRST_DAMPING = 1e-3;

  final Damping damping = new Damping(FIRST_DAMPING, true);

  LevenbergMarquardtSteps(Run run, VectorFunction function, Bounds bounds) {
    super(run, function, bounds);
  }

  @Override
  public double[] solve(int[] free, double[] fixed) {
    return new ScaledModel(this, free, fixed).spectral().damped(damping.value);
  }

  @Override
  final boolean accepts(double gain, double length) {
    return damping.accepts(gain);
  }
}
