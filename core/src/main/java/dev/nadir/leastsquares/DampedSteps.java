package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.function.VectorFunction;
import dev.nadir.solve.Run;
import dev.nadir.solve.internal.Damping;

/** Levenberg-Marquardt steps: (JᵀJ + μ·D²)·d = −Jᵀr, with μ led by the gain. */
class DampedSteps extends FitSteps {
  /** Scaling makes the largest diagonal entry of JᵀJ 1, so this is the usual τ. */
  final Damping damping = new Damping(1e-3, true);

  DampedSteps(Run run, VectorFunction function, Bounds bounds) {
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
