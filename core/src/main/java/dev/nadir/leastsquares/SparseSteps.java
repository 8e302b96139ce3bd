package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.function.SparseVectorFunction;
import dev.nadir.linalg.BoxedStep;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import dev.nadir.solve.internal.Damping;
import dev.nadir.solve.internal.TrustRadius;
import java.util.Arrays;

/**
 * Inexact trust-region or Levenberg-Marquardt steps on a sparse Jacobian, in the variables times
 * {@link #units}. Each subproblem is solved about as accurately as the last model predicted the
 * gradient (Eisenstat and Walker, 1996).
 */
final class SparseSteps implements BoxedStep.Model {
  /** The limits on the fraction of the gradient that a subproblem's solve may leave. */
  private static final double MAX_FORCING = 0.1, MIN_FORCING = 1e-10;

  /** A unit follows a shrinking column by this factor a step, since it also preconditions LSQR. */
  private static final double UNIT_DECAY = 0.5;

  /** A gain this close to 1 relaxes the radius or damping by a further factor. */
  private static final double EXCELLENT_GAIN = 0.02, RELAXATION = 8;

  /** The most by which bounds are supposed to have shortened a step. */
  private static final double MAX_REACH = 1e12;

  private static final int RELEASES_BETWEEN_TRIALS = 4;

  SparseLinearization here;

  /** Whether the last step did not help, and whether its subproblem was solved in full. */
  boolean stagnant, accurate;

  /** The length of the last step taken, with unit columns, over that of its image under J. */
  double amplification;

  private final Run run;
  private final SparseVectorFunction function;
  private final Bounds bounds;
  private final SparseSubproblem subproblem;
  private final boolean damped;
  private final double[] units;
  private final Damping damping = new Damping(LevenbergMarquardtSteps.FIRST_DAMPING, true);
  private final TrustRadius radius;
  private double forcing = MAX_FORCING;

  /** The number of steps in a row after which a bound let go of a parameter. */
  private int releases;

  SparseSteps(
      Run run,
      SparseVectorFunction function,
      Bounds bounds,
      SparseSubproblem subproblem,
      boolean damped,
      SparseLinearization start) {
    this.run = run;
    this.function = function;
    this.bounds = bounds;
    this.subproblem = subproblem;
    this.damped = damped;
    here = start;
    units = start.unitScales();
    double length = Dense.norm(Dense.each(start.columnNorms, start.x));
    radius =
        new TrustRadius(
            length > 0
                ? Math.max(length, FitSteps.MIN_FIRST_LENGTH * start.residualNorm)
                : start.residualNorm,
            TrustRadius.QUADRATIC_SHRINK);
  }

  /** Has the next subproblem solved in full, as a small gradient may hide a long step. */
  void demandAccuracy() {
    forcing = MIN_FORCING;
  }

  @Override
  public double[] solve(int[] free, double[] fixed) {
    double length = here.residualNorm;
    double[] b = Dense.plus(here.residuals, 1, here.times(Dense.over(fixed, units)));
    double limit = damped ? Double.POSITIVE_INFINITY : radius.value / length;
    double[] step =
        subproblem.solve(
            here,
            free,
            units,
            Dense.scaled(-1 / length, b),
            damped ? damping.value : 0,
            new SparseSubproblem.Goal(forcing, limit, Double.POSITIVE_INFINITY));
    return Dense.scaled(length, Dense.pick(step, free));
  }

  @Override
  public double change(double[] step) {
    return here.relativeChange(here.times(Dense.over(step, units)));
  }

  /** Tries one step, and returns whether it was taken. */
  boolean step() {
    double[] below = Dense.each(Dense.plus(bounds.lower(), -1, here.x), units);
    double[] above = Dense.each(Dense.plus(bounds.upper(), -1, here.x), units);
    double[] step = boxedStep(below, above);
    double[] x = Dense.plus(here.x, 1, Dense.over(step, units));
    Arrays.setAll(
        x,
        j -> step[j] == below[j] ? bounds.lower(j) : step[j] == above[j] ? bounds.upper(j) : x[j]);
    run.countEvaluation();
    SparseLinearization trial = new SparseLinearization(function, bounds, bounds.clamp(x));
    // Rounding may have swallowed part of the step, which the model must not count on.
    double[] move = Dense.plus(trial.x, -1, here.x);
    double[] image = here.times(move);
    double predicted = here.relativeChange(image);
    double gain = predicted < 0 && trial.isFinite() ? actualChange(trial) / predicted : Double.NaN;
    boolean accepted = accepts(gain, Dense.norm(step));
    accurate = forcing == MIN_FORCING;
    stagnant = !accepted;
    if (accepted) {
      amplification = Dense.norm(Dense.each(move, here.columnNorms)) / Dense.norm(image);
      moveTo(trial, image);
    }
    return accepted;
  }

  /**
   * Along a chain the gradient frees one parameter a step from its bound. Once that has gone on for
   * a while, a step that begins with all of them free is also tried.
   */
  private double[] boxedStep(double[] below, double[] above) {
    double[] step = BoxedStep.of(this, here.free, below, above);
    if (releases == 0 || releases % RELEASES_BETWEEN_TRIALS != 0) {
      return step;
    }
    int[] movable = BoxedStep.free(new double[units.length], below, above);
    double[] bold = BoxedStep.of(this, movable, below, above);
    return change(bold) < change(step) ? bold : step;
  }

  /** An ill-conditioned problem needs steps many orders of magnitude longer than the first. */
  private boolean accepts(double gain, double length) {
    boolean accepted = damped ? damping.accepts(gain) : radius.accepts(gain, length);
    if (Math.abs(gain - 1) < EXCELLENT_GAIN) {
      damping.value /= RELAXATION;
      // Steps that bounds keep short say nothing of the radius that a release of them all needs.
      double tested = releases > 0 ? Math.min(radius.value, MAX_REACH * length) : length;
      radius.value = Math.max(radius.value, RELAXATION * tested);
    }
    return accepted;
  }

  /** Where the costs differ only by rounding, the change is estimated from the gradients. */
  private double actualChange(SparseLinearization trial) {
    double difference = here.relativeChange(trial);
    double[] move = Dense.scaled(1 / here.residualNorm, Dense.plus(trial.x, -1, here.x));
    double shrink = trial.residualNorm / here.residualNorm;
    double fromSlopes = (Dense.dot(here.slopes, move) + shrink * Dense.dot(trial.slopes, move)) / 2;
    return Math.max(difference - here.rounding, Math.min(difference + here.rounding, fromSlopes));
  }

  private void moveTo(SparseLinearization trial, double[] image) {
    double shrink = trial.residualNorm / here.residualNorm;
    double before = Dense.norm(here.cosines());
    stagnant =
        shrink > FitSteps.STAGNATION_RATIO
            && Dense.norm(trial.cosines()) > FitSteps.STAGNATION_RATIO * before;
    double[] expected =
        here.transposedTimes(Dense.plus(here.direction, 1 / here.residualNorm, image));
    double[] surprise = Dense.over(Dense.plus(expected, -shrink, trial.slopes), here.unitScales());
    double error = Dense.norm(Dense.pick(surprise, here.free)) / before;
    forcing = error < MAX_FORCING ? Math.max(MIN_FORCING, error) : MAX_FORCING;
    for (int j = 0; j < units.length; j++) {
      double norm = trial.columnNorms[j];
      // A column that was zero had only a placeholder for a unit.
      double floor = here.columnNorms[j] > 0 ? UNIT_DECAY * units[j] : 0;
      units[j] = norm > 0 ? Math.max(norm, floor) : units[j];
    }
    boolean released =
        here.free.length < units.length
            && Arrays.stream(trial.free).anyMatch(j -> Arrays.binarySearch(here.free, j) < 0);
    releases = released ? releases + 1 : 0;
    here = trial;
  }
}
