package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.function.VectorFunction;
import dev.nadir.function.internal.CurveRequest;
import dev.nadir.function.internal.GuessingResiduals;
import dev.nadir.function.internal.StreamedResiduals;
import dev.nadir.internal.Require;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import dev.nadir.solve.Summary;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** One fit of a curve, which searches for a start when its own is incomplete or leads nowhere. */
final class SearchingFit {
  /** The most starts of one search from which the whole problem is fitted. */
  private static final int FINALISTS = 3;

  /** Objectives within this fraction of each other count as equal. */
  private static final double TIE = 1e-6;

  private final ResidualSolver<?> options;
  private final Run run;
  private final VectorFunction function;
  private final CurveRequest curve;
  private final Bounds box;
  private final Random random;
  private @Nullable Summary latest;
  private @Nullable Status interruption;
  private int draws;

  SearchingFit(ResidualSolver<?> options, Run run, VectorFunction function, CurveRequest curve) {
    this.run = run;
    this.function = function;
    this.curve = curve;
    box = holding(options.bounds, curve.fixed);
    this.options = options.bounds(box);
    random = new Random(curve.seed);
  }

  /** Returns bounds that also hold each parameter at its value here, unless that is NaN. */
  private static Bounds holding(@Nullable Bounds given, double[] values) {
    Bounds bounds = given == null ? Bounds.none(values.length) : given;
    Require.sameSize("start", values.length, bounds.dimension());
    double[] lower = bounds.lower(), upper = bounds.upper();
    for (int j = 0; j < values.length; j++) {
      if (!Double.isNaN(values[j])) {
        lower[j] = Math.max(lower[j], values[j]);
        upper[j] = Math.min(upper[j], values[j]);
      }
    }
    return Bounds.of(lower, upper);
  }

  /**
   * Searches for the values that are NaN in the start. If the fit then leads nowhere and no method
   * was named, it searches for all values.
   */
  Estimate solve(double[] start) {
    Estimate fit = fitOrSearch(start);
    return curve.errorsAreKnown && options.lossMethod.isEmpty() ? fit.withKnownVariance() : fit;
  }

  private Estimate fitOrSearch(double[] start) {
    double[] given = start.clone(), none = Dense.filled(start.length, Double.NaN);
    for (int j : Estimate.fixedBy(box)) {
      given[j] = box.lower(j);
      none[j] = box.lower(j);
    }
    if (box.isEmpty() || function.size() == 0) {
      return from(Arrays.stream(start).map(SearchingFit::orZero).toArray());
    }
    boolean complete = Dense.isFinite(given);
    Estimate first = complete ? from(given) : search(given, null);
    if (!leadsNowhere(first) || !options.solver.equals("auto") || Arrays.equals(given, none)) {
      return complete ? first : noted(first, "not every parameter had a start, so ", "");
    }
    boolean settled = first.converged() && interruption == null;
    Estimate best = search(none, first);
    if (best != first) {
      return noted(best, "the given start led nowhere, so ", "");
    }
    if (settled && interruption == Status.TIME_LIMIT) {
      return noted(first, Status.CONVERGED, "", " before the time limit; the first fit is kept");
    }
    return noted(first, "", "; no other start did better");
  }

  private static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }

  /** Parameters that cannot be identified may belong to a term that the start left unused. */
  private static boolean leadsNowhere(Estimate fit) {
    return fit.status() == Status.STALLED
        || fit.status() == Status.NON_FINITE
        || (fit.converged() && fit.unidentified().length > 0);
  }

  private static double dataNorm(VectorFunction function) {
    return function instanceof StreamedResiduals streamed ? streamed.dataNorm() : 0;
  }

  private Estimate from(double[] start) {
    Estimate fit = options.fitFromStart(run, function, curve, start);
    latest = fit.summary();
    return fit;
  }

  private Estimate search(double[] given, @Nullable Estimate earlier) {
    GuessingResiduals rows = curve.sampler.apply(random);
    StartSearch search =
        new StartSearch(run, rows, rows.dataNorm(), box, curve.get(), rows.guesses(), random);
    Estimate best = earlier;
    List<double[]> finalists = search.find(given, FINALISTS);
    interruption = run.interruption().orElse(null);
    for (int k = 0; k < finalists.size(); k++) {
      Estimate fit = from(finalists.get(k));
      best = best == null || isBetter(fit, best) ? fit : best;
      // The search ranks by squares, and another loss may prefer another of its minima.
      if (fit.converged() && (options.lossMethod.isEmpty() || k == finalists.size() - 1)) {
        break;
      }
      interruption = run.interruption().orElse(interruption);
      if (interruption != null) {
        break;
      }
    }
    draws += search.draws();
    return Objects.requireNonNull(best);
  }

  private boolean isBetter(Estimate fit, Estimate other) {
    if (!Double.isFinite(fit.objective()) || !Double.isFinite(other.objective())) {
      return Double.isFinite(fit.objective());
    }
    double noise = StartSearch.ROUNDING * dataNorm(function);
    boolean tie =
        Math.abs(fit.objective() - other.objective()) <= TIE * other.objective()
            || Math.sqrt(Math.max(fit.rss(), other.rss())) <= noise;
    return tie ? fit.converged() && !other.converged() : fit.objective() < other.objective();
  }

  /** Says what was done. A search that was cut short has not converged, whatever it found. */
  private Estimate noted(Estimate fit, String before, String after) {
    return interruption == null
        ? noted(fit, fit.status(), before, after)
        : noted(fit, interruption, before, " before it was stopped");
  }

  private Estimate noted(Estimate fit, Status status, String before, String after) {
    Summary own = fit.summary(), last = Objects.requireNonNull(latest);
    String note =
        before
            + "a search drew "
            + draws
            + (draws == 1 ? " start" : " starts")
            + " from the data's ranges (seed "
            + curve.seed
            + ")"
            + after;
    return fit.with(
        new Summary(
            status,
            own.objective(),
            own.measure(),
            own.optimality(),
            own.iterations(),
            last.evaluations(),
            last.elapsed(),
            own.solver(),
            own.backend()),
        note);
  }
}
