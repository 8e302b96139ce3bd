package dev.nadir.firstorder;

import dev.nadir.firstorder.internal.ProximalSteps;
import dev.nadir.firstorder.internal.ProximalSteps.Variant;
import dev.nadir.function.Penalty;
import dev.nadir.function.Smooth;
import dev.nadir.solve.Result;
import dev.nadir.solve.Solver;

/**
 * Proximal gradient with backtracking; with a set as the penalty, projected gradient. The objective
 * never rises. The tolerance (default 1e-8) applies to the norm of the gradient mapping at the last
 * step.
 */
public final class ProximalGradient extends Solver<ProximalGradient> {
  private ProximalGradient() {
    super(1e-8, 100_000);
  }

  /** Returns the solver with its default budgets. */
  public static ProximalGradient defaults() {
    return new ProximalGradient();
  }

  /** Minimises smooth + penalty. */
  public Result minimize(Smooth smooth, Penalty penalty, double[] start) {
    return ProximalSteps.minimize(this, Variant.PLAIN, smooth, penalty, start);
  }
}
