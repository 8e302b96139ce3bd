package dev.nadir.sparse;

import dev.nadir.linalg.Dense;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import dev.nadir.solve.Summary;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a smoother's lambda by generalised cross-validation (GCV). The quadratic smoother is
 * cheap, so its whole range is scanned. An l1 smoother is searched locally, from that pilot fit.
 */
final class GcvSearch {
  /** Plain GCV, with 1 here, now and then all but interpolates the noise. */
  private static final double COST_PER_DEGREE_OF_FREEDOM = 1.4;

  /** In rows. A quadratic smoother's bandwidth is lambda to the power 1/(2·order). */
  private static final double MIN_BANDWIDTH = 0.5;

  /** A fit that stalls above this gap has a lambda too large for double precision. */
  private static final double MAX_STALLED_GAP = 1e-6;

  /** A fit that leaves less of the signal unexplained has found no noise. */
  private static final double EXACT_FIT = 1e-12;

  /** A smaller relative gain in the score may be the solver's error. */
  private static final double MIN_GAIN = 1e-7;

  private static final int MAX_STRIDES = 20;

  /** Above this length, interior-point solves are slow enough to ration. */
  private static final int LONG_SIGNAL = 10_000;

  /** For the listener: about half of a search is done after this many trials. */
  private static final double TRIALS_AT_HALF = 15;

  /** Fits the signal at one lambda, with the quadratic penalty or else the l1 penalty. */
  interface Smoother {
    Trial fit(double lambda, boolean quadratic, double fractionDone);
  }

  /**
   * A fit at one lambda.
   *
   * @param unexplained its residual sum of squares over that of the polynomial alone
   * @param freedom its degrees of freedom
   */
  record Trial(double lambda, Result result, double unexplained, double freedom) {
    boolean lostPrecision() {
      return result.status() == Status.STALLED && result.summary().optimality() > MAX_STALLED_GAP;
    }

    boolean wasStopped() {
      return result.status() == Status.TIME_LIMIT || result.status() == Status.CANCELLED;
    }
  }

  private final Run run;
  private final int length;
  private final Differences differences;
  private final Smoother smoother;

  private int trials, iterations;
  private Duration elapsed = Duration.ZERO;
  private @Nullable Status stopped;
  private double leastImprecise = Double.POSITIVE_INFINITY;
  private double stride;

  GcvSearch(Run run, int length, Differences differences, Smoother smoother) {
    this.run = run;
    this.length = length;
    this.differences = differences;
    this.smoother = smoother;
  }

  /** Returns the best fit with the quadratic penalty. */
  Trial quadratic() {
    return refine(scan(), true, 3);
  }

  /** Returns the best fit with the l1 penalty. */
  Trial absolute(double[] signal) {
    Trial pilot = scan();
    leastImprecise = Double.POSITIVE_INFINITY;
    stride = Math.pow(2, Math.max(1, differences.order - 1));
    // An l1 fit's lambda·m is the largest entry of its dual, and the pilot's dual is lambda·B·x.
    double guess = pilot.lambda * Dense.largest(differences.of(pilot.result.point())) / length;
    double max = lambdaMax(signal);
    Trial start = fit(guess > 0 ? Math.min(guess, max) : max, false);
    if (start.lambda == 0) {
      return start;
    }
    boolean rationed = differences.order > 1 && length > LONG_SIGNAL;
    int patience = rationed ? 1 : 2;
    Trial best = start.lostPrecision() ? start : descend(start, stride, max, patience);
    if (best.lambda == start.lambda) {
      best = descend(start, 1 / stride, max, patience);
    }
    return rationed && isAtPrecisionLimit(best) ? best : refine(best, false, rationed ? 1 : 2);
  }

  /** Returns the chosen fit, with the status, work and time of the whole search. */
  Result result(Trial best) {
    Summary own = best.result.summary();
    List<String> notes = new ArrayList<>(best.result.notes());
    if (stopped != null) {
      notes.add("the search for lambda was stopped; this is the best lambda that it had tried");
    } else if (isAtPrecisionLimit(best) && best.freedom > differences.order + 1) {
      notes.add(
          "a larger lambda may be better, but is beyond double precision at this length and order;"
              + " try a lower order");
    }
    return new Result(
        best.result.point(),
        new Summary(
            stopped != null ? stopped : own.status(),
            own.objective(),
            own.measure(),
            own.optimality(),
            iterations,
            own.evaluations(),
            elapsed,
            own.solver(),
            own.backend()),
        notes);
  }

  private boolean isAtPrecisionLimit(Trial best) {
    return leastImprecise <= best.lambda * stride;
  }

  /** Doubles the quadratic smoother's bandwidth until it spans the signal. */
  private Trial scan() {
    int power = 2 * differences.order;
    stride = Math.pow(2, power);
    Trial best = fit(Math.pow(MIN_BANDWIDTH, power), true), last = best;
    for (double bandwidth = 2 * MIN_BANDWIDTH;
        bandwidth <= length && stopped == null && !last.lostPrecision();
        bandwidth *= 2) {
      last = fit(Math.pow(bandwidth, power), true);
      best = beats(last, best) ? last : best;
    }
    return best;
  }

  /** Multiplies lambda by the factor until {@code patience} fits in a row have been no better. */
  private Trial descend(Trial start, double factor, double max, int patience) {
    Trial best = start, last = start;
    for (int k = 0, misses = 0; k < MAX_STRIDES && misses < patience && stopped == null; k++) {
      if (factor > 1 ? last.lambda >= max || last.lostPrecision() : last.unexplained < EXACT_FIT) {
        break;
      }
      last = fit(Math.min(max, last.lambda * factor), false);
      misses = beats(last, best) ? 0 : misses + 1;
      best = misses == 0 ? last : best;
    }
    return best;
  }

  /** Looks to both sides of the best lambda, at half the distance in each round. */
  private Trial refine(Trial start, boolean quadratic, int rounds) {
    Trial best = start;
    double factor = stride;
    for (int round = 0; round < rounds; round++) {
      factor = Math.sqrt(factor);
      for (double lambda : new double[] {best.lambda * factor, best.lambda / factor}) {
        if (stopped == null && lambda < leastImprecise) {
          Trial next = fit(lambda, quadratic);
          if (beats(next, best)) {
            best = next;
            break;
          }
        }
      }
    }
    return best;
  }

  private Trial fit(double lambda, boolean quadratic) {
    Trial trial = smoother.fit(lambda, quadratic, trials / (trials + TRIALS_AT_HALF));
    trials++;
    iterations += trial.result.summary().iterations();
    elapsed = trial.result.summary().elapsed();
    stopped = run.interruption().orElse(null);
    if (trial.lostPrecision()) {
      leastImprecise = Math.min(leastImprecise, lambda);
    }
    return trial;
  }

  private boolean beats(Trial next, Trial best) {
    if (next.wasStopped()) {
      return false;
    }
    if (next.lostPrecision() || best.lostPrecision()) {
      return best.lostPrecision() && next.lambda < best.lambda;
    }
    return Double.isInfinite(score(best))
        ? next.lambda > best.lambda
        : score(next) < score(best) * (1 - MIN_GAIN);
  }

  private double score(Trial trial) {
    double left = length - COST_PER_DEGREE_OF_FREEDOM * trial.freedom;
    return left > 0 ? trial.unexplained / (left * left) : Double.POSITIVE_INFINITY;
  }

  /** Returns the least lambda at which the l1 fit is one polynomial. */
  private double lambdaMax(double[] signal) {
    double[] dual = Dense.plus(signal, -1, Polynomials.nearest(signal, differences.order - 1));
    for (int pass = 0; pass < differences.order; pass++) {
      for (int i = 1; i < length; i++) {
        dual[i] += dual[i - 1];
      }
    }
    return Dense.largest(dual) / length;
  }
}
