package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.function.VectorFunction;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.Optional;

/**
 * Solves the projected problem, then shows convergence on the whole one, refining it if need be.
 */
final class VariableProjection implements Iteration {
  /** Below this the projection has done its work, and only adds rounding. */
  private static final double HAND_OVER = 1e-7;

  private final Projected projected;
  private final FitSteps reduced, whole;
  private boolean handedOver;

  VariableProjection(
      Run run, VectorFunction function, int[] linear, Bounds bounds, double[] start) {
    projected = new Projected(function, linear, start.length);
    int[] rest = projected.nonlinear;
    Bounds restBounds =
        Bounds.of(Dense.pick(bounds.lower(), rest), Dense.pick(bounds.upper(), rest));
    reduced = new RegionSteps(run, projected, restBounds, false).from(Dense.pick(start, rest));
    whole = new RegionSteps(run, function, bounds, false);
  }

  @Override
  public Optional<Status> step() {
    if (handedOver) {
      return whole.step();
    }
    if (reduced.optimality() <= HAND_OVER || reduced.step().isPresent()) {
      whole.from(point());
      handedOver = true;
    }
    return Optional.empty();
  }

  @Override
  public double objective() {
    return (handedOver ? whole : reduced).objective();
  }

  @Override
  public double optimality() {
    if (handedOver) {
      return whole.optimality();
    }
    return reduced.optimality() <= HAND_OVER ? Double.POSITIVE_INFINITY : reduced.optimality();
  }

  @Override
  public double[] point() {
    return handedOver ? whole.point() : projected.complete(reduced.point());
  }
}
