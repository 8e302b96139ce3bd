package dev.nadir.sparse;

import static dev.nadir.linalg.MachinePrecision.EPSILON;

import dev.nadir.internal.Require;
import dev.nadir.linalg.BandedQr;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.InteriorPoint;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;
import dev.nadir.solve.Solver;
import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Smooths an evenly spaced signal y of m points, in memory and time per iteration linear in m. B
 * takes differences. The work is sequential, so it runs on the host whatever the backend.
 *
 * <p>The tolerance (default 1e-6) applies to {@code gap}: the duality gap over the objective. Like
 * the objective, it is not changed by adding to the signal a polynomial that B maps to zero.
 *
 * <p>Source: Lu, <i>Practical Topics in Optimization</i>, sections 7.1 (quadratic) and 7.6 (total
 * variation and trend filtering).
 */
public final class Denoising extends Solver<Denoising> {
  private static final int MAX_ORDER = 4;
  private static final int MAX_STEPS_WITHOUT_PROGRESS = 30;

  /** A weight this small beside the signal moves it by no more than rounding. */
  private static final double NEGLIGIBLE_WEIGHT = EPSILON;

  private final double lambda;
  private final Differences differences;
  private final boolean quadratic;

  private Denoising(double lambda, int order, boolean quadratic) {
    super(1e-6, 1000);
    this.lambda = Require.nonNegative("lambda", lambda);
    this.differences = new Differences(Require.between("order", order, 1, MAX_ORDER));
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
    check(signal);
    try (Run run = Run.start(this, 0)) {
      return run.drive(id(), "gap", steps(signal));
    }
  }

  /**
   * Smooths the signal at a lambda chosen by generalised cross-validation (GCV), in place of this
   * solver's own. The search looks for the least ‖x − y‖²/(m − 1.4·df)², where df is the fit's
   * degrees of freedom. It assumes independent noise of constant variance. Rescaling the signal
   * rescales the result.
   *
   * <p>The tolerance and the iteration limit apply to each lambda tried, and the time limit to the
   * whole search. A search that is stopped returns its best fit so far, with the reason as status.
   *
   * @param chosenLambda is told the lambda of the result, once
   */
  public Result denoiseByGcv(double[] signal, DoubleConsumer chosenLambda) {
    check(signal);
    try (Run run = Run.start(this, 0)) {
      GcvSearch search =
          new GcvSearch(
              run,
              signal.length,
              differences,
              (value, squared, fractionDone) ->
                  new Denoising(value, differences.order, squared)
                      .trial(run, signal, fractionDone));
      GcvSearch.Trial best = quadratic ? search.quadratic() : search.absolute(signal);
      chosenLambda.accept(best.lambda());
      return search.result(best);
    }
  }

  private GcvSearch.Trial trial(Run run, double[] signal, double fractionDone) {
    Steps steps = steps(signal);
    Result result = run.drive(id(), "gap", steps, fractionDone);
    double freedom = result.summary().iterations() == 0 ? differences.order : steps.freedom();
    return new GcvSearch.Trial(lambda, result, steps.unexplained(), freedom);
  }

  private void check(double[] signal) {
    Require.atLeast(
        "the length of the signal", Require.finite("signal", signal).length, differences.order + 1);
  }

  private Steps steps(double[] signal) {
    return quadratic ? new Squared(signal) : new Absolute(signal);
  }

  /**
   * Works on the signal less the polynomial that the penalty ignores, so that a large one costs no
   * digits, and over a power of two near its size, so that no square underflows.
   */
  private abstract class Steps implements Iteration {
    final double[] y;
    final double unit, nullCost;

    double[] best;

    private final double[] polynomial;
    private double cost, gap = Double.POSITIVE_INFINITY;
    private int stepsWithoutProgress;

    Steps(double[] signal) {
      int degree = differences.order - 1;
      polynomial = Polynomials.nearest(signal, degree);
      double[] rest = Dense.plus(signal, -1, polynomial);
      // A second pass removes what the rounding of large coefficients left.
      double[] remainder = Polynomials.nearest(rest, degree);
      Dense.add(rest, -1, remainder);
      Dense.add(polynomial, 1, remainder);
      Require.that(
          Double.isFinite(Dense.dot(rest, rest)), "the signal is too large to square; rescale it");
      unit = Math.scalb(1.0, Math.getExponent(Dense.largest(rest)));
      y = Dense.scaled(1 / unit, rest);
      nullCost = Dense.dot(y, y) / 2;
      best = new double[y.length];
      keepIfBetter(best, nullCost, nullCost);
    }

    final Optional<Status> keepIfBetter(double[] x, double itsCost, double itsGap) {
      stepsWithoutProgress = itsGap < gap ? 0 : stepsWithoutProgress + 1;
      if (stepsWithoutProgress == 0) {
        best = x.clone();
        cost = itsCost;
        gap = itsGap;
      }
      return stepsWithoutProgress > MAX_STEPS_WITHOUT_PROGRESS
          ? Optional.of(Status.STALLED)
          : Optional.empty();
    }

    /** Returns the degrees of freedom, the trace of ∂x/∂y, once a step has been taken. */
    abstract double freedom();

    /** Returns the residual sum of squares over that of the polynomial alone. */
    final double unexplained() {
      double[] misfit = Dense.plus(y, -1, best);
      return nullCost == 0 ? 0 : Dense.dot(misfit, misfit) / (2 * nullCost);
    }

    @Override
    public final double objective() {
      return cost / y.length * unit * unit;
    }

    @Override
    public final double optimality() {
      return gap == 0 ? 0 : gap / cost;
    }

    @Override
    public final double[] point() {
      return Dense.plus(polynomial, unit, best);
    }
  }

  /** One banded solve; further steps refine it. */
  private final class Squared extends Steps {
    private final BandedQr system;
    private final double[] x;
    private double[] correction;

    Squared(double[] signal) {
      super(signal);
      system = new BandedQr(y.length, differences.order + 1);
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
      double[] misfit = Dense.plus(y, -1, x);
      double[] differenced = differences.of(x);
      double[] residual = Dense.plus(misfit, -lambda, differences.transposed(differenced));
      correction = system.solve(residual);
      double cost = (Dense.dot(misfit, misfit) + lambda * Dense.dot(differenced, differenced)) / 2;
      return keepIfBetter(x, cost, Math.abs(Dense.dot(residual, correction)) / 2);
    }

    @Override
    double freedom() {
      return differences.smootherTrace(lambda, y.length);
    }
  }

  private final class Absolute extends Steps {
    private final double weight;
    private @Nullable TrendAlgebra algebra;
    private @Nullable InteriorPoint method;

    Absolute(double[] signal) {
      super(signal);
      // Past this the answer is one polynomial whatever the weight, and more would only cost
      // digits.
      double maxWeight = Math.pow(y.length, differences.order - 0.5) * Math.sqrt(2 * nullCost);
      weight = Math.min(lambda / unit * y.length, maxWeight);
    }

    @Override
    public Optional<Status> step() {
      int rows = y.length - differences.order;
      if (weight <= NEGLIGIBLE_WEIGHT) {
        double[] signs = Arrays.stream(differences.of(y)).map(Math::signum).toArray();
        certify(y, Dense.scaled(weight, signs));
        return Optional.of(Status.STALLED);
      }
      if (differences.order == 1) {
        double[] x = TotalVariation.denoise(y, weight);
        certify(x, dualOfFlatPieces(x));
        return Optional.of(Status.STALLED);
      }
      if (method == null) {
        algebra = new TrendAlgebra(y, differences);
        double[] limits = Dense.filled(rows, weight);
        method =
            new InteriorPoint(
                algebra, new double[y.length], Dense.scaled(-1, limits), limits, nullCost);
      }
      return method.step() ? certify(method.x, method.u) : Optional.of(Status.STALLED);
    }

    /** One for each knot, and one for each coefficient of the polynomial. */
    @Override
    double freedom() {
      // An interior point has no exact zeros to count.
      return algebra != null
          ? algebra.smootherTrace()
          : differences.order + Arrays.stream(differences.of(best)).filter(d -> d != 0).count();
    }

    /** Sums the residuals, starting afresh at each jump, where the dual is known exactly. */
    private double[] dualOfFlatPieces(double[] x) {
      double[] u = new double[x.length - 1];
      double sum = 0;
      for (int i = 0; i < u.length; i++) {
        sum = x[i + 1] == x[i] ? sum + (x[i] - y[i]) : Math.copySign(weight, x[i + 1] - x[i]);
        u[i] = sum;
      }
      return u;
    }

    /** The gap is summed from terms that are not negative, so nothing cancels. */
    private Optional<Status> certify(double[] x, double[] dual) {
      double[] u = Arrays.stream(dual).map(v -> Math.max(-weight, Math.min(weight, v))).toArray();
      double[] misfit = Dense.plus(x, -1, y);
      double[] dualResidual = Dense.plus(misfit, 1, differences.transposed(u));
      double[] differenced = differences.of(x);
      double cost = Dense.dot(misfit, misfit) / 2;
      double gap = Dense.dot(dualResidual, dualResidual) / 2;
      for (int i = 0; i < differenced.length; i++) {
        cost += weight * Math.abs(differenced[i]);
        gap += weight * Math.abs(differenced[i]) - u[i] * differenced[i];
      }
      return keepIfBetter(x, cost, gap);
    }
  }
}
