package dev.nadir.sparse;

import dev.nadir.kernel.internal.Require;
import dev.nadir.linalg.Banded;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.InteriorPoint;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;
import dev.nadir.solve.Solver;
import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Smooths an evenly spaced signal y of m points, in memory and time per iteration linear in m. B
 * takes differences. The work is sequential, so it runs on the host whatever the backend.
 *
 * <p>The tolerance (default 1e-6) applies to {@code gap}: the duality gap over the objective of the
 * signal's mean.
 */
public final class Denoising extends Solver<Denoising> {
  private static final int MOST_ORDER = 4;
  private static final int MOST_IDLE_STEPS = 30;

  private final double lambda;
  private final Differences differences;
  private final boolean quadratic;

  private Denoising(double lambda, int order, boolean quadratic) {
    super(1e-6, 1000);
    this.lambda = Require.nonNegative("lambda", lambda);
    this.differences = new Differences(Require.between("order", order, 1, MOST_ORDER));
    this.quadratic = quadratic;
  }

  /** Minimises ‖x − y‖²/(2m) + lambda·‖B·x‖₁ over first differences: a signal of flat pieces. */
  public static Denoising totalVariation(double lambda) {
    return trend(lambda, 1);
  }

  /** As {@link #totalVariation}, for differences of order 1 to 4; order 2 gives straight pieces. */
  public static Denoising trend(double lambda, int order) {
    return new Denoising(lambda, order, false);
  }

  /** Minimises (‖x − y‖² + lambda·‖B·x‖²)/(2m), for differences of order 1 to 4. */
  public static Denoising quadratic(double lambda, int order) {
    return new Denoising(lambda, order, true);
  }

  private String id() {
    return quadratic
        ? "rls-denoising"
        : differences.order == 1 ? "tv-denoising" : "trend-filtering";
  }

  /** Smooths the signal, which must be longer than the order. */
  public Result denoise(double[] signal) {
    Require.atLeast(
        "the length of the signal", Require.finite("signal", signal).length, differences.order + 1);
    try (Run run = Run.start(this, 0)) {
      Steps steps = quadratic ? new Squared(signal) : new Absolute(signal);
      return run.drive(id(), "gap", steps);
    }
  }

  /** Works on the signal less its mean, so that a large mean costs no digits. */
  private abstract static class Steps implements Iteration {
    final double[] y;
    final double nullCost;
    double[] best;

    private final double mean;
    private double cost, gap = Double.POSITIVE_INFINITY;
    private int idleSteps;

    Steps(double[] signal) {
      mean = signal[0] + Arrays.stream(signal).map(v -> v - signal[0]).sum() / signal.length;
      y = Arrays.stream(signal).map(v -> v - mean).toArray();
      nullCost = Dense.dot(y, y) / 2;
      Require.that(Double.isFinite(nullCost), "the signal is too large to square; rescale it");
      best = new double[y.length];
      offer(best, nullCost, nullCost);
    }

    final Optional<Status> offer(double[] x, double itsCost, double itsGap) {
      idleSteps = itsGap < gap ? 0 : idleSteps + 1;
      if (idleSteps == 0) {
        best = x.clone();
        cost = itsCost;
        gap = itsGap;
      }
      return idleSteps > MOST_IDLE_STEPS ? Optional.of(Status.STALLED) : Optional.empty();
    }

    @Override
    public final double objective() {
      return cost / y.length;
    }

    @Override
    public final double optimality() {
      return gap == 0 ? 0 : gap / nullCost;
    }

    @Override
    public final double[] point() {
      return Arrays.stream(best).map(v -> v + mean).toArray();
    }
  }

  /** One banded solve; further steps refine it. */
  private final class Squared extends Steps {
    private final Banded system;
    private final double[] x;
    private double[] correction;

    Squared(double[] signal) {
      super(signal);
      system = new Banded(y.length, differences.order + 1);
      for (int i = 0; i < y.length; i++) {
        system.addRow(
            i, i + differences.order < y.length ? Math.sqrt(lambda) : 0, differences.stencil);
        system.addRow(i, 1, 1);
      }
      x = new double[y.length];
      correction = system.solve(y);
    }

    @Override
    public Optional<Status> step() {
      Dense.add(x, 1, correction);
      double[] miss = Dense.plus(y, -1, x);
      double[] bends = differences.of(x);
      double[] residual = Dense.plus(miss, -lambda, differences.transposed(bends));
      correction = system.solve(residual);
      double cost = (Dense.dot(miss, miss) + lambda * Dense.dot(bends, bends)) / 2;
      return offer(x, cost, Math.abs(Dense.dot(residual, correction)) / 2);
    }
  }

  private final class Absolute extends Steps {
    private final double weight;
    private @Nullable InteriorPoint method;

    Absolute(double[] signal) {
      super(signal);
      // Past this the answer is one polynomial whatever the weight, and more would only cost
      // digits.
      double enough = Math.pow(y.length, differences.order - 0.5) * Math.sqrt(2 * nullCost);
      weight = Math.min(lambda * y.length, enough);
    }

    @Override
    public Optional<Status> step() {
      int rows = y.length - differences.order;
      if (weight == 0) {
        return certify(y, new double[rows]);
      }
      if (differences.order == 1) {
        double[] x = TotalVariation.denoise(y, weight);
        double[] u = Arrays.copyOf(Dense.plus(x, -1, y), rows);
        for (int i = 1; i < rows; i++) {
          u[i] += u[i - 1];
        }
        certify(x, u);
        return Optional.of(Status.STALLED);
      }
      if (method == null) {
        TrendAlgebra algebra = new TrendAlgebra(y, differences);
        double[] limits = Dense.filled(rows, weight);
        method =
            new InteriorPoint(
                algebra, new double[y.length], Dense.scaled(-1, limits), limits, nullCost);
      }
      return method.step() ? certify(method.x, method.u) : Optional.of(Status.STALLED);
    }

    /** The gap is summed from terms that are not negative, so nothing cancels. */
    private Optional<Status> certify(double[] x, double[] dual) {
      double[] u = Arrays.stream(dual).map(v -> Math.max(-weight, Math.min(weight, v))).toArray();
      double[] miss = Dense.plus(x, -1, y);
      double[] imbalance = Dense.plus(miss, 1, differences.transposed(u));
      double[] bends = differences.of(x);
      double cost = Dense.dot(miss, miss) / 2;
      double gap = Dense.dot(imbalance, imbalance) / 2;
      for (int i = 0; i < bends.length; i++) {
        cost += weight * Math.abs(bends[i]);
        gap += weight * Math.abs(bends[i]) - u[i] * bends[i];
      }
      return offer(x, cost, gap);
    }
  }
}
