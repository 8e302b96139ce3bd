package dev.nadir.secondorder;

import dev.nadir.function.Bounds;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.Workspace;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import dev.nadir.solve.internal.Walk;
import java.util.Optional;

/** The one loop of methods that try a model's step and judge it by its gain. */
abstract class ModelSteps extends Walk {
  private static final int MOST_REJECTIONS = 100;

  private int rejections;

  ModelSteps(Run run, Workspace memory, Smooth function, Bounds bounds, double[] start) {
    super(run, memory, function, bounds, start);
  }

  /** Writes a step to the trial point, and returns the change that the model predicts. */
  abstract double propose();

  /** Adapts to the gain, and returns whether to take the step. */
  abstract boolean accepts(double gain);

  /** Returns to bold steps. */
  abstract void reset();

  @Override
  public final Optional<Status> step() {
    double predicted = propose();
    trial.addScaled(1, x);
    double change = Double.POSITIVE_INFINITY;
    if (predicted < 0) {
      evaluateTrial();
      change = change();
    }
    if (accepts(predicted < 0 ? change / predicted : Double.NaN)) {
      rejections = 0;
      accept();
      if (fallsAwayAhead()) {
        accept();
      }
      return review();
    }
    // No change at all means that the step was lost in the rounding of x.
    if (change != 0 && ++rejections < MOST_REJECTIONS) {
      return Optional.empty();
    }
    rejections = 0;
    reset();
    return stuck();
  }
}
