package dev.nadir.solve.internal;

import dev.nadir.function.Bounds;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The state of every smooth method: the iterate, a trial point, their gradients, and the tests for
 * stalling and unboundedness. A subclass supplies {@link #step()}.
 */
public abstract class SmoothIteration implements Iteration {
  /** What replaces an infinite entry of the gradient. */
  private static final double MAX_SLOPE = 1e20;

  /** The least relative error assumed of a value. */
  private static final double MIN_RELATIVE_NOISE = 1e-12;

  /** The same in unit roundoffs, which is the larger in single precision. */
  private static final double NOISE_ROUNDOFFS = 16;

  /** The most that failed steps may raise the noise estimate to, relative to the value. */
  private static final double MAX_RELATIVE_NOISE = 1e-9;

  /** The factor by which a failed step raises the noise estimate. */
  private static final double NOISE_GROWTH = 1e3;

  /** A noise estimate of zero is first raised to this fraction of its limit. */
  private static final double FIRST_NOISE_FRACTION = 1e-15;

  /** The noise level is checked after this many steps without progress, then at each doubling. */
  private static final int FIRST_NOISE_CHECK = 4;

  /**
   * A step creeps if the value stays within noise and the measure falls by less than this fraction.
   */
  private static final double CREEP_FRACTION = 1e-3;

  /** The noise estimate is raised after this many creeping steps in a row. */
  private static final int MAX_CREEPING_STEPS = 4;

  /** A run stalls after this many steps without progress, plus its length over the divisor. */
  private static final int STALL_STEPS = 100;

  private static final int STALL_LENGTH_DIVISOR = 4;

  /** An objective below this is unbounded. */
  private static final double UNBOUNDED_VALUE = -1e200;

  /** So is one that keeps falling while x grows by this factor. */
  private static final double UNBOUNDED_GROWTH = 1e20;

  /** The factor while the objective may still be tending to zero. */
  private static final double UNBOUNDED_GROWTH_NEAR_ZERO = 1e100;

  /** The test for an inflection looks this many step lengths beyond the point. */
  private static final double LOOK_AHEAD_STEPS = 8;

  private static final Fused FINITE_SLOPES =
      Fused.define(
          f -> {
            Term gradient = f.vector(), limit = Term.of(MAX_SLOPE);
            Term clamped = gradient.clamp(limit.negate(), limit);
            f.store(gradient, gradient.abs().ifLess(Term.of(Double.MAX_VALUE), gradient, clamped));
          });
  private static final Fused TRAPEZOID =
      Fused.define(
          f -> {
            Term move = f.vector().minus(f.vector());
            f.sum(move.times(f.vector().plus(f.vector())).times(Term.of(0.5)));
          });

  public final Run run;
  public final Workspace memory;
  public final int size;

  /** Null where nothing is bounded. */
  public final @Nullable Vector lower, upper;

  /** After {@link #accept()} the trial pair holds the point before. */
  public Vector x, gradient, trial, trialGradient;

  public double value, trialValue;

  /** What the measure is relative to. */
  public final double scale;

  private final Smooth.OnBackend function;
  private final Scalar result;
  private final Stationarity stationarity;
  private final double firstValue, firstMagnitude;
  private double measure, noiseFloor;

  /** The measure at x beyond rounding; NaN until it is asked for. */
  private double measureBeyondRounding = Double.NaN;

  private boolean reachedMinusInfinity;
  private @Nullable Vector best;
  private double bestValue = Double.POSITIVE_INFINITY, bestMeasure;
  private double lowestValue, lowestMeasure;
  private int steps, stepsWithoutProgress, creepingSteps;

  protected SmoothIteration(
      Run run, Workspace memory, Smooth smooth, @Nullable Bounds bounds, double[] start) {
    this.run = run;
    this.memory = memory;
    size = start.length;
    Bounds box = bounds != null && bounds.restrictsAnything() ? bounds : null;
    lower = box == null ? null : memory.vector(box.lower());
    upper = box == null ? null : memory.vector(box.upper());
    function = smooth.on(memory, size);
    result = memory.scalar();
    x = memory.vector(size);
    gradient = memory.vector(size);
    trial = memory.vector(start);
    trialGradient = memory.vector(size);
    stationarity = new Stationarity(this);
    evaluateTrial();
    swap();
    double first = stationarity.of(gradient);
    double magnitude = Math.max(Math.abs(value), first);
    scale = magnitude == 0 ? 1 : Math.min(1, Math.max(Double.MIN_NORMAL, magnitude));
    measure = Double.isFinite(first) ? first / scale : Double.NaN;
    firstValue = value;
    firstMagnitude = Math.max(1, stationarity.largestMagnitude());
    lowestValue = value;
    lowestMeasure = measure;
  }

  /** Moves the trial point within the bounds and evaluates it. */
  public final void evaluateTrial() {
    if (lower != null && upper != null) {
      trial.projectOnBox(trial, lower, upper);
    }
    function.evaluate(trial, trialGradient, result);
    run.countEvaluation();
    if (lower != null) {
      // A root has an infinite slope on its bound, and may still have its minimum there.
      FINITE_SLOPES.on(trialGradient).run();
    }
    trialValue = result.get();
    reachedMinusInfinity |= trialValue == Double.NEGATIVE_INFINITY;
  }

  /** Returns f(trial) − f(x), or +∞ outside the domain. */
  public final double change() {
    return change(TRAPEZOID.reduce(trial, x, trialGradient, gradient));
  }

  /**
   * Returns f(trial) − f(x). Near a minimum the values cancel long before the gradients do, so
   * within their rounding error the change is estimated from the directional derivatives.
   *
   * @param fromSlopes the trapezoid rule's estimate
   */
  public final double change(double fromSlopes) {
    double difference = trialValue - value;
    return Double.isFinite(difference + fromSlopes)
        ? Math.min(difference + noise(), Math.max(difference - noise(), fromSlopes))
        : Double.POSITIVE_INFINITY;
  }

  /** Returns how far two values may differ by rounding alone. */
  public final double noise() {
    double fraction =
        Math.max(MIN_RELATIVE_NOISE, NOISE_ROUNDOFFS * memory.backend().precision().roundoff());
    return Math.max(noiseFloor, fraction * Math.abs(value));
  }

  /** Moves to the trial point. */
  public final void accept() {
    if (trialValue > value + noise() && value < bestValue) {
      best = best == null ? memory.vector(size) : best;
      best.copyFrom(x);
      bestValue = value;
      bestMeasure = measure;
    }
    swap();
    measureBeyondRounding = Double.NaN;
    measure = stationarity.of(gradient) / scale;
  }

  private void swap() {
    Vector point = x, slope = gradient;
    double before = value;
    x = trial;
    gradient = trialGradient;
    value = trialValue;
    trial = point;
    trialGradient = slope;
    trialValue = before;
  }

  /**
   * Tests for unboundedness and stalling after an accepted step. It may overwrite the trial pair.
   */
  public final Optional<Status> checkProgress() {
    if (reachedMinusInfinity
        || isUnbounded(firstValue, value, stationarity.largestMagnitude() / firstMagnitude)) {
      return Optional.of(Status.UNBOUNDED);
    }
    steps++;
    checkCreep();
    boolean progressed = value < lowestValue - noise() || measure < lowestMeasure;
    lowestValue = progressed ? Math.min(lowestValue, value) : lowestValue;
    lowestMeasure = Math.min(lowestMeasure, measure);
    stepsWithoutProgress = progressed ? 0 : stepsWithoutProgress + 1;
    if (stepsWithoutProgress >= FIRST_NOISE_CHECK
        && Integer.bitCount(stepsWithoutProgress) == 1
        && isAtNoiseLevel()) {
      return Optional.of(Status.STALLED);
    }
    return stepsWithoutProgress > STALL_STEPS + steps / STALL_LENGTH_DIVISOR
        ? Optional.of(Status.STALLED)
        : Optional.empty();
  }

  /**
   * Where the values cancel, too low a noise estimate lets only steps of its own size pass. None of
   * them fails, so the estimate must be raised here.
   */
  private void checkCreep() {
    boolean creeps =
        value >= lowestValue - noise()
            && measure < lowestMeasure
            && measure > (1 - CREEP_FRACTION) * lowestMeasure;
    creepingSteps = creeps ? creepingSteps + 1 : 0;
    if (creepingSteps >= MAX_CREEPING_STEPS && noiseFloor > 0) {
      creepingSteps = 0;
      raiseNoise();
    }
  }

  /** Returns whether a descent that has made x this many times larger looks unbounded. */
  public static boolean isUnbounded(double first, double value, double growth) {
    // While the value may still be heading for zero, the minimum may simply be far away.
    return value < first
        && (value < UNBOUNDED_VALUE
            || growth > (value < -Math.abs(first) ? UNBOUNDED_GROWTH : UNBOUNDED_GROWTH_NEAR_ZERO));
  }

  /**
   * Steps shrink towards an inflection as they do towards a flat minimum. Straight after a step,
   * this looks well beyond it, and returns whether the trial point is lower there and falling
   * faster.
   */
  public final boolean isInflection() {
    if (measure > run.tolerance()) {
      return false;
    }
    trial.setCombination(1 + LOOK_AHEAD_STEPS, x, -LOOK_AHEAD_STEPS, trial);
    evaluateTrial();
    double here = TRAPEZOID.reduce(trial, x, gradient, gradient);
    return change() < 0
        && TRAPEZOID.reduce(trial, x, trialGradient, trialGradient) < 2 * Math.min(0, here);
  }

  /** Handles a failure to find any step: empty if a higher noise estimate allows another try. */
  public final Optional<Status> handleFailedStep() {
    if (reachedMinusInfinity) {
      return Optional.of(Status.UNBOUNDED);
    }
    if (isAtNoiseLevel() || noise() >= maxNoise()) {
      return Optional.of(Status.STALLED);
    }
    raiseNoise();
    return Optional.empty();
  }

  /** A value that is a difference of large terms is noisier than its size suggests. */
  private double maxNoise() {
    return Math.max(
        MAX_RELATIVE_NOISE * Math.abs(value),
        MIN_RELATIVE_NOISE * Math.max(scale, Math.abs(firstValue)));
  }

  private void raiseNoise() {
    double limit = maxNoise();
    noiseFloor = Math.min(limit, Math.max(NOISE_GROWTH * noise(), FIRST_NOISE_FRACTION * limit));
  }

  private boolean isAtNoiseLevel() {
    measureBeyondRounding =
        Double.isNaN(measureBeyondRounding)
            ? stationarity.beyondRounding() / scale
            : measureBeyondRounding;
    if (measureBeyondRounding > run.tolerance()) {
      return false;
    }
    measure = measureBeyondRounding;
    reachedNoiseLevel();
    return true;
  }

  /** Called when rounding explains the gradient and no step has helped. */
  protected void reachedNoiseLevel() {}

  /** Returns what second derivatives add to the measure; asked only once the gradient passes. */
  protected double secondOrderMeasure() {
    return 0;
  }

  private boolean reportsEarlierPoint() {
    return measure > run.tolerance() && bestValue < value;
  }

  @Override
  public final double objective() {
    return reportsEarlierPoint() ? bestValue : value;
  }

  @Override
  public final double optimality() {
    if (reportsEarlierPoint()) {
      return bestMeasure;
    }
    return measure <= run.tolerance() ? Math.max(measure, secondOrderMeasure()) : measure;
  }

  @Override
  public final double[] point() {
    return (best != null && reportsEarlierPoint() ? best : x).read();
  }
}
