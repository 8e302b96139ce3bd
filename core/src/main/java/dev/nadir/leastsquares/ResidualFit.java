package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.function.VectorFunction;
import dev.nadir.kernel.internal.Require;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import dev.nadir.solve.internal.Race;
import dev.nadir.solve.internal.Refusal;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One solve: starts the method, drives it, and describes the result. */
final class ResidualFit {
  private final ResidualSolver<?> options;
  private final Run run;
  private final VectorFunction function;
  private final Bounds bounds;
  private final Supplier<int[]> linear;
  private final double[] start;

  ResidualFit(
      ResidualSolver<?> options,
      Run run,
      VectorFunction function,
      Bounds bounds,
      Supplier<int[]> linear,
      double[] start) {
    this.options = options;
    this.run = run;
    this.function = function;
    this.bounds = bounds;
    this.linear = linear;
    this.start = start;
  }

  Estimate solve(String id, boolean automatic) {
    String measure =
        id.equals("l1-fit") || id.equals("linf-fit") ? "relativeDecrease" : "relativeOffset";
    if (bounds.isEmpty()) {
      Result refused = run.drive(id, measure, new Refusal(Status.INFEASIBLE, start));
      return new Estimate(refused, null, function.size(), Double.NaN, Double.NaN);
    }
    if (!options.lossMethod.isEmpty()) {
      return describe(run.drive(id, measure, fromLeastSquares(id)), null);
    }
    Iteration method = begin(id, start);
    if (!automatic || !(method instanceof FitSteps first)) {
      return describe(
          run.drive(id, measure, method), method instanceof FitSteps steps ? steps : null);
    }
    Race race =
        new Race(run, first, () -> begin(challenger(), start), () -> hasLostRank(first.reported()));
    Result result = run.drive(id, measure, race);
    return race.firstLeads()
        ? describe(result, first)
        : describe(
            new Result(result.point(), result.summary().withNames(challenger(), measure)), null);
  }

  /**
   * Least squares crosses long valleys far faster than other losses, so they begin at its answer if
   * that is better. Outliers may have led it astray, so the given start keeps a chance.
   */
  private Iteration fromLeastSquares(String id) {
    Iteration cold = begin(id, start);
    try (Run rough = run.inner(1e-3)) {
      FitSteps squares = new RegionSteps(rough, function, bounds, false).from(start);
      Result reached = rough.drive(id, "", squares);
      Iteration warm = begin(id, reached.point());
      return warm.objective() < cold.objective()
          ? new Race(
              run, warm, () -> cold, () -> !reached.converged() || hasLostRank(squares.reported()))
          : cold;
    }
  }

  /** A parameter that has run off onto a plateau leaves its column dependent, or all but zero. */
  private boolean hasLostRank(Linearization at) {
    return at.fullStep == null
        && at.decompose(at.free, at.unitScales()).rank(1e-9) < at.free.length;
  }

  private String challenger() {
    return unboundedLinear().length > 0 ? "variable-projection" : "levenberg-marquardt";
  }

  private int[] unboundedLinear() {
    return Arrays.stream(linear.get())
        .map(j -> Require.between("a linear parameter", j, 0, start.length - 1))
        .filter(j -> Double.isInfinite(bounds.lower(j)) && Double.isInfinite(bounds.upper(j)))
        .distinct()
        .toArray();
  }

  private Iteration begin(String id, double[] from) {
    return switch (id) {
      case "nls-trust-region" -> new RegionSteps(run, function, bounds, false).from(from);
      case "nls-dogleg" -> new RegionSteps(run, function, bounds, true).from(from);
      case "levenberg-marquardt" -> new DampedSteps(run, function, bounds).from(from);
      case "gauss-newton" ->
          new GaussNewtonSteps(run, function, bounds, options.searching).from(from);
      case "large-residual-qn" -> new LargeResidualSteps(run, function, bounds).from(from);
      case "secant-lm" -> Broyden.levenbergMarquardt(run, function, bounds).from(from);
      case "secant-dogleg" -> Broyden.dogleg(run, function, bounds).from(from);
      case "huber-nonlinear" -> new HuberSteps(run, function, bounds, options.width).from(from);
      case "l1-fit", "linf-fit" ->
          new NormSteps(run, function, bounds, from, id.equals("linf-fit"));
      case "variable-projection" -> {
        int[] eliminated = unboundedLinear();
        Require.that(
            eliminated.length > 0,
            "variable-projection needs a parameter that enters linearly and has no bounds");
        yield new VariableProjection(run, function, eliminated, bounds, from);
      }
      default -> throw new AssertionError(id);
    };
  }

  /** Reuses the last linearisation of {@code steps}, if they are given. */
  private Estimate describe(Result result, @Nullable FitSteps steps) {
    int rows = function.size();
    if (options.lossMethod.equals("huber-nonlinear")) {
      // Huber's estimate of the variance: the slopes' squares over the squared share of rows
      // inside.
      Linearization at =
          new HuberSteps(run, function, bounds, options.width).linearize(result.point());
      double[] r = at.fullRows().residuals;
      double inside =
          Arrays.stream(r).filter(v -> Math.abs(v) <= options.width).count() / (double) rows;
      return new Estimate(
          result,
          at,
          rows,
          Dense.dot(r, r),
          inside > 0 ? Math.pow(at.residualNorm / inside, 2) : Double.NaN);
    }
    Linearization at =
        steps != null && !steps.reported().guessed
            ? steps.reported()
            : new RegionSteps(run, function, bounds, false).linearize(result.point());
    if (options.lossMethod.isEmpty()) {
      return new Estimate(result, at, rows, 2 * at.cost, 2 * at.cost);
    }
    double[] r = new double[rows];
    function.evaluate(result.point(), r);
    return new Estimate(result, at, rows, Dense.dot(r, r), Double.NaN);
  }
}
