package dev.nadir.firstorder;

import dev.nadir.firstorder.internal.ProximalSteps;
import dev.nadir.firstorder.internal.ProximalSteps.Variant;
import dev.nadir.function.Penalty;
import dev.nadir.function.Smooth;
import dev.nadir.solve.Result;
import dev.nadir.solve.Solver;

/**
 * Accelerated proximal gradient with backtracking, for a convex smooth term plus a penalty. The
 * tolerance (default 1e-8) applies to the norm of the gradient mapping at the last step.
 */
public final class Fista extends Solver<Fista> {
  private boolean monotone;
  private boolean restart = true;

  private Fista() {
    super(1e-8, 100_000);
  }

  /** Returns the solver with restarts on. */
  public static Fista defaults() {
    return new Fista();
  }

  /** Sets whether to keep the old point when a step would raise the objective. */
  public Fista monotone(boolean monotone) {
    return with(copy -> copy.monotone = monotone);
  }

  /** Sets whether to drop the momentum when it points uphill. */
  public Fista restart(boolean restart) {
    return with(copy -> copy.restart = restart);
  }

  /** Minimises smooth + penalty. */
  public Result minimize(Smooth smooth, Penalty penalty, double[] start) {
    return ProximalSteps.minimize(
        this, new Variant(true, monotone, restart), smooth, penalty, start);
  }
}
