package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.function.SparseVectorFunction;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;

/**
 * Looks for a lower point around a stationary one: along parameters that have no effect there, and
 * along negative curvature, which conjugate gradients on the Hessian reveal.
 */
final class SparseProbes {
  private static final int MAX_PRODUCTS = 200;

  /** The length of a difference, as a fraction of ‖r‖, and at least in rounding errors. */
  private static final double STEP = 1e-4, MIN_STEP = 1e4;

  /** With unit columns, curvature above the negative of this is not told from zero. */
  private static final double FLAT = 1e-6;

  /** The search ends once negative curvature could have only this part in its first vector. */
  private static final double MAX_MISSED_COMPONENT = 1e-3;

  /** A move along negative curvature is halved at most this often until it lowers the cost. */
  private static final int MAX_HALVINGS = 20;

  /** The least fraction of the cost that counts as a decrease. */
  private static final double MIN_DECREASE = 1e-12;

  /** The least change of the residuals, over their length, that shows a dependence. */
  private static final double MIN_CHANGE = 1e-9;

  /** Insensitive parameters are moved by their own size times 2^±this, in even exponents. */
  private static final int MAX_EXPONENT = 20;

  /** The insensitive parameters, if the residuals depend on some of them elsewhere. */
  int[] plateau = {};

  private final Run run;
  private final SparseVectorFunction function;
  private final Bounds bounds;
  private final SparseLinearization at;
  private final Random random = new Random(1);

  /** The move of each free parameter that changes the residuals by 1; zero for the others. */
  private final double[] scales;

  SparseProbes(Run run, SparseVectorFunction function, Bounds bounds, SparseLinearization at) {
    this.run = run;
    this.function = function;
    this.bounds = bounds;
    this.at = at;
    scales = new double[at.x.length];
    for (int j : at.free) {
      scales[j] = at.columnNorms[j] > 0 ? 1 / at.columnNorms[j] : 0;
    }
  }

  Optional<SparseLinearization> lowerPoint(FadedParameters faded) {
    return alongInsensitive(faded).or(() -> negativeDirection().flatMap(this::descend));
  }

  /** Returns the point with these parameters at zero, if that is lower. */
  Optional<SparseLinearization> lowerAtZero(int[] parameters) {
    double[] x = at.x.clone();
    Arrays.stream(parameters).forEach(j -> x[j] = 0);
    return Arrays.equals(x, at.x)
        ? Optional.empty()
        : probe(x).filter(there -> there.exact || isLower(there));
  }

  private Optional<SparseLinearization> alongInsensitive(FadedParameters faded) {
    int[] insensitive = faded.insensitive(at);
    if (insensitive.length == 0) {
      return Optional.empty();
    }
    List<IntToDoubleFunction> trials = new ArrayList<>();
    trials.add(j -> faded.mostSensitive[j]);
    for (int e = -MAX_EXPONENT; e <= MAX_EXPONENT; e += 2) {
      double factor = Math.scalb(1.0, e);
      IntToDoubleFunction rescaled = j -> factor * (at.x[j] == 0 ? 1 : at.x[j]);
      trials.add(rescaled);
      trials.add(j -> at.x[j] + randomEntry() * rescaled.applyAsDouble(j));
    }
    for (IntToDoubleFunction trial : trials) {
      double[] x = at.x.clone();
      Arrays.stream(insensitive).forEach(j -> x[j] = trial.applyAsDouble(j));
      Optional<SparseLinearization> there = probe(x);
      if (there.filter(this::isLower).isPresent()) {
        return there;
      }
      plateau = there.filter(this::differs).isPresent() ? insensitive : plateau;
    }
    return Optional.empty();
  }

  /** Conjugate gradients cannot shrink a part of negative curvature without meeting it. */
  private Optional<double[]> negativeDirection() {
    double[] residual = new double[scales.length];
    Arrays.setAll(residual, j -> scales[j] == 0 ? 0 : randomEntry());
    double[] direction = residual.clone();
    double length = Dense.norm(residual);
    for (int k = 0; k < MAX_PRODUCTS && length > MAX_MISSED_COMPONENT; k++) {
      double[] second = secondOrderTimes(direction).orElse(null);
      if (second == null || (k == 0 && Dense.norm(second) == 0)) {
        break;
      }
      double[] gaussNewton = at.transposedTimes(at.times(Dense.each(scales, direction)));
      double[] image = Dense.plus(Dense.each(scales, gaussNewton), 1, second);
      Dense.add(image, FLAT, direction);
      double curvature = Dense.dot(direction, image);
      if (curvature <= 0) {
        return Optional.of(Dense.each(scales, Dense.scaled(1 / Dense.norm(direction), direction)));
      }
      Dense.add(residual, -length * length / curvature, image);
      double shrink = Dense.norm(residual) / length;
      direction = Dense.plus(residual, shrink * shrink, direction);
      length *= shrink;
    }
    return Optional.empty();
  }

  /**
   * Multiplies by Σ rᵢ·∇²rᵢ, the Hessian less JᵀJ, from a difference of Jacobians. Entries that
   * would leave the bounds are differenced backwards, at a second point.
   */
  private Optional<double[]> secondOrderTimes(double[] v) {
    double length = Math.max(STEP, MIN_STEP * at.rounding) / Dense.norm(v);
    double[] wanted = Dense.plus(at.x, length * at.residualNorm, Dense.each(scales, v));
    double[] forward = bounds.clamp(wanted);
    Optional<double[]> from =
        Arrays.equals(wanted, forward)
            ? Optional.of(at.slopes)
            : slopesAt(Dense.plus(at.x, -1, Dense.plus(wanted, -1, forward)));
    return from.flatMap(before -> slopesAt(forward).map(after -> Dense.plus(after, -1, before)))
        .map(change -> Dense.scaled(1 / length, Dense.each(scales, change)));
  }

  private Optional<double[]> slopesAt(double[] x) {
    return probe(x).map(there -> there.transposedTimes(at.direction));
  }

  private Optional<SparseLinearization> descend(double[] direction) {
    for (int halvings = 0; halvings <= MAX_HALVINGS; halvings++) {
      for (int side : new int[] {1, -1}) {
        double length = side * Math.scalb(at.residualNorm, -halvings);
        Optional<SparseLinearization> there = probe(Dense.plus(at.x, length, direction));
        if (there.filter(this::isLower).isPresent()) {
          return there;
        }
      }
    }
    return Optional.empty();
  }

  private boolean isLower(SparseLinearization there) {
    return at.relativeChange(there) < -(MIN_DECREASE + at.rounding);
  }

  private boolean differs(SparseLinearization there) {
    return Dense.distance(there.residuals, at.residuals) > MIN_CHANGE * at.residualNorm;
  }

  /** Returns nothing outside the function's domain, or once the run must end. */
  private Optional<SparseLinearization> probe(double[] x) {
    if (run.interruption().isPresent()) {
      return Optional.empty();
    }
    run.countEvaluation();
    try {
      return Optional.of(new SparseLinearization(function, bounds, bounds.clamp(x)))
          .filter(SparseLinearization::isFinite);
    } catch (RuntimeException outsideDomain) {
      return Optional.empty();
    }
  }

  /** Returns entries of like size that no symmetry relates; they are the same in every run. */
  private double randomEntry() {
    return random.nextDouble(0.5, 1) * (random.nextBoolean() ? 1 : -1);
  }
}
