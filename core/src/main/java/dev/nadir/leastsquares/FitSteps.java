package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.function.VectorFunction;
import dev.nadir.function.internal.StreamedResiduals;
import dev.nadir.kernel.internal.ArrayKernels;
import dev.nadir.linalg.BoxedStep;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The loop of every nonlinear least-squares method. A subclass finds a step in the variables times
 * {@link #units}, each the largest norm that its column has had (Moré, 1978), and adapts to its
 * gain ratio. The measure is the relative offset, after Bates and Watts (1981).
 */
abstract class FitSteps implements Iteration, BoxedStep.Model {
  static final int MAX_REJECTIONS = 100;
  static final int MAX_STEPS_WITHOUT_PROGRESS = 200;

  /** The least length of the first step, relative to the offset. */
  static final double MIN_FIRST_LENGTH = 1e-3;

  /** After this many rejections in a row, an approximate model is replaced. */
  private static final int REJECTIONS_BEFORE_REFRESH = 2;

  /** A step that leaves more than this fraction of the offset has stopped helping. */
  static final double STAGNATION_RATIO = 0.9;

  /** A smaller relative change of the cost may be rounding error. */
  private static final double RELATIVE_NOISE = 1e-13;

  /** The angle by which the Jacobian's range may be wrong, over its error times its condition. */
  static final double ANGLE_ERROR_FACTOR = 4;

  static final double MAX_ANGLE_ERROR = 1e-5;

  final Run run;
  final VectorFunction function;
  final double[] units;

  /** Supplies the Jacobians, for a secant method. */
  @Nullable Broyden secant;

  private final double[] lower, upper;
  private @Nullable Linearization current, best;
  private boolean atNoiseLevel;
  private double lowestOffset = Double.POSITIVE_INFINITY;
  private int rejections, stepsWithoutProgress;

  FitSteps(Run run, VectorFunction function, Bounds bounds) {
    this.run = run;
    this.function = function;
    lower = bounds.lower();
    upper = bounds.upper();
    units = new double[lower.length];
  }

  /** Adapts to the gain of a step of this scaled length, and returns whether to take it. */
  abstract boolean accepts(double gain, double length);

  /** Linearises at a trial point, or at the start. */
  Linearization linearize(double[] x) {
    if (secant != null) {
      return secant.linearize(x);
    }
    return function instanceof StreamedResiduals streamed
        ? new Linearization(x, streamed.factor(x))
        : withRows(x, Jacobian.of(function, x));
  }

  /** Called for each accepted step. */
  void moved(Linearization from, Linearization to) {}

  /** Returns a better model at the current point, if the present one is approximate. */
  Linearization revised(boolean failing) {
    return secant == null ? here() : secant.revised(failing);
  }

  final Linearization withRows(double[] x, Jacobian rows) {
    Linearization at =
        new Linearization(x, rows.factorWith(ArrayKernels.of(run.backend()), rows.residuals));
    at.rows = rows;
    return at;
  }

  final Linearization here() {
    return Objects.requireNonNull(current);
  }

  final FitSteps from(double[] start) {
    run.countEvaluation();
    moveTo(linearize(clamped(start)));
    return this;
  }

  private double[] clamped(double[] x) {
    double[] inside = new double[x.length];
    Arrays.setAll(inside, j -> Math.max(lower[j], Math.min(upper[j], x[j])));
    return inside;
  }

  private void moveTo(Linearization at) {
    current = at;
    if (at.isFinite()) {
      at.restrict(lower, upper);
      for (int j = 0; j < units.length; j++) {
        units[j] =
            Math.max(units[j], at.columnNorms[j] > 0 || units[j] > 0 ? at.columnNorms[j] : 1);
      }
    }
    best =
        best == null || at.cost <= best.cost + noise() || measure(at) <= run.tolerance()
            ? at
            : best;
  }

  /** Returns the length that scaled steps begin with: that of the scaled point, if it has one. */
  final double firstLength() {
    double length = Dense.norm(Dense.each(units, here().x));
    return length > 0 ? Math.max(length, MIN_FIRST_LENGTH * here().offset) : here().residualNorm;
  }

  @Override
  public double change(double[] step) {
    return here().change(Dense.over(step, units));
  }

  @Override
  public final Optional<Status> step() {
    Linearization from = here();
    double[] below = Dense.each(Dense.plus(lower, -1, from.x), units);
    double[] above = Dense.each(Dense.plus(upper, -1, from.x), units);
    double[] step = BoxedStep.of(this, from.free, below, above);
    double[] x = Dense.plus(from.x, 1, Dense.over(step, units));
    Arrays.setAll(x, j -> step[j] == below[j] ? lower[j] : step[j] == above[j] ? upper[j] : x[j]);
    run.countEvaluation();
    Linearization trial = linearize(clamped(x));
    double predicted = change(step);
    double gain = predicted < 0 && trial.isFinite() ? actualChange(trial) / predicted : Double.NaN;
    boolean accepted = accepts(gain, Dense.norm(step));
    if (accepted) {
      moved(from, trial);
      moveTo(trial);
    }
    rejections = accepted ? 0 : rejections + 1;
    stepsWithoutProgress =
        here().offset < lowestOffset || here().cost < from.cost - noise()
            ? 0
            : stepsWithoutProgress + 1;
    lowestOffset = Math.min(lowestOffset, here().offset);
    Linearization revised = revised(rejections >= REJECTIONS_BEFORE_REFRESH);
    if (revised != here()) {
      moveTo(revised);
      return Optional.empty();
    }
    // The last digits are worth having, so the noise level ends a run only once steps stop helping.
    atNoiseLevel =
        !from.approximate
            && here().offset > STAGNATION_RATIO * from.offset
            && here().offset <= offsetNoise();
    best = atNoiseLevel ? here() : best;
    boolean stalled =
        rejections > MAX_REJECTIONS || stepsWithoutProgress > MAX_STEPS_WITHOUT_PROGRESS;
    return atNoiseLevel || stalled ? Optional.of(Status.STALLED) : Optional.empty();
  }

  /** Where the costs differ only by rounding, the change is estimated from the gradients. */
  private double actualChange(Linearization trial) {
    double difference = trial.cost - here().cost;
    double[] move = Dense.plus(trial.x, -1, here().x);
    double fromSlopes = (Dense.dot(here().gradient, move) + Dense.dot(trial.gradient, move)) / 2;
    return Math.max(difference - noise(), Math.min(difference + noise(), fromSlopes));
  }

  private double noise() {
    return here().rounding(function) * here().residualNorm + RELATIVE_NOISE * here().cost;
  }

  private double offsetNoise() {
    double angleError =
        Math.min(
            MAX_ANGLE_ERROR, ANGLE_ERROR_FACTOR * function.derivativeError() * here().condition);
    return here().rounding(function) + angleError * here().residualNorm;
  }

  private double measure(Linearization at) {
    if (!at.isFinite()) {
      return Double.NaN;
    }
    double relative = atNoiseLevel || at.offset == 0 ? 0 : at.offset / at.residualNorm;
    return at.approximate && relative <= run.tolerance() ? Double.POSITIVE_INFINITY : relative;
  }

  final Linearization reported() {
    return Objects.requireNonNull(best);
  }

  @Override
  public final double objective() {
    return reported().cost;
  }

  @Override
  public final double optimality() {
    return measure(reported());
  }

  @Override
  public final double[] point() {
    return reported().x;
  }
}
